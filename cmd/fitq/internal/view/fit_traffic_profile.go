package view

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/internal/units"
)

// showProfile draws the rate over its period, pooling steps so as to need few lines, and gives the tests.
func showProfile(page *term.Page, p *traffic.Profile) {
	const mostLines, longestBar = 28, 50
	pooled := (len(p.Rates) + mostLines - 1) / mostLines
	for len(p.Rates)%pooled != 0 && len(p.Rates)/pooled > mostLines/2 {
		pooled++
	}
	var starts []string
	var rates []float64
	for some := range slices.Chunk(p.Rates, pooled) {
		total := 0.0
		for _, rate := range some {
			total += rate
		}
		starts = append(starts, profilePhaseName(p, float64(len(rates)*pooled)*p.Step))
		rates = append(rates, total/float64(len(some)))
	}
	peak, seconds, per := slices.Max(rates), 1.0, "a second"
	if peak < 1 {
		seconds, per = 3600, "an hour"
	}
	page.Heading("Arrivals " + per)
	for i, rate := range rates {
		bar := strings.Repeat("█", int(math.Round(longestBar*rate/peak)))
		page.Sketch(strings.TrimRight(fmt.Sprintf("%10s  %9s  %s", starts[i], units.Number(rate*seconds), bar), " "))
	}
	var rows [][]string
	add := func(name, statistic string, t *traffic.Test) {
		if t != nil {
			statistic += " " + units.Number(t.Statistic)
			rows = append(rows, []string{name, statistic, units.P(t.P), t.Verdict()})
		}
	}
	add("times within a step", "K-S distance", p.Within)
	add("counts from period to period", "variance/mean", p.Between)
	if rows != nil {
		page.Blank()
		page.Table("llrl", []string{"test of", "statistic", "p", ""}, rows)
	}
}

// profilePhaseName says where in the period a time falls, by the clock if it has one.
func profilePhaseName(p *traffic.Profile, seconds float64) string {
	const day = 86400
	monday := time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC)
	switch {
	case p.Clock && p.Period == day:
		return monday.Add(time.Duration(seconds * 1e9)).Format("15:04")
	case p.Clock && p.Period == 7*day:
		return monday.Add(time.Duration(seconds * 1e9)).Format("Mon 15:04")
	}
	return units.Best(max(p.Step, p.Period/25), units.Time).Format(seconds)
}
