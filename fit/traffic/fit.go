package traffic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/warn"
)

// A Result is what [Fit] found.
type Result struct {
	// Process is the kind of Model, and never Auto.
	Process Process
	// Model is traffic, except that a Gauss-Markov fit to a sample is a process in the sample's unit.
	Model generate.Model
	// Gaps are the distributions fitted to a trace's gaps, and Sizes those fitted
	// to its sizes, if it has any and some model needed them. They are nil otherwise.
	Gaps, Sizes *fit.Result
	// Candidates are the models that Auto tried, the simplest first.
	Candidates []Candidate
	// Profile is the rate over the period, if Process is NHPP.
	Profile *Profile
	// Verdict is one sentence on what to use and why.
	Verdict string
	// Warnings are those of the fit. [Result.AllWarnings] adds the readers'.
	Warnings []datasets.Warning
}

// AllWarnings returns what the readers noticed, and then Warnings.
func (r Result) AllWarnings() []datasets.Warning {
	var warnings []datasets.Warning
	for _, origin := range r.Model.Origin.Data {
		warnings = append(warnings, origin.Warnings...)
	}
	return append(warnings, r.Warnings...)
}

// UsedSizes returns Sizes if the model draws from one of them, and nil if they served only its rivals.
func (r Result) UsedSizes() *fit.Result {
	if r.Process == Cascade {
		return nil
	}
	return r.Sizes
}

// Fit fits a model of arrivals to a trace, or to several taken as separate
// observation periods. [NHPP] also takes counts of arrivals per step, as a sample
// in order of time or as a histogram over time, [GaussMarkov] any sample, and [Counters] counters.
func Fit(ctx context.Context, o Options, data ...datasets.Data) (*Result, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if len(data) == 0 {
		return nil, errors.New("there is no data to fit")
	}
	o.Process = o.processFor(data...)
	var r *Result
	var err error
	switch trace, ok := joined(data); {
	case o.Process == Counters || slices.ContainsFunc(data, isCounters):
		r, err = fitCounters(o, data)
	case ok:
		r, err = fitTrace(ctx, o, trace, data)
	case len(data) > 1:
		err = fmt.Errorf("the process %s can pool traces only; fit these files one at a time", o.Process)
	case o.Process == NHPP:
		r, err = fitCounts(o, data[0])
	case o.Process == GaussMarkov:
		r, err = fitValues(data[0])
	default:
		err = fmt.Errorf("the process %s needs a trace, and this is a %s; "+
			"name its timestamps with datasets.Options.Time or its gaps with datasets.Options.Gap",
			o.Process, data[0].Kind())
	}
	if err != nil {
		return nil, err
	}
	for _, d := range data {
		origin := d.From()
		if trace, ok := d.(*datasets.Trace); ok && origin.Rows == 0 {
			origin.Rows = len(trace.Times) // of a trace that no reader made; its ranges go by its length
		}
		r.Model.Origin.Data = append(r.Model.Origin.Data, origin)
	}
	return r, nil
}

// A job is the fitting of one trace.
type job struct {
	Options
	trace       *datasets.Trace
	gaps, sizes *fit.Result
	sizeModel   generate.Model // its Process is nil if there are no sizes
	coupling    coupling
}

// A fitted is one process's model of a trace.
type fitted struct {
	process  Process
	model    generate.Model
	profile  *Profile
	verdict  string
	warnings []datasets.Warning
}

func fitTrace(ctx context.Context, o Options, trace *datasets.Trace, data []datasets.Data) (*Result, error) {
	if len(trace.Gaps) == 0 || !(slices.Max(trace.Gaps) > 0) {
		return nil, errors.New("all of the arrivals are at one instant, so they have no rate; " +
			"check the column of times")
	}
	j := &job{Options: o, trace: trace, coupling: couplingOf(trace)}
	if o.Process != Auto && o.Process != Independent {
		o = o.onTheSpot() // these fits are no part of the model
	}
	var err error
	if j.gaps, err = fit.Distributions(ctx, o.Gaps, data...); err != nil {
		return nil, err
	}
	if trace.Sizes != nil && o.Process != Cascade && o.Process != Blocks {
		if err := j.fitSizes(ctx); err != nil {
			return nil, fmt.Errorf("the sizes: %w", err)
		}
	}
	r := &Result{Gaps: j.gaps, Sizes: j.sizes}
	var chosen fitted
	if o.Process == Auto {
		chosen, r.Candidates, err = j.choose(ctx)
	} else {
		chosen, err = j.fit(ctx, o.Process)
	}
	if err != nil {
		return nil, err
	}
	r.Process, r.Model, r.Profile, r.Verdict = chosen.process, chosen.model, chosen.profile, chosen.verdict
	r.Model.ServiceUnit = trace.ServiceUnit
	r.Warnings = slices.Concat(j.inherited(chosen.process), j.uncoupled(chosen.process), chosen.warnings)
	if trace.Sizes == nil && slices.ContainsFunc(data, hasSizes) {
		r.Warnings = append(r.Warnings, datasets.Warnf(warn.NoSizes,
			"some of the traces have no sizes, or have them in another unit, so the model has none; "+
				"fit those traces apart"))
	}
	return r, nil
}

func (j *job) fit(ctx context.Context, process Process) (f fitted, err error) {
	switch process {
	case NHPP:
		f, err = j.fitNHPP()
	case MMPP:
		f, err = j.fitMMPP(ctx)
	case Cascade:
		f, err = j.fitCascade(ctx)
	case Blocks:
		f, err = j.fitBlocks()
	case GaussMarkov:
		f, err = j.fitGaussMarkov()
	default:
		f, err = j.fitIndependent(ctx)
	}
	f.process = process
	return f, err
}

// inherited are the warnings about the fits to gaps and sizes that bear on the chosen process.
func (j *job) inherited(process Process) []datasets.Warning {
	var warnings []datasets.Warning
	for _, w := range j.gaps.Warnings {
		switch {
		case process == Independent || w.Code == warn.MixedPopulations:
		case w.Code == warn.Dependence:
			w = datasets.Warnf(w.Code, "the gaps depend on each other, so use the %s model whole; "+
				"no distribution of gaps can stand in for it", process)
		case w.Code == warn.Rounded && process != Cascade && process != Blocks:
		default:
			continue
		}
		warnings = append(warnings, w)
	}
	if j.sizes == nil || process == Cascade {
		return warnings
	}
	for _, w := range j.sizes.Warnings {
		switch w.Code {
		case warn.Dependence:
			warnings = append(warnings, datasets.Warnf(w.Code,
				"the sizes depend on each other, and this model draws each afresh; "+
					"Options.Process=%q keeps their order", Cascade))
		case warn.HeavyTail, warn.Truncated:
			warnings = append(warnings, datasets.Warnf(w.Code, "of the sizes: %s", w.Message))
		}
	}
	return warnings
}
