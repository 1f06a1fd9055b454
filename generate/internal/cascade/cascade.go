// Package cascade is a compact model of gaps and sizes together on every time scale.
//
// A run of arrivals has a mean gap and a mean size. Halving the run shares out
// its time and its bytes by a pair of ratios. For each length of run, the model
// classes the trace's runs by those means, and keeps a few pairs that stand for
// each class. Traffic is made from the top down, starting from an outline of the
// trace in a few dozen long runs, so the load is right on every scale. What comes
// out at the bottom is mapped by rank onto the trace's gaps and sizes, and
// held to the trace's peak rates.
package cascade

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	mostClasses   = 16 // in a level
	pairsPerClass = 16
	pairBytes     = 4
	classBytes    = pairsPerClass * pairBytes

	// A ratio r is stored as a whole number of steps of its logit, ln(r/(1−r)).
	logitSteps = 1024
	// mostLogit keeps ratios off 0 and 1, so that gaps of 0 still have ranks.
	mostLogit = 20

	// fullPull is the pull with which the neighbours alone decide which half of a class a split comes from.
	fullPull = 16

	// leastPace stands for a mean gap or mean size of 0, so that what lies under it still has ranks.
	leastPace = 1e-9

	mostCuts     = math.MaxUint8 // in one list
	mostPeaks    = 20
	mostArrivals = 1 << 28
)

// Tables are a cascade as a model file holds it. Every cut is relative to the
// trace's mean gap or mean size.
type Tables struct {
	Arrivals int       `json:"arrivals"` // in the trace, and in one round of the outline
	Gaps     Marginal  `json:"gaps"`
	Sizes    *Marginal `json:"sizes,omitzero"`
	// Stretch is the largest share by which gaps are changed to keep the load right.
	Stretch float64 `json:"stretch"`
	Outline Outline `json:"outline"`
	// Levels[j] halves the runs of 2^(j+1) arrivals.
	Levels []Level `json:"levels"`
	// Peaks bound the bursts. Files of format 1 have none.
	Peaks []Peak `json:"peaks,omitempty"`
}

// A Level holds the splits of runs of one length.
type Level struct {
	// GapCuts and SizeCuts lay a grid over the runs' mean gaps and mean sizes,
	// and Classes has the class of each square, row by row of mean gap.
	GapCuts  []float32 `json:"gap_cuts"`
	SizeCuts []float32 `json:"size_cuts"`
	Classes  []byte    `json:"classes"`
	// Pairs has 16 pairs for each class in turn: the logits of the first part's
	// share of the time and of the bytes, in 1024ths, as little-endian int16. The
	// first part is busier in the later pairs of a class than in the earlier.
	Pairs []byte `json:"pairs"`
	// Pulls says for each class, from −16 to 16, how strongly the busier part is drawn to the busier neighbour.
	Pulls []int `json:"pulls"`
}

// A Model is Tables made ready to generate from. It is safe for concurrent use.
type Model struct {
	tables      Tables
	levels      []*level
	outline     []run
	gaps, sizes *rankMap
}

type level struct {
	row, column ladder
	squares     [mostClasses * mostClasses]uint8
	pulls       [mostClasses]int
	splits      [mostClasses][pairsPerClass]pace // each multiplies the pace of a run to give that of its first half
}

// New checks t, which may have come from a damaged file, and takes it over.
func New(t Tables) (*Model, error) {
	if t.Arrivals < 2 || t.Arrivals > mostArrivals {
		return nil, fmt.Errorf("arrivals is %d, where 2 to 2^28 is expected", t.Arrivals)
	}
	if want := levelsFor(t.Arrivals); len(t.Levels) != want {
		return nil, fmt.Errorf("there are %d levels, where %d arrivals need %d", len(t.Levels), t.Arrivals, want)
	}
	for j, l := range t.Levels {
		if err := l.check(); err != nil {
			return nil, fmt.Errorf("level %d: %w", j+1, err)
		}
	}
	if err := t.Outline.check(len(runLengths(t.Arrivals))); err != nil {
		return nil, fmt.Errorf("outline: %w", err)
	}
	if err := checkPeaks(t.Peaks); err != nil {
		return nil, fmt.Errorf("peaks: %w", err)
	}
	if !(t.Stretch >= 0 && t.Stretch <= 0.5) {
		return nil, fmt.Errorf("stretch is %v, where 0 to 0.5 is expected", t.Stretch)
	}
	if err := t.Gaps.check(); err != nil {
		return nil, fmt.Errorf("gaps: %w", err)
	}
	if t.Sizes != nil {
		if err := t.Sizes.check(); err != nil {
			return nil, fmt.Errorf("sizes: %w", err)
		}
	}
	return prepare(t), nil
}

func (l Level) check() error {
	if err := cmp.Or(checkCuts(l.GapCuts, mostClasses-1), checkCuts(l.SizeCuts, mostClasses-1)); err != nil {
		return err
	}
	if want := (len(l.GapCuts) + 1) * (len(l.SizeCuts) + 1); len(l.Classes) != want {
		return fmt.Errorf("there are %d classes for a grid of %d squares", len(l.Classes), want)
	}
	classes := int(slices.Max(l.Classes)) + 1
	if classes > mostClasses || len(l.Pairs) != classes*classBytes || len(l.Pulls) != classes {
		return fmt.Errorf("there are %d bytes of pairs and %d pulls for %d classes", len(l.Pairs), len(l.Pulls),
			classes)
	}
	if slices.Min(l.Pulls) < -fullPull || slices.Max(l.Pulls) > fullPull {
		return fmt.Errorf("pulls must be from -%d to %[1]d", fullPull)
	}
	return nil
}

func checkCuts(cuts []float32, most int) error {
	switch {
	case len(cuts) > most:
		return fmt.Errorf("there are %d cuts in a list, and the limit is %d", len(cuts), most)
	case !slices.IsSorted(cuts) ||
		slices.ContainsFunc(cuts, func(x float32) bool { return !(x > 0 && x <= math.MaxFloat32) }):
		return errors.New("cuts must be above 0 and in rising order")
	}
	return nil
}

// prepare is New for tables that are known to be sound.
func prepare(t Tables) *Model {
	m := &Model{tables: t, gaps: newRankMap(t.Gaps), sizes: newRankMap(Marginal{Mean: 1, Values: []float64{1}})}
	if t.Sizes != nil {
		m.sizes = newRankMap(*t.Sizes)
	}
	for i, length := range runLengths(t.Arrivals) {
		m.outline = append(m.outline, run{pace{float64(t.Outline.Gaps[i]), float64(t.Outline.Sizes[i])}, length})
	}
	for _, l := range t.Levels {
		m.levels = append(m.levels, l.prepare())
	}
	return m
}

func (l Level) prepare() *level {
	ready := &level{row: newLadder(l.GapCuts), column: newLadder(l.SizeCuts)}
	for i, class := range l.Classes {
		columns := len(l.SizeCuts) + 1
		ready.squares[i/columns*mostClasses+i%columns] = class
	}
	for class, pull := range l.Pulls {
		ready.pulls[class] = pull
		for k := range pairsPerClass {
			pair := l.Pairs[class*classBytes+k*pairBytes:]
			ready.splits[class][k] = pace{
				2 / (1 + math.Exp(-readLogit(pair))),
				2 / (1 + math.Exp(-readLogit(pair[2:]))),
			}
		}
	}
	return ready
}

func readLogit(b []byte) float64 { return float64(int16(binary.LittleEndian.Uint16(b))) / logitSteps }

func appendLogit(b []byte, logit float64) []byte {
	steps := math.Round(max(-mostLogit, min(mostLogit, logit)) * logitSteps)
	return binary.LittleEndian.AppendUint16(b, uint16(int16(steps)))
}

// Tables returns the model as a file holds it. Its slices are shared.
func (m *Model) Tables() Tables { return m.tables }
