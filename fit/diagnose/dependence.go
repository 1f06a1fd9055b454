package diagnose

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/internal/special"
)

// Dependence is the test of Ljung and Box (1978), on ranks.
type Dependence struct {
	// Correlations are those of the ranks at lags 1, 2, and so on.
	Correlations []float64 `json:"correlations"`
	// Band is how far from 0 chance takes one of them 95 times in 100.
	Band float64 `json:"band"`
	// Block is 1 unless a coarse clock could have caused the correlation. The
	// test is then on the sums of that many consecutive values, which the tick hardly disturbs.
	Block int `json:"block"`
	// Statistic is n(n+2)·Σ r(k)²/(n−k) over the first Lags correlations.
	Statistic float64 `json:"statistic"`
	Lags      int     `json:"lags"`
	// P allows for ties, a short series and the clock, so it is above the chi-squared table's.
	P     float64 `json:"p"`
	Found bool    `json:"found"`
}

func dependenceOf(r ranked, values []float64, resolution float64) *Dependence {
	if len(r.scores) < leastSeries {
		return nil
	}
	// Rounding can only make the first correlation negative.
	d, allowance := &Dependence{Block: 1}, 0.0
	if correlation(r.scores, 1) < 0 {
		for r.blur() > mostBlur {
			d.Block *= 2
			if r = rank(stretches(values, d.Block, resolution)); len(r.scores) < leastSeries {
				return nil
			}
		}
		allowance = 3 * r.blur()
	}

	n := float64(len(r.scores))
	d.Lags, d.Band = min(testedLags, len(r.scores)/5), 1.96/math.Sqrt(n)
	for lag := 1; lag <= min(shownLags, len(r.scores)/4); lag++ {
		d.Correlations = append(d.Correlations, correlation(r.scores, lag))
	}
	kurtosis := 0.0
	for _, score := range r.scores {
		kurtosis += score * score * score * score / n
	}
	var evidence, largest, sum float64
	for i, c := range d.Correlations[:d.Lags] {
		weight := n * (n + 2) / (n - float64(i+1))
		d.Statistic += weight * c * c
		beyond := max(0, math.Abs(c)-allowance)
		evidence += tempered(beyond*math.Sqrt(weight), n/(kurtosis*kurtosis))
		largest, sum = max(largest, beyond), sum+math.Copysign(beyond, c)
	}
	d.P = special.GammaAbove(float64(d.Lags)/2, evidence/2)
	d.Found = d.P < Level && (largest >= leastCorrelation || math.Abs(sum) >= leastCorrelationSum)
	return d
}

func correlation(scores []float64, lag int) float64 {
	return floats.Dot(scores[lag:], scores[:len(scores)-lag]) / float64(len(scores))
}

// tempered stands in for z². Where nearly all values are tied, a correlation
// counts chance meetings of the rest, and has the longer tail of a Poisson count
// whose mean is meetings. This is that count's deviance, as in Bennett's
// inequality; it tends to z² as the meetings grow.
func tempered(z, meetings float64) float64 {
	return 2 * special.Deviance(meetings+z*math.Sqrt(meetings), meetings)
}
