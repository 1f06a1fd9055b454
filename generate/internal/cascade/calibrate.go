package cascade

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/parallel"
)

// A calibration tunes the spread of the splits until the model delays packets
// as the trace does. Splits that are drawn independently break some bursts and
// make others, and which prevails depends on the trace and the time scale.
//
// The logits of a level are multiplied by e^θ, and its pulls are raised by
// another θ. Each is interpolated between a few knots over the levels.
type calibration struct {
	seed   uint64
	jobs   int
	tables Tables // as learnt, with no marginals
	gaps   target
	sizes  *target
	mean   pace               // in seconds and bytes
	delays [loadCount]float64 // the trace's total at each load
}

// A trial is a model and how it misses the trace.
type trial struct {
	theta    []float64
	model    *Model
	distance float64   // K-S, of its gaps from the trace's
	misses   []float64 // the logarithm of its mean delay over the trace's, at each load
}

func (t trial) peaks() []Peak { return t.model.tables.Peaks }

func (t trial) cost() float64 {
	return floats.Dot(t.misses, t.misses) + ridge*floats.Dot(t.theta, t.theta)
}

// run is Gauss and Newton's method with Broyden's update. Every trial has the
// same random numbers, so the differences between them are not noise.
func (c *calibration) run(ctx context.Context) (*Model, error) {
	runs := min(max(arrivalsTried/2/c.tables.Arrivals, 1), mostPairsTried)
	best, err := c.first(ctx, 2*runs)
	if err != nil {
		return nil, err
	}
	slopes, err := c.slopes(ctx, best, (runs+1)/2)
	if err != nil {
		return nil, err
	}
	damping := ridge
	for range rounds {
		theta := step(best, slopes, damping)
		if floats.Distance(theta, best.theta, math.Inf(1)) < leastMove {
			break
		}
		next, err := c.eased(ctx, theta, best.peaks(), 2*runs)
		if err != nil {
			return nil, err
		}
		update(slopes, best, next)
		if next.cost() < best.cost() && next.distance <= max(mostDistance, best.distance) {
			best = next
		} else {
			damping = 4*damping + 0.1
		}
	}
	return best.model, nil
}

// first tries the splits as they were learnt, with less stretch if that leaves the gaps too far from the trace's.
func (c *calibration) first(ctx context.Context, runs int) (trial, error) {
	for {
		t, err := c.eased(ctx, make([]float64, spreadKnots+pullKnots), c.tables.Peaks, runs)
		if err != nil || t.distance <= mostDistance || c.tables.Stretch <= firstStretch/10 {
			return t, err
		}
		c.tables.Stretch /= 2
	}
}

// eased is try, with deeper peaks if shaping is what leaves the gaps too far from the trace's.
func (c *calibration) eased(ctx context.Context, theta []float64, peaks []Peak, runs int) (trial, error) {
	t, err := c.try(ctx, theta, peaks, runs)
	for leeway := float32(firstLeeway); err == nil && t.distance > mostDistance; leeway *= 2 {
		var deeper trial
		deeper, err = c.try(ctx, theta, deepened(t.peaks(), leeway), runs)
		if deeper.distance > usefulLeeway*t.distance {
			break
		}
		t = deeper
	}
	return t, err
}

// slopes measures how the miss at each load answers to each knot.
func (c *calibration) slopes(ctx context.Context, at trial, runs int) (*mat.Dense, error) {
	theta := at.theta
	base, err := c.try(ctx, theta, at.peaks(), runs)
	if err != nil {
		return nil, err
	}
	slopes := mat.NewDense(loadCount, len(theta), nil)
	for knot := range theta {
		moved := slices.Clone(theta)
		moved[knot] += probe
		t, err := c.try(ctx, moved, at.peaks(), runs)
		if err != nil {
			return nil, err
		}
		for k := range loadCount {
			slopes.Set(k, knot, (t.misses[k]-base.misses[k])/probe)
		}
	}
	return slopes, nil
}

// step returns the θ that would have the least cost if the slopes held, with damping against a long move.
func step(from trial, slopes *mat.Dense, damping float64) []float64 {
	var normal mat.Dense
	var gradient, move mat.VecDense
	normal.Mul(slopes.T(), slopes)
	gradient.MulVec(slopes.T(), mat.NewVecDense(loadCount, from.misses))
	for i, theta := range from.theta {
		normal.Set(i, i, normal.At(i, i)+ridge+damping)
		gradient.SetVec(i, gradient.AtVec(i)+ridge*theta)
	}
	theta := slices.Clone(from.theta)
	if move.SolveVec(&normal, &gradient) != nil || floats.HasNaN(move.RawVector().Data) {
		return theta
	}
	for i := range theta {
		theta[i] = max(-mostTheta, min(mostTheta, theta[i]-move.AtVec(i)))
	}
	return theta
}

// update changes slopes as little as it can for them to lead from one trial to the other.
func update(slopes *mat.Dense, from, to trial) {
	move := floats.SubTo(make([]float64, len(to.theta)), to.theta, from.theta)
	for k := range loadCount {
		row := slopes.RawRowView(k)
		surprise := to.misses[k] - from.misses[k] - floats.Dot(row, move)
		floats.AddScaled(row, surprise/floats.Dot(move, move), move)
	}
}

// try builds the model for theta and runs it runs times, each as long as the trace.
func (c *calibration) try(ctx context.Context, theta []float64, peaks []Peak, runs int) (trial, error) {
	t := trial{theta: theta, model: c.build(theta, peaks), misses: make([]float64, loadCount)}
	n := c.tables.Arrivals
	links, gaps := make([]queues, runs), make([][]float64, runs)
	stride := runs*n/valuesCompared | 1 // odd, so as to fall on every place in a run
	err := parallel.Each(ctx, c.jobs, runs, func(i int) error {
		link, source := newQueues(c.mean), t.model.Source(dist.NewStream(c.seed, i, "calibration"))
		for done, due := 0, i%min(stride, n); done < n && ctx.Err() == nil; {
			some := source.take(n - done)
			for link.carry(some); due < done+len(some); due += stride {
				gaps[i] = append(gaps[i], some[due-done].gap)
			}
			done += len(some)
		}
		links[i] = link
		return nil
	})
	if err != nil {
		return t, err
	}
	for k := range t.misses {
		total := 0.0
		for _, link := range links {
			total += link.total[k]
		}
		slight := slightDelay * float64(n)
		t.misses[k] = math.Log((total/float64(runs) + slight) / (c.delays[k] + slight))
	}
	t.distance = stat.KolmogorovSmirnov(c.gaps.sample, nil, slices.Sorted(slices.Values(slices.Concat(gaps...))), nil)
	return t, nil
}

// build spreads the splits by theta, and matches the marginals to what the cascade then gives.
func (c *calibration) build(theta []float64, peaks []Peak) *Model {
	t := c.tables
	t.Levels, t.Peaks = slices.Clone(t.Levels), peaks
	for j := range t.Levels {
		at := float64(j) / float64(max(1, len(t.Levels)-1))
		spread, pull := math.Exp(between(theta[:spreadKnots], at)), 2*fullPull*between(theta[spreadKnots:], at)
		t.Levels[j] = t.Levels[j].adjusted(spread, pull)
	}
	gaps, sizes := prepare(t).arrivalsSampled(dist.NewStream(c.seed, 0, "ranks"))
	t.Gaps = c.gaps.matched(gaps)
	if c.sizes != nil {
		t.Sizes = new(c.sizes.matched(sizes))
	}
	return prepare(t)
}

// between interpolates knots that are spaced evenly from 0 to 1.
func between(knots []float64, at float64) float64 {
	knot, beyond := math.Modf(at * float64(len(knots)-1))
	return (1-beyond)*knots[int(knot)] + beyond*knots[min(int(knot)+1, len(knots)-1)]
}

// adjusted multiplies every logit by spread and adds pull to every pull.
func (l Level) adjusted(spread, pull float64) Level {
	pairs, pulls := make([]byte, 0, len(l.Pairs)), make([]int, len(l.Pulls))
	for logit := range slices.Chunk(l.Pairs, 2) {
		pairs = appendLogit(pairs, spread*readLogit(logit))
	}
	for i := range pulls {
		pulls[i] = wholePull(float64(l.Pulls[i]) + pull)
	}
	l.Pairs, l.Pulls = pairs, pulls
	return l
}
