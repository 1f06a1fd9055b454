package simulate_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
)

// fittedLink has a link of 1,000 bytes a second, whose traffic is said to be fitted to so many rows.
func fittedLink(t *testing.T, gaps, sizes string, rows int) *simulate.Scenario {
	t.Helper()
	gapModel, gapErr := generate.Parse(gaps)
	sizeModel, sizeErr := generate.Parse(sizes)
	if gapErr != nil || sizeErr != nil {
		t.Fatal(gapErr, sizeErr)
	}
	traffic, err := gapModel.Arrivals(sizeModel.Process)
	if err != nil {
		t.Fatal(err)
	}
	model := generate.Model{Traffic: traffic}
	if rows > 0 {
		model.Origin.Data = []datasets.Origin{{Rows: rows}}
	}
	s := simulate.Single(simulate.Source{Traffic: &simulate.Input{Model: model}}, simulate.Station{Capacity: 8000})
	s.Run = simulate.Run{Customers: 4000, Replications: 3}
	return s
}

func TestARangeFollowsTheQuartersOfTheTrace(t *testing.T) {
	// Nothing waits. The quarters' delays are 0.1, 0.1, 0.1 and 0.4 s, whose logarithms have the deviation ln 2.
	r, err := fittedLink(t, "1", "sequence(values=[100, 100, 100, 400])", 4).Simulate(t.Context(), 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	factor := math.Exp(math.Hypot(2.25*math.Ln2, 0.1))
	for path, mean := range map[string]float64{
		"sojourn_mean": 0.175, "delay_mean_ms": 175, "stations.link.sojourn_mean": 0.175, "wait_mean": 0, "lost": 0,
	} {
		got, ok := r.Ranges[path]
		if !ok || math.Abs(got[0]-mean/factor) > 1e-6*mean || math.Abs(got[1]-mean*factor) > 1e-6*mean {
			t.Errorf("%s: got %v, want %v to %v", path, got, mean/factor, mean*factor)
		}
	}
	if got := r.Ranges["completed"]; got != [2]float64{4000, 4000} {
		t.Errorf("the count that ends the run has the range %v", got)
	}
}

func TestEveryMetricOfFittedTrafficHasAPossibleRange(t *testing.T) {
	for _, users := range []int{1, 3} {
		s := fittedLink(t, "weibull(shape=0.5, scale=0.25)", "200", 200)
		s.Stations[0].Buffer, s.Sources[0].Users = new(1000.0), users
		r, err := s.Simulate(t.Context(), 1, nil)
		if err != nil {
			t.Fatal(err)
		}
		text, err := json.Marshal(r.Link())
		var form struct {
			Metrics map[string]struct {
				Mean  float64
				Range []float64
			}
		}
		if err != nil || json.Unmarshal(text, &form) != nil || len(form.Metrics) == 0 {
			t.Fatalf("%s, %v", text, err)
		}
		// A full buffer and one packet take 1.2 s.
		most := map[string]float64{
			"utilization": 1, "loss_percent": 100, "delay_max_ms": 1210, "throughput_mbps": 0.00801,
		}
		for name, m := range form.Metrics {
			if len(m.Range) != 2 || m.Range[0] < 0 || m.Range[0] > m.Mean || m.Range[1] < m.Mean {
				t.Errorf("%d users: %s is %v, with the range %v", users, name, m.Mean, m.Range)
			} else if limit, ok := most[name]; ok && m.Range[1] > limit {
				t.Errorf("%d users: %s cannot pass %v, but has the range %v", users, name, limit, m.Range)
			}
		}
	}
}

func TestADrainedRunHasTheRangesOfAnyOther(t *testing.T) {
	s := fittedLink(t, "1", "sequence(values=[100, 100, 100, 400])", 4)
	s.Run = simulate.Run{Duration: 400.5, Drain: true, Within: new(1.0), Percentiles: "95"}
	r, err := s.Simulate(t.Context(), 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	want := 0.175 * math.Exp(math.Hypot(2.25*math.Ln2, 0.1))
	if got := r.Ranges["sojourn_mean"][1]; math.Abs(got-want) > 1e-6 {
		t.Errorf("the range ends at %v, want %v", got, want)
	}
}

func TestTrafficThatWasNotFittedHasNoRange(t *testing.T) {
	r, err := fittedLink(t, "exponential(rate=2)", "200", 0).Simulate(t.Context(), 1, nil)
	if err != nil || r.Ranges != nil {
		t.Errorf("got %v, %v", r, err)
	}
}
