package dist

// traits are what a process knows about its values beyond their law.
type traits struct {
	random bool // another stream gives other values
	whole  bool // every value is a whole number
	atoms  bool // some single value may have a probability above 0
}

func traitsOf(p Process) traits {
	switch p := p.(type) {
	case interface{ traits() traits }:
		return p.traits()
	case interface{ Random() bool }:
		return traits{random: p.Random(), atoms: true}
	}
	return traits{random: true, atoms: true}
}

// Random reports whether p's values depend on the stream. A Process from
// another package is taken to be random unless it has a method Random() bool.
func Random(p Process) bool { return traitsOf(p).random }

// Whole reports whether p is known to give whole numbers only.
func Whole(p Process) bool { return traitsOf(p).whole }

// Below is P(X < x), which differs from d.CDF(x) by the probability of x itself.
func Below(d Distribution, x float64) float64 { return d.CDF(justBefore(d, x)) }

// Between is P(low < X ≤ high), taken from whichever tail keeps its digits.
func Between(d Distribution, low, high float64) float64 {
	if low >= high {
		return 0
	}
	if below := d.CDF(low); below < 0.5 {
		return max(0, d.CDF(high)-below)
	}
	return max(0, d.Survival(low)-d.Survival(high))
}

// justBefore is a point with x, and no other probability, between it and x.
func justBefore(d Distribution, x float64) float64 {
	if traitsOf(d).atoms {
		return below(x)
	}
	return x
}
