package view

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// A Studied is the scenario that a study or a formula was applied to.
type Studied struct {
	File     string
	Scenario *simulate.Scenario
	Notes    []string // a line for each data file that was fitted or replayed
}

// studyFlags has the next study of a scenario measure what this run did, which its file may not say.
func studyFlags(run simulate.Run) (flags []string) {
	if run.Drain && run.Duration > 0 {
		flags = append(flags, "--duration", cellNumber(run.Duration), "--drain")
	}
	if run.Within != nil {
		flags = append(flags, "--within", cellNumber(*run.Within))
	}
	return flags
}

func showStudyNotes(page *term.Page, notes []string) {
	for _, note := range notes {
		page.Styled(term.Faint, note)
	}
}

// studyRuns says how the variants of a study were run.
type studyRuns struct {
	variant      string // the subject, such as "Each point"
	length       simulate.Length
	replications int
	seed         uint64
	confidence   float64
}

// begin starts the page with a heading, and says how each variant was run.
func (s Studied) begin(page *term.Page, heading string, r studyRuns) {
	showStudyNotes(page, s.Notes)
	page.Heading(heading)
	text := r.variant + " has " + Counted(r.replications, "replication")
	if s.Scenario.Run.Precision > 0 {
		text += " or more"
	}
	if text += lengthText(r.length, "departure"); r.length.Chosen && r.length.Warmup > 0 {
		text += ", with a warm-up of " + units.Format(r.length.Warmup, units.Time)
	}
	switch {
	case !s.Scenario.Random():
		text += "; nothing is random."
	case r.replications > 1:
		text += fmt.Sprintf(", on the same random numbers (seed %d). Intervals are %s.",
			r.seed, units.Format(r.confidence, units.Share))
	default:
		text += fmt.Sprintf(", on the same random numbers (seed %d).", r.seed)
	}
	page.Text(withLengthReason(text, r.length))
	page.Blank()
}

// metricTitle is a metric in plain words, with the source or station that it is of: "mean wait at desk".
func metricTitle(figure string) string {
	owner, _ := metric.Split(figure)
	if name, ok := strings.CutPrefix(owner, "stations."); ok {
		return metric.Of(figure).Label + " at " + name
	}
	if name, ok := strings.CutPrefix(owner, "sources."); ok {
		return metric.Of(figure).Label + " of " + name
	}
	return metric.Of(figure).Label
}

// shortPath is a path without its first word, for a table's header.
func shortPath(path string) string {
	return strings.NewReplacer("stations.", "", "sources.", "").Replace(path)
}

// withSign writes a change with its sign.
func withSign(text string, x float64) string {
	if x > 0 {
		return "+" + text
	}
	return text
}

// plusMinus writes an estimate with the reach of its interval, to two digits
// and in the unit of its mean: "2.521 ± 0.013 ms".
func plusMinus(figure string, e simulate.Estimate) string {
	style := metric.Of(figure)
	unit := units.Best(e.Mean*style.Factor, style.Dimension)
	reach := unit.FromBase(max(e.High-e.Mean, e.Mean-e.Low) * style.Factor)
	if !(reach > 0) {
		return style.Text(e.Mean)
	}
	if e.Mean == 0 && e.Low == 0 { // none was seen, and this is the bound
		return "0 to " + style.Text(twoDigits(e.High))
	}
	mean := units.Number(unit.FromBase(e.Mean * style.Factor))
	return mean + " ± " + unit.Format(unit.ToBase(twoDigits(reach))) + style.Suffix
}

func twoDigits(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64) // it reads what it wrote
	return x
}

// reportedMetrics is how many of a study's metrics get a figure.
const reportedMetrics = 12

// quantityAt is quantityOf, named with the source or station that the metric is of.
func quantityAt(metric string) report.Quantity {
	q := quantityOf(metric)
	q.Name = metricTitle(metric)
	return q
}

// settingQuantity says how to put a path's values on an axis,
// going by the units that they were written in, or else by its key.
func settingQuantity(path string, texts ...string) report.Quantity {
	byKey := map[string]units.Dimension{
		".capacity": units.BitRate, ".buffer": units.Size,
		".processing": units.Time, ".propagation": units.Time, ".duration": units.Time, ".warmup": units.Time,
	}
	q := report.Quantity{Name: shortPath(path), Dimension: byKey[filepath.Ext(path)], Factor: 1}
	for _, text := range texts {
		if _, dimension, err := units.Quantity(text); err == nil && dimension != units.Plain {
			q.Dimension = dimension
		}
	}
	return q
}
