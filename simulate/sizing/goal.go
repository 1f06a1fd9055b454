package sizing

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/study"
)

// A goal is a target that has been checked.
type goal struct {
	study.Target
	kind kind
}

// A kind is what a goal bounds.
type kind int

const (
	delay kind = iota
	loss
	load
)

func (o Options) goals() ([]goal, error) {
	if err := o.checkNumbers(); err != nil {
		return nil, err
	}
	if len(o.Targets) == 0 {
		return nil, errors.New(`say what the link must meet, as in Options.Targets="delay_p99_ms<50"`)
	}
	goals := make([]goal, len(o.Targets))
	for i, target := range o.Targets {
		g, err := goalOf(target)
		switch {
		case err != nil:
			return nil, err
		case g.kind == loss && o.Buffer == nil && !o.seeksBuffer():
			return nil, errors.New(`a link whose buffer has no limit loses nothing; give its size, ` +
				`as in Options.Buffer="64kB", or give Options.Capacity to find it`)
		case g.kind == load && o.seeksBuffer():
			return nil, errors.New("a buffer is chosen by loss or by delay, and not by utilization")
		}
		goals[i] = g
	}
	return goals, nil
}

func goalOf(t study.Target) (goal, error) {
	g := goal{Target: t}
	info, listed := metric.Find(t.Metric)
	_, _, ofQueue := metric.OnLink(t.Metric)
	switch {
	case t.Metric == metric.LossPercent:
		g.kind = loss
	case t.Metric == metric.Utilization:
		g.kind = load
	case !listed || info.Name != t.Metric || info.Dimension != units.Time || !ofQueue && info.Factor == 1:
		usual := []string{
			metric.DelayMeanMs, metric.DelayP50Ms, metric.DelayP99Ms, metric.DelayMaxMs, metric.QueueingMeanMs,
			metric.LossPercent, metric.Utilization,
		}
		return g, fmt.Errorf("a link is sized by a delay, any percentile of it, loss or utilization, and not by %q; %s",
			t.Metric, suggest.Name(t.Metric, usual))
	}
	mayBeZero := g.kind == loss && t.OrEqual
	switch {
	case t.Above:
		return g, fmt.Errorf("the target %s is a lower bound, which a slower link would meet; write < for >", t)
	case !(t.Bound > 0 || t.Bound == 0 && mayBeZero) || math.IsInf(t.Bound, 1):
		return g, fmt.Errorf("no link can meet the target %s; give a finite bound above 0", t)
	case g.kind != delay && t.Bound*info.Factor >= 1:
		example := map[kind]string{loss: "0.1%", load: "70%"}[g.kind]
		return g, fmt.Errorf("any link meets the target %s; give a bound below 100%%, such as %s<%s", t, t.Metric, example)
	}
	return g, nil
}

// metBy is false for NaN.
func (g goal) metBy(x float64) bool { return x < g.Bound || g.OrEqual && x == g.Bound }

// base is the bound in seconds, or as a share.
func (g goal) base() float64 { return g.Bound * metric.Of(g.Metric).Factor }

// allowance is the share of the packets that the goal lets be lost or late. It is 1 for a mean, to which all count.
func (g goal) allowance() float64 {
	if p, ok := metric.ParsePercentile(g.Metric); ok {
		return (100 - p.Percent) / 100
	}
	switch {
	case g.kind == loss:
		return g.base()
	case g.Metric == metric.DelayMaxMs || g.Metric == metric.SojournMax:
		return 0
	}
	return 1
}

// countsSending reports whether a goal of delay is for more than the time in the queue.
func (g goal) countsSending() bool {
	p, _ := metric.ParsePercentile(g.Metric)
	return !p.OfWaiting() && g.Metric != metric.WaitMean && g.Metric != metric.QueueingMeanMs
}

// rarest is the goal with the least allowance.
func rarest(goals []goal) goal {
	return slices.MinFunc(goals, func(a, b goal) int { return cmp.Compare(a.allowance(), b.allowance()) })
}

// eased returns the goals with an allowance of at least one in 10^decades. Those that allow nothing stay as they are.
func eased(goals []goal, decades int) []goal {
	goals = slices.Clone(goals)
	for i, g := range goals {
		if a := g.allowance(); a == 0 || a >= math.Pow10(-decades) {
			continue
		}
		if p, ok := metric.ParsePercentile(g.Metric); ok {
			p.Percent = (math.Pow10(decades) - 1) * 100 / math.Pow10(decades)
			goals[i].Metric = p.Name()
		} else {
			goals[i].Bound = math.Pow10(2 - decades)
		}
	}
	return goals
}

func ofKind(goals []goal, k kind) []goal {
	return slices.DeleteFunc(slices.Clone(goals), func(g goal) bool { return g.kind != k })
}

func namesOf(goals []goal) []string {
	names := make([]string, len(goals))
	for i, g := range goals {
		names[i] = g.Metric
	}
	return names
}
