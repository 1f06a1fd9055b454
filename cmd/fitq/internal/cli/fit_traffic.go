package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

// processFlags say how arrivals are taken to follow each other.
type processFlags struct {
	name    string
	options traffic.Options
}

func addProcessFlags(cmd *cobra.Command) *processFlags {
	p, flags := new(processFlags), cmd.Flags()
	flags.StringVar(&p.name, "process", "", "the `kind` of model for a trace: "+strings.Join(traffic.Processes(), ", ")+" (default auto)")
	flags.Var(positive(&p.options.Period, units.Time), "period", "for nhpp, the time after which the rate repeats, such as 1d or 7d (default: from the data)")
	flags.Var(positive(&p.options.Step, units.Time), "step", "for nhpp, the time for which a rate holds, or that each count covers (default: from the data)")
	flags.Var(positive(&p.options.Block, units.Plain), "block", "for blocks, the mean `number` of arrivals in one (default: a tenth of the trace)")
	completeWith(cmd, "process", traffic.Processes())
	return p
}

func (p *processFlags) given() bool {
	return p.name != "" || max(p.options.Period, p.options.Step, p.options.Block) > 0
}

// settle completes the options. gaps are those for the distribution of a trace's gaps.
func (p *processFlags) settle(gaps fit.Options) error {
	p.options.Gaps = gaps
	p.options.Process = traffic.Process(strings.ReplaceAll(strings.ToLower(p.name), "-", "_"))
	if err := p.options.Check(); err != nil {
		return usageError(err.Error())
	}
	return nil
}

// A fitTable is the fits to one set of values.
type fitTable struct {
	N          float64    `json:"n"`
	Unit       string     `json:"unit,omitempty"`
	Resolution float64    `json:"resolution"`
	Fits       []fit.Fit  `json:"fits"`
	Skipped    []fit.Skip `json:"skipped"`
	Chosen     string     `json:"chosen"`
	Verdict    string     `json:"verdict"`
}

func newFitTable(r *fit.Result) fitTable {
	return fitTable{r.N, r.Unit, r.Resolution, r.Fits, r.Skipped, r.Chosen, r.Verdict}
}

// A trafficResult has the fits to the gaps, if the data are a trace, and the process that was made of it.
type trafficResult struct {
	view.ReadFrom
	fitTable
	Process    traffic.Process     `json:"process"`
	Model      string              `json:"model"`
	Expression string              `json:"expression,omitempty"`
	Sizes      *fitTable           `json:"sizes,omitzero"`
	Loads      []float64           `json:"loads,omitempty"`
	Candidates []traffic.Candidate `json:"candidates,omitempty"`
	Profile    *traffic.Profile    `json:"profile,omitzero"`
	Verdict    string              `json:"verdict"`
	view.Warned
	found *traffic.Result
	data  []datasets.Data
	view  view.FitDetail
	saved string
	next  []string
}

// fit fits the process to data. gaps are the options for the distribution of a trace's gaps.
func (p *processFlags) fit(ctx context.Context, a *app, gaps fit.Options, data ...datasets.Data) (*trafficResult, error) {
	progress := term.NewProgress(a.stderr, "fitting")
	defer progress.Close()
	options := p.options
	options.Gaps, options.Gaps.Progress = gaps, progress.Update
	found, err := traffic.Fit(ctx, options, data...)
	if err != nil {
		return nil, err
	}
	return newTrafficResult(found, data), nil
}

func newTrafficResult(found *traffic.Result, data []datasets.Data) *trafficResult {
	r := &trafficResult{
		ReadFrom: view.From(data...), Process: found.Process, Model: found.Model.String(),
		Candidates: found.Candidates, Profile: found.Profile, Verdict: found.Verdict, found: found, data: data,
	}
	r.Warnings = append(r.InputWarnings(), found.Warnings...)
	if r.N, r.Chosen = float64(data[0].From().Rows), string(found.Process); found.Gaps != nil {
		r.fitTable = newFitTable(found.Gaps)
	}
	if found.Sizes != nil && found.Process != traffic.Cascade {
		r.Sizes = new(newFitTable(found.Sizes))
	}
	if found.Candidates != nil {
		r.Loads = traffic.DefaultLoads()
	}
	if gaps, _, ok := generate.Parts(found.Model.Traffic); ok {
		r.Expression = gaps.Spec().String()
	} else if found.Model.Process != nil {
		r.Expression = found.Model.Process.Spec().String()
	}
	return r
}

// run is the fit command, for a process.
func (p *processFlags) run(ctx context.Context, a *app, f *fitFlags, in *input, reports *reportFlags, paths []string, data []datasets.Data) error {
	r, err := p.fit(ctx, a, f.options, data...)
	if err != nil {
		return err
	}
	r.view, r.saved = f.view, f.output
	switch {
	case f.output == "":
		r.next = slices.Concat(a.args, []string{"-o", "model.json"})
		return reports.print(ctx, a, r)
	case data[0].Kind() == datasets.KindTrace && paths[0] != "-":
		r.next = slices.Concat([]string{"validate", paths[0]}, in.args(), []string{"--model", f.output})
	default:
		r.next = []string{"generate", f.output, "-n", "1000"}
	}
	if err := a.save(ctx, f.output, r.found.Model.Write); err != nil || f.output == "-" {
		a.warn(r.AllWarnings())
		return errors.Join(err, reports.write(ctx, a, r))
	}
	return reports.print(ctx, a, r)
}

// onTheSpot are the options of a fit whose tests nobody will read.
func (a *app) onTheSpot() fit.Options {
	return fit.Options{Bootstrap: fit.NoBootstrap, Seed: a.seed, Jobs: a.jobs}
}

func (r *trafficResult) Show(page *term.Page) {
	r.ShowInput(page)
	inDetail := r.Process == traffic.Independent || r.view != view.FitDetail{}
	if r.found.Gaps != nil && inDetail {
		page.Blank()
		page.Heading("Gaps")
		view.ShowFits(page, r.found.Gaps, r.view)
	}
	if r.Sizes != nil && inDetail {
		page.Blank()
		page.Heading("Sizes")
		view.ShowFits(page, r.found.Sizes, view.FitDetail{All: r.view.All})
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
		page.Text("Model: " + r.Model)
	}
	page.Verdict(r.Verdict)
	if r.saved != "" {
		page.Text("Saved to " + r.saved + ".")
	}
	page.Next(r.next...)
}

func (r *trafficResult) showCandidates(page *term.Page) {
	header := []string{"process"}
	for _, load := range r.Loads {
		header = append(header, "load "+units.Number(load))
	}
	var rows [][]string
	for _, c := range r.Candidates {
		row := slices.Concat([]string{string(c.Process)}, slices.Repeat([]string{"-"}, len(r.Loads)+1), []string{c.Unfit})
		for i, ratio := range c.Ratios {
			row[1+i], row[len(row)-2] = showRatio(ratio), showRatio(c.Miss)+"×"
		}
		if c.Process == r.Process {
			row[len(row)-1] = "chosen"
		}
		rows = append(rows, row)
	}
	page.Heading("Mean delay on a link: each model's over the trace's")
	page.Table("l"+strings.Repeat("r", len(r.Loads)+1)+"l", append(header, "worst miss", ""), rows)
}

func showRatio(ratio float64) string {
	switch {
	case ratio > 0 && ratio < 0.0995:
		return fmt.Sprintf("%.2g", ratio)
	case ratio < 100:
		return fmt.Sprintf("%.2f", ratio)
	}
	return units.Number(ratio)
}
