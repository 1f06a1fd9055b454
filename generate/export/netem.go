package export

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

func netem() Target {
	return Target{
		Name: "netem", Title: "netem", base: true, write: writeNetem,
		Usage: "a table of delays for Linux; its first lines give the tc command that loads it",
	}
}

// netem delays a packet by mu + sigma·entry/8192, for a random 16-bit entry of its table.
const (
	netemEntries = 4096
	netemScale   = 8192
	// The kernel holds sigma in 31 bits of nanoseconds.
	netemMostSigma = math.MaxInt32 / 1e3
)

func writeNetem(j *job, d dist.Distribution) (string, error) {
	if j.Unit == "B" {
		return "", errors.New("netem takes delays, and this is a model of sizes")
	}
	delays := make([]float64, netemEntries) // in microseconds, as tc takes them
	for i := range delays {
		delays[i] = 1e6 * d.Quantile((float64(i)+0.5)/netemEntries)
	}
	mean, least, most := stat.Mean(delays, nil), slices.Min(delays), slices.Max(delays)
	if !(mean > 0) || math.IsInf(mean, 0) {
		return "", errors.New("netem needs delays with a finite mean above 0")
	}
	// The true standard deviation would clip whatever lies over four of them away.
	mu := math.Round(mean)
	sigma := max(1, math.Ceil(max(most-mu, mu-least)*netemScale/math.MaxInt16))
	time := func(microseconds float64) string { return units.Format(microseconds/1e6, units.Time) }
	if least < 0 {
		j.warn(warn.Negative, "the model gives delays down to %s, which netem takes as 0; "+
			"use truncated(of=…, min=0) to leave them out", time(least))
	}
	if sigma > netemMostSigma {
		j.warn(warn.Range, "these delays need a jitter of %s, over the %s at which Linux cuts it; "+
			"bare numbers are seconds, so check the unit, as in MODEL * 1ms",
			time(sigma), time(netemMostSigma))
	}
	step, median := sigma/netemScale, delays[netemEntries/2]
	keepsMean := math.Abs(mean/1e6/d.Mean()-1) < netemMeanTolerance
	if step > netemMostStep*math.Abs(median) || !keepsMean {
		j.warn(warn.Table, "netem's table is coarse for this model: it has steps of %s, ends at %s, "+
			"and has a mean of %s for the model's %s",
			time(step), time(most), time(mean), time(1e6*d.Mean()))
	}

	var text strings.Builder
	fmt.Fprintf(&text, "# Save this as fitq.dist, and run as root in the same folder, with your device for eth0:\n"+
		"#   TC_LIB_DIR=. tc qdisc add dev eth0 root netem delay %.0fus %.0fus distribution fitq", mu, sigma)
	for i, delay := range delays {
		if i%8 == 0 {
			text.WriteByte('\n')
		}
		fmt.Fprintf(&text, " %d", int(math.Round(netemScale*(delay-mu)/sigma)))
	}
	return text.String(), nil
}
