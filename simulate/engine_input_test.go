package simulate

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

// A liar is a user's own model. It claims to draw nothing below 0, and draws 1 but for one odd value.
type liar struct {
	odd    float64
	before int // how many draws come before the odd one
}

func (liar) Mean() float64                       { return 1 }
func (liar) Support() (low, high float64)        { return 0, math.Inf(1) }
func (liar) Spec() dist.Spec                     { return dist.Spec{} }
func (l liar) Sampler(*dist.Stream) dist.Sampler { return &l }

func (l *liar) Fill(out []float64) {
	for i := range out {
		if out[i] = 1; l.before == 0 {
			out[i] = l.odd
		}
		l.before--
	}
}

func TestImpossibleDrawsAreRefused(t *testing.T) {
	for _, c := range []struct{ station, path, noun string }{
		{"servers: 1", "sources.a.arrivals", "gap"},
		{"servers: 1", "sources.a.sizes", "size"},
		{"capacity: 80", "sources.a.sizes", "size"},
		{"service: 1", "sources.a.sizes", "size"},
		{"service: 1", "stations.s.service", "service time"},
		{"service: {a: 1}", "stations.s.service.a", "service time"},
		{"service_by_time: {0: 1, 0.5: 1}", "stations.s.service_by_time.0.5", "service time"},
		{"service_by_queue: {0: 1}", "stations.s.service_by_queue.0", "service time"},
		{"patience: 1", "stations.s.patience", "patience"},
	} {
		t.Run(c.station+" "+c.path, func(t *testing.T) {
			onBothPaths(t, func(t *testing.T, discipline string) {
				// The odd value is in the first batch or a later one. Rounding to bytes must not hide -0.25.
				for _, model := range []liar{{-3, 0}, {-0.25, 700}, {math.NaN(), 1}, {math.NaN(), 1023}} {
					s := oneStation(t, c.station+", "+discipline, "customers: 2000, replications: 1",
						"{name: a, arrivals: 2, sizes: 1, to: s}")
					for path, in := range s.Inputs() {
						if path == c.path {
							*in = Input{Model: generate.Model{Process: model}}
						}
					}
					_, err := s.Simulate(t.Context(), 1, nil)
					testkit.Refuses(t, err, "drew a "+c.noun+" of", "0 or more")
					if at, ok := errors.AsType[*PathError](err); !ok || at.Path != c.path {
						t.Errorf("%v does not blame %s", err, c.path)
					}
				}
			})
		})
	}
}

func TestImpossibleTrafficIsRefused(t *testing.T) {
	honest, lying := liar{1, 0}, liar{-2, 5}
	for words, traffic := range map[string]generate.Traffic{
		"traffic: the model drew a gap of -2":  testkit.Must(generate.Independent(lying, honest)),
		"traffic: the model drew a size of -2": testkit.Must(generate.Independent(honest, lying)),
	} {
		_, err := Link{Capacity: 80, Packets: 100}.Carry(t.Context(), traffic, dist.NewStream(1, 0, "link"))
		testkit.Refuses(t, err, words)
		onBothPaths(t, func(t *testing.T, station string) {
			s := oneStation(t, station+", capacity: 80", "customers: 100", "{name: a, arrivals: 1, to: s}")
			s.Sources[0].Arrivals, s.Sources[0].Traffic = nil, &Input{Model: generate.Model{Traffic: traffic}}
			_, err := s.Simulate(t.Context(), 1, nil)
			testkit.Refuses(t, err, "sources.a."+words)
		})
	}
}

func TestEveryPlaceInABatchIsChecked(t *testing.T) {
	allowed := slices.Repeat([]float64{0, 1, math.Inf(1), math.MaxFloat64, math.SmallestNonzeroFloat64}, 7)
	for at := range allowed {
		values := slices.Clone(allowed)
		values[at] = math.Copysign(0, -1)
		if err := (origin{}).check(values); err != nil {
			t.Errorf("with -0 at %d: %v", at, err)
		}
		for _, odd := range []float64{-math.SmallestNonzeroFloat64, math.Inf(-1), math.NaN()} {
			values[at] = odd
			testkit.Refuses(t, origin{}.check(values), fmt.Sprint(odd))
		}
	}
}
