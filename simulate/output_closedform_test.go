package simulate

import (
	"errors"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate/theory"
)

func TestOnlyANetworkThatMustGrowIsUnstable(t *testing.T) {
	for gate, want := range map[string]bool{
		"limit: 3": false, "patience: 1": false, "error_rate: 0.5": false, "error_rate: 0.1": true, "servers: 2": true,
	} {
		for _, way := range []string{"to: gate", "route: [gate, desk]"} {
			s := scenario(t, `
sources: [{name: a, arrivals: exponential(rate=3), %s}]
stations:
  - {name: gate, service: exponential(mean=0.3), next: desk, %s}
  - {name: desk, service: exponential(mean=0.5)}`, way, gate)
			if _, err := s.Theory(); s.Unstable() != want || !want && errors.Is(err, theory.ErrUnstable) {
				t.Errorf("with %s and %s, Unstable is %v, and theory says %v", way, gate, s.Unstable(), err)
			}
		}
	}
}

func TestSimulationsAgreeWithTheFormulasOfWaits(t *testing.T) {
	statistical(t)
	const service = "service: exponential(mean=1), "
	for _, c := range []struct{ station, arrivals string }{
		{service + "servers: 3, patience: exponential(mean=2)", "exponential(rate=4)"},
		{service + "servers: 2, patience: exponential(mean=2), limit: 5", "exponential(rate=3)"},
		{service + "servers: 2, limit: 6", "exponential(rate=2)"},
		{service + "servers: 3", "uniform(min=0, max=1)"},
		{"service: 1", "exponential(rate=0.6)"},
	} {
		s := oneStation(t, c.station, "customers: 2e4, within: 0.7, percentiles: 90",
			`{name: a, arrivals: "`+c.arrivals+`", to: s}`)
		want := testkit.Must(s.Theory()).Metrics
		if delete(want, "wait_probability"); want["service_level_percent"] == 0 || want["wait_p90"] == 0 {
			t.Errorf("%v: the formula gives only %v", c, want)
		}
		wantMeans(t, simulated(t, s).Metrics, 0.04, want)
	}
}
