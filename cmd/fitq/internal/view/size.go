package view

import (
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/sizing"
	"github.com/fitq/fitq/simulate/study"
)

// A Sizing shows the link that traffic needs.
type Sizing struct {
	*sizing.Result
	Inputs []string // a note on each file that was fitted
	Args   []string // the command line
	Drawn  bool     // whether figures were asked for
}

// MarshalJSON adds to the library's keys what the result rests on.
func (r Sizing) MarshalJSON() ([]byte, error) {
	return jsonform.Join(r.Result, struct {
		Inputs []string `json:"inputs"`
	}{r.Inputs})
}

// AllWarnings returns the warnings.
func (r Sizing) AllWarnings() []datasets.Warning { return r.Warnings }

// Show lays out the link, the answer in a sentence, and what would narrow its range.
func (r Sizing) Show(page *term.Page) {
	showStudyNotes(page, r.Inputs)
	page.Heading(r.title())
	page.Text(fmt.Sprintf("%s of traffic, %s packets in all, went over each link that was tried; seed %d.",
		Counted(r.Runs, "run"), units.Count(r.Packets), r.Seed))
	page.Blank()
	page.Table("lr", nil, r.rows())
	page.Blank()
	page.Verdict(r.verdict())
	for _, remark := range r.remarks() {
		page.Text(remark)
	}
	if !r.Drawn {
		page.Next(append(slices.Clone(r.Args), "--report", "size.html")...)
	}
}

func (r Sizing) title() string {
	sought, users := "capacity", ""
	if r.BufferSought {
		sought = "buffer"
	}
	if r.Users > 1 {
		users = ", with " + Counted(r.Users, "user")
	}
	return "The " + sought + " for " + targetsInWords(r.Targets) + users
}

// dimension is that of what was sought.
func (r Sizing) dimension() units.Dimension {
	if r.BufferSought {
		return units.Size
	}
	return units.BitRate
}

// ends writes a range or an interval of what was sought.
func (r Sizing) ends(ends [2]float64) string {
	low := units.Format(threeDigits(ends[0]), r.dimension())
	if math.IsInf(ends[1], 1) {
		return low + " or more"
	}
	if high := units.Format(threeDigits(ends[1]), r.dimension()); high != low {
		return low + " to " + high
	}
	return low
}

func (r Sizing) rows() [][]string {
	buffer := "unlimited"
	if r.Buffer != nil {
		buffer = units.Format(*r.Buffer, units.Size)
	}
	rows := [][]string{
		{"capacity", units.Format(r.Capacity, units.BitRate)},
		{"buffer", buffer},
		{"mean traffic", units.Format(r.Mean, units.BitRate)},
		{"load", units.Format(threeDigits(r.Load()), units.Share)},
	}
	for _, info := range metric.Among(r.Metrics) {
		if info.Name != metric.Utilization {
			rows = append(rows, []string{info.Label, info.Text(r.Metrics[info.Name].Mean)})
		}
	}
	return rows
}

func (r Sizing) verdict() string {
	capacity, load := units.Format(r.Capacity, units.BitRate), units.Format(twoDigits(r.Load()), units.Share)
	text := fmt.Sprintf("This traffic needs %s, which it loads to %s.", capacity, load)
	switch {
	case r.BufferSought && r.Buffer == nil:
		return fmt.Sprintf("Any buffer will do: %s, at a load of %s, meets the target with no limit.", capacity, load)
	case r.BufferSought:
		text = fmt.Sprintf("At %s, a load of %s, the buffer must be at %s %s.",
			capacity, load, r.bufferEnd(), units.Format(*r.Buffer, units.Size))
	}
	if r.Observed == nil {
		return text + " The simulation leaves " + r.ends(r.Range) + " open."
	}
	unit := units.Best(r.Observed.Duration, units.Time)
	return text + fmt.Sprintf(" For another %s of it, the range is %s, nine times in ten.",
		unit.Format(unit.ToBase(twoDigits(unit.FromBase(r.Observed.Duration)))), r.ends(r.Range))
}

func (r Sizing) bufferEnd() string {
	if r.boundsLoss() {
		return "least"
	}
	return "most"
}

func (r Sizing) boundsLoss() bool {
	return slices.ContainsFunc(r.Targets, func(t study.Target) bool { return t.Metric == metric.LossPercent })
}

// remarks say what decided the answer, where that is not the usual bursts, and then what would narrow the range.
func (r Sizing) remarks() (remarks []string) {
	if r.AtMostLoad {
		remarks = append(remarks, "The target would allow a slower link, but that would not keep up with the mean.")
	}
	if lost := r.Metrics[metric.LossPercent].Mean; lost > 0 && !r.boundsLoss() {
		remarks = append(remarks, "The delays are of the packets that get through, and "+
			metric.Of(metric.LossPercent).Text(lost)+" do not; a target for loss_percent would limit that.")
	}
	if r.SetBySending {
		remarks = append(remarks, "Much of the delay is the time to send one packet, so its size decides the answer.")
	}
	if math.IsInf(r.Range[0], 1) {
		return remarks
	}
	switch {
	case r.Observed == nil:
		return append(remarks, "That takes the model for the truth. Real traffic is usually burstier: "+
			"give a capture, to have a range for the next period.")
	case r.CounterInterval > 0:
		return append(remarks, "To narrow the range, read the counters more often and for longer; from two days up, "+
			"whole days are compared. The answer itself is surest with a short capture of the link as --sizes.")
	case r.Observed.Variation > 0:
		return append(remarks, "The answer is for an average period, such as a day. The data's periods differ, "+
			"and the range allows for that: a busy one needs more than the answer.")
	}
	return append(remarks, "The range comes from how the quarters of the data differ. To narrow it, measure for "+
		"longer, or only at the busy time; more simulation would not.")
}
