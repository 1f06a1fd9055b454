package fit_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

// twoKinds is a table of n rows of kind a and then n of kind b, whose values are ratio times as large.
func twoKinds(n int, ratio float64, seed uint64, cell func(float64) string) string {
	var table strings.Builder
	table.WriteString("kind,turn,x\n")
	for i, x := range draw(parse("gamma(shape=3, scale=2)"), 2*n, seed) {
		fmt.Fprintf(&table, "%c,%d,%s\n", 'a'+i/n, i%4, cell(x*math.Pow(ratio, float64(i/n))))
	}
	return table.String()
}

func inFull(x float64) string { return fmt.Sprint(x) }

func readTable(t *testing.T, table string, o datasets.Options) datasets.Data {
	return testkit.Must(datasets.Read(t.Context(), strings.NewReader(table), "table", o))
}

func TestGroupsAreToldApartHoweverTheyWereObserved(t *testing.T) {
	bounded := func(sign string, beyond func(float64) bool, limit string) func(float64) string {
		return func(x float64) string {
			if beyond(x) {
				return sign + limit
			}
			return inFull(x)
		}
	}
	for test, cell := range map[string]func(float64) string{
		"rank":             inFull,
		"log-rank":         bounded(">", func(x float64) bool { return x > 12 }, "12"),
		"likelihood-ratio": bounded("<", func(x float64) bool { return x < 3 }, "3"),
	} {
		for ratio, advice := range map[float64]string{1: "Pool the groups", 1.6: "Model the groups apart"} {
			data := readTable(t, twoKinds(150, ratio, 1, cell), datasets.Options{Column: "x", By: "kind"})
			g := testkit.Must(fit.Groups(t.Context(), only("gamma"), data))
			says(t, g.Verdict, advice, "("+test+" test", "1% level")
			testkit.Near(t, "the mean of b", g.Groups[1].Result.Distribution.Mean(), 6*ratio, 0.15)
		}
	}
}

func TestAGroupOfATraceHasItsOwnGaps(t *testing.T) {
	table := "t,kind\n0,a\n1,b\n3,a\n4,c\n6,a\n8,b\n"
	trace := readTable(t, table, datasets.Options{Time: "t", By: "kind"})
	g := testkit.Must(fit.Groups(t.Context(), fit.Options{}, trace))
	testkit.Near(t, "a", g.Groups[0].Result.Distribution.Mean(), 3, 1e-12)
	testkit.Near(t, "b", g.Groups[1].Result.Distribution.Mean(), 7, 1e-12)
	says(t, g.Groups[2].Unfit, "empty")
}

func TestTooManyGroups(t *testing.T) {
	data := readTable(t, twoKinds(500, 1, 1, inFull), datasets.Options{Column: "x", By: "x"})
	_, err := fit.Groups(t.Context(), fit.Options{}, data)
	testkit.Refuses(t, err, "1,000 groups", "limit is 100")
	_, err = fit.Groups(t.Context(), fit.Options{}, sampleOf(1, 2))
	testkit.Refuses(t, err, "no groups")
}

func TestAColumnThatSplitsTheValuesIsNoticed(t *testing.T) {
	warned := func(n int, ratio float64, seed uint64) bool {
		data := readTable(t, twoKinds(n, ratio, seed, inFull), datasets.Options{Column: "x"})
		return datasets.Warned(data.From().Warnings, warn.MixedPopulations)
	}
	if !warned(50, 2, 1) || !warned(10_000, 1.5, 1) { // in the second, kind b starts far beyond the first rows
		t.Error("a large difference goes unnoticed")
	}
	if warned(10_000, 1.05, 1) {
		t.Error("a slight difference is warned of")
	}
	for seed := range uint64(100) {
		if warned(30, 1, seed) {
			t.Errorf("a false alarm with seed %d", seed)
		}
	}
}
