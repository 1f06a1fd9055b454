package sizing

import (
	"math"
	"slices"

	"github.com/fitq/fitq/generate"
)

// A layout says what to draw of the traffic. Its runs are of one duration, so that each moment counts alike.
type layout struct {
	runs     int
	duration float64
	// bundle is how many packets in a row are sent as one. It is above 1 only where a queue of very many packets
	// is at stake, which cannot tell the difference, and lets runs be long without filling the memory.
	bundle int
	// whole says that each run is whole periods from the traffic's own start. If not, they are spread over its period.
	whole bool
}

// layOut makes the runs long enough for a queue to build up, and many enough to show the rarest goal.
// Its lengths are in packets.
func (z *sizer) layOut() layout {
	rate, scales, users := z.traffic.Rate(), generate.TimeScalesOf(z.traffic), float64(z.Users)
	shortest, longest := z.queuesAtStake()
	largestBundle := max(1, math.Floor(shortest/bundlesInQueue))
	affordable := min(mostHeld*largestBundle, mostDrawn)

	length := max(shortestRun, queuesInRun*longest, memoriesInRun*scales.Memory*rate, min(users, 1e4)*packetsInStart)
	length = min(length, affordable/fewestRuns)
	total := max(usualPackets, ampleRuns*length, cyclesWanted*scales.Cycle*rate/users)
	if allowance := rarest(z.goals).allowance(); allowance > 0 {
		total = max(total, eventsWanted/allowance)
	}
	most, whole, period := float64(mostRuns), false, scales.Period*rate
	switch {
	case period == 0:
	case period*fewestRuns <= min(affordable, max(total, mostHeld)):
		length, whole = period*max(1, math.Floor(min(length+period, affordable/fewestRuns)/period)), true
	case !scales.Staggered:
		total, most = max(total, period), mostSpreadRuns
	}
	total = min(total, affordable)
	runs := min(most, max(fewestRuns, math.Floor(total/length)))
	if !whole {
		length = total / runs
	} else if _, ends := generate.Length(z.traffic); ends {
		length = period
	}
	if !generate.Random(z.traffic) && (whole || period == 0) {
		runs = 1
	}
	bundle := min(largestBundle, math.Ceil(runs*length/usualPackets))
	return layout{runs: int(runs), duration: length / rate, bundle: int(bundle), whole: whole}
}

// queuesAtStake is the fewest and the most packets in a queue that decides a goal: those that come within its
// delay, or that fill the buffer. The fewest is 0 where the buffer is still to be found.
func (z *sizer) queuesAtStake() (shortest, longest float64) {
	var queues []float64
	for _, g := range ofKind(z.goals, delay) {
		queues = append(queues, g.base()*z.traffic.Rate())
	}
	if z.Buffer != nil {
		queues = append(queues, *z.Buffer/z.traffic.MeanSize())
	}
	if z.seeksBuffer() || queues == nil {
		queues = append(queues, 0)
	}
	return slices.Min(queues), slices.Max(queues)
}
