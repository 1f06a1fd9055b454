package generate

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/markov"
)

// MMPP gives the gaps of a Markov-modulated Poisson process: arrivals are
// Poisson at rates[i] while a Markov chain is in state i, and the chain moves
// from i to j at the rate generator[i][j]. It starts in its long-run state.
func MMPP(rates []float64, generator [][]float64) (dist.Process, error) {
	if err := checkRates("mmpp", rates); err != nil {
		return nil, err
	}
	if err := checkMatrix("mmpp", "generator", generator, len(rates), true); err != nil {
		return nil, err
	}
	arrivals := make([][]float64, len(rates))
	for i, rate := range rates {
		arrivals[i] = make([]float64, len(rates))
		if err := checkRowSum("mmpp", "generator", i, generator[i], arrivals[i]); err != nil {
			return nil, err
		}
		arrivals[i][i] = rate
	}
	args := dist.Args{{Name: "rates", Value: dist.List(slices.Clone(rates))}, matrixArg("generator", generator)}
	return newMarkovArrivals(dist.Spec{Family: "mmpp", Args: args}, generator, arrivals)
}

// MAP gives the gaps of a Markovian arrival process: d0 holds the rates of the
// changes of state that bring no arrival, d1 of those that bring one, and each
// row of d0 + d1 sums to 0. It starts in its long-run state.
func MAP(d0, d1 [][]float64) (dist.Process, error) {
	if err := checkMatrix("map", "d0", d0, len(d0), true); err != nil {
		return nil, err
	}
	if err := checkMatrix("map", "d1", d1, len(d0), false); err != nil {
		return nil, err
	}
	for i := range d0 {
		if err := checkRowSum("map", "d0 + d1", i, d0[i], d1[i]); err != nil {
			return nil, err
		}
	}
	spec := dist.Spec{Family: "map", Args: dist.Args{matrixArg("d0", d0), matrixArg("d1", d1)}}
	return newMarkovArrivals(spec, d0, d1)
}

func mmppFamily() dist.Family {
	return dist.Family{
		Name:    "mmpp",
		Summary: "Poisson arrivals at rates[i] while a Markov chain with this generator is in state i",
		Example: "mmpp(rates=[1, 20], generator=[[-0.1, 0.1], [0.5, -0.5]])",
		Params:  []dist.Param{{Name: "rates", Kind: dist.KindList}, {Name: "generator", Kind: dist.KindMatrix}},
		Build:   func(a dist.Args) (dist.Process, error) { return MMPP(a.List("rates"), a.Matrix("generator")) },
	}
}

func mapFamily() dist.Family {
	return dist.Family{
		Name:    "map",
		Summary: "Markovian arrivals: d0 has the rates of changes without an arrival, d1 of those with one",
		Example: "map(d0=[[-3, 1], [0, -9]], d1=[[2, 0], [1, 8]])",
		Params:  []dist.Param{{Name: "d0", Kind: dist.KindMatrix}, {Name: "d1", Kind: dist.KindMatrix}},
		Build:   func(a dist.Args) (dist.Process, error) { return MAP(a.Matrix("d0"), a.Matrix("d1")) },
	}
}

func matrixArg(name string, matrix [][]float64) dist.Arg {
	rows := make(dist.Matrix, len(matrix))
	for i, row := range matrix {
		rows[i] = slices.Clone(row)
	}
	return dist.Arg{Name: name, Value: rows}
}

// checkMatrix checks that matrix is square and holds rates, apart from a diagonal that balances its row.
func checkMatrix(family, name string, matrix [][]float64, states int, balanced bool) error {
	if states == 0 || states > mostStates {
		return fmt.Errorf("%s: there are %d states; give from 1 to the limit of %d", family, states, mostStates)
	}
	if len(matrix) != states {
		return fmt.Errorf("%s: %s has %d rows for %d states; give one for each", family, name, len(matrix), states)
	}
	for i, row := range matrix {
		if len(row) != states {
			return fmt.Errorf("%s: row %d of %s has %d entries for %d states; give one for each",
				family, i+1, name, len(row), states)
		}
		for j, rate := range row {
			if !finiteFromZero(rate) && (i != j || !balanced) {
				return fmt.Errorf("%s: row %d, column %d of %s must be a finite rate from 0 up, not %v",
					family, i+1, j+1, name, rate)
			}
		}
	}
	return nil
}

func checkRowSum(family, name string, i int, silent, arrivals []float64) error {
	others := 0.0
	for j := range silent {
		if others += arrivals[j]; j != i {
			others += silent[j]
		}
	}
	if !(math.Abs(others+silent[i]) <= rowSlack*others) {
		return fmt.Errorf("%s: row %d of %s must sum to 0, so its diagonal should be %.6g, not %v",
			family, i+1, name, 0-others, silent[i])
	}
	return nil
}

type markovArrivals struct {
	arrivalLaw
	states []markovState
	start  []markovMove
	scales func() TimeScales
}

type markovState struct {
	stay  float64 // the mean time until the next move
	moves []markovMove
}

type markovMove struct {
	upTo    float64 // the chance of this move or of one before it
	to      int
	arrival bool
}

// newMarkovArrivals ignores the diagonal of silent, which the other rates determine.
func newMarkovArrivals(spec dist.Spec, silent, arrivals [][]float64) (dist.Process, error) {
	changes := make([][]float64, len(silent))
	for i := range changes {
		changes[i] = slices.Clone(silent[i])
		for j, rate := range arrivals[i] {
			changes[i][j] += rate
		}
	}
	shares, ok := markov.Stationary(changes)
	if !ok {
		return nil, fmt.Errorf("%s: some state never leads back to the first; "+
			"give rates by which every state can reach every other", spec.Family)
	}
	p := &markovArrivals{states: make([]markovState, len(shares))}
	var arrivalRate, moveRate, before float64
	for i, share := range shares {
		var moves []markovMove
		total := 0.0
		for j, rate := range arrivals[i] {
			if rate > 0 {
				total += rate
				moves = append(moves, markovMove{total, j, true})
			}
		}
		arrivalRate += share * total
		for j, rate := range silent[i] {
			if rate > 0 && j != i {
				total += rate
				moves = append(moves, markovMove{total, j, false})
			}
		}
		moveRate += share * total
		for k := range moves {
			moves[k].upTo /= total
		}
		p.states[i] = markovState{1 / total, moves}
		before += share
		p.start = append(p.start, markovMove{upTo: before, to: i})
	}
	p.scales = sync.OnceValue(func() TimeScales { return chainScales(changes, arrivals, shares, arrivalRate) })
	p.arrivalLaw = arrivalLaw{spec, 1 / arrivalRate, cost{moveRate / arrivalRate, 1}}
	if err := p.check("let the state change less often, or raise the arrival rates"); err != nil {
		return nil, err
	}
	return p, nil
}

func chooseMove(moves []markovMove, u float64) *markovMove {
	i := 0
	for i < len(moves)-1 && u >= moves[i].upTo {
		i++
	}
	return &moves[i]
}

func (p *markovArrivals) Sampler(s *dist.Stream) dist.Sampler {
	return &markovSampler{states: p.states, stream: s, at: chooseMove(p.start, s.Float64()).to}
}

func (p *markovArrivals) timeScales() TimeScales { return p.scales() }

// gapStarter has nothing to add, as the chain begins in its long-run state.
func (p *markovArrivals) gapStarter() gapStarter { return fromBeginning(p) }

type markovSampler struct {
	states []markovState
	stream *dist.Stream
	at     int
}

func (s *markovSampler) Fill(out []float64) {
	state := &s.states[s.at]
	for i := range out {
		gap := 0.0
		for arrived := false; !arrived; {
			gap += state.stay * s.stream.Exponential()
			move := chooseMove(state.moves, s.stream.Float64())
			// A branch, which is mostly foreseen, spares the next draw the wait for this one.
			if arrived = move.arrival; move.to != s.at {
				s.at, state = move.to, &s.states[move.to]
			}
		}
		out[i] = gap
	}
}
