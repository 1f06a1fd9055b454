package dist

// fill makes a Sampler of a function.
type fill func(out []float64)

func (f fill) Fill(out []float64) { f(out) }

// then passes each draw through transform.
func (f fill) then(transform func(float64) float64) fill {
	return func(out []float64) {
		f(out)
		for i, x := range out {
			out[i] = transform(x)
		}
	}
}

// byHazard samples a law through the inverse of its cumulative hazard, −log P(X > x), which is
// exponential at a random X.
func byHazard(s *Stream, atHazard func(float64) float64) fill {
	return exponential{mean: 1}.sampler(s).then(atHazard)
}

// oneByOne samples a law whose draws use varying amounts of the stream.
func oneByOne(draw func() float64) fill {
	return func(out []float64) {
		for i := range out {
			out[i] = draw()
		}
	}
}

// Draws hands out a Sampler's values one at a time, at nearly the speed of a batch.
type Draws struct {
	sampler Sampler
	used    uint8
	buffer  [drawsBatch]float64
}

const drawsBatch = 64

// NewDraws takes s over.
func NewDraws(s Sampler) *Draws { return &Draws{sampler: s} }

// Next returns the next value.
func (d *Draws) Next() float64 {
	if d.used%drawsBatch == 0 {
		d.refill()
	}
	d.used++
	return d.buffer[(d.used-1)%drawsBatch]
}

//go:noinline
func (d *Draws) refill() { d.sampler.Fill(d.buffer[:]) }
