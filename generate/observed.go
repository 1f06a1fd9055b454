package generate

import "math"

// An Observation says how much of the real traffic a model has seen.
type Observation struct {
	// Arrivals and Duration, in seconds, are about those of the data that it was fitted to.
	Arrivals, Duration float64
	// Variation is that of the model's [Origin].
	Variation float64
}

// Observed returns what the model's Traffic was fitted to, or replays. It reports false
// for a model that holds no Traffic, or whose Origin names no data.
func (m Model) Observed() (Observation, bool) {
	if m.Traffic == nil || len(m.Origin.Data) == 0 || !finiteAboveZero(m.Traffic.Rate()) {
		return Observation{}, false
	}
	rows, rate := 0.0, m.Traffic.Rate()
	for _, data := range m.Origin.Data {
		rows += float64(data.Rows)
	}
	// A row may stand for many arrivals, and the model then has them all in its period.
	arrivals := max(rows, math.Round(TimeScalesOf(m.Traffic).Period*rate))
	return Observation{Arrivals: arrivals, Duration: arrivals / rate, Variation: m.Origin.Variation}, arrivals > 0
}
