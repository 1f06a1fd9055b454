package metric

import (
	"slices"
	"testing"
)

func TestPercentilesHaveNamesAndLabels(t *testing.T) {
	for path, want := range map[string][2]string{
		"wait_p95":                       {"", "95th-percentile wait"},
		"wait_p50":                       {"", "median wait"},
		"sojourn_p99.9":                  {"", "99.9th-percentile sojourn"},
		"stations.a_p1.5.delay_p92_ms":   {"stations.a_p1.5", "92nd-percentile delay"},
		"sources.x.y.queueing_p99.11_ms": {"sources.x.y", "99.11th-percentile queueing"},
	} {
		part, _ := Split(path)
		if info, known := Find(path); !known || part != want[0] || info.Label != want[1] {
			t.Errorf("%s is the %s of %q", path, info.Label, part)
		}
	}
	for _, name := range []string{"wait_p0", "wait_p100", "wait_p999", "wait_p95_ms", "delay_p95", "wait_p95.0"} {
		if _, ok := ParsePercentile(name); ok {
			t.Errorf("%s passes for a percentile", name)
		}
	}
}

func TestPercentilesAreShownInOrder(t *testing.T) {
	want := []string{
		WaitMean, "wait_p5", "wait_p95", SojournP50, "sojourn_p95", SojournP99, "sojourn_p99.9", SojournMax,
	}
	figures := map[string]bool{}
	for _, name := range want {
		figures[name] = true
	}
	if got := Among(figures); !slices.EqualFunc(got, want, func(m Info, name string) bool { return m.Name == name }) {
		t.Errorf("the order is %v", got)
	}
}
