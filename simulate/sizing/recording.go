package sizing

import (
	"context"
	"errors"
	"slices"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/parallel"
)

// A recording is one run of traffic, kept so that it can be sent over many links. It is [generate.Traffic].
// Seven digits are plenty for a gap or a size, and take half the memory.
type recording struct {
	gaps, sizes []float32 // of each bundle
	duration    float64
	bytes       float64
}

// record draws the bundles that are complete within a duration.
func record(ctx context.Context, source generate.Source, duration float64, expected, bundle int) (*recording, error) {
	const batch = 1024
	var gaps, sizes [batch]float64
	room := min(mostHeld, expected+expected/16)
	r := &recording{gaps: make([]float32, 0, room), sizes: make([]float32, 0, room), duration: duration}
	var now, gap, size float64
	for held, n := 0, batch; n == batch && len(r.gaps) < mostHeld && ctx.Err() == nil; {
		n = source.Fill(gaps[:], sizes[:])
		for i := range n {
			if now += gaps[i]; now > duration*(1+1e-9) {
				return r, nil
			}
			gap, size = gap+gaps[i], size+sizes[i]
			if held++; held == bundle {
				r.gaps, r.sizes, r.bytes = append(r.gaps, float32(gap)), append(r.sizes, float32(size)), r.bytes+size
				held, gap, size = 0, 0, 0
			}
		}
	}
	return r, ctx.Err()
}

func (r *recording) Rate() float64                       { return float64(len(r.gaps)) / r.duration }
func (r *recording) MeanSize() float64                   { return r.bytes / float64(len(r.gaps)) }
func (r *recording) Source(*dist.Stream) generate.Source { return &playback{r.gaps, r.sizes} }

// A playback holds what is still to come.
type playback struct{ gaps, sizes []float32 }

func (p *playback) Fill(gaps, sizes []float64) int {
	n := min(len(gaps), len(p.gaps))
	for i := range n {
		gaps[i], sizes[i] = float64(p.gaps[i]), float64(p.sizes[i])
	}
	p.gaps, p.sizes = p.gaps[n:], p.sizes[n:]
	return n
}

// A sample is runs of some traffic, whose figures are pooled.
type sample struct {
	runs []*recording
	mean float64 // the traffic's bit rate in the long run
	jobs int
}

var errNoPackets = errors.New("the runs of the traffic held no packet, as its gaps are mostly far longer than " +
	"their mean; give gaps with a lighter tail")

// draw records the layout's runs of t.
func (l layout) draw(ctx context.Context, t generate.Traffic, seed uint64, jobs int) (sample, error) {
	s := sample{runs: make([]*recording, l.runs), mean: bitRate(t), jobs: jobs}
	expected := int(l.duration * t.Rate() / float64(l.bundle))
	err := parallel.Each(ctx, jobs, l.runs, func(i int) (err error) {
		var source generate.Source
		if stream := dist.NewStream(seed, i, "sizing"); l.whole {
			source = t.Source(stream)
		} else {
			source = generate.SourceAt(t, stream, float64(i)/float64(l.runs))
		}
		s.runs[i], err = record(ctx, source, l.duration, expected, l.bundle)
		return err
	})
	if err != nil {
		return sample{}, err
	}
	if s.runs = slices.DeleteFunc(s.runs, func(r *recording) bool { return !(r.bytes > 0) }); len(s.runs) == 0 {
		return sample{}, errNoPackets
	}
	return s, nil
}

// totals are the bundles and the bytes in all the runs.
func (s sample) totals() (bundles, bytes float64) {
	for _, r := range s.runs {
		bundles, bytes = bundles+float64(len(r.gaps)), bytes+r.bytes
	}
	return bundles, bytes
}
