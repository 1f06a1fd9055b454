package report

import (
	"math"
	"testing"

	"github.com/fitq/fitq/datasets"
)

func TestABarStopsAtALimitOfTruncation(t *testing.T) {
	sample := &datasets.Sample{Truncation: &datasets.Range{Lower: 5, Upper: math.Inf(1)}}
	for i := range 200 {
		sample.Values = append(sample.Values, 5+40*(float64(i)+0.5)/200)
	}
	v := valuesOf(sample)
	v.observation = observationOf(sample, "", 0)
	from, to := v.observation.seenPart(v.bars.Bins[0].Lower, v.bars.Bins[0].Upper)
	if height := v.bars.Bins[0].Count / (to - from); from != 5 || math.Abs(40*height-1) > 0.05 {
		t.Errorf("the first bar starts at %v and is %v high, where the density is 1/40", from, height)
	}
}
