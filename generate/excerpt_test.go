package generate_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

func trafficOfGaps(t *testing.T, expression string) generate.Traffic {
	t.Helper()
	model, err := generate.Parse(expression)
	if err != nil {
		t.Fatal(err)
	}
	traffic, err := model.Arrivals(nil)
	if err != nil {
		t.Fatal(err)
	}
	return traffic
}

func firstGapsOf(traffic generate.Traffic, n int) []float64 {
	gaps := make([]float64, n)
	traffic.Source(dist.NewStream(9, 0, "any")).Fill(gaps, make([]float64, n))
	return gaps
}

func TestExcerptsSendTheirPartsOverAndOver(t *testing.T) {
	traffic := trafficOfGaps(t, "sequence(values=[1, 2, 3, 4, 5, 6, 7, 8])")
	excerpts, err := generate.Cut{Arrivals: 8, Parts: 4}.Excerpts(traffic, []int{1}, []int{3, 0})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range [][]float64{{3, 4, 3, 4, 3}, {7, 8, 1, 2, 7}} {
		if got := firstGapsOf(excerpts[i], 5); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for _, choice := range [][]int{nil, {4}, {-1}, {0, 0, 0, 0, 0}} {
		if _, err := (generate.Cut{Arrivals: 8, Parts: 4}).Excerpts(traffic, choice); err == nil {
			t.Errorf("the choice %v was taken", choice)
		}
	}
}

func TestPartsOfSeveralPeriodsAreWholePeriods(t *testing.T) {
	day := trafficOfGaps(t, "nhpp(rates=[100, 1], step=50)")
	excerpts, err := generate.Cut{Arrivals: 2 * 5050, Parts: 4}.Excerpts(day, []int{0}, []int{1}, []int{2}, []int{3})
	if err != nil {
		t.Fatal(err)
	}
	for i, part := range excerpts { // 5,050 arrivals vary by 1.4%
		if math.Abs(part.Rate()/50.5-1) > 0.06 {
			t.Errorf("part %d has %v arrivals a second, where a whole period has 50.5", i, part.Rate())
		}
	}
}

func TestALongRunIsCutAllOverItsPeriod(t *testing.T) {
	day := trafficOfGaps(t, "nhpp(rates=[3000, 1000], step=43200)")
	halves, err := generate.Cut{Arrivals: 2000 * 86400, Parts: 2}.Excerpts(day, []int{0}, []int{1})
	if err != nil {
		t.Fatal(err)
	}
	if a, b := halves[0].Rate(), halves[1].Rate(); math.Abs(a/3000-1) > 0.02 || math.Abs(b/1000-1) > 0.02 {
		t.Errorf("the halves have the rates %v and %v, want 3000 and 1000", a, b)
	}
}

func TestAnExcerptIsSavedInFormat2WithNoArrival(t *testing.T) {
	cut := generate.Cut{Seed: 3, Run: 1, Arrivals: 4000, Parts: 4}
	excerpts, err := cut.Excerpts(trafficOfGaps(t, "exponential(rate=5)"), []int{2})
	if err != nil {
		t.Fatal(err)
	}
	file, err := generate.Model{Traffic: excerpts[0]}.MarshalJSON()
	if err != nil || len(file) > 300 || !strings.Contains(string(file), `"format":2`) {
		t.Fatalf("got %s, %v", file, err)
	}
	back, err := generate.Unmarshal(file)
	if err != nil || !slices.Equal(firstGapsOf(back.Traffic, 1500), firstGapsOf(excerpts[0], 1500)) {
		t.Errorf("the file gives other arrivals, or %v", err)
	}
}

func TestWhatAModelHasObserved(t *testing.T) {
	from := func(rows int) generate.Origin { return generate.Origin{Data: []datasets.Origin{{Rows: rows}}} }
	poisson, hours := trafficOfGaps(t, "exponential(rate=5)"), trafficOfGaps(t, "nhpp(rates=[3, 1], step=3600)")
	for _, c := range []struct {
		model generate.Model
		want  generate.Observation
	}{
		{generate.Model{Traffic: poisson, Origin: from(100)}, generate.Observation{Arrivals: 100, Duration: 20}},
		{generate.Model{Traffic: hours, Origin: from(2)}, generate.Observation{Arrivals: 14400, Duration: 7200}},
		{generate.Model{Traffic: poisson}, generate.Observation{}},
	} {
		if got, ok := c.model.Observed(); got != c.want || ok != (c.want.Arrivals > 0) {
			t.Errorf("%v: got %+v, %v; want %+v", c.model, got, ok, c.want)
		}
	}
}

// Every day is alike, so no part differs, whether or not it has too many arrivals to draw.
func TestPartsOfSeveralDaysAreWholeDays(t *testing.T) {
	for _, c := range []struct {
		rates      string
		mean, days float64
	}{
		{"0.3, 0.1, 0.3, 0.1", 0.2, 2},
		{"0.3, 0.1, 0.3, 0.1, 0.3, 0.1", 0.2, 3},
		{"300, 100, 300, 100", 200, 2},
		{"300, 100", 200, 5},
	} {
		days := trafficOfGaps(t, "nhpp(rates=["+c.rates+"], step=43200)")
		cut := generate.Cut{Arrivals: c.mean * c.days * 86400, Parts: 4}
		for k, part := range testkit.Must(cut.Excerpts(days, []int{0}, []int{1}, []int{2}, []int{3})) {
			if math.Abs(part.Rate()/c.mean-1) > 0.07 { // one stretch in 16 may fall either side of a step
				t.Errorf("%+v: part %d has the rate %v", c, k, part.Rate())
			}
		}
	}
}

func TestPartsVaryAsTheDataDid(t *testing.T) {
	cut, steady := generate.Cut{Arrivals: 40, Parts: 4, Variation: 0.3}, trafficOfGaps(t, "1")
	var logs []float64
	for _, part := range testkit.Must(cut.Excerpts(steady, []int{0}, []int{1}, []int{2}, []int{3})) {
		logs = append(logs, math.Log(part.Rate()))
	}
	if mean, sd := stat.MeanStdDev(logs, nil); math.Abs(mean) > 1e-9 || math.Abs(sd-0.3) > 1e-9 {
		t.Errorf("the logarithms of the rates are %v", logs)
	}
	cut.Variation = -1
	_, err := cut.Excerpts(steady, []int{0})
	testkit.Refuses(t, err, "variation")
}
