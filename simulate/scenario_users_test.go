package simulate

import (
	"strings"
	"testing"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// Fifty calls of 80 kbps would lose 58% if they were in step.
func TestFormat2UsersAreOutOfStep(t *testing.T) {
	s := testkit.Must(Load(t.Context(), testkit.Root("testdata/format2/scenario-users.yaml"), generate.Loader{}))
	wantMeans(t, simulated(t, s).Metrics, 1e-3, figures{"loss_percent": 0, "throughput_mbps": 4})
	testkit.Near(t, "the load", testkit.Must(s.Loads())["uplink"], 0.4, 1e-12)
	if text := written(t, s); !strings.HasPrefix(text, "format: 2") || !strings.Contains(text, "users: 50") {
		t.Errorf("it is written as\n%s", text)
	}
}

func TestPoissonUsersKeepTheirFormula(t *testing.T) {
	s := oneStation(t, "", "", poisson("a", 1e-5, "exponential(mean=1)", "users: 50000"))
	if got := testkit.Must(s.Theory()); got.Model != "M/M/1" || !same(got.Metrics["wait_mean"], 1) {
		t.Errorf("the formula is %+v", got)
	}
}

func TestScaleKeepsTheTimeOfDayAndWarnsOfBursts(t *testing.T) {
	day := oneStation(t, "service: 1ms", "duration: 10",
		`{name: a, arrivals: "nhpp(rates=[0, 1], step=10)", scale: 5, to: s}`)
	if r := simulated(t, day); r.Metrics["arrived"].Mean != 0 || warning(r, warn.ScaledBursts) != "" {
		t.Errorf("%v arrive in the quiet step, with the warnings %v", r.Metrics["arrived"].Mean, r.Warnings)
	}
	bursts := oneStation(t, "service: 1ms", "duration: 10",
		`{name: a, arrivals: "onoff(on=1, off=9, gaps=0.1)", scale: 5, to: s}`)
	if warning(simulated(t, bursts), warn.ScaledBursts) == "" {
		t.Error("scaled bursts pass unremarked")
	}
}
