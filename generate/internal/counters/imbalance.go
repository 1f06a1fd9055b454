package counters

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
)

// The imbalance of a window whose halves have a and b bytes is (a − b)/(a + b).

// A Level has the imbalances that were measured in windows of Interval/2^Depth.
type Level struct {
	Depth int `json:"depth"`
	// Peak is the most bytes that half a window had, which the speed of the wire may well have bounded.
	Peak float64 `json:"peak"`
	// Classes go by the bytes in a window, since a busy one is as a rule more even than a quiet one.
	Classes []Class `json:"classes"`
}

// A Class is the windows with more bytes than those of the class before, and at most Bytes.
type Class struct {
	Bytes float64 `json:"bytes"`
	// Percent has evenly spaced quantiles of the size of their imbalance.
	Percent []int `json:"percent"`
}

func (l Level) sound() bool {
	sound := func(c Class) bool {
		return c.Bytes > 0 && len(c.Percent) == imbalanceQuantiles &&
			all(c.Percent, func(p int) bool { return p >= 0 && p <= 100 })
	}
	byBytes := func(a, b Class) int { return cmp.Compare(a.Bytes, b.Bytes) }
	return l.Peak > 0 && len(l.Classes) > 0 && all(l.Classes, sound) && slices.IsSortedFunc(l.Classes, byBytes)
}

// draw returns the imbalance of a window with so many bytes, within what the peak allows. One with k times the
// bytes of any that was measured is taken for k independent ones, whose imbalance is less by √k.
func (l Level) draw(bytes float64, s *dist.Stream) float64 {
	at := 0
	for at < len(l.Classes)-1 && l.Classes[at].Bytes < bytes {
		at++
	}
	class, choice := l.Classes[at], s.IntN(2*imbalanceQuantiles)
	k := max(1, bytes/class.Bytes)
	imbalance := min(float64(class.Percent[choice/2])/100, max(0, 2*k*l.Peak/bytes-1)) / math.Sqrt(k)
	return imbalance * float64(2*(choice%2)-1)
}

// A window is the bytes in a stretch of time, and the size of its imbalance.
type window struct{ bytes, imbalance float64 }

// windowsOf slides a window of that length over bytes that came at rising times, up to end.
// It passes over those that are empty, so its work does not depend on how many there are.
func windowsOf(times, bytes []float64, end, length float64) (windows []window) {
	for phase := range overlap {
		offset := length * float64(phase) / overlap
		for i, _ := slices.BinarySearch(times, offset); i < len(times); {
			number := math.Floor((times[i] - offset) / length)
			var halves [2]float64
			for ; i < len(times) && math.Floor((times[i]-offset)/length) == number; i++ {
				halves[int(2*((times[i]-offset)/length-number))] += bytes[i]
			}
			if both := halves[0] + halves[1]; both > 0 && offset+(number+1)*length <= end {
				windows = append(windows, window{both, math.Abs(halves[0]-halves[1]) / both})
			}
		}
	}
	return windows
}

// classesOf parts windows by their bytes. From the busiest down, each class takes the windows with over half the
// bytes of its first, or as many more as it needs. The last takes all the rest.
func classesOf(windows []window) (classes []Class) {
	slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(b.bytes, a.bytes) })
	for len(windows) >= leastInClass {
		n := leastInClass
		for n < len(windows) && windows[n].bytes > windows[0].bytes/2 {
			n++
		}
		if len(classes) == mostClasses-1 || len(windows)-n < leastInClass {
			n = len(windows)
		}
		classes, windows = append(classes, classOf(windows[:n])), windows[n:]
	}
	slices.Reverse(classes)
	return classes
}

// classOf takes windows with the busiest first, and weights each by its bytes.
func classOf(windows []window) Class {
	class, total, below := Class{Bytes: math.Ceil(windows[0].bytes)}, 0.0, 0.0
	for _, w := range windows {
		total += w.bytes
	}
	slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(a.imbalance, b.imbalance) })
	for _, w := range windows {
		for below += w.bytes; (float64(len(class.Percent))+0.5)/imbalanceQuantiles < below/total; {
			class.Percent = append(class.Percent, int(math.Round(100*w.imbalance)))
		}
	}
	return class
}

// measure adds the levels from one depth to another at which there is enough to go by.
func (t *Tables) measure(times, bytes []float64, end float64, from, to int) {
	for depth := from; depth <= to; depth++ {
		length := math.Ldexp(t.Interval, -depth)
		windows, peak := windowsOf(times, bytes, end, length), 0.0
		if leastWindows*length > end || len(windows) < leastInClass {
			continue
		}
		for _, w := range windows {
			peak = max(peak, w.bytes*(1+w.imbalance)/2)
		}
		t.Levels = append(t.Levels, Level{depth, math.Ceil(peak), classesOf(windows)})
	}
}

// roughnessOf is the variance of the imbalance between the rates of each two neighbours. It is found from their
// median, weighted by bytes, as for a normal law: one outage or change of level says nothing of the bursts elsewhere.
func roughnessOf(pieces []piece) float64 {
	const normalMedian = 0.6745 // of the absolute value, in standard deviations
	var imbalances, weights []float64
	for i := 1; i < len(pieces); i++ {
		a, b := pieces[i-1].bytes/pieces[i-1].length, pieces[i].bytes/pieces[i].length
		if a+b > 0 && a+b < math.Inf(1) {
			imbalances, weights = append(imbalances, math.Abs(a-b)/(a+b)), append(weights, a+b)
		}
	}
	if imbalances == nil {
		return 0
	}
	stat.SortWeighted(imbalances, weights)
	sd := stat.Quantile(0.5, stat.Empirical, imbalances, weights) / normalMedian
	return min(sd*sd, 1)
}

// assumedVariance is that of the imbalance of a window, at a depth where none was measured. It has two parts:
//
//   - The counters' own roughness, carried down as in self-similar traffic. There the variance of the rate in a
//     window of length T goes as T^(2H−2), so it grows by 2^(2−2H) with each halving.
//   - Packets come in bursts, such as a frame of video or a window of TCP. If n independent bursts fall in a window,
//     its imbalance has the variance 1/n.
//
// So a link that many share comes out smooth, and one user's does not.
func (m *Model) assumedVariance(depth int, bytes float64) float64 {
	carried := m.tables.Roughness * math.Pow(growth, float64(max(0, depth+1)))
	return min(carried+burstBytes/bytes, mostVariance)
}

// symmetricBeta draws 2X − 1 for X of the law Beta(a, a), which has the variance 1/(2a + 1), below 1/2 here. The
// method is Ulrich's, in "Computer generation of distributions on the m-sphere" (1984).
func symmetricBeta(variance float64, s *dist.Stream) float64 {
	radius := math.Sqrt(-math.Expm1(-s.Exponential() * 2 * variance / (1 - 2*variance)))
	return radius * math.Cos(2*math.Pi*s.Float64())
}

// binomial draws how many of n packets fall in the first half, if each does with the chance p.
func binomial(n, p float64, s *dist.Stream) (k float64) {
	if n > fewPackets {
		return min(max(math.Round(n*p+math.Sqrt(n*p*(1-p))*s.Normal()), 0), n)
	}
	for range int(n) {
		if s.Float64() < p {
			k++
		}
	}
	return k
}
