package traffic

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/testkit"
)

func TestTheOptionsAndTheDataChooseTheProcess(t *testing.T) {
	trace, counts, sample := &datasets.Trace{}, &datasets.Trace{Counted: true}, &datasets.Sample{}
	gamma := fit.Options{Families: []string{"gamma"}}
	for name, c := range map[string]struct {
		Options
		data    datasets.Data
		want    Process
		applies bool
	}{
		"a trace":           {Options{}, trace, Auto, true},
		"counts":            {Options{}, counts, NHPP, true},
		"a named process":   {Options{Process: Auto, Period: day}, counts, Auto, true},
		"a block":           {Options{Block: 5, Gaps: gamma}, trace, Blocks, true},
		"a period":          {Options{Period: day, Gaps: gamma}, trace, NHPP, true},
		"a family":          {Options{Gaps: gamma}, counts, Independent, true},
		"a fixed k":         {Options{Gaps: fit.Options{Fixed: map[string]float64{"k": 2}}}, trace, Independent, true},
		"a shift":           {Options{Gaps: fit.Options{Shift: 1}}, trace, Independent, true},
		"a shift to find":   {Options{Gaps: fit.Options{AutoShift: true}}, trace, Independent, true},
		"moments":           {Options{Gaps: fit.Options{Method: fit.Moments}}, trace, Independent, true},
		"a sample":          {Options{}, sample, Auto, false},
		"a sample's family": {Options{Gaps: gamma}, sample, Independent, false},
		"a sample's steps":  {Options{Step: hour}, sample, NHPP, true},
	} {
		if got, applies := c.processFor(c.data), c.Applies(c.data); got != c.want || applies != c.applies {
			t.Errorf("%s: got %s, %v", name, got, applies)
		}
	}
}

func TestCountsAreARateOverTimeEvenWhenHalved(t *testing.T) {
	text := "start,calls\n"
	for i := range 48 {
		text += fmt.Sprintf("%d,%d\n", i*hour, 5+i%3)
	}
	read := datasets.Options{Time: "start", Count: "calls"}
	trace, _ := testkit.Must(datasets.Read(t.Context(), strings.NewReader(text), "calls", read)).(*datasets.Trace)
	half, _, err := Holdout(t.Context(), trace, Options{}, ValidateOptions{Runs: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range []*Result{testkit.Must(Fit(t.Context(), Options{}, trace)), half} {
		if r.Process != NHPP || r.Candidates != nil {
			t.Errorf("got %s, from %v", r.Process, r.Candidates)
		}
	}
}
