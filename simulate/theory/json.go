package theory

import (
	"slices"
	"strconv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
)

// figures is a Result without its methods, and so is written by its tags.
type figures Result

// MarshalJSON writes the figures, the states, any classes and the warnings. A figure that is not finite is null.
func (r Result) MarshalJSON() ([]byte, error) {
	var classes []figures
	for _, class := range r.classes {
		classes = append(classes, figures(class))
	}
	return jsonform.Join(figures(r), struct {
		Asked    map[string]float64 `json:",embed"`
		States   []float64          `json:"states"`
		Classes  []figures          `json:"classes,omitzero"`
		Warnings []datasets.Warning `json:"warnings"`
	}{r.asked, r.States(), classes, r.Warnings})
}

// MarshalJSON writes the known figures from end to end, then those of the flows, as "sources", and of the stations.
// Each goes by its name or, unless all have names of their own, by its number from 1.
func (r NetworkResult) MarshalJSON() ([]byte, error) {
	flows, stations := map[string]map[string]float64{}, map[string]map[string]float64{}
	states := map[string][]float64{}
	for i, key := range keysFor(r.flowNames, len(r.Flows)) {
		flows[key] = r.Flows[i].Metrics()
	}
	for i, key := range keysFor(r.stationNames, len(r.Stations)) {
		stations[key], states[key] = r.Stations[i].Metrics(), r.Stations[i].States()
	}
	return jsonform.Marshal(struct {
		Model       string                        `json:"model"`
		Method      string                        `json:"method"`
		Approximate bool                          `json:"approximate"`
		Metrics     map[string]float64            `json:",embed"`
		Sources     map[string]map[string]float64 `json:"sources"`
		Stations    map[string]map[string]float64 `json:"stations"`
		States      map[string][]float64          `json:"station_states"`
		Warnings    []datasets.Warning            `json:"warnings"`
	}{r.Whole.Model, r.Whole.Method, r.Whole.Approximate, r.Whole.Metrics(), flows, stations, states, r.Whole.Warnings})
}

// keysFor returns n different keys: the names if they will do, and else the numbers from 1.
func keysFor(names []string, n int) []string {
	different := slices.Compact(slices.Sorted(slices.Values(names)))
	if len(names) == n && len(different) == n && !slices.Contains(names, "") {
		return names
	}
	numbers := make([]string, n)
	for i := range numbers {
		numbers[i] = strconv.Itoa(i + 1)
	}
	return numbers
}
