package diagnose

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/internal/special"
)

// Trend is a test of whether values rise or fall from first to last.
type Trend struct {
	// Correlation is Spearman's, of value with position.
	Correlation float64 `json:"correlation"`
	// P is the larger of Spearman's p-value and that of a line through the mean
	// ranks of 20 batches, which does not mistake short-range dependence for a trend.
	P float64 `json:"p"`
	// First and Last are the means of the first and the last quarter of the values.
	First float64 `json:"first"`
	Last  float64 `json:"last"`
	Found bool    `json:"found"`
}

// trendOf takes Spearman's ρ·√(n−1) as standard normal, and the batches' c·√(ν/(1−c²)) as Student's t,
// where c is the correlation of their means with position and ν is their number less 2.
func trendOf(r ranked, values []float64) *Trend {
	n := len(r.scores)
	if n < leastSeries {
		return nil
	}
	means := make([]float64, trendBatches)
	for i := range means {
		means[i] = stat.Mean(r.scores[i*n/trendBatches:(i+1)*n/trendBatches], nil)
	}
	quarter := len(values) / 4
	t := &Trend{
		Correlation: withPosition(r.scores),
		First:       stat.Mean(values[:quarter], nil),
		Last:        stat.Mean(values[len(values)-quarter:], nil),
	}
	t.P = 2 * special.NormalBelow(-math.Abs(t.Correlation)*math.Sqrt(float64(n-1)))
	if c := math.Abs(withPosition(means)); c < 1 {
		student := distuv.StudentsT{Sigma: 1, Nu: trendBatches - 2}
		t.P = max(t.P, 2*student.CDF(-c*math.Sqrt(student.Nu/(1-c*c))))
	}
	t.Found = t.P < Level && math.Abs(t.Correlation) >= leastTrend
	return t
}

// withPosition is the correlation of a series with 0, 1, 2, …, or 0 if it is constant.
func withPosition(series []float64) float64 {
	n, mean := float64(len(series)), stat.Mean(series, nil)
	var products, squares float64
	for i, x := range series {
		products += (x - mean) * (float64(i) - (n-1)/2)
		squares += (x - mean) * (x - mean)
	}
	if squares == 0 {
		return 0
	}
	return products / math.Sqrt(squares*n*(n*n-1)/12)
}
