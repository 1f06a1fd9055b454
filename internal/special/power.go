package special

import "math"

// PowerSum is Σ k^−s over the whole numbers k from first ≥ 1 to last, which
// may be +Inf. Small k are added one by one, and the rest, from a to b, by the
// Euler-Maclaurin formula (DLMF 2.10) for f(x) = x^−s:
//
//	Σ f(k) = ∫ f + (f(a) + f(b))/2 + Σ B(2j)/(2j)! · (f^(2j−1)(b) − f^(2j−1)(a))
func PowerSum(s, first, last float64) float64 {
	if math.IsInf(last, 1) && s <= 1 {
		return last
	}
	sum, k := 0.0, first
	for ; k <= last && k < 16+2*s; k++ {
		term := math.Pow(k, -s)
		if sum += term; term == 0 {
			return sum
		}
	}
	if k > last {
		return sum
	}
	integral := math.Pow(k, 1-s) * PowerIntegral(s, math.Log1p((last-k)/k))
	sum += integral + math.Pow(k, -s)/2 + endCorrection(s, k)
	if !math.IsInf(last, 1) {
		sum += math.Pow(last, -s)/2 - endCorrection(s, last)
	}
	return sum
}

// PowerIntegral is the integral of t^−s from 1 to e^logX.
func PowerIntegral(s, logX float64) float64 {
	if s == 1 {
		return logX
	}
	return math.Expm1((1-s)*logX) / (1 - s)
}

// endCorrection is −Σ B(2j)/(2j)! · f^(2j−1)(x) for f(x) = x^−s.
func endCorrection(s, x float64) float64 {
	bernoulliOverFactorial := [...]float64{
		1.0 / 12, -1.0 / 720, 1.0 / 30240, -1.0 / 1209600, 1.0 / 47900160, -691.0 / 1307674368000,
	}
	sum, derivative := 0.0, s*math.Pow(x, -s-1)
	for j, coefficient := range bernoulliOverFactorial {
		sum += coefficient * derivative
		order := s + float64(2*j)
		derivative *= (order + 1) * (order + 2) / (x * x)
	}
	return sum
}
