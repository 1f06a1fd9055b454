package export_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/testkit"
)

// ramp is a user's own law, which no expression describes.
type ramp struct{}

func (ramp) CDF(x float64) float64 { return math.Pow(min(max(x, 0), 1), 2) }

func TestLawsThatNoTargetListsBecomeTables(t *testing.T) {
	beta33 := func(x float64) float64 { return x * x * x * (10 - 15*x + 6*x*x) }
	for _, c := range []struct {
		model generate.Model
		cdf   func(float64) float64
	}{
		{parse("pert(min=0, mode=0.5, max=1)"), beta33},
		{generate.Model{Process: testkit.Must(dist.Adapt(ramp{}))}, ramp{}.CDF},
	} {
		for _, target := range export.Targets() {
			got := testkit.Must(export.Code(c.model, target.Name, export.Options{}))
			// netem always gets a table, so it warns only of a coarse one.
			if target.Name != "netem" && !datasets.Warned(got.Warnings, datasets.WarnTable) {
				t.Errorf("%s for %s warns %v, and not of a table", c.model, target.Name, got.Warnings)
			}
		}
		for row := range strings.Lines(testkit.Must(export.Code(c.model, "cdf", export.Options{})).Text) {
			var x, share float64
			testkit.Must(fmt.Sscan(row, &x, &share))
			testkit.Within(t, fmt.Sprintf("the CDF of %s at %v", c.model, x), share, c.cdf(x), 1e-4)
		}
	}
}
