package view

import (
	"math"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// Counted writes a number with its noun: "1 server", "2,000 packets".
func Counted[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return units.Count(n) + " " + noun + "s"
}

// quantityOf says how to put a metric on an axis.
func quantityOf(name string) report.Quantity {
	info := metric.Of(name)
	return report.Quantity{Name: info.Label, Dimension: info.Dimension, Factor: info.Factor, Suffix: info.Suffix}
}

// cellNumber writes a number exactly, and one that is undefined as an empty cell.
func cellNumber(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	if size := math.Abs(x); size >= 1e-6 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// cellText keeps a spreadsheet from taking a user's text for a formula.
func cellText(text string) string {
	if strings.IndexAny(text, "=+-@\t\r") == 0 {
		return "'" + text
	}
	return text
}

// lengthText follows a number of replications, and counts departures as so many of noun.
func lengthText(l simulate.Length, noun string) string {
	switch {
	case l.Duration > 0:
		return " of " + units.Format(l.Duration, units.Time)
	case l.Customers > 0:
		return " of " + Counted(l.Customers, noun)
	}
	return ""
}

// withLengthReason adds to some sentences why a length was chosen, if it is not the usual one.
func withLengthReason(text string, l simulate.Length) string {
	return strings.TrimSpace(text + " " + l.Reason)
}
