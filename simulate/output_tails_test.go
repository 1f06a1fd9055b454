package simulate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/warn"
)

// unitPareto has a mean of 1.
func unitPareto(shape float64) string {
	return fmt.Sprintf("pareto(shape=%g, min=%g)", shape, (shape-1)/shape)
}

func TestHeavyTails(t *testing.T) {
	served := func(shape float64) string { return poisson("a", 0.5, unitPareto(shape), "") }
	bursts := func(rate float64) string {
		return driven(fmt.Sprintf("onoff(on=%s, off=exponential(mean=3), gaps=exponential(rate=%g))",
			unitPareto(1.5), rate))
	}
	for name, c := range map[string]struct {
		station, source string
		says, spares    string // an empty says stands for no warning
		unbounded       bool   // the mean wait
	}{
		"no mean wait":       {"", served(1.5), "no finite wait_mean", "", true},
		"no variance of it":  {"", served(2.5), "intervals of wait_mean", "service_mean", false},
		"a room":             {"limit: 10", served(2.5), "", "", false},
		"patience":           {"patience: 5", served(2.5), "", "", false},
		"a shared server":    {"discipline: ps", served(2.5), "", "", false},
		"spare servers":      {"servers: 10", served(2.5), "", "", false},
		"the service itself": {"patience: 5", served(1.5), "service_mean", "wait_mean", false},
		"sizes on a link": {"capacity: 16kbps", poisson("a", 1, "pareto(shape=1.5, min=300)", ""),
			"delay_mean_ms", "", true},
		"gaps":               {"", driven("pareto(shape=1.5, min=1)"), "throughput", "wait_mean", false},
		"bursts that outrun": {"", bursts(2), "no finite wait_mean", "", true},
		"bursts that do not": {"", bursts(0.8), "utilization", "no finite", false},
		"batches": {"", driven("batch(gaps=exponential(mean=9), size=zipf(exponent=2.8))"),
			"no finite wait_mean", "", true},
		"an exponential tail": {"", poisson("a", 0.5, unitService, ""), "", "", false},
	} {
		s := oneStation(t, c.station, "customers: 2000", c.source)
		text := warning(simulated(t, s), warn.HeavyTail)
		if !strings.Contains(text, c.says) || c.says == "" && text != "" ||
			c.spares != "" && strings.Contains(text, c.spares) {
			t.Errorf("%s: the warning is %q", name, text)
		}
		if s.Unbounded(MetricWaitMean) != c.unbounded {
			t.Errorf("%s: Unbounded is %t", name, !c.unbounded)
		}
	}
}

// One service in ten million takes 3,000, and so makes up most of the mean wait.
func TestServicesTooRareToMeet(t *testing.T) {
	rare := poisson("a", 0.5, "hyperexponential(means=[1,3000], weights=[1,1e-7])", "")
	text := warning(simulated(t, oneStation(t, "", "customers: 5000", rare)), warn.HeavyTail)
	if !strings.Contains(text, "too rare") || !strings.Contains(text, MetricWaitMean) {
		t.Errorf("the warning is %q", text)
	}
}

func TestAStationThatIsSparedIsNotUnstable(t *testing.T) {
	for name, c := range map[string]struct {
		rate     float64
		x, y     string
		unstable bool
	}{
		"behind a room":          {1.04, "service: exponential(mean=0.1), limit: 1", "service: 1", false},
		"behind a slower server": {1.04, "service: 1.03", "service: 1", false},
		"behind errors":          {1.04, "service: 0.1, error_rate: 0.08", "service: 1", false},
		"behind an equal link":   {3000, "capacity: 10Mbps, buffer: 3kB", "capacity: 10Mbps", false},
		"behind a faster server": {2, "service: 0.8, limit: 50", "service: 1", true},
	} {
		s := scenario(t, `
sources: [{name: a, arrivals: exponential(rate=%g), to: x}]
stations: [{name: x, %s, next: {y: 1}}, {name: y, %s}]
run: {customers: 3000}`, c.rate, c.x, c.y)
		if text := warning(simulated(t, s), warn.Unstable); strings.Contains(text, "y is overloaded") != c.unstable {
			t.Errorf("%s: the warning is %q", name, text)
		}
		if !c.unstable && s.Unbounded("stations.y.wait_mean") {
			t.Errorf("%s: the wait is said to be unbounded", name)
		}
	}
}
