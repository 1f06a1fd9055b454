package simulate

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"
)

// A packed is the histogram of a [Tally] as a replication keeps it: about a byte or two for each bucket in use.
// It is empty if the Tally was, or if the replication comes from a journal of format 1.
//
// Its first byte is its kind. Floats are of eight bytes, with the least significant first.
type packed []byte

const (
	// packedAsWhole stands alone, for a source or a station whose histogram is that of the whole scenario.
	packedAsWhole = iota
	// packedValues is followed by every value.
	packedValues
	// packedBuckets is followed by the least and the greatest value, and then by the buckets in use, in rising order.
	// Each is a varint of twice its count. If that has 1 added, a second varint says how many buckets were skipped.
	packedBuckets

	packedHead = 1 + 2*8 // the bytes before the first bucket
)

// tinyBucket stands for all below leastBucket.
const tinyBucket = leastBucket - 1

func appendFloat(h packed, x float64) packed {
	return binary.LittleEndian.AppendUint64(h, math.Float64bits(x))
}

func (h packed) floatAt(at int) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(h[at:]))
}

// pack keeps the values themselves if that is wanted and the Tally still has them.
func (t *Tally) pack(keepValues bool) packed {
	if t.count == 0 {
		return nil
	}
	if keepValues && int64(len(t.kept)) == t.count {
		h := packed{packedValues}
		for _, x := range t.kept {
			h = appendFloat(h, x)
		}
		return h
	}
	var p packer
	p.add(tinyBucket, t.tiny)
	for i, n := range t.counts {
		p.add(t.first+i, n)
	}
	return p.after(appendFloat(appendFloat(packed{packedBuckets}, t.min), t.max))
}

// A packer writes buckets that are given in rising order. One may be given several times running.
type packer struct {
	body []byte
	// The buckets count from tinyBucket. That with the count pending is yet to be written.
	next, bucket int
	pending      int64
}

func (p *packer) add(bucket int, n int64) {
	if bucket -= tinyBucket; n > 0 && bucket != p.bucket {
		p.flush()
		p.bucket = bucket
	}
	p.pending += n
}

func (p *packer) flush() {
	if p.pending == 0 {
		return
	}
	skipped := p.bucket - p.next
	if p.body = binary.AppendUvarint(p.body, uint64(2*p.pending)+uint64(oneIf(skipped > 0))); skipped > 0 {
		p.body = binary.AppendUvarint(p.body, uint64(skipped))
	}
	p.next, p.pending = p.bucket+1, 0
}

// after returns a head, followed by the buckets.
func (p *packer) after(head packed) packed {
	p.flush()
	return slices.Concat(head, p.body)
}

// thinned lumps together the buckets of a batch, but for those in which the whole run has its percentiles.
// All that is asked of a batch is its countUpTo each of those, and that stays as it was.
func (h packed) thinned(percentiles []float64) packed {
	if !h.is(packedBuckets) {
		return h
	}
	var p packer
	lump := tinyBucket
	for bucket, n := range h.buckets() {
		for len(percentiles) > 0 && max(tinyBucket, bucketOf(percentiles[0])) < bucket {
			lump, percentiles = bucket, percentiles[1:]
		}
		if len(percentiles) > 0 && bucketOf(percentiles[0]) == bucket {
			lump = bucket
		}
		p.add(lump, n)
	}
	return p.after(h[:packedHead])
}

// percentiles returns the values at some percents.
func (h packed) percentiles(percents ...float64) []float64 {
	var t Tally
	t.addPacked(h)
	values := make([]float64, len(percents))
	for i, percent := range percents {
		values[i] = t.Quantile(percent / 100)
	}
	return values
}

// buckets yields buckets with their counts. It stops at any damage, which [packed.holds] then finds.
func (h packed) buckets() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		if h.is(packedValues) {
			for at := 1; at+8 <= len(h) && h.floatAt(at) <= math.MaxFloat64; at += 8 {
				if !yield(max(tinyBucket, bucketOf(h.floatAt(at))), 1) {
					return
				}
			}
			return
		}
		at := packedHead
		varint := func() uint64 {
			x, size := binary.Uvarint(h[min(at, len(h)):])
			if at += size; size <= 0 {
				at = len(h) + 1
			}
			return x
		}
		last := bucketOf(math.MaxFloat64)
		for bucket := tinyBucket; h.is(packedBuckets) && at < len(h); bucket++ {
			code := varint()
			if code%2 == 1 {
				bucket += int(min(varint(), uint64(last)))
			}
			if at > len(h) || bucket > last || !yield(bucket, int64(code/2)) {
				return
			}
		}
	}
}

func (h packed) is(kind byte) bool { return len(h) > 0 && h[0] == kind }

// holds reports whether the histogram is sound, and of so many values.
func (h packed) holds(count int64) bool {
	left := count
	for _, n := range h.buckets() {
		if left -= n; left < 0 {
			return false
		}
	}
	return count > 0 && left == 0 && (!h.is(packedValues) || int64(len(h)) == 1+8*count)
}

// addPacked is Merge, except that it leaves the sum unknown.
func (t *Tally) addPacked(h packed) {
	switch {
	case h.is(packedValues):
		for at := 1; at < len(h); at += 8 {
			t.Add(h.floatAt(at))
		}
	case h.is(packedBuckets):
		least, most := h.floatAt(1), h.floatAt(1+8)
		if t.count > 0 {
			least, most = min(t.min, least), max(t.max, most)
		}
		t.min, t.max = least, most
		for bucket, n := range h.buckets() {
			t.count += n
			t.addOutside(bucket, n)
		}
	}
}

// countUpTo is how many values do not exceed x, if those of x's own bucket are spread evenly over it.
func (h packed) countUpTo(x float64) float64 {
	own, share := tinyBucket, 1.0
	if bucket := bucketOf(x); bucket > tinyBucket {
		own, share = bucket, (x-bucketEdge(bucket))/(bucketEdge(bucket+1)-bucketEdge(bucket))
	}
	var below, within int64
	for bucket, n := range h.buckets() {
		below += n * int64(oneIf(bucket < own))
		within += n * int64(oneIf(bucket == own))
	}
	return float64(below) + share*float64(within)
}
