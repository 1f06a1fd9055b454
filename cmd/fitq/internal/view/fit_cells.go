package view

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/units"
)

// showFitCells sets the chi-squared test out as a textbook does, so that each step can be checked by hand.
func showFitCells(page *term.Page, f fit.Fit) {
	test := f.ChiSquared
	var observed, expected, sum float64
	for _, c := range test.Cells {
		observed, expected, sum = observed+c.Observed, expected+c.Expected, sum+fitCellTerm(c)
	}
	row := func(name, lower, upper string, c fit.Cell, term float64) []string {
		return []string{
			name, lower, upper, fitCellCount(c.Observed), fitCellProbability(c.Expected / observed),
			fitCellCount(c.Expected), units.Number(term),
		}
	}
	var rows [][]string
	for i, c := range test.Cells {
		lower, upper := units.Number(c.Lower), units.Number(c.Upper)
		if math.IsNaN(c.Lower) {
			lower, upper = "censored", ""
		}
		rows = append(rows, row(strconv.Itoa(i+1), lower, upper, c, fitCellTerm(c)))
	}
	rows = append(rows, row("total", "", "", fit.Cell{Observed: observed, Expected: expected}, sum))
	page.Table("lrrrrrr", []string{"cell", "from", "to", "observed", "probability", "expected", "(O−E)²/E"}, rows)
	if math.IsNaN(test.P) {
		page.Text("The chi-squared test needs more cells than there are, or a sample size: not testable.")
		return
	}
	page.Text(fitFreedom(f, sum))
	page.Text(fitDecision(test))
}

func fitCellTerm(c fit.Cell) float64 {
	if c.Observed == c.Expected {
		return 0
	}
	return (c.Observed - c.Expected) * (c.Observed - c.Expected) / c.Expected
}

// fitCellCount keeps two decimals of a large count, as the difference of two is what matters.
func fitCellCount(count float64) string {
	if count < 100 {
		return units.Number(count)
	}
	return strconv.FormatFloat(math.Round(100*count)/100, 'f', -1, 64)
}

func fitCellProbability(p float64) string {
	if p < 0.001 {
		return units.Number(p)
	}
	return strconv.FormatFloat(p, 'f', 5, 64)
}

// fitFreedom works out the degrees of freedom. sum is the total of the table's last column.
func fitFreedom(f fit.Fit, sum float64) string {
	test := f.ChiSquared
	if math.Abs(test.Statistic-sum) > 1e-9*sum {
		return fmt.Sprintf("Values that are known only by a range are shared among the cells, so the statistic and "+
			"its %d degrees of freedom allow for that, and are not the table's total.", test.DF)
	}
	// Each input with cells of its own has a total that the expected counts must meet.
	totals := len(test.Cells) - f.Free - test.DF
	return fmt.Sprintf("Degrees of freedom: %d cells − %d − %d fitted = %d.", len(test.Cells), totals, f.Free, test.DF)
}

func fitDecision(test fit.ChiSquared) string {
	side, decision := "below", "not rejected"
	if test.P < test.Alpha {
		side, decision = "above", "rejected"
	}
	return fmt.Sprintf("Chi-squared is %s (%s), %s the critical value %s, so the fit is %s at the %s%% level.",
		units.Number(test.Statistic), units.PInWords(test.P), side, units.Number(test.Critical), decision,
		units.Number(100*test.Alpha))
}
