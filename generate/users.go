package generate

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// Users is the traffic of n independent users, each of whom sends t. Each is joined at a random instant of its
// life, so that they are out of step even if t is periodic, and a replay goes once round from there. The exception
// is the rate of an [NHPP], which follows the time of day: all users have their rush hour together.
//
// One user is t itself, and Poisson users are one Poisson stream. Otherwise n is limited to 10,000,
// and the result cannot be saved in a model file: save t.
func Users(t Traffic, n int) (Traffic, error) {
	switch {
	case t == nil:
		return nil, errors.New("there is no traffic for the users to send")
	case n < 1:
		return nil, fmt.Errorf("the number of users must be 1 or more, not %d", n)
	case n == 1:
		return t, nil
	case poissonTraffic(t):
		return Scale(t, float64(n))
	case n > mostUsers:
		return nil, fmt.Errorf("the limit is %s users, unless their arrivals are Poisson, and %s is more; "+
			"try a tenth of them with a tenth of the capacity, which errs on the safe side",
			units.Count(mostUsers), units.Count(n))
	case !finiteAboveZero(t.Rate()):
		return nil, fmt.Errorf("users cannot be put out of step when each sends %v arrivals a second; "+
			"give traffic whose mean gap is finite and above 0", t.Rate())
	}
	crowd := users{t, n}
	if sources := sourcesIn(crowd); sources > mostUsersSources {
		return nil, fmt.Errorf("the users hold %s sources in all, and the limit is %s; merge fewer",
			units.Count(sources), units.Count(mostUsersSources))
	}
	return crowd, nil
}

// poissonTraffic reports whether t has Poisson arrivals, at a steady rate or not, and sizes that are drawn afresh.
func poissonTraffic(t Traffic) bool {
	gaps, sizes, ok := Parts(t)
	if !ok {
		return false
	}
	_, byTimeOfDay := gaps.(*nhpp)
	_, hasLaw := sizes.(dist.Distribution)
	return (byTimeOfDay || memoryless(gaps)) && (sizes == nil || hasLaw && seriesScales(sizes, 1).Period == 0)
}

// sourcesIn counts the samplers that a run of t has side by side.
func sourcesIn(t Traffic) float64 {
	if crowd, ok := t.(users); ok {
		return float64(crowd.count) * sourcesIn(crowd.one)
	}
	if gaps, _, ok := Parts(t); ok {
		return costOf(gaps).sources
	}
	return 1
}

type users struct {
	one   Traffic
	count int
}

func (u users) Rate() float64                { return float64(u.count) * u.one.Rate() }
func (u users) MeanSize() float64            { return u.one.MeanSize() }
func (u users) Source(s *dist.Stream) Source { return u.starter()(s, instant{}) }
func (u users) String() string               { return units.Count(u.count) + " users, each with " + describe(u.one) }
func (u users) timeScales() TimeScales       { return TimeScalesOf(u.one).staggered() }

func (u users) length() (int, bool) {
	n, ends := Length(u.one)
	return n * u.count, ends
}

func (u users) wholeSizes() bool {
	known, ok := u.one.(interface{ wholeSizes() bool })
	return ok && known.wholeSizes()
}

// starter gives user k the same stream however many there are, so that a study of their number compares like with like.
func (u users) starter() starter {
	start, span := starterOf(u.one), TimeScalesOf(u.one).span(1/u.one.Rate())
	return func(s *dist.Stream, at instant) Source {
		sources := make([]Source, u.count)
		for k := range sources {
			own := s.Child("user " + strconv.Itoa(k))
			sources[k] = start(own, at.anyAge(own.Child("age"), span))
		}
		return interleave(sources, hasSizes(u.one))
	}
}

// UsersWarnings warns if t, which [Users] made of so many users, has them hours out of step. A rise
// and fall that is the time of day's then averages out, where it would come to them all at once.
func UsersWarnings(t Traffic, users int) []datasets.Warning {
	scales := TimeScalesOf(t)
	if users < 2 || !scales.Staggered || scales.Period < leastOfDay || scales.Period*t.Rate() < fewestInDay*float64(users) {
		return nil
	}
	return []datasets.Warning{datasets.Warnf(warn.Assumed,
		"each user starts at another point of the traffic's %s, so their busy hours do not coincide; users who share "+
			"the time of day need more: for them, fit a trace as an nhpp, or give counters a scale in place of users",
		units.Format(scales.Period, units.Time))}
}
