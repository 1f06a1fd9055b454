package view

import (
	"fmt"
	"math"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/diagnose"
	"github.com/fitq/fitq/internal/units"
)

// describedGroups is how many groups the text lists. JSON has them all.
const describedGroups = 15

func (r Description) showCounters(page *term.Page) {
	c := r.Counters
	text := fmt.Sprintf("%s intervals cover %s, with %s", units.Count(c.Intervals),
		units.Format(r.Duration, units.Time), units.Format(c.Bytes, units.Size))
	if r.Arrivals > 0 {
		text += fmt.Sprintf(" in %s packets of %s on average", units.Count(r.Arrivals),
			units.Format(c.Bytes/float64(r.Arrivals), units.Size))
	}
	page.Text(text + ".")
}

// showRates has a column for the mean, and one for each window.
func (r Description) showRates(page *term.Page) {
	if r.Rates == nil {
		return
	}
	unit := units.Best(1e6*r.Rates.Mean, units.BitRate)
	header := []string{"", "mean"}
	rates := []string{describedName("bit rate", unit.Symbol), units.Number(unit.FromBase(1e6 * r.Rates.Mean))}
	multiples := []string{"times the mean", "1"}
	for i, peak := range r.Rates.Peaks {
		window := units.Format(peak.Window, units.Time)
		if i == 0 {
			window = "busiest " + window
		}
		header, rates = append(header, window), append(rates, units.Number(unit.FromBase(1e6*peak.Rate)))
		multiples = append(multiples, units.Ratio(peak.Rate/r.Rates.Mean))
	}
	page.Blank()
	page.Table("l"+strings.Repeat("r", len(header)-1), header, [][]string{rates, multiples})
}

// showGroups lists the largest groups, and then what the rest add up to.
func (r Description) showGroups(page *term.Page) {
	if r.Groups == nil {
		return
	}
	groups := r.Groups
	if len(groups) > describedGroups+1 {
		nan := math.NaN()
		rest := diagnose.Group{
			Name: units.Count(len(groups)-describedGroups) + " more", Mean: nan, SD: nan, Min: nan, Max: nan,
		}
		for _, g := range groups[describedGroups:] {
			rest.N, rest.Arrivals, rest.Share = rest.N+g.N, rest.Arrivals+g.Arrivals, rest.Share+g.Share
			rest.Bytes, rest.Rate = rest.Bytes+g.Bytes, rest.Rate+g.Rate
		}
		groups = append(groups[:describedGroups:describedGroups], rest)
	}
	header, figures := r.groupColumns()
	var rows [][]string
	for _, g := range groups {
		row := []string{g.Name, units.Count(g.N + float64(g.Arrivals)), units.Format(g.Share, units.Share)}
		rows = append(rows, append(row, figures(g)...))
	}
	page.Blank()
	page.Table("l"+strings.Repeat("r", len(header)-1), header, rows)
}

// groupColumns gives the header of the table of groups, and a group's cells after its count and share.
func (r Description) groupColumns() (header []string, figures func(diagnose.Group) []string) {
	spread := func(name string, mean float64, unit string) {
		unit, factor := units.Measured(mean, unit)
		header = append(header, describedName(name, unit), "sd", "min", "max")
		figures = func(g diagnose.Group) (cells []string) {
			for _, x := range []float64{g.Mean, g.SD, g.Min, g.Max} {
				cells = append(cells, units.Number(x*factor))
			}
			return cells
		}
	}
	switch header = []string{r.GroupedBy, "arrivals", "share"}; {
	case r.Kind == datasets.KindSample:
		header[1] = "n"
		spread("mean", r.Summary.Mean, r.Input.Unit)
	case r.Rates != nil:
		header = append(header, "bytes", "share", "mean rate")
		figures = func(g diagnose.Group) []string {
			return []string{
				units.Format(g.Bytes, units.Size), units.Format(g.Rate/r.Rates.Mean, units.Share),
				units.Format(1e6*g.Rate, units.BitRate),
			}
		}
	case r.Sizes != nil:
		spread("mean size", r.Sizes.Mean, report.Sizes(r.Data)[0].From().Unit)
	default:
		figures = func(diagnose.Group) []string { return nil }
	}
	return header, figures
}
