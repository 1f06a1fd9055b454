package report

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/units"
)

type axis struct {
	label string
	log   bool
	// zero makes a linear axis reach 0, as bars and amounts need.
	zero bool
	// whole keeps ticks on whole numbers.
	whole bool
	// reach holds values that the axis must cover, besides the data.
	reach []float64
	// names, if set, stand in place of numbers.
	names []tick
}

type tick struct {
	at   float64
	text string
}

// spansDecades reports whether values are all above 0, and so far apart that a linear axis would hide the small ones.
func spansDecades(values ...float64) bool {
	low, high := inf, -inf
	for _, x := range values {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			low, high = min(low, x), max(high, x)
		}
	}
	return low > 0 && high >= wideRatio*low
}

// A scale maps an axis's values onto [0, 1]. Doing that here, rather than in
// gonum/plot, means that no range or value can make it panic.
type scale struct {
	axis
	low, high float64 // after any logarithm
}

func (a axis) transform(x float64) float64 {
	if a.log && !math.IsInf(x, 0) {
		return math.Log10(max(x, 0))
	}
	return x
}

func (a axis) covering(values []float64) scale {
	s := scale{a, inf, -inf}
	if values = append(values, a.reach...); a.zero {
		values = append(values, 0)
	}
	for _, x := range values {
		if t := a.transform(x); !math.IsNaN(t) && !math.IsInf(t, 0) {
			s.low, s.high = min(s.low, t), max(s.high, t)
		}
	}
	if s.low > s.high {
		s.low, s.high = 0, 1
	}
	margin := 0.04 * (s.high - s.low)
	if size := math.Abs(s.high); margin <= 1e-14*size {
		if margin = 0.1 * size; size == 0 || a.log || a.whole {
			margin = 1
		}
	}
	if s.high += margin; s.low != 0 || !a.zero || a.log {
		s.low -= margin
	}
	return s
}

func (s scale) place(x float64) float64 { return (s.transform(x) - s.low) / (s.high - s.low) }

// ticks are at most about most labelled marks, at places in [0, 1].
func (s scale) ticks(most int) (ticks plot.ConstantTicks) {
	marks := s.names
	switch {
	case marks != nil:
	case s.log && s.high-s.low > 0.8:
		marks = decadeTicks(s.low, s.high, most)
	case s.log:
		marks = evenTicks(math.Pow(10, s.low), math.Pow(10, s.high), most, s.whole)
	default:
		marks = evenTicks(s.low, s.high, most, s.whole)
	}
	for _, mark := range marks {
		if at := s.place(mark.at); at >= 0 && at <= 1 {
			ticks = append(ticks, plot.Tick{Value: at, Label: term.Clean(mark.text)})
		}
	}
	return ticks
}

// evenTicks are multiples of 1, 2 or 5 times a power of ten.
func evenTicks(low, high float64, most int, whole bool) (ticks []tick) {
	rough := (high - low) / float64(most)
	if whole {
		rough = max(rough, 1)
	}
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power >= rough {
			step = factor * power
		}
	}
	for i := range most + 1 {
		at := (math.Ceil(low/step) + float64(i)) * step
		text := units.Number(at)
		if step < 1e-3*math.Abs(at) { // four digits would not tell neighbours apart
			text = strconv.FormatFloat(at, 'g', 13, 64)
		}
		ticks = append(ticks, tick{at, text})
	}
	if len(ticks[len(ticks)-1].text) > 7 && most > 3 {
		return evenTicks(low, high, 3, whole)
	}
	return ticks
}

// decadeTicks label powers of ten, and 2 and 5 times them if there is room. low and high are logarithms.
func decadeTicks(low, high float64, most int) (ticks []tick) {
	stride := int(math.Ceil((high - low) / float64(most)))
	for power := int(math.Floor(low)); power <= int(high)+1; power++ {
		if power%stride != 0 {
			continue
		}
		decade := math.Pow10(power)
		ticks = append(ticks, tick{decade, decadeText(1, power)})
		for factor := 2; factor < 10 && high-low < 7; factor++ {
			text := ""
			if (factor == 2 || factor == 5) && 3*(high-low) <= float64(most) {
				text = decadeText(factor, power)
			}
			ticks = append(ticks, tick{float64(factor) * decade, text})
		}
	}
	return ticks
}

func decadeText(factor, power int) string {
	if power < -3 || power > 4 {
		return strconv.Itoa(factor) + "e" + strconv.Itoa(power)
	}
	return units.Number(float64(factor) * math.Pow10(power))
}
