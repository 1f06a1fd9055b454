package view

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/internal/units"
)

// How many of the best fits are listed without --all: fewer if none of them is to be used.
const (
	fitsShown    = 5
	misfitsShown = 3
)

// A FitDetail says how much of a ranking to show. The zero value is the short form.
type FitDetail struct {
	All, Cells bool
	Named      int // how many families were asked for by name; each of those matters
}

// listed is the fits to show. The short list leaves out those that only repeat another.
func (d FitDetail) listed(r *fit.Result) (shown []fit.Fit) {
	most := fitsShown
	if r.Chosen == fit.Empirical {
		most = misfitsShown
	}
	for _, f := range r.Fits {
		if d.All || d.Named > 0 || f.Family == r.Chosen || len(shown) < most && f.SameAs == "" {
			shown = append(shown, f)
		}
	}
	return shown
}

// ShowFits adds the ranking of the fits to one set of values, the chosen fit and the verdict.
func ShowFits(page *term.Page, r *fit.Result, detail FitDetail) {
	shown, named := detail.listed(r), detail.Named > 0
	if len(shown) > 0 && r.Chosen != "constant" {
		page.Blank()
		showFitRanking(page, r, shown)
		if detail.All || detail.Named > fitsShown {
			page.Blank()
			showFitStatistics(page, shown)
		}
	}
	if (detail.All || named) && len(r.Skipped) > 0 {
		page.Blank()
		showFitsSkipped(page, r.Skipped)
	}
	for i, f := range shown {
		bestMisfit := i == 0 && r.Chosen == fit.Empirical
		if f.Family == r.Chosen || named || bestMisfit && detail.Cells {
			page.Blank()
			showFit(page, f, r.Unit, detail.Cells)
		}
	}
	if r.Export != nil {
		page.Blank()
		showFitExport(page, r.Export)
	}
	page.Blank()
	page.Verdict(Reword(r.Verdict))
}

func showFitExport(page *term.Page, e *fit.Export) {
	heading := "For " + e.Target
	if e.Unit != "" {
		heading += ", in " + e.Unit
	}
	page.Heading(heading)
	for line := range strings.SplitSeq(e.Expression, "\n") {
		page.Verbatim("  " + line)
	}
}

func showFitRanking(page *term.Page, r *fit.Result, shown []fit.Fit) {
	var rows [][]string
	for _, f := range shown {
		e := f.Errors
		rows = append(rows, []string{
			fitLabel(f), fitBehind(f, r.Fits, func(f fit.Fit) float64 { return f.BIC }),
			fitBehind(f, r.Fits, func(f fit.Fit) float64 { return f.Score }),
			units.P(f.ChiSquared.P), strconv.FormatFloat(f.KS.Statistic, 'f', 4, 64),
			fitError(e.Mean), fitError(e.Variance), fitError(e.P99), fitError(e.Wait), fitJudgement(f, r.Chosen),
		})
	}
	header := []string{"family", "BIC", "score", "chi2 p", "K-S", "mean", "variance", "p99", "wait", ""}
	page.Table("lrrrrrrrrl", header, rows)
	note := "The last four are errors against the data; wait is at load 0.8."
	if len(shown) < len(r.Fits) {
		note += fmt.Sprintf(" --all shows all %d fits.", len(r.Fits))
	}
	page.Styled(term.Faint, note)
}

// fitLabel is the family, marked if it is shifted or lacks its zeros.
func fitLabel(f fit.Fit) string {
	if slices.ContainsFunc(f.Params, func(p fit.Param) bool { return p.Name == "shift" && p.Value != 0 }) {
		return f.Family + "+shift"
	}
	if f.Distribution.Spec().Family == "truncated" {
		return f.Family + "-zeros"
	}
	return f.Family
}

// fitBehind writes how far f is behind the lowest of all the fits by some measure.
func fitBehind(f fit.Fit, all []fit.Fit, measure func(fit.Fit) float64) string {
	if !f.Comparable {
		return "-"
	}
	best := all[0]
	for _, other := range all {
		if other.Comparable && measure(other) < measure(best)-1e-3 { // not the same law under another name
			best = other
		}
	}
	switch behind := max(0, measure(f)-measure(best)); {
	case f.Family == best.Family:
		return "best"
	case behind >= 1000:
		return "+" + units.Number(behind)
	default:
		return "+" + fitScore(behind)
	}
}

// showFitsSkipped lists the families that share a reason together.
func showFitsSkipped(page *term.Page, skipped []fit.Skip) {
	var rows [][]string
	for _, s := range skipped {
		reason := Reword(s.Reason)
		if i := slices.IndexFunc(rows, func(row []string) bool { return row[1] == reason }); i >= 0 {
			rows[i][0] += ", " + s.Family
		} else {
			rows = append(rows, []string{s.Family, reason})
		}
	}
	page.Table("ll", []string{"skipped", "because"}, rows)
}

func fitJudgement(f fit.Fit, chosen string) string {
	switch {
	case f.Adequate && f.Family == chosen:
		return "chosen"
	case f.Family == chosen && f.ChiSquared.DF < 1:
		return "chosen, untested"
	case f.Adequate:
		return "adequate"
	case f.ChiSquared.DF < 1:
		return "not testable"
	case math.IsNaN(f.ChiSquared.P):
		return "too far off"
	}
	return "rejected"
}

// fitError writes a relative error as a percentage or, if it is vast, as a factor.
func fitError(e float64) string {
	switch {
	case math.IsNaN(e):
		return "-"
	case math.IsInf(e, 0):
		return "inf"
	case math.Abs(e) >= 999:
		return ">1000x"
	case e >= 9:
		return fmt.Sprintf("%.0fx", 1+e)
	case math.Abs(e) < 0.0005:
		return "0%"
	case math.Abs(e) < 0.0995:
		return fmt.Sprintf("%+.1f%%", 100*e)
	}
	return fmt.Sprintf("%+.0f%%", 100*e)
}

// fitScore writes a score that matters by its difference from others, however large it is.
func fitScore(score float64) string { return strconv.FormatFloat(score, 'f', 1, 64) }

func showFitStatistics(page *term.Page, fits []fit.Fit) {
	var rows [][]string
	for _, f := range fits {
		df := "-"
		if f.ChiSquared.DF >= 1 {
			df = strconv.Itoa(f.ChiSquared.DF)
		}
		rows = append(rows, []string{
			f.Family, fitScore(f.LogLikelihood), fitScore(f.AIC), fitScore(f.BIC),
			units.Number(f.ChiSquared.Statistic), df, units.P(f.KS.P),
			units.Number(f.AD.Statistic), units.P(f.AD.P), units.Number(f.CvM.Statistic), units.P(f.CvM.P),
		})
	}
	header := []string{"family", "loglik", "AIC", "BIC", "chi2", "df", "K-S p", "A-D", "A-D p", "CvM", "CvM p"}
	page.Table("lrrrrrrrrrr", header, rows)
}

// showFit gives a fit's expression, the intervals of its parameters, its tests and, if asked, its cells.
func showFit(page *term.Page, f fit.Fit, unit string, cells bool) {
	number := fitDigits(f.Params)
	heading := f.Distribution.Spec().Format(number)
	if unit != "" {
		heading += ", in " + unit
	}
	page.Heading(heading)
	if rows := append(fitIntervalRows(f.Params, number), fitTestRows(f)...); rows != nil {
		page.Table("ll", nil, rows)
	}
	if cells && f.ChiSquared.Cells != nil {
		page.Blank()
		showFitCells(page, f)
	}
}

// fitIntervalRows has a row for each part of a mixture, and one for the other parameters.
func fitIntervalRows(params []fit.Param, number func(float64) string) (rows [][]string) {
	var parts []int
	for _, p := range params {
		if math.IsNaN(p.Low) {
			continue
		}
		text := p.Name + " " + number(p.Low) + " to " + number(p.High)
		if p.Part > 0 { // named in the plural, as a list
			text = strings.Replace(text, "s ", " ", 1)
		}
		if i := slices.Index(parts, p.Part); i >= 0 {
			rows[i][1] += ", " + text
			continue
		}
		if p.Part > 0 {
			text = fmt.Sprintf("part %d: %s", p.Part, text)
		}
		parts, rows = append(parts, p.Part), append(rows, []string{"", text})
	}
	if rows != nil {
		rows[0][0] = "  95% intervals"
	}
	return rows
}

func fitTestRows(f fit.Fit) [][]string {
	var tests []string
	for i, p := range []float64{f.ChiSquared.P, f.KS.P, f.AD.P, f.CvM.P} {
		name := []string{"chi-squared", "K-S", "Anderson-Darling", "Cramér-von Mises"}[i]
		if !math.IsNaN(p) {
			tests = append(tests, name+" "+units.P(p))
		}
	}
	if tests == nil {
		return nil
	}
	return [][]string{{"  p-values", strings.Join(tests, ", ")}}
}

// fitDigits writes four significant digits, or more for a parameter whose interval is so narrow as to need them.
func fitDigits(params []fit.Param) func(float64) string {
	return func(x float64) string {
		for _, p := range params {
			digits := math.Ceil(math.Log10(math.Abs(x)/(p.High-p.Low))) + 1
			if digits > 4 && digits < 18 && (x == p.Value || x == p.Low || x == p.High) {
				return strconv.FormatFloat(x, 'g', int(digits), 64)
			}
		}
		return units.Number(x)
	}
}
