package traffic

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
)

// neededCapacity names the one figure of a Check that is not a metric of a run.
const neededCapacity = "capacity_mbps"

// A Check is the verdict on one figure, over all the loads or all the targets.
type Check struct {
	// Figure is "delay_mean_ms", "delay_p99_ms", "loss_percent" or "capacity_mbps".
	Figure string `json:"figure"`
	// Miss is the factor by which the model's is too high or too low, at worst.
	// Limit is what a good model keeps within.
	Miss  float64 `json:"miss"`
	Limit float64 `json:"limit"`
	// Failed says that a miss is beyond Limit, and more than the model's own runs vary by chance.
	Failed bool `json:"failed"`
}

// Label names the figure in plain words, such as "mean delay".
func (c Check) Label() string {
	if c.Figure == neededCapacity {
		return "needed capacity"
	}
	return metric.Of(c.Figure).Label
}

// weigh takes in one comparison of the trace's figure with the runs'. Both are first
// raised by slight, an amount too small to matter, so that 0 has a ratio.
func (c *Check) weigh(trace float64, runs []float64, slight float64) {
	model := stat.Mean(runs, nil)
	if model == trace { // as they are if neither can meet a target
		return
	}
	miss := factor((model + slight) / (trace + slight))
	c.Miss = max(c.Miss, miss)
	c.Failed = c.Failed || miss > c.Limit && !byChance(trace, runs, slight, judgedDeviations)
}

// byChance reports whether the trace's figure could pass for that of a run: whether the mean over
// the runs of log(run's / trace's) is within so many of their standard deviations of 0.
func byChance(trace float64, runs []float64, slight, deviations float64) bool {
	logs := make([]float64, len(runs))
	for i, run := range runs {
		logs[i] = math.Log((run + slight) / (trace + slight))
	}
	mean, sd := stat.MeanStdDev(logs, nil)
	return math.Abs(mean) <= deviations*sd
}

// Failed returns the Checks that make the verdict Poor.
func (v Validation) Failed() (failed []Check) {
	for _, c := range v.Checks {
		if c.Failed {
			failed = append(failed, c)
		}
	}
	return failed
}

// forgiven returns the Checks that pass only because chance could explain their misses.
func (v Validation) forgiven() (forgiven []Check) {
	for _, c := range v.Checks {
		if c.Miss > c.Limit && !c.Failed {
			forgiven = append(forgiven, c)
		}
	}
	return forgiven
}

// missesOf lists checks as in "mean delay by 2.50×, loss by 4.10×".
func missesOf(checks []Check) string {
	var parts []string
	for _, c := range checks {
		parts = append(parts, c.Label()+" by "+units.Ratio(c.Miss)+"×")
	}
	return strings.Join(parts, ", ")
}
