package cascade

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

// plainBacklog is the most bytes that a link ever holds.
func plainBacklog(gaps, sizes []float64, rate float64) (greatest float64) {
	backlog := 0.0
	for i, gap := range gaps {
		backlog = max(0, backlog-rate*gap) + sizes[i]
		greatest = max(greatest, backlog)
	}
	return greatest
}

// The bucket holds 200 B and drains at 400 B/s. Of four packets of 100 B that come together two pass
// at once, and the others when it has emptied, half a second later. The fifth is on time.
func TestShapingWorkedByHand(t *testing.T) {
	arrivals := []pace{{1, 100}, {0, 100}, {0, 100}, {0, 100}, {4, 100}}
	s := newShaper([]Peak{{Rate: 4, Backlog: 2}}, pace{1, 100})
	s.shape(arrivals[:3])
	s.shape(arrivals[3:])
	for i, want := range []float64{1, 0, 0.5, 0, 3.5} {
		testkit.Within(t, "gap", arrivals[i].gap, want, 1e-12)
	}
}

func TestNoBurstIsDenserThanTheTraces(t *testing.T) {
	gaps, sizes := downloads(20_000)
	madeGaps, madeSizes := draw(fitted(), 0, 10*len(gaps))
	meanRate := floats.Sum(sizes) / floats.Sum(gaps)
	for rate := 4 * meanRate; rate < 1e4*meanRate; rate *= 2 {
		got, want := plainBacklog(madeGaps, madeSizes, rate), plainBacklog(gaps, sizes, rate)
		if got > want/distinctPeak*1.001 {
			t.Errorf("at %.0f times the mean rate, the backlog reaches %v B, and the trace's %v",
				rate/meanRate, got, want)
		}
	}
}

// rushHour has 3,000 arrivals in the first 300 s, and 1,000 in the next 700 s.
func rushHour(t *testing.T) *Model {
	gaps, s := make([]float64, 4000), dist.NewStream(1, 0, "rush")
	for i := range gaps {
		gaps[i] = s.Exponential()
	}
	floats.Scale(300/floats.Sum(gaps[:3000]), gaps[:3000])
	floats.Scale(700/floats.Sum(gaps[3000:]), gaps[3000:])
	return testkit.Must(Fit(t.Context(), gaps, nil, 1, 0))
}

func arrivalsWithin(source *Source, seconds float64) (count float64) {
	for gap := make([]float64, 1); ; count++ {
		source.Fill(gap, nil)
		if seconds -= gap[0]; seconds < 0 {
			return count
		}
	}
}

func TestASeriesKeepsTheClockFromAnyStart(t *testing.T) {
	m, s := rushHour(t), dist.NewStream(1, 0, "test")
	testkit.Near(t, "period", m.Period(), 1000, 1e-9)
	for range 5 {
		testkit.Near(t, "in the first 200 s", arrivalsWithin(m.Source(s), 200), 2000, 0.06)
		testkit.Near(t, "from 200 to 650 s", arrivalsWithin(m.SourceAt(s, 0.2), 450), 1000+500, 0.08)
		testkit.Near(t, "from 930 s round to 100 s", arrivalsWithin(m.SourceAt(s, 0.93), 170), 100+1000, 0.1)
	}
	// From a uniformly random instant, even a window shorter than most gaps has the mean rate.
	const starts, window = 10_000, 0.25
	total := 0.0
	for i := range starts {
		total += arrivalsWithin(m.SourceAt(s, (float64(i)+0.5)/starts), window)
	}
	testkit.Near(t, "arrivals a second", total/starts/window, 4, 0.04)
}

func TestLocate(t *testing.T) {
	lengths := []float64{0, 1, 0, 3}
	for share, want := range map[float64][]float64{0: {1, 0}, 0.125: {1, 0.5}, 0.25: {3, 0}, 1: {3, 1}} {
		index, within := locate(lengths, share, func(x float64) float64 { return x })
		if got := []float64{float64(index), within}; !slices.Equal(got, want) {
			t.Errorf("the share %v is at %v, want %v", share, got, want)
		}
	}
}
