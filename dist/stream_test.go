package dist

import (
	"math"
	"slices"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

func TestXoshiroMatchesItsReferenceImplementation(t *testing.T) {
	s := Stream{state: xoshiro{1, 2, 3, 4}}
	for i, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205} {
		if got := s.Uint64(); got != want {
			t.Errorf("output %d is %d, want %d", i, got, want)
		}
	}
}

// Stored results rely on seeds keeping their meaning. The value is from Python's hashlib.
func TestSeedingIsFrozen(t *testing.T) {
	if got := NewStream(1, 2, "gaps").Uint64(); got != 10462724209197149966 {
		t.Errorf("the first output is %d", got)
	}
}

func TestStreamsAreUncorrelated(t *testing.T) {
	const n = 20_000
	base := NewStream(1, 0, "a")
	var series [][]float64
	for _, s := range []*Stream{base, NewStream(2, 0, "a"), NewStream(1, 1, "a"), NewStream(1, 0, "b"),
		base.Child("a"), base.Child("b")} {
		values := make([]float64, n)
		s.Fill(values)
		for _, other := range series {
			sum := 0.0
			for i, u := range values {
				sum += 12 * (u - 0.5) * (other[i] - 0.5)
			}
			testkit.Within(t, "correlation", sum/n, 0, 4.5/math.Sqrt(n))
		}
		series = append(series, values)
	}
	if base.Child("a").Uint64() != NewStream(1, 0, "a").Child("a").Uint64() {
		t.Error("a child depends on what its parent has drawn")
	}
}

func TestUniformsAvoidBothEnds(t *testing.T) {
	if unit(0) <= 0 || unit(math.MaxUint64) >= 1 {
		t.Errorf("uniforms run from %v to %v", unit(0), unit(math.MaxUint64))
	}
}

func TestLCG(t *testing.T) {
	got := make([]float64, 17)
	Inverse(must(Uniform(0, 16)), testkit.Must(NewLCG(5, 3, 16, 7))).Fill(got)
	if want := []float64{6, 1, 8, 11, 10, 5, 12, 15, 14, 9, 0, 3, 2, 13, 4, 7, 6}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}

	// Park and Miller (1988) give the 10,000th value of their minimal standard.
	got = make([]float64, 10_000)
	testkit.Must(NewLCG(16807, 0, 1<<31-1, 1)).Fill(got)
	testkit.Near(t, "Z(10000)", got[9999]*(1<<31-1), 1043618065, 1e-15)

	_, err := NewLCG(5, 3, 16, 16)
	testkit.Refuses(t, err, "seed", "16")
}
