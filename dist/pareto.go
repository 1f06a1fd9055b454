package dist

// Pareto has P(X > x) = (least/x)^shape on x ≥ least.
func Pareto(shape, least float64) (Distribution, error) {
	return newContinuous(newExcess(least, 1/shape, least/shape), "pareto",
		positive("shape", shape), positive("min", least))
}

func paretoFamily() Family {
	return Family{
		Name:    "pareto",
		Summary: "A power law from min up: P(X > x) = (min/x)^shape",
		Example: "pareto(shape=2.5, min=1)",
		Params:  numbers("shape", "min"),
		Build:   func(a Args) (Process, error) { return Pareto(a.Number("shape"), a.Number("min")) },
	}
}
