// Package theory has the closed forms of queueing theory: single queues by
// Kendall's notation, priority classes, and open networks. The results are
// long-run averages, with times in seconds.
package theory

import (
	"errors"
	"fmt"
	"math"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// Unlimited is the number of servers that gives every customer one at once.
const Unlimited = -1

// What errors call the two distributions of a queue.
const (
	roleGaps    = "gaps"
	roleService = "service times"
)

var (
	// ErrUnstable is wrapped by the error for a queue that grows without bound.
	ErrUnstable = errors.New("unstable")
	// ErrNoFormula is wrapped by the error for a system that only a simulation can judge.
	ErrNoFormula = errors.New("no closed form")
)

// A Queue is one station with independent gaps and service times. Its means
// hold for any order of service that is blind to service times and never
// interrupts (FCFS, LCFS, random); its percentile holds for FCFS.
type Queue struct {
	// ArrivalRate is the number of Poisson arrivals a second. Gaps, if set, takes its place.
	ArrivalRate float64
	Gaps        dist.Distribution
	Service     dist.Distribution
	// Servers is 1 if left at 0, and may be Unlimited.
	Servers int
	// Limit counts everyone in the system; 0 is no limit.
	Limit int
	// Shared makes the discipline processor sharing.
	Shared bool
	// PatienceMean, if above 0, is the mean of the exponential time after which a waiting customer gives up.
	// The figures are then those of FCFS, and the wait and the sojourn are of those who are served.
	PatienceMean float64

	standInGaps bool // only the mean and the variance of Gaps are known
}

// Solve applies the formula that fits the queue, or else an approximation.
func (q Queue) Solve() (Result, error) {
	q, err := q.checked()
	if err != nil {
		return Result{}, err
	}
	r, err := q.formula()
	if err != nil {
		return Result{}, err
	}
	r.Model = q.kendall() + q.patienceMark()
	return r.withWarnings(), nil
}

func (q Queue) formula() (Result, error) {
	poisson, service := q.poisson(), Letter(q.Service)
	switch {
	case q.alwaysFree():
		return q.uncrowded(), nil
	case poisson && q.Limit == q.Servers:
		return q.erlangB(), nil
	case q.PatienceMean > 0 && poisson && service == "M" && !q.Shared:
		return q.erlangA()
	case q.PatienceMean > 0:
		return Result{}, fmt.Errorf("there is %w for %s with patience, only for M/M/m and M/M/m/K: simulate it instead",
			ErrNoFormula, q.kendall())
	case poisson && q.Shared:
		return q.sharing(), nil
	case poisson && service == "M":
		return q.markov(), nil
	case poisson && q.Servers == 1 && q.Limit == 0:
		return q.pollaczekKhinchine(), nil
	case poisson && q.Servers == 1 && service == "D":
		return q.deterministicWithLimit(), nil
	case q.Limit == 0 && !q.Shared && service == "M" && q.gapsKnown() && q.Servers <= mostRenewalServers:
		return q.renewal(), nil
	case q.Limit == 0 && !q.Shared:
		return q.allenCunneen(), nil
	}
	return Result{}, fmt.Errorf("there is %w for %s: simulate it instead", ErrNoFormula, q.kendall())
}

// checked fills in the defaults and refuses a queue with no steady state.
func (q Queue) checked() (Queue, error) {
	if q.Gaps != nil {
		if err := checkTimes(roleGaps, q.Gaps); err != nil {
			return q, err
		}
		q.ArrivalRate = 1 / q.Gaps.Mean()
	}
	if err := checkRate(q.ArrivalRate); err != nil {
		return q, err
	}
	if err := checkTimes(roleService, q.Service); err != nil {
		return q, err
	}
	switch {
	case q.Servers == 0:
		q.Servers = 1
	case q.Servers == Unlimited && q.Limit > 0:
		q.Servers = q.Limit
	}
	switch offered := q.offered(); {
	case q.Servers < Unlimited || q.Limit < 0:
		return q, fmt.Errorf("the servers (%d) and the limit (%d) cannot be negative", q.Servers, q.Limit)
	case max(q.Servers, q.Limit) > maxStates:
		return q, fmt.Errorf("there is %w past the limit of %s servers or places",
			ErrNoFormula, units.Count(maxStates))
	case q.Limit > 0 && q.Limit < q.Servers:
		return q, fmt.Errorf("a limit of %d leaves no room for %d servers: it counts those in service too",
			q.Limit, q.Servers)
	case offered == 0 || math.IsInf(offered, 0):
		return q, errors.New("the arrival rate times the mean service time is beyond the range of a float64")
	case !(q.PatienceMean >= 0) || math.IsInf(q.PatienceMean, 0):
		return q, fmt.Errorf("the mean patience is %g: it must be finite and above 0, or 0 for none", q.PatienceMean)
	case q.Limit == 0 && !q.alwaysFree() && (q.PatienceMean == 0 || q.Shared):
		return q, checkLoad(offered / float64(q.Servers))
	}
	return q, nil
}

func checkRate(rate float64) error {
	if !(rate > 0) || math.IsInf(rate, 0) {
		return fmt.Errorf("the arrival rate is %g: it must be finite and above 0", rate)
	}
	return nil
}

func checkTimes(role string, d dist.Distribution) error {
	switch {
	case d == nil:
		return fmt.Errorf("the %s have no model", role)
	case !(d.Mean() > 0) || math.IsInf(d.Mean(), 0):
		return fmt.Errorf("the %s have a mean of %g: it must be finite and above 0", role, d.Mean())
	case !dist.Random(d) && d.Variance() > 0:
		return fmt.Errorf("there is %w for %s that come in a fixed order: simulate them instead", ErrNoFormula, role)
	}
	return nil
}

func checkLoad(load float64) error {
	if load >= fullLoad {
		return fmt.Errorf("the queue is %w: its load is %s, and at 1 or more it grows without bound; "+
			"add servers, shorten the service or limit the queue", ErrUnstable, units.Number(load))
	}
	return nil
}

// offered is the offered load in erlangs: the mean number of busy servers if nobody were lost.
func (q Queue) offered() float64 { return q.ArrivalRate * q.Service.Mean() }

// alwaysFree reports whether every arrival finds a server: the longest service is over before m more can arrive.
// Clockwork can do that even at a load of 1.
func (q Queue) alwaysFree() bool {
	if q.Servers == Unlimited || !q.gapsKnown() {
		return q.Servers == Unlimited
	}
	shortestGap, _ := q.Gaps.Support()
	_, longestService := q.Service.Support()
	return longestService*fullLoad <= float64(q.Servers)*shortestGap
}

// gapsKnown reports whether Gaps is the whole law of times from 0 up.
func (q Queue) gapsKnown() bool {
	if q.Gaps == nil || q.standInGaps {
		return false
	}
	shortest, _ := q.Gaps.Support()
	return shortest >= 0
}

func (q Queue) poisson() bool { return q.Gaps == nil || Letter(q.Gaps) == "M" }

func (q Queue) kendall() string {
	name := "M"
	if q.Gaps != nil {
		name = Letter(q.Gaps)
	}
	name += "/" + Letter(q.Service)
	if q.Servers == Unlimited {
		return name + "/inf"
	}
	name += fmt.Sprintf("/%d", q.Servers)
	if q.Limit > 0 {
		name += fmt.Sprintf("/%d", q.Limit)
	}
	if q.Shared {
		name += "-PS"
	}
	return name
}

// patienceMark is what follows the notation of a queue whose customers give up.
func (q Queue) patienceMark() string {
	if q.PatienceMean > 0 {
		return "+M"
	}
	return ""
}

// Letter is Kendall's for d: M for exponential, D for constant, G for the rest.
func Letter(d dist.Distribution) string {
	switch {
	case exponential(d.Spec()):
		return "M"
	case d.Variance() == 0:
		return "D"
	}
	return "G"
}

func exponential(s dist.Spec) bool {
	switch s.Family {
	case "affine":
		return s.Args.NumberOr("shift", 0) == 0 && exponential(s.Args.Part("of").Spec())
	case "gamma", "weibull":
		return s.Args.Number("shape") == 1
	case "erlang":
		return s.Args.Number("k") == 1
	}
	return s.Family == "exponential"
}
