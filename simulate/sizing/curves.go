package sizing

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/simulate/internal/spread"
	"github.com/fitq/fitq/simulate/study"
)

// A Curve is a target's metric, in its own unit, at capacities or buffers around the answer.
type Curve struct {
	Target study.Target
	Points []Point
}

// A Point is a figure at a setting, with its range, or with its interval if the traffic was not fitted.
type Point struct {
	At, Value float64
	Range     [2]float64
}

// curves collects the Curves as the samples go by, since none is kept. Without Options.Detail it has no settings.
type curves struct {
	sizer    *sizer
	settings []float64
	lines    []Curve
	parts    [][]spread.Figures // of each goal at each setting
}

func (z *sizer) curves(ctx context.Context, s sample, answer float64) (*curves, error) {
	c := &curves{sizer: z}
	if !z.Detail || math.IsInf(answer, 1) {
		return c, nil
	}
	low, high := max(answer/curveReach, s.mean/mostLoad), answer*curveReach
	if z.seeksBuffer() {
		low, high = answer/curveReach, max(answer, z.traffic.MeanSize())*curveReach
	}
	c.settings = floats.LogSpan(make([]float64, curvePoints), max(1, low), high)
	for _, g := range z.goals {
		c.lines = append(c.lines, Curve{Target: g.Target})
		c.parts = append(c.parts, make([]spread.Figures, curvePoints))
	}
	for _, setting := range c.settings {
		metrics, err := s.send(ctx, z.station(setting), namesOf(z.goals))
		if err != nil {
			return nil, err
		}
		for i, g := range z.goals {
			e := metrics[g.Metric]
			c.lines[i].Points = append(c.lines[i].Points, Point{setting, e.Mean, [2]float64{e.Low, e.High}})
		}
	}
	return c, nil
}

// startRun makes room for the parts of another run.
func (c *curves) startRun() {
	for _, line := range c.parts {
		for at := range line {
			line[at] = append(line[at], slices.Repeat([]float64{math.NaN()}, spread.Parts))
		}
	}
}

// addPart measures part k of the latest run. The parts of one run may be added at once.
func (c *curves) addPart(ctx context.Context, s sample, k int) error {
	for at, setting := range c.settings {
		metrics, err := s.send(ctx, c.sizer.station(setting), namesOf(c.sizer.goals))
		if err != nil {
			return err
		}
		for i, g := range c.sizer.goals {
			runs := c.parts[i][at]
			runs[len(runs)-1][k] = metrics[g.Metric].Mean
		}
	}
	return nil
}

// finish widens each point's interval to its range.
func (c *curves) finish(doubt float64) []Curve {
	for i, line := range c.lines {
		for at, p := range line.Points {
			parts := c.parts[i][at]
			if parts == nil {
				continue
			}
			r := parts.Range(p.Value, doubt)
			if c.sizer.goals[i].kind != delay {
				r = parts.RootRange(p.Value, doubt)
				r[1] = min(r[1], 1/metric.Of(line.Target.Metric).Factor)
			}
			line.Points[at].Range = spread.Covering(r, p.Range[0], p.Range[1])
		}
	}
	return c.lines
}

// byUsers sizes the link for a few numbers of users, from far fewer than were asked for to more.
// It leaves out a number for which there is no answer.
func byUsers(ctx context.Context, model generate.Model, o Options, asked *Result) (points []Point, _ error) {
	most := max(fewestUsersDrawn, 2*float64(asked.Users))
	counts := []int{asked.Users}
	for _, n := range floats.LogSpan(make([]float64, userPoints), max(1, most/usersReach), most) {
		counts = append(counts, int(math.Round(n)))
	}
	slices.Sort(counts)
	for _, o.Users = range slices.Compact(counts) {
		r, err := asked, error(nil)
		if o.Detail = false; o.Users != asked.Users {
			r, err = Link(ctx, model, o)
		}
		if err == nil {
			points = append(points, Point{float64(o.Users), r.Capacity, r.Range})
		}
	}
	return points, ctx.Err()
}
