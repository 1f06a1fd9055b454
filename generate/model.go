package generate

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// A Model is what an expression or a model file holds: either a Process or Traffic.
type Model struct {
	// Process is a distribution or an arrival process, with values in Unit.
	Process dist.Process
	// Traffic is arrivals with their sizes. Its times are always in seconds.
	Traffic Traffic
	// Unit is that of Process's values, such as "ms" or "kB". If it is empty, a
	// simulator takes them as they are, for seconds or bytes.
	Unit string
	// ServiceUnit is the time unit of Traffic's sizes where they serve as service times. Empty is seconds.
	ServiceUnit string
	Origin      Origin
	// Sampling is the error of fitting Process, or the gaps of independent
	// Traffic, and SizeSampling that of its sizes. They are nil where it is unknown.
	Sampling, SizeSampling *Sampling
	// Alternatives are other models of the same values or gaps, such as the
	// next-best fits, with which a study can ask whether the choice matters.
	Alternatives []dist.Process
}

// Origin says where a model came from.
type Origin struct {
	Data   []datasets.Origin `json:"data,omitempty"`
	Method string            `json:"method,omitempty"` // such as "gamma by maximum likelihood"
	// Variation is how much the data's rate differed from one period to the next, such as from day to day, where the
	// model has every period alike. It is the standard deviation of the rate's logarithm, and widens ranges.
	Variation float64 `json:"variation,omitzero"`
}

func (o Origin) leastFormat() int {
	if o.Variation > 0 {
		return 2
	}
	return firstFormat
}

// Sampling tells how much a fit might have differed, had other data been drawn.
type Sampling struct {
	// N is the number of observations, or 0 if it is unknown.
	N float64
	// Replicates are draws from the fit's sampling distribution, in the model's
	// unit. An empirical model has none: N of its own values stand for another sample.
	Replicates []dist.Process
}

// Seconds returns the Process with its values in seconds (in bytes, if they are sizes), or as they
// are if it has no Unit.
func (m Model) Seconds() (dist.Process, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	if m.Traffic != nil {
		return nil, errors.New("this is a traffic model (arrivals with their sizes), " +
			"where a model of single values is needed; give it as the traffic")
	}
	if unit, ok := units.Lookup(m.Unit); ok && unit.ToBase(1) != 1 {
		return dist.Affine(m.Process, unit.ToBase(1), 0)
	}
	return m.Process, nil
}

// Durations returns the Process in seconds, under the rule of [NonNegative].
func (m Model) Durations(role string) (dist.Process, error) {
	process, err := m.Seconds()
	if err != nil {
		return nil, err
	}
	return NonNegative(process, role)
}

// Gaps is like Durations, and also refuses gaps with which time would stand
// still. It takes independent Traffic that has no sizes, too.
func (m Model) Gaps() (dist.Process, error) {
	if gaps, sizes, ok := Parts(m.Traffic); ok && sizes == nil {
		return gaps, nil
	}
	process, err := m.Seconds()
	switch {
	case err != nil:
		return nil, err
	case m.dimension() == units.Size:
		return nil, fmt.Errorf("this is a model of sizes (in %s), where gaps in time are needed", m.Unit)
	}
	return advancing(process)
}

func (m Model) dimension() units.Dimension {
	unit, _ := units.Lookup(m.Unit)
	return unit.Dimension
}

// Arrivals returns the model as traffic: its Traffic, or its Process as the
// gaps. Unless sizes is nil, they replace any that the model has.
func (m Model) Arrivals(sizes dist.Process) (Traffic, error) {
	switch {
	case m.Traffic != nil && sizes != nil:
		return WithSizes(m.Traffic, sizes)
	case m.Traffic != nil:
		return m.Traffic, nil
	}
	gaps, err := m.Gaps()
	if err != nil {
		return nil, err
	}
	return Independent(gaps, sizes)
}

// Bytes returns the Process, or the law of the Traffic's sizes, as the sizes
// of packets, under the rule of [NonNegative]. It refuses a model of times.
// [WholeBytes] does the rounding.
func (m Model) Bytes() (dist.Process, error) {
	if _, sizes, _ := Parts(m.Traffic); sizes != nil {
		return sizes, nil
	}
	if m.Traffic != nil {
		sizes, _, err := m.SizeMarginal()
		return sizes, err
	}
	if m.dimension() == units.Time {
		return nil, fmt.Errorf("this is a model of times (in %s), where sizes in bytes are needed", m.Unit)
	}
	return m.Durations("sizes")
}

// Sizes returns the model as the sizes of a trace's arrivals. They may be service times, unless they are to be packets,
// are those of traffic, or have a unit of size. inBytes reports the last of these, which calls for [WholeBytes].
func (m Model) Sizes(packets bool) (sizes dist.Process, inBytes bool, err error) {
	inBytes = m.dimension() == units.Size
	if packets || inBytes || m.Traffic != nil {
		sizes, err = m.Bytes()
	} else {
		sizes, err = m.Durations("sizes")
	}
	return sizes, inBytes, err
}

// String describes the model in a short line, for people.
func (m Model) String() string {
	switch {
	case m.Traffic != nil:
		return describe(m.Traffic)
	case m.Process == nil:
		return "no model"
	case m.Unit != "":
		return brief(m.Process) + " in " + m.Unit
	}
	return brief(m.Process)
}

// check finds what is wrong with a Model that a caller or a file has put together.
func (m Model) check() error {
	switch {
	case (m.Process == nil) == (m.Traffic == nil):
		return errors.New("a model holds either an expression or traffic, and this has neither or both")
	case m.Unit != "" && m.dimension() != units.Time && m.dimension() != units.Size:
		return fmt.Errorf("the unit %q is not one of time or size, such as ms or kB", shorten(m.Unit))
	case m.Unit != "" && m.Unit != "s" && m.Traffic != nil:
		return fmt.Errorf("traffic is always in seconds, and cannot have the unit %q", m.Unit)
	case !usableVariation(m.Origin.Variation):
		return fmt.Errorf("the variation must be from 0 to %d, not %v", mostVariation, m.Origin.Variation)
	}
	if _, err := timeUnit(cmp.Or(m.ServiceUnit, "s")); err != nil {
		return err
	}
	for _, s := range []*Sampling{m.Sampling, m.SizeSampling} {
		if s != nil && (s.N < 0 || !finite(s.N)) {
			return fmt.Errorf("%v is not a number of observations", s.N)
		}
	}
	return nil
}

// brief is the expression for people to read.
func brief(p dist.Process) string { return p.Spec().Brief() }

// affineFamily is the Spec family of a shifted or scaled process.
const affineFamily = "affine"
