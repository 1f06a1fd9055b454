package export

func arena() Target {
	language := dialect{
		number: number,
		round:  "ANINT(%s)",
		families: templates{
			"exponential": "EXPO({unit})",
			"gamma":       "GAMM({unit}, {shape})",
			"weibull":     "WEIB({unit}, {shape})",
			"lognormal":   "LOGN({excess}, {sd})", // of the values, not of their logarithms
			"uniform":     "UNIF({loc}, {max})",
			"triangular":  "TRIA({loc}, {mode}, {max})",
			"beta":        "BETA({alpha}, {beta})",
			"normal":      "NORM({loc}, {unit})",
			"poisson":     "POIS({mean})",
			"constant":    "{loc}",
		},
		linear: func(t table) string { return "CONT(" + arenaPairs(rising(t.p), parted(t.x)) + ")" },
		points: func(values, shares []float64) string {
			return "DISC(" + arenaPairs(rising(append([]float64{0}, cumulative(shares)...))[1:], values) + ")"
		},
	}
	return Target{
		Name: "arena", Title: "Arena", knots: fieldKnots, write: language.write,
		Usage: "an expression; set the module's time unit to the model's",
	}
}

// arenaPairs lists each cumulative share before its value. Arena needs both to rise strictly.
func arenaPairs(shares, values []float64) string {
	pairs := make([]float64, 0, 2*len(values))
	for i, x := range values {
		pairs = append(pairs, shares[i], x)
	}
	return numbers(pairs)
}
