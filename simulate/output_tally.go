package simulate

import (
	"math"
	"slices"
)

const (
	// bucketShift keeps a float's exponent and the first 7 bits of its fraction,
	// so that a bucket is at most 1/128 wider than its lower edge.
	bucketShift = 52 - 7
	octave      = 1 << (52 - bucketShift)
	// Values below leastBucket, which is 2^-64, are counted together.
	leastBucket = (1023 - 64) * octave
)

// A Tally summarises values that are not negative, such as the waits of
// customers, in memory that does not grow with their number. The zero value is empty.
type Tally struct {
	count    int64
	sum      float64
	min, max float64
	tiny     int64     // how many values fell below the least bucket
	first    int       // the bucket of counts[0]
	counts   []int64   // a histogram with logarithmic buckets
	kept     []float64 // all the values, if they are few
}

// A Bucket says how many values of a Tally lay in [Low, High).
type Bucket struct {
	Low, High float64
	Count     int64
}

// bucketOf reads a value's bucket off its own bits. It is negative for a negative value.
func bucketOf(x float64) int { return int(int64(math.Float64bits(x)) >> bucketShift) }

func bucketEdge(bucket int) float64 { return math.Float64frombits(uint64(bucket) << bucketShift) }

// Add counts one value.
func (t *Tally) Add(x float64) {
	t.keep(x)
	t.add(x)
}

// keep is given values before they are counted.
func (t *Tally) keep(values ...float64) {
	if t.count+int64(len(values)) <= mostKept {
		t.kept = append(t.kept, values...)
	}
}

func (t *Tally) add(x float64) {
	if x > t.max || t.count == 0 {
		t.max = x
	}
	if x < t.min || t.count == 0 {
		t.min = x
	}
	t.count++
	t.sum += x
	if i := bucketOf(x) - t.first; uint(i) < uint(len(t.counts)) {
		t.counts[i]++
	} else {
		t.addOutside(bucketOf(x), 1)
	}
}

// addAll is Add for a batch.
func (t *Tally) addAll(values []float64) {
	t.keep(values...)
	for values = t.addUsual(values); len(values) > 0; values = t.addUsual(values[1:]) {
		t.add(values[0])
	}
}

// addUsual adds values, with its sums in registers, up to the first that is
// beyond all so far or has no bucket. It returns the rest.
func (t *Tally) addUsual(values []float64) []float64 {
	sum, least, most, first, counts := 0.0, t.min, t.max, t.first, t.counts
	n := 0
	for ; n < len(values); n++ {
		x := values[n]
		at := bucketOf(x) - first
		if x < least || x > most || uint(at) >= uint(len(counts)) {
			break
		}
		counts[at]++
		sum += x
	}
	t.count, t.sum = t.count+int64(n), t.sum+sum
	return values[n:]
}

// addOutside counts n values in a bucket, widening the histogram by whole octaves to hold it.
func (t *Tally) addOutside(bucket int, n int64) {
	if bucket < leastBucket {
		t.tiny += n
		return
	}
	low := bucket - bucket%octave
	if len(t.counts) == 0 {
		t.first = low
	}
	if low < t.first {
		t.counts = slices.Concat(make([]int64, t.first-low), t.counts)
		t.first = low
	}
	if more := low + octave - t.first - len(t.counts); more > 0 {
		t.counts = slices.Concat(t.counts, make([]int64, more))
	}
	t.counts[bucket-t.first] += n
}

// Merge adds the values of other.
func (t *Tally) Merge(other *Tally) {
	if other.count == 0 {
		return
	}
	if t.count == 0 {
		t.min, t.max = other.min, other.max
	}
	t.keep(other.kept...)
	t.count, t.sum, t.tiny = t.count+other.count, t.sum+other.sum, t.tiny+other.tiny
	t.min, t.max = min(t.min, other.min), max(t.max, other.max)
	for i, n := range other.counts {
		if n > 0 {
			t.addOutside(other.first+i, n)
		}
	}
}

// Count is the number of values.
func (t *Tally) Count() int64 { return t.count }

// Mean is the mean of the values. Like Min, Max and Quantile, it is NaN if there are none.
func (t *Tally) Mean() float64 { return t.sum / float64(t.count) }

// Min is the least value.
func (t *Tally) Min() float64 { return t.Quantile(0) }

// Max is the greatest value.
func (t *Tally) Max() float64 { return t.Quantile(1) }

// Quantile is, to within 1%, the least value that a share p of the values do not exceed.
// It is exact for up to 100 values.
func (t *Tally) Quantile(p float64) float64 {
	rank := int64(math.Ceil(p * float64(t.count) * (1 - 0x1p-50)))
	switch {
	case t.count == 0 || !(p >= 0 && p <= 1):
		return math.NaN()
	case rank <= max(1, t.tiny):
		return t.min
	case rank >= t.count:
		return t.max
	case int64(len(t.kept)) == t.count:
		return slices.Sorted(slices.Values(t.kept))[rank-1]
	}
	rank -= t.tiny
	for i, n := range t.counts {
		if rank <= n {
			low, high := bucketEdge(t.first+i), bucketEdge(t.first+i+1)
			return min(max(low+(high-low)*(float64(rank)-0.5)/float64(n), t.min), t.max)
		}
		rank -= n
	}
	return t.max
}

// Buckets lists the parts of the histogram that hold any value, in rising order.
func (t *Tally) Buckets() []Bucket {
	var buckets []Bucket
	if t.tiny > 0 {
		buckets = append(buckets, Bucket{0, bucketEdge(leastBucket), t.tiny})
	}
	for i, n := range t.counts {
		if n > 0 {
			buckets = append(buckets, Bucket{bucketEdge(t.first + i), bucketEdge(t.first + i + 1), n})
		}
	}
	return buckets
}
