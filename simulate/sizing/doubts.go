package sizing

import (
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate/internal/spread"
	"github.com/fitq/fitq/simulate/theory"
)

// doubts are what neither the data nor the runs have shown. Each widens the range, and says so.
type doubts struct {
	reach     float64 // in the logarithm of the answer
	mostDown  float64 // the most that reach may be below the answer
	unbounded bool    // nothing limits the answer from above
	warnings  []datasets.Warning
}

func (d *doubts) add(reach float64, w datasets.Warning) {
	d.reach, d.warnings = math.Hypot(d.reach, reach), append(d.warnings, w)
}

func (z *sizer) doubts(l layout, s sample, a answer, r *Result) (d doubts) {
	if r.Observed != nil {
		d.reach = spread.Misfit
	}
	// The doubts are about bursts. With none at all, the link would still have to carry the mean.
	if d.mostDown = math.Inf(1); !z.seeksBuffer() {
		d.mostDown = max(d.reach, -math.Log(r.Load()))
	}
	quickest, slowest := z.delaysAtStake(r)
	if interval := r.CounterInterval / z.Scale; interval > quickest {
		d.reach = spread.Doubt(interval, quickest)
		d.add(0, datasets.Warnf(warn.Unseen, "counters over %s do not show the bursts that decide a delay of %s; "+
			"the model makes them up, and the range is widened for that",
			units.Format(r.CounterInterval, units.Time), units.Format(quickest, units.Time)))
	}
	z.doubtRarity(&d, a, r)
	z.doubtLength(&d, l, s, slowest, r)
	z.doubtTail(&d)
	d.warnings = append(d.warnings, generate.ScaleWarnings(z.one, z.Scale)...)
	d.warnings = append(d.warnings, generate.UsersWarnings(z.traffic, z.Users)...)
	if len(z.model.Origin.Data) > 0 && z.sizes == nil && math.IsNaN(z.one.MeanSize()) {
		d.add(0, datasets.Warnf(warn.Assumed, "the data have no sizes, so the packets are those of packet_mix(), with "+
			"a mean of %s; give their own in Options.Sizes", units.Format(z.traffic.MeanSize(), units.Size)))
	}
	if size := z.traffic.MeanSize(); size < leastPacket {
		d.add(0, datasets.Warnf(warn.Assumed,
			"the sizes are taken for bytes, though their mean of %s is less than any "+
				"packet's; if they are service times, give the packets' bytes in Options.Sizes", units.Number(size)))
	}
	return d
}

// delaysAtStake is the shortest and the longest delay that a goal turns on. For loss it is that of a full buffer.
func (z *sizer) delaysAtStake(r *Result) (quickest, slowest float64) {
	quickest = math.Inf(1)
	for _, g := range z.goals {
		seconds := g.base()
		switch g.kind {
		case load:
			continue
		case loss:
			seconds = 8 * (*r.Buffer + z.traffic.MeanSize()) / r.Capacity
		}
		quickest, slowest = min(quickest, seconds), max(slowest, seconds)
	}
	return quickest, slowest
}

// doubtRarity is about a goal that allows fewer lost or late packets than were there to be seen.
func (z *sizer) doubtRarity(d *doubts, a answer, r *Result) {
	g := rarest(z.goals)
	switch {
	case g.allowance() == 0 && generate.Random(z.traffic):
		d.unbounded = d.unbounded || !z.seeksBuffer() || g.kind == loss
		d.add(0, datasets.Warnf(warn.Unseen, "%s held in the %s packets that were simulated, but a longer run would "+
			"bring a worse burst, so no answer is sure to meet it; bound a percentile, or a loss above 0",
			g.Target, units.Count(r.Packets)))
		return
	case a.shown > 0:
		d.add(0, datasets.Warnf(warn.Unseen, "%s is rarer than the runs can show, which is one packet in %s; "+
			"the answer is extrapolated from there, and the range is widened for that",
			g.Target, units.Count(math.Pow10(a.shown))))
	}
	if r.Observed == nil || g.allowance() == 0 {
		return
	}
	if held := g.allowance() * r.Observed.Arrivals * float64(z.Users); held < eventsInData {
		d.add(doubtPerDecade*math.Log10(eventsInData/held), datasets.Warnf(warn.Unseen,
			"%s turns on bursts too rare for %s packets to have shown, and the range is widened for that; "+
				"measure for longer", g.Target, units.Count(r.Observed.Arrivals)))
	}
}

// doubtLength is about runs in which a queue had no time to build up, or the traffic none to show its usual rate.
func (z *sizer) doubtLength(d *doubts, l layout, s sample, slowest float64, r *Result) {
	const advice = "and the range is widened for that; size a share of the traffic, which errs on the safe side"
	// A queue that starts empty reaches a delay within a run only at an overload of delay/duration.
	if missed := slowest / l.duration; missed > mostMissed && !l.whole {
		d.add(math.Log1p(missed), datasets.Warnf(warn.ShortRun, "runs of %s are short for a delay of %s, "+advice,
			units.Format(l.duration, units.Time), units.Format(slowest, units.Time)))
	}
	_, bytes := s.totals()
	drawn := 8 * bytes / (float64(l.runs) * l.duration)
	if off := math.Abs(math.Log(drawn / r.Mean)); off > mostOffMean {
		d.add(off, datasets.Warnf(warn.ShortRun, "the runs had a mean of %s where the traffic has %s, as they are "+
			"short for its slowest changes, and the range is widened for that",
			units.Format(drawn, units.BitRate), units.Format(r.Mean, units.BitRate)))
	}
	if o := r.Observed; o != nil && slowest*z.Scale > mostMissed*o.Duration {
		d.add(math.Log1p(slowest*z.Scale/o.Duration), datasets.Warnf(warn.Unseen,
			"data of %s are short for a delay of %s, and the range is widened for that; measure for longer",
			units.Format(o.Duration, units.Time), units.Format(slowest, units.Time)))
	}
}

// doubtTail is about a mean delay that is infinite at any capacity, as it is if the sizes have no variance.
func (z *sizer) doubtTail(d *doubts) {
	sizes := z.sizes
	if sizes == nil {
		_, sizes, _ = generate.Parts(z.model.Traffic)
	}
	ofMean := func(g goal) bool { return g.kind == delay && g.allowance() == 1 }
	if sizes != nil && z.Buffer == nil && !z.seeksBuffer() && slices.ContainsFunc(z.goals, ofMean) &&
		theory.TailIndex(sizes) <= 2 {
		d.unbounded = true
		d.add(0, datasets.Warnf(warn.HeavyTail, "the sizes have no finite variance, so the mean delay grows with the "+
			"length of the run at any capacity; bound a percentile instead, or truncate the sizes"))
	}
}
