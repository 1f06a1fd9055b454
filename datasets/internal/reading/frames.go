package reading

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// The sizes of frames, in bytes.
const (
	usualMTU = 1500
	// linkSlack is by how much a frame may exceed the MTU, for the link's own headers and tags.
	linkSlack = 100
	// If the largest frame is in this range, the link has jumbo frames. Six full segments are less, and seven more.
	leastJumbo, mostJumbo = 8900, 9300
)

// Framing is the bytes of headers in a frame: those of the link, and those of IP and TCP or UDP.
type Framing struct{ Link, Inner int }

// UsualFraming is Ethernet, IPv4, and TCP with timestamps.
func UsualFraming() Framing { return Framing{Link: 14, Inner: 52} }

// LargestFrame is the most that the wire is taken to carry.
func (o Options) LargestFrame() int { return cmp.Or(o.MTU, usualMTU) + linkSlack }

// SettleOffload deals with frames that a network card joined after they arrived, or had yet to cut up.
// It cuts them if the options give an MTU, and otherwise warns of them.
func (r *Result) SettleOffload(o Options) error {
	switch {
	case o.MTU > 0 && (r.Sizes == nil || r.SizeUnit == "s"):
		return errors.New("Options.MTU cuts the frames of a trace with sizes in bytes, and this is not read as one; " +
			"name its columns with Options.Time and Options.Size")
	case o.MTU > 0:
		return r.cutFrames(o)
	case r.Framing == nil || r.Sizes == nil:
		return nil
	}
	var frames, bytes, all float64
	for _, size := range r.Sizes {
		if all += size; size > float64(o.LargestFrame()) {
			frames, bytes = frames+1, bytes+size
		}
	}
	if largest := slices.Max(r.Sizes); frames > 0 && (largest < leastJumbo || largest > mostJumbo) {
		r.Warn(warn.Offload, "%s of the bytes are in %s of up to %s, too large for an Ethernet wire. A host captures "+
			"such frames when its network card joins or cuts up segments, so packets seem fewer and larger than they "+
			"were; Options.MTU=%d cuts them to size, with their headers",
			units.Format(bytes/all, units.Share), Plural(int(frames), "frame"), units.Format(largest, units.Size),
			usualMTU)
	}
	return nil
}

// cutFrames makes each frame that is too large into full frames and a remainder, all at its time.
func (r *Result) cutFrames(o Options) error {
	framing := *cmp.Or(r.Framing, new(UsualFraming()))
	headers, room := float64(framing.Link+framing.Inner), float64(o.MTU-framing.Inner)
	parts := func(size float64) float64 {
		if size <= float64(o.LargestFrame()) {
			return 1
		}
		return math.Ceil((size - headers) / room)
	}
	cut, total := 0, 0.0
	for _, size := range r.Sizes {
		if total += parts(size); parts(size) > 1 {
			cut++
		}
	}
	if total > float64(o.RowLimit()) {
		return fmt.Errorf("Options.MTU: cutting the frames gives %s packets, and the limit is %s; "+
			"raise it with Options.MaxRows", units.Count(total), units.Count(o.RowLimit()))
	}
	whole, stamped := *r, len(r.Gaps) < len(r.Times)
	r.Times, r.Gaps, r.Sizes, r.Periods, r.SizeUnit = nil, nil, nil, nil, "B"
	var groups []int32
	for i, size := range whole.Sizes {
		_, opens := slices.BinarySearch(whole.Periods, i)
		if opens {
			r.Periods = append(r.Periods, len(r.Times))
		}
		if !stamped || (i > 0 && !opens) {
			r.Gaps, whole.Gaps = Push(r.Gaps, whole.Gaps[0]), whole.Gaps[1:]
		}
		for left := parts(size); left > 0; left-- {
			frame := size
			if left > 1 {
				frame, size, r.Gaps = headers+room, size-room, Push(r.Gaps, 0)
			}
			r.Times, r.Sizes = Push(r.Times, whole.Times[i]), Push(r.Sizes, frame)
			if r.Groups != nil {
				groups = Push(groups, r.Groups.Of[i])
			}
		}
	}
	if r.Groups != nil {
		r.Groups.Of = groups
	}
	r.Note("%s cut into %s with %v bytes of headers each",
		Plural(cut, "large frame"), units.Count(len(r.Sizes)-len(whole.Sizes)+cut), headers)
	return nil
}
