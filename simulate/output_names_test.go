package simulate

import (
	"encoding/json"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/testkit"
)

func TestEveryMetricHasAConstantAndALabel(t *testing.T) {
	offered := string(testkit.Must(os.ReadFile("output_names.go")))
	source := string(testkit.Must(os.ReadFile(testkit.Root("internal/metric/metric.go"))))
	constants := regexp.MustCompile(`(?m)^\t(\w+) += "(\w+)"$`).FindAllStringSubmatch(source, -1)
	if n := strings.Count(offered, "= metric."); n != len(constants) || n != len(metric.All()) {
		t.Errorf("simulate offers %d names of %d, and %d have labels", n, len(constants), len(metric.All()))
	}
	for _, c := range constants {
		if !regexp.MustCompile(`\tMetric` + c[1] + ` += metric\.` + c[1] + `\n`).MatchString(offered) {
			t.Errorf("there is no Metric%s", c[1])
		}
		if !slices.ContainsFunc(metric.All(), func(info metric.Info) bool { return info.Name == c[2] }) {
			t.Errorf("%s has no label", c[2])
		}
	}
}

func TestLookupTellsAMisspeltMetricFromAZero(t *testing.T) {
	r := simulated(t, oneStation(t, "", "customers: 10", fixed("a", "2", "1", "")))
	for path, want := range (figures{"wait_mean": 0, "sources.a.sojourn_mean": 1, "stations.s.completed": 10}) {
		if got, err := r.Lookup(path); err != nil || got.Mean != want {
			t.Errorf("%s is %v, with the error %v", path, got, err)
		}
	}
	for path, nearest := range map[string]string{
		"wait_meen": `"wait_mean"`, "sources.a.lots": `"lost"`, "station.s.lost": `"stations.s"`,
	} {
		if got, err := r.Lookup(path); err == nil || !strings.Contains(err.Error(), nearest) || !math.IsNaN(got.Mean) {
			t.Errorf("%s is %v, with the error %v", path, got, err)
		}
	}
}

func TestResultsMarshalWithNullForWhatIsUnknown(t *testing.T) {
	var delays Tally
	delays.Add(0.25)
	for want, result := range map[string]json.Marshaler{
		`{"mean":1,"low":null,"high":null}`:             Estimate{1, math.NaN(), math.NaN()},
		`"sojourn_mean":{"mean":1,"low":null,"high":nu`: simulated(t, oneStation(t, "", "", fixed("a", "2", "1", ""))),
		`"metrics":{"wait_mean":null}`:                  Theory{Metrics: figures{MetricWaitMean: math.Inf(1)}},
		`"delay_p99_ms":250,"loss_percent":5,`:          LinkResult{Delays: &delays, LossPercent: 5},
		`"delay_mean_ms":null`:                          LinkResult{},
		`"Start":2,"Departure":null,"Outcome":"unfini`:  Record{"a", 1, 2, math.NaN(), Unfinished},
		`{"lost":[null,3]}`:                             Ranges{MetricLost: {math.NaN(), 3}},
	} {
		if got, err := json.Marshal(result); err != nil || !strings.Contains(string(got), want) {
			t.Errorf("%s lacks %s; the error is %v", got, want, err)
		}
	}
}
