package theory

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/fitq/fitq/dist"
)

// A Network is an open network of stations with no limits, fed by Poisson flows.
type Network struct {
	Stations []Station
	Flows    []Flow
	// Next[i][j] is the chance that a customer with no fixed route goes from
	// station i to station j; the rest leave. It may be nil.
	Next [][]float64
}

// A Station is a node of a Network. Its service times must be exponential,
// unless its servers are Unlimited or Shared (Baskett, Chandy, Muntz and Palacios, 1975).
type Station struct {
	Name    string
	Service dist.Distribution
	Servers int
	Shared  bool
}

// A Flow is a Poisson stream from outside. It visits the stations of Route, by
// their indices, and leaves; with no Route it enters at First and follows Next.
type Flow struct {
	Name  string
	Rate  float64
	Route []int
	First int
}

// A NetworkResult has the figures of a network from end to end, of a visit to
// each station, and of each flow from end to end.
type NetworkResult struct {
	Whole           Result
	Stations, Flows []Result

	stationNames, flowNames []string
}

const (
	networkModel  = "open network"
	networkMethod = "Jackson"
)

// Solve applies Jackson's theorem (1957): each station behaves as if it stood
// alone, with Poisson arrivals at the rate that the traffic equations give it.
func (n Network) Solve() (NetworkResult, error) {
	visits, err := n.visits()
	if err != nil {
		return NetworkResult{}, err
	}
	rates, total := make([]float64, len(n.Stations)), 0.0
	for f, flow := range n.Flows {
		floats.AddScaled(rates, flow.Rate, visits[f])
		total += flow.Rate
	}
	var result NetworkResult
	for i, station := range n.Stations {
		r, err := station.solve(rates[i])
		if err != nil {
			return NetworkResult{}, fmt.Errorf("station %q: %w", station.Name, err)
		}
		result.Stations = append(result.Stations, r)
		result.stationNames = append(result.stationNames, station.Name)
	}
	for f, flow := range n.Flows {
		result.Flows = append(result.Flows, endToEnd(flow.Rate, visits[f], result.Stations))
		result.flowNames = append(result.flowNames, flow.Name)
	}
	floats.Scale(1/total, rates)
	result.Whole = endToEnd(total, rates, result.Stations)
	return result, nil
}

func (s Station) solve(rate float64) (Result, error) {
	if rate == 0 {
		idle := little(networkMethod, 0, 0, 0, 1)
		idle.Model, idle.WaitMean, idle.SojournMean = "idle", math.NaN(), math.NaN()
		return idle, nil
	}
	r, err := Queue{ArrivalRate: rate, Service: s.Service, Servers: s.Servers, Shared: s.Shared}.Solve()
	if err == nil && Letter(s.Service) != "M" && s.Servers != Unlimited && !s.Shared {
		err = fmt.Errorf("there is %w for a network whose service times are not exponential: simulate it instead",
			ErrNoFormula)
	}
	return r, err
}

// endToEnd sums the times of a customer who pays so many visits to each station.
func endToEnd(rate float64, visits []float64, stations []Result) Result {
	var wait, sojourn float64
	for i, station := range stations {
		if visits[i] > 0 {
			wait += visits[i] * station.WaitMean
			sojourn += visits[i] * station.SojournMean
		}
	}
	r := little(networkMethod, rate, wait, 0, Unlimited)
	r.Model, r.SojournMean, r.NumberMean = networkModel, sojourn, rate*sojourn
	return r.withWarnings()
}

// visits returns how often a customer of each flow comes to each station, on average.
func (n Network) visits() ([][]float64, error) {
	if err := n.check(); err != nil {
		return nil, err
	}
	visits := make([][]float64, len(n.Flows))
	for f, flow := range n.Flows {
		visits[f] = make([]float64, len(n.Stations))
		for _, station := range flow.Route {
			visits[f][station]++
		}
		if len(flow.Route) == 0 {
			if err := n.wander(flow.First, visits[f]); err != nil {
				return nil, fmt.Errorf("flow %q: %w", flow.Name, err)
			}
		}
	}
	return visits, nil
}

// wander solves the traffic equations v = e(first) + v·Next among the stations that first leads to.
func (n Network) wander(first int, visits []float64) error {
	if n.Next == nil {
		visits[first] = 1
		return nil
	}
	reached := []int{first}
	for at := 0; at < len(reached); at++ {
		for to, chance := range n.Next[reached[at]] {
			if chance > 0 && !slices.Contains(reached, to) {
				reached = append(reached, to)
			}
		}
	}
	size := len(reached)
	equations, entry := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil)
	for i, to := range reached {
		for j, from := range reached {
			equations.Set(i, j, -n.Next[from][to])
		}
		equations.Set(i, i, 1+equations.At(i, i))
	}
	entry.SetVec(0, 1)
	var v mat.VecDense
	if v.SolveVec(equations, entry) != nil || mat.Min(&v) < 0 || mat.Max(&v) > mostVisits {
		return fmt.Errorf("the network is %w: its customers enter a loop with no exit", ErrUnstable)
	}
	for i, station := range reached {
		visits[station] = v.AtVec(i)
	}
	return nil
}

func (n Network) check() error {
	size := len(n.Stations)
	if size == 0 || len(n.Flows) == 0 {
		return errors.New("a network needs a station and a flow")
	}
	ragged := slices.ContainsFunc(n.Next, func(row []float64) bool { return len(row) != size })
	if n.Next != nil && (len(n.Next) != size || ragged) {
		return fmt.Errorf("the routing chances need a row and a column for each of the %d stations", size)
	}
	for i, row := range n.Next {
		if !(floats.Min(row) >= 0 && floats.Sum(row) <= 1+routingSlack) {
			return fmt.Errorf("station %q: its routing chances must be 0 or more, and add up to at most 1",
				n.Stations[i].Name)
		}
	}
	for _, flow := range n.Flows {
		if err := checkRate(flow.Rate); err != nil {
			return fmt.Errorf("flow %q: %w", flow.Name, err)
		}
		if stops := append([]int{flow.First}, flow.Route...); slices.Min(stops) < 0 || slices.Max(stops) >= size {
			return fmt.Errorf("flow %q: the stations are numbered from 0 to %d", flow.Name, size-1)
		}
	}
	return nil
}
