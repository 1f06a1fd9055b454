package clock

import "math"

const (
	// mostRounds is how many of the longer of two periods may be needed to bring both back to their beginning.
	mostRounds = 16
	// periodSlack is the relative error within which two periods end together.
	periodSlack = 1e-9
)

// CommonPeriod is the least common multiple of two periods or, if that is far off, the longer of them.
// A period of 0 stands for none.
func CommonPeriod(a, b float64) float64 {
	long, short := max(a, b), min(a, b)
	for rounds := 1.0; short > 0 && rounds <= mostRounds; rounds++ {
		if n := rounds * long / short; math.Abs(n-math.Round(n)) <= periodSlack*n {
			return rounds * long
		}
	}
	return long
}
