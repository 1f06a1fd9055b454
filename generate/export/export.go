// Package export writes a model in the syntax of another tool.
//
// A family that the tool has is written in its terms, with its order of
// parameters. Anything else becomes a fine piecewise-linear table, with a warning.
package export

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/jsonform"
	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A Target is a tool that a model can be written for.
type Target struct {
	Name  string // as in "scipy"
	Title string // as in "SciPy"
	Usage string // what the text is, and what it needs

	base  bool // the tool takes seconds or bytes, whatever the model's unit
	knots int  // how large a table suits it
	write func(*job, dist.Distribution) (string, error)
}

// Targets is the table of tools.
func Targets() []Target {
	return []Target{sciPy(), r(), python(), arena(), anyLogic(), omnet(), ns3(), netem(), cdf()}
}

// Options adjust [Code]. The zero value suits most models.
type Options struct {
	// Sizes picks a traffic model's sizes in place of its gaps.
	Sizes bool
	// Unit is the unit to give the values in, such as "min". By default it is
	// the model's own. A model that has none is taken to be in seconds or bytes.
	Unit string
	// Knots is the most points that a table may have, from 3 to 100,000. By default it suits the target.
	Knots int
}

// Check reports a Unit that suits no model.
func (o Options) Check() error {
	if _, known := units.Lookup(o.Unit); o.Unit != "" && !known {
		return fmt.Errorf("Options.Unit: %q is not a unit such as ms, s, min, h, B or kB", o.Unit)
	}
	return nil
}

// A Result is a model in another tool's syntax.
type Result struct {
	Target string `json:"target"` // the tool's name
	Text   string `json:"text"`   // with no final newline
	// Unit is that of the values, or empty if it is unknown.
	Unit  string `json:"unit"`
	Usage string `json:"usage"` // what the text is, and what it needs
	// Advice says how to get a short expression, if the text is a long table and the tool has such.
	Advice   string             `json:"advice,omitempty"`
	Warnings []datasets.Warning `json:"warnings"`
}

// MarshalJSON writes the fields, with no warnings as an empty list.
func (r Result) MarshalJSON() ([]byte, error) {
	type fields Result
	return jsonform.Marshal(fields(r))
}

// A job is one export under way.
type job struct {
	Result
	title    string
	sizes    bool
	knots    int  // the most for an exact table
	smoothed int  // the most for a table that only approximates
	short    bool // only a short expression is wanted
	tabled   bool // the text has a table
}

// Code writes m for the target of that name. For a traffic model, it is the law of the gaps.
func Code(m generate.Model, target string, o Options) (Result, error) {
	t, err := Lookup(target)
	if err := cmp.Or(err, o.Check()); err != nil {
		return Result{}, err
	}
	if o.Knots != 0 && (o.Knots < leastKnots || o.Knots > mostKnots) {
		return Result{}, fmt.Errorf("a table has from %d to %s points, not %d",
			leastKnots, units.Count(mostKnots), o.Knots)
	}
	j := &job{
		Result: Result{Target: t.Name, Usage: t.Usage}, title: t.Title, sizes: o.Sizes,
		knots: cmp.Or(o.Knots, t.knots), smoothed: cmp.Or(o.Knots, min(t.knots, smoothKnots)),
	}
	law, err := j.lawOf(m)
	wanted, _ := units.Lookup(o.Unit)
	if o.Sizes && wanted.Dimension == units.Time { // so they are service times, not bytes
		j.Unit = m.ServiceUnit
	} else if o.Sizes && m.ServiceUnit != "" && m.ServiceUnit != "s" {
		j.warn(warn.Unit, "the sizes are as the trace recorded them; if they are service times, they are in %s, "+
			"and Options.Unit=\"s\" converts them", m.ServiceUnit)
	}
	if err == nil {
		law, err = j.convert(law, t, o.Unit)
	}
	if err == nil {
		j.Text, err = t.write(j, law)
	}
	if err == nil && j.tabled && len(j.Text) > longestShort && m.Origin.Data != nil && t.HasExpressions() {
		j.Advice = fmt.Sprintf("For one short expression in place of this table, fit the data with fit.Options.For=%q.",
			t.Name)
	}
	return j.Result, err
}

// Lookup finds a target by its name.
func Lookup(name string) (Target, error) {
	var names []string
	for _, t := range Targets() {
		if t.Name == name {
			return t, nil
		}
		names = append(names, t.Name)
	}
	return Target{}, fmt.Errorf("there is no target %q; %s", name, suggest.Name(name, names))
}

func (j *job) warn(code, format string, args ...any) {
	if warning := datasets.Warnf(code, format, args...); !slices.Contains(j.Warnings, warning) {
		j.Warnings = append(j.Warnings, warning)
	}
}

// lawOf picks the law of single values out of m, and says what that leaves behind.
func (j *job) lawOf(m generate.Model) (law dist.Distribution, err error) {
	process := m.Process
	gaps, sizes, independent := generate.Parts(m.Traffic)
	switch {
	case j.sizes:
		process = sizes
		law, j.Warnings, err = m.SizeMarginal()
	case m.Traffic != nil:
		process, j.Unit = gaps, "s"
		law, j.Warnings, err = m.Marginal()
		if !math.IsNaN(m.Traffic.MeanSize()) {
			j.warn(warn.GapsOnly, "this is the law of the traffic's gaps; add Options.Sizes=true for that of its sizes")
		}
	default:
		j.Unit = m.Unit
		law, j.Warnings, err = m.Marginal()
	}
	if _, memoryless := process.(dist.Distribution); !memoryless || m.Traffic != nil && !independent {
		j.warn(warn.Dependence, "%s will draw each value on its own, so the model's bursts are lost and a queue will "+
			"look better than it is; to keep them, give it a trace drawn with package generate", j.title)
	}
	return law, err
}

// convert puts law in the unit that was asked for, or that the target takes.
func (j *job) convert(law dist.Distribution, t Target, wanted string) (dist.Distribution, error) {
	if wanted == "" && j.Unit == "" {
		return law, nil
	}
	stated, _ := units.Lookup(cmp.Or(j.Unit, wanted))
	base := "s"
	if stated.Dimension == units.Size {
		base = "B"
	}
	from, _ := units.Lookup(cmp.Or(j.Unit, base))
	to, known := units.Lookup(cmp.Or(wanted, base))
	switch {
	case !known || to.Dimension != from.Dimension:
		return nil, fmt.Errorf("the model's values cannot be given in %q; use %s", wanted, from.Dimension.Example())
	case t.base && to.Symbol != base:
		return nil, errors.New(t.Title + " has units of its own; leave the unit out")
	case wanted == "" && !t.base && from != to:
		j.warn(warn.Unit, "the values are in %s, as the model's are; Options.Unit=%q converts them", j.Unit, base)
		return law, nil
	}
	j.Unit = to.Symbol
	return dist.Affine(law, to.FromBase(from.ToBase(1)), 0)
}
