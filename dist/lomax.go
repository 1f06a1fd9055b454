package dist

// Lomax has P(X > x) = (1 + x/scale)^−shape on x ≥ 0.
func Lomax(shape, scale float64) (Distribution, error) {
	return newContinuous(newExcess(0, 1/shape, scale/shape), "lomax",
		positive("shape", shape), positive("scale", scale))
}

func lomaxFamily() Family {
	return Family{
		Name:    "lomax",
		Summary: "A power law from 0 up: P(X > x) = (1 + x/scale)^−shape",
		Example: "lomax(shape=2.5, scale=1)",
		Params:  numbers("shape", "scale"),
		Build:   func(a Args) (Process, error) { return Lomax(a.Number("shape"), a.Number("scale")) },
	}
}
