package datasets_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
)

// checkPromises tests what the types of Data say of themselves.
func checkPromises(t *testing.T, data datasets.Data) {
	t.Helper()
	finite := func(values ...float64) bool {
		return !slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	}
	amounts := func(values ...float64) bool {
		return finite(values...) && (len(values) == 0 || slices.Min(values) >= 0)
	}
	indexes := func(periods []int, n int) bool {
		return periods == nil || (slices.IsSorted(periods) && periods[0] > 0 && periods[len(periods)-1] < n)
	}
	ok := true
	switch d := data.(type) {
	case *datasets.Sample:
		n := len(d.Values)
		ok = n > 0 && n == d.Rows && finite(d.Values...) && amounts(d.Counts...) && indexes(d.Periods, n) &&
			(d.Counts == nil || len(d.Counts) == n) && (d.Censored == nil || len(d.Censored) == n) &&
			d.CheckObservation() == nil
	case *datasets.Trace:
		n, cut := len(d.Times), strings.Contains(d.String(), " cut into ")
		ok = len(d.Gaps) > 0 && (n == d.Rows || strings.Contains(d.Reading, ", counts in ") || cut) &&
			amounts(slices.Concat(d.Times, d.Gaps, d.Sizes)...) && slices.IsSorted(d.Times) && indexes(d.Periods, n) &&
			(d.Sizes == nil || len(d.Sizes) == n) && (len(d.Gaps) == n || len(d.Gaps) == n-1-len(d.Periods)) &&
			(d.Starts == nil || len(d.Starts) == len(d.Periods)+1)
	case *datasets.Counters:
		total := d.Total()
		ok = len(d.Intervals) > 0 && d.Step > 0 && !slices.ContainsFunc(d.Intervals, malformed) &&
			amounts(d.Step, d.Missing, total.Length, total.Bytes, total.Packets)
	case *datasets.Histogram:
		total, edge := 0.0, math.Inf(-1)
		for _, b := range d.Bins {
			ok = ok && edge <= b.Lower && b.Lower <= b.Upper && amounts(b.Count) &&
				(finite(b.Lower) || finite(b.Upper)) &&
				(b.Mean == nil || (finite(*b.Mean) && b.Lower <= *b.Mean && *b.Mean <= b.Upper))
			total, edge = total+b.Count, b.Upper
		}
		ok = ok && total > 0 && finite(total) && (d.Mean == nil || finite(*d.Mean))
	}
	if !ok {
		t.Errorf("the %s is not well formed: %v", data.Kind(), describe(data))
	}
}

func malformed(in datasets.Interval) bool {
	return !(in.Length > 0 && in.Bytes >= 0 && in.Packets >= 0)
}

// survives checks that content gives well-formed data, or an error that is no crash in disguise.
func survives(t *testing.T, content []byte, flags string) {
	if data, err := read(content, flags); err == nil {
		checkPromises(t, data)
	} else if strings.Contains(err.Error(), "%!") && !strings.Contains(string(content)+flags, "%") {
		t.Errorf("the error is malformed: %v", err)
	}
}

// Every fixture is damaged in a few ways, with pieces that the readers give a meaning to.
func TestDamagedFixtures(t *testing.T) {
	pieces := append(strings.Fields(`, ; | " # - + . : / [ ] ( ) { } < % 0 1 60 999 1e308 -1e308 1e-320 `+
		`99999999999999999999 inf NA Total Max AM ms`), " ", "\t", "\n", "\n\n", "")
	rng := rand.New(rand.NewPCG(1, 2))
	const rounds = 2
	for _, f := range fixtures(t, "*") {
		for range rounds {
			content := f.content
			for range 1 + rng.IntN(3) {
				at := rng.IntN(len(content) + 1)
				content = content[:at] + pieces[rng.IntN(len(pieces))] + content[min(len(content), at+rng.IntN(4)):]
			}
			flags := f.runs[rng.IntN(len(f.runs))].flags + []string{"", " --skip-bad"}[rng.IntN(2)]
			t.Run(f.name, func(t *testing.T) {
				t.Logf("%q %s", content, flags)
				survives(t, []byte(content), flags)
			})
		}
	}
}

// fuzzFixtures starts from the fixtures of one file of testdata.
func fuzzFixtures(f *testing.F, name string) {
	for _, one := range fixtures(f, name) {
		for _, r := range one.runs {
			f.Add([]byte(one.content), r.flags)
		}
	}
	f.Fuzz(survives)
}

func FuzzTables(f *testing.F)    { fuzzFixtures(f, "tables*") }
func FuzzTimes(f *testing.F)     { fuzzFixtures(f, "times*") }
func FuzzBins(f *testing.F)      { fuzzFixtures(f, "bins") }
func FuzzBounds(f *testing.F)    { fuzzFixtures(f, "incomplete") }
func FuzzCounters(f *testing.F)  { fuzzFixtures(f, "counters") }
func FuzzJSON(f *testing.F)      { fuzzFixtures(f, "json") }
func FuzzAccessLog(f *testing.F) { fuzzFixtures(f, "logs") }
func FuzzPooled(f *testing.F)    { fuzzFixtures(f, "pooled") }
