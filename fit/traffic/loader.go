package traffic

import (
	"context"
	"fmt"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// LoaderOptions adjust [Loader]. Each may be left out.
type LoaderOptions struct {
	// Seed is that of the fits. The command's is 1 unless it is given another.
	Seed uint64
	// Jobs is the number of threads, or 0 for all. The models do not depend on it.
	Jobs int
	// Progress is told how far each fit has come.
	Progress func(done, total int64)
	// Note is given a line for each file that is fitted, which says how it was read and what model it became.
	Note func(string)
	// Warn is given each different warning once, of reading a file or of fitting it.
	Warn func(datasets.Warning)
}

// Loader returns a loader that fits each data file that is named where a model is needed, as the command does:
// a trace by [Fit], and a sample or a histogram by [fit.Distributions], with no options and no bootstrap.
// Give it to simulate.Load for a scenario that names data. It serves one goroutine at a time.
func Loader(o LoaderOptions) generate.Loader {
	l := &loader{LoaderOptions: o}
	return generate.Loader{Fit: l.fit, Warn: l.warn}
}

type loader struct {
	LoaderOptions
	warned []datasets.Warning
}

func (l *loader) fit(ctx context.Context, data datasets.Data) (generate.Model, error) {
	o := Options{Gaps: fit.Options{Seed: l.Seed, Jobs: l.Jobs, Progress: l.Progress}}.onTheSpot()
	if o.Applies(data) {
		return l.fitProcess(ctx, o, data)
	}
	r, err := fit.Distributions(ctx, o.Gaps, data)
	if err != nil {
		return generate.Model{}, err
	}
	model, err := r.Model(ctx)
	if err != nil {
		return generate.Model{}, err
	}
	l.note(data, model, "")
	l.warn(r.Warnings)
	return model, nil
}

func (l *loader) fitProcess(ctx context.Context, o Options, data datasets.Data) (generate.Model, error) {
	r, err := Fit(ctx, o, data)
	if err != nil {
		return generate.Model{}, err
	}
	fidelity := ""
	for _, c := range r.Candidates {
		if c.Process == r.Process {
			fidelity = "; its mean delay on a link is within " + units.Ratio(c.Miss) + "× of the trace's"
		}
	}
	l.note(data, r.Model, fidelity)
	l.warn(slices.DeleteFunc(r.Warnings, func(w datasets.Warning) bool {
		return w.Code == warn.Dependence && r.Process == Cascade // which keeps it
	}))
	return r.Model, nil
}

func (l *loader) note(data datasets.Data, model generate.Model, fidelity string) {
	if l.Note != nil {
		l.Note(fmt.Sprintf("%s; fitted as %s%s", data.From(), model, fidelity))
	}
}

// warn passes each warning on once, as a file may be named several times.
func (l *loader) warn(warnings []datasets.Warning) {
	for _, w := range warnings {
		if l.Warn != nil && !slices.Contains(l.warned, w) {
			l.warned = append(l.warned, w)
			l.Warn(w)
		}
	}
}
