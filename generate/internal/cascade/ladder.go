package cascade

import (
	"math"
	"math/bits"
)

// A ladder finds how many of its cuts lie at or below a value, in about
// constant time. The bits of a float that is not negative rise with its value,
// so their leading part indexes a guide to where the search should start.
type ladder struct {
	base  int64
	shift uint8
	cuts  [mostCuts + 1]float64 // ending with NaN, which stops the search
	guide [1 << guideBits]uint8
}

const guideBits = 11

// newLadder takes at most mostCuts rising cuts above 0.
func newLadder(cuts []float32) (l ladder) {
	for i, cut := range cuts {
		l.cuts[i] = float64(cut)
	}
	if l.cuts[len(cuts)] = math.NaN(); len(cuts) == 0 {
		return l
	}
	first, last := math.Float64bits(l.cuts[0]), math.Float64bits(l.cuts[len(cuts)-1])
	l.base, l.shift = int64(first)-1, uint8(max(0, bits.Len64(last-first+1)-guideBits))
	var below uint8
	for i := range l.guide {
		for l.cuts[below] <= math.Float64frombits(uint64(l.base+int64(i)<<l.shift)) {
			below++
		}
		l.guide[i] = below
	}
	return l
}

func (l *ladder) rung(x float64) uint8 {
	// Masks bound the slot, as the compiler would turn min and max before a load into branches.
	slot := (int64(math.Float64bits(x)) - l.base) >> (l.shift & 63)
	i := l.guide[(slot|(1<<guideBits-1-slot)>>63)&^(slot>>63)&(1<<guideBits-1)]
	for l.cuts[i] <= x {
		i++
	}
	return i
}
