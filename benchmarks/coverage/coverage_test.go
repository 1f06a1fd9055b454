package main

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// Each way of finding an answer is held to a value that is known by another.
func TestAnswers(t *testing.T) {
	steady := mm1k(10, 1.25).figures()
	for name, c := range map[string]struct{ got, want float64 }{
		"M/M/1/10":           {steady[loss].truth, 100 * 0.25 * math.Pow(1.25, 10) / (math.Pow(1.25, 11) - 1)},
		"M/M/1's percentile": {mm1k(200, 0.5).figures()[percentile].truth, 2 * math.Log(100)},
		"M/M/2":              {mmc(1.5, 2)[mean].truth, 0.75 * 0.75 / (1 - 0.75*0.75)},
		"M/D/1/2":            {md1k(1, 2), 1 - 1/(1+math.Exp(-1))},
		"Poisson's G/M/1":    {gm1(func(s float64) float64 { return 0.8 / (0.8 + s) })[mean].truth, 4},
		"Erlang A":           {erlangA(1, 1, 1)[loss].truth, 100 / math.E},
		"two equal rates": {modulated(10, []float64{1.25, 1.25}, twoStates(1, 2)).figures()[mean].truth,
			steady[mean].truth},
		"a flat timetable": {timetabled(10, []float64{1.25}, 200).figures()[loss].truth, steady[loss].truth},
	} {
		testkit.Near(t, name, c.got, c.want, 1e-6)
	}
}

// One system of each kind, over so few seeds that a 95% interval would miss three times once in a hundred.
func TestSomeSystemsCoverOrWarn(t *testing.T) {
	if testing.Short() {
		t.Skip("it simulates a hundred million customers")
	}
	all := systems()
	for _, name := range []string{
		"M/M/1 at 0.8", "M/M/1/26", "M/M/1/500", "M/Pareto(2.2)/1 at", "a rush", "two rates that last 10,000",
	} {
		s := all[slices.IndexFunc(all, func(s system) bool { return strings.HasPrefix(s.name, name) })]
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			got := testkit.Must(s.try(t.Context(), 10, false))
			if got.worst() > 2 || s.easy && got.warned > 0 {
				t.Error(s.row(got))
			}
		})
	}
}
