package dist

import "math"

// A ziggurat covers a falling density f with 256 layers of equal area
// (Marsaglia and Tsang, 2000). A uniform point in a layer is nearly always
// under the layer above too, and so is accepted without evaluating f. The
// layer, the sign and the point come from separate bits (Doornik, 2005).
type ziggurat struct {
	layers [256]struct {
		step   float64 // the layer's width over 2^53
		inside uint64  // points below this lie under the next layer
	}
	heights [257]float64 // f at each layer's right edge
}

// The point at which each tail starts is the one that makes the layers close at x = 0.
const (
	exponentialTail = 7.69711747013104972
	normalTail      = 3.6541528853610088
)

// The tables never change once they are built.
var (
	exponentialZiggurat = newZiggurat(exponentialTail, math.Exp(-exponentialTail),
		func(x float64) float64 { return math.Exp(-x) }, func(y float64) float64 { return -math.Log(y) })
	normalZiggurat = newZiggurat(normalTail, math.Sqrt(math.Pi/2)*math.Erfc(normalTail/math.Sqrt2),
		func(x float64) float64 { return math.Exp(-x * x / 2) },
		func(y float64) float64 { return math.Sqrt(-2 * math.Log(y)) })
)

func newZiggurat(tail, tailArea float64, f, inverse func(float64) float64) (z ziggurat) {
	area := tail*f(tail) + tailArea
	edge, next := area/f(tail), tail
	for i := range z.layers {
		z.layers[i].step, z.layers[i].inside = edge*0x1p-53, uint64(next/edge*0x1p53)
		z.heights[i+1] = f(next)
		if edge, next = next, 0; i+2 < len(z.layers) {
			next = inverse(f(edge) + area/edge)
		}
	}
	return z
}

// point turns random bits into a point above 0, and reports whether it is accepted at once.
func (z *ziggurat) point(u uint64) (x float64, inside bool) {
	layer, place := &z.layers[uint8(u)], u>>11|1
	return float64(int64(place)) * layer.step, place < layer.inside
}

// under reports whether a uniform height in u's layer is below density.
func (z *ziggurat) under(s *Stream, u uint64, density float64) bool {
	i := int(uint8(u))
	return z.heights[i]+s.Float64()*(z.heights[i+1]-z.heights[i]) < density
}

// Exponential returns an exponential value with mean 1.
func (s *Stream) Exponential() float64 {
	u := s.Uint64()
	x, inside := exponentialZiggurat.point(u)
	if inside {
		return x
	}
	return s.exponentialEdge(u, x)
}

func (s *Stream) exponentialEdge(u uint64, x float64) float64 {
	switch {
	case uint8(u) == 0:
		return exponentialTail + s.Exponential() // the tail has no memory
	case exponentialZiggurat.under(s, u, math.Exp(-x)):
		return x
	}
	return s.Exponential()
}

// exponentials fills out with mean·Exponential(), keeping the generator in registers.
func (s *Stream) exponentials(out []float64, mean float64) {
	state := s.state
	for i := range out {
		var u uint64
		u, state = state.next()
		x, inside := exponentialZiggurat.point(u)
		if !inside {
			s.state = state
			x = s.exponentialEdge(u, x)
			state = s.state
		}
		out[i] = mean * x
	}
	s.state = state
}

// Normal returns a normal value with mean 0 and standard deviation 1.
func (s *Stream) Normal() float64 {
	u := s.Uint64()
	x, inside := normalZiggurat.point(u)
	if inside {
		return signed(x, u)
	}
	return s.normalEdge(u, x)
}

func (s *Stream) normalEdge(u uint64, x float64) float64 {
	if uint8(u) == 0 {
		for { // Marsaglia (1964)
			if beyond := s.Exponential() / normalTail; beyond*beyond < 2*s.Exponential() {
				return signed(normalTail+beyond, u)
			}
		}
	}
	if normalZiggurat.under(s, u, math.Exp(-x*x/2)) {
		return signed(x, u)
	}
	return s.Normal()
}

// normals fills out with mean + sd·Normal(), keeping the generator in registers.
func (s *Stream) normals(out []float64, mean, sd float64) {
	state := s.state
	for i := range out {
		var u uint64
		u, state = state.next()
		x, inside := normalZiggurat.point(u)
		z := signed(x, u)
		if !inside {
			s.state = state
			z = s.normalEdge(u, x)
			state = s.state
		}
		out[i] = mean + sd*z
	}
	s.state = state
}

// signed gives x the sign that bit 8 of u chooses, without a branch.
func signed(x float64, u uint64) float64 {
	return math.Float64frombits(math.Float64bits(x) | u>>8<<63)
}
