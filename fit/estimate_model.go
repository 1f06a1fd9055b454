package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A model is a family, with the choices that say which of its parameters are estimated, and how.
//
// A list of its parameters holds the family's own, then the shift, then the share of an atom at 0.
type model struct {
	*family
	held   []float64 // the value of each parameter that is not estimated, and NaN for the rest
	method Method
	// slack is the log-likelihood that a search may leave behind.
	slack float64
	// finishing says that a search starts from the maximum of a rougher form of the same evidence.
	finishing bool
	// axes, if known from similar evidence, are those of the likelihood's curvature, and speed the search.
	axes [][]float64
}

// The slack of a fit that is reported, and of a replicate.
const (
	tight = 1e-5
	loose = 2e-2
)

var errImpossible = errors.New("it has no fit under which every value is possible")

func invalidFit(err error) error { return fmt.Errorf("it has no valid fit (%w)", err) }

// newModel applies the options to a family. It has no atom.
func newModel(f *family, e *evidence, o Options) model {
	m := model{family: f, method: o.Method, slack: tight}
	var conventional map[string]float64
	if f.hold != nil {
		conventional = f.hold(e)
	}
	for _, p := range f.params {
		value, held := o.Fixed[p.name]
		if !held {
			value, held = conventional[p.name]
		}
		if !held || p.part > 0 {
			value = math.NaN()
		}
		m.held = append(m.held, value)
	}
	m.held = append(m.held, 0, 0)
	if f.domain == positives || f.domain == counts {
		m.held[m.shiftAt()] = o.Shift
		if o.AutoShift && (f.parts == 0 || f.abrupt) {
			m.held[m.shiftAt()] = math.NaN()
		}
	}
	return m
}

func (m model) shiftAt() int      { return len(m.params) }
func (m model) atomAt() int       { return len(m.params) + 1 }
func (m model) isFree(i int) bool { return math.IsNaN(m.held[i]) }
func (m model) withAtom() model   { return m.holding(m.atomAt(), math.NaN()) }
func (m model) all() []parameter {
	return append(slices.Clip(m.params), m.shiftParameter(), share.named("zero"))
}

func (m model) shiftParameter() parameter {
	if m.domain.discrete() {
		return extreme.named("shift")
	}
	return lowBound.named("shift")
}

// holding returns m with parameter i held at value.
func (m model) holding(i int, value float64) model {
	m.held = slices.Clone(m.held)
	m.held[i] = value
	return m
}

// recast returns m with the parameters that have one of the roles from given the role to.
func (m model) recast(to role, from ...role) model {
	f := *m.family
	f.params = slices.Clone(f.params)
	for i, p := range f.params {
		if slices.Contains(from, p.role) {
			f.params[i].role = to
		}
	}
	m.family = &f
	return m
}

// relaxed lets the orders vary continuously, if the family allows it.
func (m model) relaxed() model {
	if m.relaxedBuild != nil {
		m = m.recast(shape, order)
		m.build = m.relaxedBuild
	}
	return m
}

// free counts the parameters that are estimated.
func (m model) free() (n int) {
	for i := range m.held {
		if m.isFree(i) {
			n++
		}
	}
	return n
}

// impose overwrites the held parameters in p.
func (m model) impose(p []float64) []float64 {
	for i, value := range m.held {
		if !m.isFree(i) {
			p[i] = value
		}
	}
	return p
}

func (m model) law(p []float64) (law, error) {
	base, err := m.build(p[:len(m.params)])
	return law{base: base, shift: p[m.shiftAt()], atom: p[m.atomAt()]}, err
}

// logLikelihood is −Inf where p is no member of the family, or makes the data impossible or infinitely likely.
func (m model) logLikelihood(p []float64, e *evidence) float64 {
	if l, err := m.law(p); err == nil {
		if sum := l.logLikelihood(e); finite(sum) {
			return sum
		}
	}
	return math.Inf(-1)
}

// estimate fits m to e. It peels off the atom, then the shift, then the unit.
// near, if not nil, is the estimate from similar evidence.
func (m model) estimate(ctx context.Context, e *evidence, near []float64) (p []float64, err error) {
	switch {
	case e.distinct() == 0 || math.IsInf(e.floor, 1):
		return nil, errors.New("no value is left to fit")
	case m.isFree(m.atomAt()):
		return m.estimateAtom(ctx, e, near)
	case m.isFree(m.shiftAt()):
		return m.estimateShift(ctx, e)
	}
	shift, unit := m.held[m.shiftAt()], 1.0
	e = e.moved(shift, 1)
	if err := m.admit(e, shift); err != nil {
		return nil, err
	}
	if !m.domain.discrete() {
		unit = e.unit()
	}
	scaled := m
	scaled.held = m.converted(m.held, 1/unit, 0)
	if near != nil {
		near = m.converted(near, 1/unit, 0)
	}
	if p, err = scaled.estimateScaled(ctx, e.moved(0, unit), near); err != nil {
		return nil, err
	}
	return m.impose(m.converted(p, unit, shift)), nil
}

// converted gives the family's parameters for data multiplied by factor, with that shift and no atom.
func (m model) converted(p []float64, factor, shift float64) []float64 {
	out := make([]float64, 0, len(p))
	for i, param := range m.params {
		out = append(out, param.role.converted(p[i], factor))
	}
	return append(out, shift, 0)
}

// admit says why the family cannot be fitted to e, from which shift has been taken.
func (m model) admit(e *evidence, shift float64) error {
	reason := ""
	below := (m.domain == counts || m.domain == positives) && e.floor < 0
	atStart := m.domain == positives && e.floor == 0 && !m.abrupt
	switch {
	case m.domain == counts && shift != math.Round(shift):
		reason = "its shift must be a whole number"
	case below || atStart:
		if reason = "it cannot hold negative values"; shift != 0 {
			reason = fmt.Sprintf("there are values at or below its shift of %v", shift)
		}
	case m.parts > 0 && (e.n < float64(valuesPerMixtureParameter*m.free()) || e.distinct() <= m.free()):
		reason = fmt.Sprintf("there are too few different values for a mixture's %d parameters", m.free())
	case e.distinct() < m.free():
		reason = fmt.Sprintf("there are too few different values for its %d parameters", m.free())
	case m.refuse != nil:
		reason = m.refuse(e)
	case m.limit != nil && m.free() == len(m.params) && e.window == nil:
		reason = m.limit(e)
	}
	if reason != "" {
		return errors.New(reason)
	}
	return nil
}

// estimateScaled fits the family itself, to values of about unit size.
func (m model) estimateScaled(ctx context.Context, e *evidence, near []float64) ([]float64, error) {
	solved := m.solved && len(e.intervals) == 0 && e.window == nil && m.free() == len(m.params) && m.method != Moments
	p := near
	if solved || near == nil || m.frees(lowBound, highBound, extreme) || math.IsInf(m.logLikelihood(near, e), -1) {
		if p = m.start(e.rough); p == nil {
			return nil, errShrinks
		}
		p = m.adapt(append(p, 0, 0))
		// Another sample's bounds may be a worse start than this one's own, and its extremes are of no use.
		if !solved && near != nil && !m.frees(extreme) && m.logLikelihood(near, e) > m.logLikelihood(p, e) {
			p = near
		}
	}
	if m.method == Moments {
		return m.matchMoments(e, p)
	}
	if !solved {
		p = m.climb(ctx, e, m.feasible(e, p))
	}
	if _, err := m.law(p); err != nil {
		return nil, invalidFit(err)
	}
	if math.IsInf(m.logLikelihood(p, e), -1) {
		return nil, errImpossible
	}
	if m.degenerate != nil && (near == nil || m.finishing) {
		return p, m.degenerate(p[:len(m.params)], e)
	}
	return p, nil
}

// frees reports whether the family has a parameter in one of those roles that is estimated.
func (m model) frees(roles ...role) bool {
	for i, p := range m.params {
		if m.isFree(i) && slices.Contains(roles, p.role) {
			return true
		}
	}
	return false
}

// adapt imposes the held parameters on a start. Where an order is held, the mean is kept.
func (m model) adapt(p []float64) []float64 {
	if m.params[0].role == order && !m.isFree(0) {
		p[1] *= p[0] / m.held[0]
	}
	return m.impose(p)
}

// feasible widens a start until the data are possible under it, as they may not be once some parameters are held.
func (m model) feasible(e *evidence, p []float64) []float64 {
	for tries := 0; tries < 40 && math.IsInf(m.logLikelihood(p, e), -1); tries++ {
		for i, param := range m.params {
			switch {
			case !m.isFree(i):
			case param.role == scale:
				p[i] *= 2
			case param.role == skew:
				p[i] /= 2
			case param.role == location:
				p[i] = (p[i] + e.rough.quantile(0.5)) / 2
			}
		}
	}
	return p
}

// estimateAtom fits the values above 0, and gives the atom the zeros that they do not explain.
func (m model) estimateAtom(ctx context.Context, e *evidence, near []float64) ([]float64, error) {
	rest := e.withoutZeros()
	p, err := m.holding(m.atomAt(), 0).estimate(ctx, rest, near)
	if err != nil || rest.distinct() == e.distinct() {
		return p, err
	}
	p[m.atomAt()] = 1 - rest.n/e.n
	rounded := slices.ContainsFunc(e.zeros(), func(in interval) bool { return in.low < in.high })
	explainsSomeZeros := m.domain.discrete() || rounded || e.window != nil
	if explainsSomeZeros && m.method != Moments {
		p = m.holding(m.shiftAt(), p[m.shiftAt()]).climb(ctx, e, p)
	}
	return p, nil
}
