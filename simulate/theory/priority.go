package theory

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/dist"
)

// A Class is a Poisson stream of customers who share a priority.
type Class struct {
	ArrivalRate float64
	Service     dist.Distribution
}

// Merge pools streams into one class, whose service time is a mixture of theirs.
func Merge(classes ...Class) (Class, error) {
	if err := checkClasses(classes); err != nil {
		return Class{}, err
	}
	merged, alike := Class{Service: classes[0].Service}, true
	parts, rates := make([]dist.Distribution, len(classes)), make([]float64, len(classes))
	for i, c := range classes {
		parts[i], rates[i] = c.Service, c.ArrivalRate
		merged.ArrivalRate += c.ArrivalRate
		alike = alike && sameByLetter(c.Service, merged.Service)
	}
	var err error
	if !alike {
		merged.Service, err = dist.Mixture(parts, rates)
	}
	return merged, err
}

// sameByLetter reports whether two laws are one exponential, or one constant, which a mixture would hide.
// A mixture of any other law with itself gives the same figures as the law.
func sameByLetter(a, b dist.Distribution) bool {
	return Letter(a) != "G" && Letter(a) == Letter(b) && a.Mean() == b.Mean()
}

func checkClasses(classes []Class) error {
	if len(classes) == 0 {
		return errors.New("there are no classes of customer")
	}
	for i, c := range classes {
		if err := errors.Join(checkRate(c.ArrivalRate), checkTimes(roleService, c.Service)); err != nil {
			return fmt.Errorf("class %d: %w", i+1, err)
		}
	}
	return nil
}

// Priority solves M/G/1 with priorities, where an earlier class goes first. If
// preemptive, it interrupts a later one, which resumes where it stopped. The
// results are for all customers together and for each class.
//
// With σ(k) the load of the first k classes, class k waits R / (1 − σ(k−1))(1 − σ(k))
// for its start (Cobham, 1954), where R is the residual work of the classes
// that can hold it up. Interruptions stretch its service by 1/(1 − σ(k−1)).
func Priority(classes []Class, preemptive bool) (whole Result, each []Result, err error) {
	if err := checkClasses(classes); err != nil {
		return Result{}, nil, err
	}
	var rate, load, work float64
	for _, c := range classes {
		rate += c.ArrivalRate
		load += c.ArrivalRate * c.Service.Mean()
		work += residual(c.ArrivalRate, c.Service)
	}
	if err := checkLoad(load); err != nil {
		return Result{}, nil, err
	}
	method, model := "Cobham", "M/G/1 with priorities"
	if preemptive {
		work, model = 0, "M/G/1 with preemptive priorities"
	}

	var ahead, waiting float64
	for _, c := range classes {
		service := c.Service.Mean()
		through, interrupted, delayed := ahead+c.ArrivalRate*service, 0.0, load
		if preemptive {
			work += residual(c.ArrivalRate, c.Service)
			interrupted, delayed = service*ahead/(1-ahead), math.NaN()
		}
		untilStart := work / (1 - ahead) / (1 - through)
		r := little(method, c.ArrivalRate, untilStart+interrupted, service, 1)
		r.Model, r.WaitProbability = model, delayed
		each = append(each, r)
		ahead, waiting = through, waiting+r.QueueMean
	}
	whole = little(method, rate, waiting/rate, load/rate, 1)
	whole.Model, whole.WaitProbability = model, each[0].WaitProbability
	whole.classes = slices.Clone(each)
	return whole.withWarnings(), each, nil
}
