// Package optimize finds the minimum of a function of a few unbounded coordinates, and its curvature there.
package optimize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// An Objective is to be made small. It is +Inf, never NaN, where it is undefined.
type Objective func(x []float64) float64

const (
	longestStep    = 2    // in any one coordinate, most of which are logarithms
	longestAxis    = 30   // so that a flat direction is still probed close by
	leastCurvature = 1e-4 // an axis grows at most a hundredfold in a step
)

// A frame is a point with axes along which an objective has about unit
// curvature. Differences taken along them stay accurate however the
// parameters are scaled or correlated, which is what lets one search serve
// every family.
type frame struct {
	f     Objective
	x     []float64
	value float64
	axes  [][]float64
	probe float64 // the length of a difference, in axes
}

func newFrame(f Objective, x []float64, probe float64) *frame {
	fr := &frame{f: f, x: slices.Clone(x), value: f(x), probe: probe, axes: make([][]float64, len(x))}
	for i := range fr.axes {
		fr.axes[i] = make([]float64, len(x))
		fr.axes[i][i] = 1
	}
	return fr
}

// along evaluates f at x + a·axes[i] + b·axes[j].
func (fr *frame) along(i int, a float64, j int, b float64) float64 {
	y := slices.Clone(fr.x)
	floats.AddScaled(y, a, fr.axes[i])
	floats.AddScaled(y, b, fr.axes[j])
	return fr.f(y)
}

// differences returns the gradient and Hessian along the axes. An axis is
// shortened until f is finite and nearly quadratic on it.
func (fr *frame) differences() (gradient []float64, hessian *mat.SymDense, ok bool) {
	k, h := len(fr.x), fr.probe
	gradient, hessian = make([]float64, k), mat.NewSymDense(k, nil)
	ahead := make([]float64, k)
	for i := range k {
		for tries := 0; ; tries++ {
			ahead[i] = fr.along(i, h, i, 0)
			behind := fr.along(i, -h, i, 0)
			if curvature := (ahead[i] - 2*fr.value + behind) / (h * h); math.Abs(curvature) < 1e3 {
				gradient[i] = (ahead[i] - behind) / (2 * h)
				hessian.SetSym(i, i, curvature)
				break
			}
			if tries == 10 {
				return nil, nil, false
			}
			floats.Scale(1.0/16, fr.axes[i])
		}
		for j := range i {
			if cross := (fr.along(i, h, j, h) - ahead[i] - ahead[j] + fr.value) / (h * h); finite(cross) {
				hessian.SetSym(i, j, cross)
			}
		}
	}
	return gradient, hessian, true
}

// turn aligns the axes with the Hessian and returns Newton's step, the fall that
// it promises, and the least curvature. Negative curvature is taken as positive,
// so that the step always goes downhill.
func (fr *frame) turn() (step []float64, promise, least float64, ok bool) {
	gradient, hessian, ok := fr.differences()
	var eigen mat.EigenSym
	if !ok || !eigen.Factorize(hessian, true) {
		return nil, 0, 0, false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	curvatures := eigen.Values(nil)
	step = make([]float64, len(fr.x))
	axes := make([][]float64, len(fr.x))
	for j, curvature := range curvatures {
		axis, slope := make([]float64, len(fr.x)), 0.0
		for i := range fr.axes {
			floats.AddScaled(axis, vectors.At(i, j), fr.axes[i])
			slope += vectors.At(i, j) * gradient[i]
		}
		curvature = max(math.Abs(curvature), leastCurvature*leastCurvature)
		length := floats.Norm(axis, math.Inf(1))
		distance := math.Copysign(min(math.Abs(slope)/curvature, longestStep/length), -slope)
		floats.AddScaled(step, distance, axis)
		promise -= distance * slope / 2
		floats.Scale(min(1/math.Sqrt(max(curvature, leastCurvature)), longestAxis/length), axis)
		axes[j] = axis
	}
	fr.axes = axes
	return step, promise, curvatures[0], true
}

// advance takes step, or as much of it as lowers f, and returns the fall.
func (fr *frame) advance(step []float64) float64 {
	y := make([]float64, len(step))
	for share := 1.0; share > 1e-6; share /= 3 {
		floats.AddScaledTo(y, fr.x, share, step)
		if value := fr.f(y); value < fr.value {
			fall := fr.value - value
			fr.x, fr.value = y, value
			return fall
		}
	}
	return 0
}

// Newton goes downhill from x for at most that many steps, until one gains less than tolerance.
// f must be smooth, and of order 1.
func Newton(f Objective, x []float64, probe, tolerance float64, steps int) []float64 {
	fr := newFrame(f, x, probe)
	stalls := 0
	for range steps {
		step, promise, _, ok := fr.turn()
		if !ok {
			break
		}
		if fr.advance(step) < tolerance {
			stalls++ // the next try has better axes
		}
		if promise < tolerance || stalls == 3 {
			break
		}
	}
	return fr.x
}

// Coast is Newton's search with a Hessian that is already known, as axes from
// [Covariance], so that a step costs only a gradient. It reports whether it arrived.
func Coast(f Objective, x []float64, axes [][]float64, tolerance float64) ([]float64, bool) {
	const h = 1e-4
	fr := &frame{f: f, x: x, value: f(x), axes: axes}
	for range 6 {
		step, promise := make([]float64, len(x)), 0.0
		for i, axis := range axes {
			slope := (fr.along(i, h, i, 0)-fr.value)/h - h/2
			floats.AddScaled(step, -slope, axis)
			promise += slope * slope / 2
		}
		if !finite(promise) {
			break
		}
		fall := fr.advance(step)
		if promise < 4*tolerance {
			return fr.x, true
		}
		if fall < promise/10 {
			break
		}
	}
	return fr.x, false
}

// Covariance returns a square root of the inverse Hessian at a minimum x, as
// axes whose outer products sum to it. It fails if f is flat in some direction.
func Covariance(f Objective, x []float64) (axes [][]float64, ok bool) {
	fr := newFrame(f, x, 1e-3)
	for range 4 {
		_, _, least, ok := fr.turn()
		if !ok {
			return nil, false
		}
		if least > 0.5 && least < 2 {
			return fr.axes, true
		}
	}
	return nil, false
}

// Simplex is Nelder and Mead's search (1965), for objectives with kinks.
// It stops once that many steps have gained less than tolerance.
func Simplex(f Objective, x []float64, size, tolerance float64, patience int) []float64 {
	settings := &optimize.Settings{
		FuncEvaluations: 150 * len(x),
		Converger:       &optimize.FunctionConverge{Absolute: tolerance, Iterations: patience},
	}
	found, err := optimize.Minimize(optimize.Problem{Func: f}, x, settings, &optimize.NelderMead{SimplexSize: size})
	if err != nil {
		return x
	}
	return found.X
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
