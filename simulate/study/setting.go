package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
)

// A Setting is a value at a path in a scenario. Besides the paths of
// [simulate.Scenario.Set] there are:
//
//	sources.web.arrivals.rate              a parameter in a model's expression
//	stations.desk.service.factor           a multiplier of any model's values
//	stations.desk.service.mean             the same, by the mean or the rate that it leads to
//	sources.*.scale                        a key of every source, or of every station
//	stations.a.servers+stations.a.limit    several paths that take one value
type Setting struct {
	Path, Text string
}

// Number returns the value in seconds, bytes or bit/s. It reports false for a word or a model.
func (s Setting) Number() (float64, bool) {
	x, _, err := units.Quantity(s.Text)
	return x, err == nil
}

// String is PATH=value.
func (s Setting) String() string { return s.Path + "=" + s.Text }

// ErrReadOnce is wrapped by the error for a setting of how a source reads its trace.
// To compare readings, save each as a model that replays it, and vary the source's traffic.
var ErrReadOnce = errors.New("the trace is read only once")

// A workshop makes variants of a scenario. It reads or fits each model once, however many variants name it.
type workshop struct {
	base     *simulate.Scenario
	loader   generate.Loader
	models   map[string]generate.Model
	warnings []datasets.Warning
}

func newWorkshop(base *simulate.Scenario, loader generate.Loader) *workshop {
	return &workshop{base: base, loader: loader, models: map[string]generate.Model{}}
}

func (w *workshop) variant(ctx context.Context, settings ...Setting) (*variant, error) {
	labels, each := make([]string, len(settings)), []Setting{}
	for i, setting := range settings {
		labels[i] = setting.String()
		for _, path := range spelledOut(w.base, setting.Path) {
			each = append(each, Setting{path, setting.Text})
		}
	}
	v := &variant{label: "with " + strings.Join(labels, " and "), scenario: w.base.Clone()}
	// A model is set before its parameters and its factor, which would otherwise be lost with the old one.
	depth := func(s Setting) int { return strings.Count(s.Path, ".") }
	slices.SortStableFunc(each, func(a, b Setting) int { return depth(a) - depth(b) })
	for _, setting := range each {
		if err := w.set(v.scenario, setting); err != nil {
			return nil, fmt.Errorf("cannot vary %w", err)
		}
	}
	if err := w.resolve(ctx, v.scenario); err != nil {
		return nil, fmt.Errorf("%s: %w", v.label, err)
	}
	return v, ctx.Err()
}

func (w *workshop) resolve(ctx context.Context, s *simulate.Scenario) error {
	fresh := map[string]*simulate.Input{}
	for path, in := range s.Inputs() {
		if in.Model.Process == nil && in.Model.Traffic == nil {
			key := Setting{path, in.Text}.String()
			in.Model, fresh[key] = w.models[key], in
		}
	}
	if err := s.Resolve(ctx, w.loader); err != nil {
		return err
	}
	for key, in := range fresh {
		w.models[key] = in.Model
	}
	return nil
}

// spelledOut splits a path at each +, and replaces a * by each name that it stands for.
func spelledOut(s *simulate.Scenario, joined string) (paths []string) {
	// A + that starts no path is part of a name.
	apart := strings.NewReplacer("+sources.", "\nsources.", "+stations.", "\nstations.", "+run.", "\nrun.")
	for path := range strings.SplitSeq(apart.Replace(joined), "\n") {
		if key, all := strings.CutPrefix(path, "sources.*."); all {
			for _, source := range s.Sources {
				paths = append(paths, "sources."+source.Name+"."+key)
			}
		} else if key, all := strings.CutPrefix(path, "stations.*."); all {
			for _, station := range s.Stations {
				paths = append(paths, "stations."+station.Name+"."+key)
			}
		} else {
			paths = append(paths, path)
		}
	}
	return paths
}

// set makes one setting. Its errors start with the path.
func (w *workshop) set(s *simulate.Scenario, to Setting) error {
	for _, source := range s.Sources {
		if strings.HasPrefix(to.Path+".", "sources."+source.Name+".read.") {
			return fmt.Errorf("%s: %w", to.Path, ErrReadOnce)
		}
		if strings.HasPrefix(to.Path, "sources."+source.Name+".sizes.") {
			nameSizes(s, source)
		}
	}
	for path, in := range s.Inputs() {
		if name, inside := strings.CutPrefix(to.Path, path+"."); inside {
			return setInModel(s, path, in, name, to)
		}
		_, isNumber := to.Number()
		replacesRandom := path == to.Path && in.Model.Process != nil && dist.Random(in.Model.Process)
		if isNumber && replacesRandom && w.warnings == nil {
			w.warnings = append(w.warnings, datasets.Warnf(warn.Constant,
				"a number at %s puts a constant in place of %s; "+
					"to keep the model's shape, vary one of its parameters or %[1]s.factor", path, in.Model))
		}
	}
	return withoutFile(s.Set(to.Path, to.Text))
}

// nameSizes makes an input of a source's sizes, if they are left to the packet mix.
func nameSizes(s *simulate.Scenario, source simulate.Source) {
	if source.Sizes == nil {
		_ = s.Scale("sources."+source.Name+".sizes", 1) // it fails for a source that draws none
	}
}

// withoutFile rewords a mistake that a setting made, and not the scenario's file.
func withoutFile(err error) error {
	if at, ok := errors.AsType[*simulate.PathError](err); ok {
		return fmt.Errorf("%s: %w", at.Path, at.Err)
	}
	return err
}

// setInModel sets what lies under the path of a model: a parameter, the factor, or one source's own service.
func setInModel(s *simulate.Scenario, path string, in *simulate.Input, name string, to Setting) error {
	if expression, ok := withParameter(in.Text, name, to.Text); ok {
		in.Text, in.Model = expression, generate.Model{}
		return nil
	}
	isSource := slices.ContainsFunc(s.Sources, func(source simulate.Source) bool { return source.Name == name })
	if isSource && strings.HasSuffix(path, ".service") {
		return withoutFile(s.Set(to.Path, to.Text))
	}
	x, isNumber := to.Number()
	factor := map[string]float64{"factor": x, "mean": x / meanOf(in.Model), "rate": 1 / x / meanOf(in.Model)}
	switch _, known := factor[name]; {
	case known && !(isNumber && x > 0):
		return fmt.Errorf("%s: %q is not a number above 0", to.Path, to.Text)
	case !(factor[name] > 0):
		return fmt.Errorf("%s: %s does not have exactly one parameter %q; "+
			"name one that it has, or vary %s.factor, which multiplies its values",
			to.Path, in.Text, name, path)
	}
	return s.Scale(path, factor[name])
}

// meanOf is the mean of a distribution or of traffic's gaps, in seconds or bytes.
// It is NaN for an arrival process, whose periods a factor would stretch too.
func meanOf(m generate.Model) float64 {
	if m.Traffic != nil {
		return 1 / m.Traffic.Rate()
	}
	process, _ := m.Seconds() // it fails for a model that is yet to be read
	if d, ok := process.(dist.Distribution); ok {
		return d.Mean()
	}
	return math.NaN()
}

// withParameter rewrites the one number of that name in an expression.
func withParameter(expression, name, value string) (string, bool) {
	names := regexp.QuoteMeta(name)
	loneExponential := strings.Count(expression, "(") == 1 && strings.Contains(expression, "exponential(")
	if loneExponential && (name == "rate" || name == "mean") {
		names = "rate|mean" // either takes the other's place
	}
	found := regexp.MustCompile(`\b(?:`+names+`)\s*=[^,()\[\]]+[,)]`).FindAllStringIndex(expression, 2)
	if len(found) != 1 {
		return "", false
	}
	return expression[:found[0][0]] + name + "=" + value + expression[found[0][1]-1:], true
}
