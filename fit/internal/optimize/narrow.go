package optimize

import "math"

// A Point is an argument of a function of one variable, with its value.
type Point struct{ X, Y float64 }

// Narrow closes in on a minimum of f between left and right by golden sections (Kiefer, 1953), until both ends are
// within tolerance of the least value. best lies between the two or on one of them, and is no higher than either.
func Narrow(f func(x float64) float64, left, best, right Point, tolerance float64) Point {
	const section, mostSteps = 2 - math.Phi, 30
	for i := 0; i < mostSteps && max(left.Y, right.Y)-best.Y > tolerance; i++ {
		far, near := &right, &left
		if best.X-left.X > right.X-best.X {
			far, near = near, far
		}
		next := Point{X: best.X + section*(far.X-best.X)}
		if next.Y = f(next.X); next.Y < best.Y {
			*near, best = best, next
		} else {
			*far = next
		}
	}
	return best
}
