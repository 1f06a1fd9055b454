package traffic

import (
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/ranktest"
	"github.com/fitq/fitq/internal/warn"
)

// A coupling is the rank correlation of each size with the gap on one side of its arrival. It is 0 if there is none.
type coupling struct {
	correlation float64
	side        string
}

func (c coupling) found() bool { return c.correlation != 0 }

func (c coupling) String() string {
	return fmt.Sprintf("each size goes with the gap %s it (rank correlation %.2f)", c.side, c.correlation)
}

// couplingOf is the stronger of the two, if it is beyond chance and large enough to matter to a queue.
// Between independent series of n values, a rank correlation has the standard error 1/√(n − 1).
func couplingOf(t *datasets.Trace) (strongest coupling) {
	if t.Sizes == nil {
		return strongest
	}
	var gaps, earlier, later []float64
	for at := 1.0; int(at) < len(t.Times); at += max(1, float64(len(t.Times))/mostCoupled) {
		i := int(at)
		if _, opens := slices.BinarySearch(t.Periods, i); !opens {
			gaps = append(gaps, t.Times[i]-t.Times[i-1])
			earlier, later = append(earlier, t.Sizes[i-1]), append(later, t.Sizes[i])
		}
	}
	if len(gaps) < 2 {
		return strongest
	}
	least := max(leastCoupling, couplingErrors/math.Sqrt(float64(len(gaps)-1)))
	for _, c := range []coupling{
		{ranktest.Correlation(gaps, later), "before"}, {ranktest.Correlation(gaps, earlier), "after"},
	} {
		if math.Abs(c.correlation) > max(least, math.Abs(strongest.correlation)) {
			strongest = c
		}
	}
	return strongest
}

// losesCoupling reports whether a process is to give way to the cascade, as it draws sizes on their own.
// A rate that follows the clock stays where the trace has a clock to follow.
func (j *job) losesCoupling(process Process) bool {
	if !j.coupling.found() || process == Cascade {
		return false
	}
	clocked := j.daily(2) || j.Period > 0 || j.Step > 0 || drifts(j.trace.Times)
	return process != NHPP || !clocked
}

// uncoupled warns if the process loses a link between the trace's gaps and sizes.
func (j *job) uncoupled(process Process) []datasets.Warning {
	if !j.coupling.found() || process == Cascade || process == Blocks {
		return nil
	}
	return []datasets.Warning{datasets.Warnf(warn.Dependence, "%s, and this model draws them apart, "+
		"so a queue will wait differently than with the trace; Options.Process=%q keeps the link", j.coupling, Cascade)}
}
