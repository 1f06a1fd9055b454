package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync/atomic"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/internal/units"
)

// A job is one call of Distributions.
type job struct {
	Options
	*pool
	// plain is how the families with a density read the data, and counted how families of counts do.
	plain, counted reading
	// negative says that some value is below 0.
	negative    bool
	done, steps atomic.Int64
}

// A reading is the data with its evidence at each grain.
type reading struct {
	records                    records
	sketch, evidence, detailed *evidence
}

func newReading(rs records) reading {
	return reading{rs, rs.evidence(medium), rs.evidence(fine), rs.evidence(finest)}
}

func (j *job) readingFor(f *family) reading {
	if f.domain.discrete() {
		return j.counted
	}
	return j.plain
}

// Distributions fits the families to the data, tests and ranks the fits, and
// chooses one. Several inputs are pooled, and a trace's values are its gaps.
//
// A family that cannot be fitted is skipped with its reason. That is an error
// only if it leaves none of Options.Families.
func Distributions(ctx context.Context, o Options, data ...datasets.Data) (*Result, error) {
	r, err := distributions(ctx, o, data)
	if err == nil && o.For != "" {
		err = r.addExport(ctx, o, data)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func distributions(ctx context.Context, o Options, data []datasets.Data) (*Result, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	families, err := familiesNamed(o.Families)
	if err != nil {
		return nil, err
	}
	o.Jobs = cmp.Or(max(o.Jobs, 0), runtime.GOMAXPROCS(0))
	p, err := newPool(data, o)
	if err != nil {
		return nil, err
	}
	j := &job{Options: o, pool: p}
	r := &Result{N: p.records.size(), Unit: p.unit, Resolution: cmp.Or(o.Resolution, p.grid.step), job: j}
	for _, d := range data {
		r.Input = append(r.Input, d.From())
	}
	if p.grid.digits > 0 {
		r.Resolution = 0
	}
	if p.shares {
		r.N = math.NaN()
	}
	if value, ok := p.constant(); ok {
		return r, r.chooseConstant(value, families)
	}
	j.plain = newReading(p.records)
	j.negative = j.plain.evidence.floor < 0
	if least := j.plain.evidence.withoutZeros().floor; o.Shift != 0 && o.Shift > least {
		return nil, fmt.Errorf("the shift of %s is above some of the values; give at most %s, or auto",
			units.Number(o.Shift), units.Number(least))
	}
	if p.counts != nil {
		j.counted = newReading(p.counts)
	}
	if err := j.run(ctx, families, r); err != nil {
		return nil, err
	}
	return r, nil
}

func (j *job) run(ctx context.Context, families []*family, r *Result) error {
	j.steps.Store(int64(len(families) + leading))
	outcomes, failures := make([]*candidate, len(families)), make([]error, len(families))
	err := j.each(ctx, len(families)+1, func(i int) {
		if i == 0 {
			r.Diagnostics = j.diagnose(ctx)
			return
		}
		i = len(families) - i // the slowest are last in the table
		outcomes[i], failures[i] = j.fitFamily(ctx, families[i])
		j.advance()
	})
	if err != nil {
		return err
	}
	var ranked []*candidate
	for i, c := range outcomes {
		if c != nil {
			ranked = append(ranked, c)
		} else {
			r.Skipped = append(r.Skipped, Skip{families[i].name, failures[i].Error()})
		}
	}
	if len(ranked) == 0 && j.named() {
		return noneFitted(r.Skipped)
	}
	j.rank(ranked)
	j.markRepeats(ranked)
	choice, err := j.chooseFor(ranked, j.choose(ranked))
	if err != nil {
		return err
	}
	if err := j.study(ctx, ranked, choice.candidate); err != nil {
		return err
	}
	for _, c := range ranked {
		r.Fits = append(r.Fits, c.Fit)
		r.likeliest = cmp.Or(r.likeliest, c)
	}
	if err := r.adopt(choice); err != nil {
		return err
	}
	r.Verdict = j.verdict(ranked, choice)
	r.Warnings = append(j.warnings(ctx, ranked, choice, j.noticed(r.Diagnostics)), r.Warnings...)
	return ctx.Err()
}

func (j *job) named() bool { return len(j.Families) > 0 }

func noneFitted(skipped []Skip) error {
	var reasons []string
	for _, s := range skipped {
		reasons = append(reasons, fmt.Sprintf("cannot fit %s: %s", s.Family, s.Reason))
	}
	return errors.New(strings.Join(reasons, "; ") + "; name another family, or none to try them all")
}

// each runs do for 0 to n−1 on the job's threads, and starts no more once ctx ends.
func (j *job) each(ctx context.Context, n int, do func(i int)) error {
	return parallel.Each(ctx, j.Jobs, n, func(i int) error {
		do(i)
		return nil
	})
}

func (j *job) advance() {
	if j.Progress != nil {
		j.Progress(j.done.Add(1), j.steps.Load())
	}
}
