package study_test

import (
	"context"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

// 2,000 arrive in all. Seeing no loss among them leaves room for one in 500, and shows that it is under 1%.
func TestSolveClaimsNoLossThatItCouldNotHaveSeen(t *testing.T) {
	s := markov(0.01, "", "customers: 1000, replications: 2")
	if found := solve(t, s, "stations.s.limit=9..10", false, "loss_percent<1"); valueOf(found.Best) != 9 {
		t.Errorf("the answer is %+v", found)
	}
	found := solve(t, s, "stations.s.limit=9..10", false, "loss_percent<0.05")
	if found.Best != nil || !strings.Contains(found.Undecided, "loss_percent of 0") ||
		!datasets.Warned(found.Warnings, warn.ShortRun) || datasets.Warned(found.Warnings, warn.NoSolution) {
		t.Errorf("the answer is %+v", found)
	}
}

func TestSolveKnowsWhatIsInfiniteInTheLongRun(t *testing.T) {
	// 500 customers leave a queue at a load of 1.02 far short of this target.
	overloaded := solve(t, markov(1.02, "", "customers: 500"), "stations.s.servers=1..3", false, "wait_mean<1000")
	if valueOf(overloaded.Best) != 2 {
		t.Errorf("the answer is %+v", overloaded.Best)
	}
	// At half an erlang, such services leave the mean wait finite only from three servers.
	s := queue("exponential(rate=0.5)", "pareto(shape=1.5, min=0.33)", "", "customers: 500")
	if heavy := solve(t, s, "stations.s.servers=1..9", false, "wait_mean<1000"); valueOf(heavy.Best) != 3 {
		t.Errorf("the answer is %+v", heavy.Best)
	}
}

// Nine arrivals in ten come at a load of 0.9, at which M/M/1/K loses 5.08% with room for 10 and 4.37% with 11.
func TestSolveSeesTheBusyHour(t *testing.T) {
	statistical(t)
	s := queue("nhpp(rates=[0.1,0.9], step=1.1e6)", "exponential(mean=1)", "", "replications: 3")
	if found := solve(t, s, "stations.s.limit=9..12", false, "loss_percent<4.25"); valueOf(found.Best) != 11 {
		t.Errorf("the answer is %+v", found.Best)
	}
}

func TestATrialNearOverloadGetsOnlyAGlance(t *testing.T) {
	statistical(t)
	s, longest, local := markov(0.999, "", "replications: 4"), 0.0, simulate.Local(1, nil)
	runner := func(
		ctx context.Context, s *simulate.Scenario, seed uint64, from, to int,
	) ([]*simulate.Replication, error) {
		longest = max(longest, s.Run.Duration)
		return local(ctx, s, seed, from, to)
	}
	within := testkit.Must(study.ParseRange("stations.s.servers=1..2"))
	targets := []study.Target{testkit.Must(study.ParseTarget("wait_mean<5"))}
	found := testkit.Must(study.Solve(t.Context(), s, within, targets, study.Options{Seed: 1, Runner: runner}))
	if full := s.Length().Duration; valueOf(found.Best) != 2 || longest == 0 || longest > full/5 {
		t.Errorf("the answer is %+v, and the longest trial took %g of %g", found.Best, longest, full)
	}
}

func TestASweepHasOneLength(t *testing.T) {
	grid := sweep(t, markov(0.97, "", "replications: 2"), "stations.s.service.factor=0.5,1")
	light, heavy := grid.Points[0].Estimate("arrived").Mean, grid.Points[1].Estimate("arrived").Mean
	if light != heavy || heavy < 2e5 || !strings.Contains(grid.Length.Reason, "at a load of 0.97") {
		t.Errorf("%g and %g arrive in %+v", light, heavy, grid.Length)
	}
}
