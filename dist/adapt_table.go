package dist

import "math"

// An inverseTable is the quantile function of a CDF, in pieces. Where the CDF is smooth a piece is a polynomial, as in
// Derflinger, Hörmann and Leydold (2010), "Random variate generation by numerical inversion when only the density is
// known". An atom is a piece of its own.
type inverseTable struct {
	cdf    boundedCDF
	pieces []piece // rising
	guide  []int   // for each of some equal parts of (0, 1), the first piece that reaches it (Chen and Asau, 1974)

	atoms, discrete, whole bool
}

// A piece has the values from low to high, over which the CDF rises from start to stop.
// It is a single value, or has a polynomial, or else is rough: too fine a staircase to list.
type piece struct {
	low, high   float64
	start, stop float64
	curve       *polynomial // of the share of the way from start to stop
}

// A polynomial is in Newton's form: c₀ + (t − t₀)(c₁ + (t − t₁)(c₂ + …)).
type polynomial struct{ nodes, coefficients [inverseDegree + 1]float64 }

// through returns the polynomial with values at nodes, by divided differences.
func through(nodes, values [inverseDegree + 1]float64) *polynomial {
	for order := 1; order <= inverseDegree; order++ {
		for i := inverseDegree; i >= order; i-- {
			values[i] = (values[i] - values[i-1]) / (nodes[i] - nodes[i-order])
		}
	}
	return &polynomial{nodes, values}
}

func (p *polynomial) at(t float64) (sum float64) {
	for i := inverseDegree; i >= 0; i-- {
		sum = sum*(t-p.nodes[i]) + p.coefficients[i]
	}
	return sum
}

func (p *piece) mass() float64 { return p.stop - p.start }
func (p *piece) tail() float64 { return min(p.stop, 1-p.start) }

// at is the value a share t of the way through the probability of a piece that has a curve.
func (p *piece) at(t float64) float64 { return min(max(p.curve.at(t), p.low), p.high) }

// tabulate covers the values from low to high, both included.
func (s *survey) tabulate(cdf boundedCDF, low, high float64) *inverseTable {
	t := &inverseTable{cdf: cdf}
	s.cover(t, piece{low: low, high: low, start: cdf.at(below(low)), stop: cdf.at(low)})
	s.cover(t, piece{low: low, high: high, start: cdf.at(low), stop: cdf.at(high)})
	if s.fault != nil {
		return nil
	}
	t.classify()
	t.guide = make([]int, 2*len(t.pieces))
	at := 0
	for i := range t.guide {
		for at < len(t.pieces)-1 && t.pieces[at].stop < float64(i)/float64(len(t.guide)) {
			at++
		}
		t.guide[i] = at
	}
	return t
}

// cover adds p to the table, or else the parts of it before, at and after its median. So it comes upon every atom.
func (s *survey) cover(t *inverseTable, p piece) {
	if p.mass() <= 0 || s.fault != nil {
		return
	}
	if p.low < p.high && p.mass() > cdfNoise {
		p.curve = s.interpolate(t.cdf, p)
		tooFine := len(t.pieces) >= manyPieces && p.mass() <= min(roughMass, roughShare*p.tail())
		if p.curve == nil && !tooFine {
			half := p.start + p.mass()/2
			median := search(above(p.low), p.high, func(x float64) bool { return s.within(t.cdf, p, x) >= half })
			before := min(s.within(t.cdf, p, below(median)), half)
			after := max(s.within(t.cdf, p, median), half)
			s.cover(t, piece{low: p.low, high: below(median), start: p.start, stop: before})
			s.cover(t, piece{low: median, high: median, start: before, stop: after})
			s.cover(t, piece{low: median, high: p.high, start: after, stop: p.stop})
			return
		}
	}
	t.pieces = append(t.pieces, p)
}

// within is the CDF at a point x of p, checked against p's ends.
func (s *survey) within(cdf boundedCDF, p piece, x float64) float64 {
	if x >= cdf.last {
		return p.stop
	}
	if x < p.low || (p.start <= cdfSlack && math.IsNaN(s.try(x))) { // a formula may fail at the foot of its support
		return p.start
	}
	value := s.need(x)
	s.rises(p.low, p.start, x, value)
	s.rises(x, value, p.high, p.stop)
	return min(max(value, p.start), p.stop)
}

// interpolate inverts the CDF through Chebyshev's points in p. It returns nil unless, midway
// between each two of them, the CDF at the polynomial's value is what it should be.
func (s *survey) interpolate(cdf boundedCDF, p piece) *polynomial {
	var shares, values [inverseDegree + 1]float64
	for i := range values {
		values[i] = min(p.low+(p.high-p.low)*(1-math.Cos(math.Pi*float64(i)/inverseDegree))/2, p.high)
		if math.IsNaN(values[i]) {
			return nil
		}
		shares[i] = (s.within(cdf, p, values[i]) - p.start) / p.mass()
		if i > 0 && !(shares[i] > shares[i-1]) {
			return nil
		}
	}
	curve, allowed := through(shares, values), inverseError*p.tail()+cdfNoise
	for i := range inverseDegree {
		share := (shares[i] + shares[i+1]) / 2
		x, want := curve.at(share), p.start+share*p.mass()
		if !(x > values[i] && x < values[i+1]) {
			return nil
		}
		// x is itself rounded, so either of its neighbours may be the right value.
		if want < s.within(cdf, p, below(x))-allowed || want > s.within(cdf, p, above(x))+allowed {
			return nil
		}
	}
	return curve
}

// classify finds whether the law has atoms, only atoms, or only whole numbers but for rounding.
func (t *inverseTable) classify() {
	smooth, whole := 0.0, true
	for _, p := range t.pieces {
		if p.curve != nil {
			smooth += p.mass()
		} else if p.low == p.high && p.mass() > leastAtom {
			t.atoms = t.atoms || t.cdf.atom(p.low) > 0
			whole = whole && math.Ceil(p.low)-p.low <= cdfNoise*(1+math.Abs(p.low))
		}
	}
	t.discrete = smooth <= cdfSlack && t.cdf.atom(t.cdf.reach(0.5)) > 0
	t.whole = t.discrete && whole
}

// start and stop are the CDF at the two ends of the table.
func (t *inverseTable) start() float64 { return t.pieces[0].start }
func (t *inverseTable) stop() float64  { return t.pieces[len(t.pieces)-1].stop }

// invert is the quantile at u, unless that lies in a tail beyond the table.
func (t *inverseTable) invert(u float64) (x float64, ok bool) {
	if u <= t.start() || u > t.stop() {
		return 0, false
	}
	i := t.guide[int(u*float64(len(t.guide)))]
	for t.pieces[i].stop < u {
		i++
	}
	switch p := &t.pieces[i]; {
	case p.low == p.high:
		return p.low, true
	case p.curve != nil && !t.discrete:
		return p.at((u - p.start) / p.mass()), true
	default:
		return search(p.low, p.high, func(x float64) bool { return t.cdf.at(x) >= u }), true
	}
}

// moments integrates each polynomial by the three-point Gauss–Legendre rule. A rough piece counts as uniform.
func (t *inverseTable) moments() (total moments) {
	offset := math.Sqrt(0.15)
	for _, p := range t.pieces {
		if width := p.high - p.low; p.curve == nil {
			total.add(moments{p.mass(), p.low + width/2, width * width / 12})
			continue
		}
		total.add(moments{mass: p.mass() * 5 / 18, mean: p.at(0.5 - offset)})
		total.add(moments{mass: p.mass() * 8 / 18, mean: p.at(0.5)})
		total.add(moments{mass: p.mass() * 5 / 18, mean: p.at(0.5 + offset)})
	}
	return total
}
