package view

import (
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/internal/units"
)

// Traffic is the result of fitting a process. Its JSON is the library's.
type Traffic struct {
	*traffic.Result
	Data   []datasets.Data
	Detail FitDetail
	Saved  string   // the model's file, if one was written
	Next   []string // the command to suggest
}

// showsFits reports whether the text ranks the distributions of gaps and sizes: if they are the model, or on request.
func (r Traffic) showsFits() bool { return r.Process == traffic.Independent || r.Detail != FitDetail{} }

// Show lays out the models that were tried, the one that was kept, and the verdict.
func (r Traffic) Show(page *term.Page) {
	showInput(page, r.Data...)
	if r.Gaps != nil && r.showsFits() {
		page.Blank()
		page.Heading("Gaps")
		ShowFits(page, r.Gaps, r.Detail)
	}
	if sizes := r.UsedSizes(); sizes != nil && r.showsFits() {
		page.Blank()
		page.Heading("Sizes")
		ShowFits(page, sizes, FitDetail{All: r.Detail.All})
	}
	if r.Candidates != nil {
		page.Blank()
		r.showCandidates(page)
	}
	if r.Profile != nil {
		page.Blank()
		showProfile(page, r.Profile)
	}
	page.Blank()
	if r.Process != traffic.Independent && r.Profile == nil {
		page.Text("Model: " + r.Model.String())
	}
	page.Verdict(Reword(r.Verdict))
	if r.Saved != "" {
		page.Text("Saved to " + r.Saved + ".")
	}
	page.Next(r.Next...)
}

func (r Traffic) showCandidates(page *term.Page) {
	loads, header := traffic.DefaultLoads(), []string{"process"}
	for _, load := range loads {
		header = append(header, "load "+units.Number(load))
	}
	var rows [][]string
	for _, c := range r.Candidates {
		figures := slices.Repeat([]string{"-"}, len(loads)+1) // a ratio at each load, and the worst miss
		row := slices.Concat([]string{string(c.Process)}, figures, []string{Reword(c.Unfit)})
		for i, ratio := range c.Ratios {
			row[1+i], row[len(row)-2] = units.Ratio(ratio), units.Ratio(c.Miss)+"×"
		}
		if c.Process == r.Process {
			row[len(row)-1] = "chosen"
		}
		rows = append(rows, row)
	}
	page.Heading("Mean delay on a link: each model's over the trace's")
	page.Table("l"+strings.Repeat("r", len(loads)+1)+"l", append(header, "worst miss", ""), rows)
}
