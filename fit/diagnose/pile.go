package diagnose

import (
	"math"
	"regexp"
	"slices"
	"sort"
	"strconv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A pile is many values at the top of a sample, as a time-out leaves them. The zero pile is none.
type pile struct{ limit, share float64 }

// pileOf looks for one at the greatest value and, as a time-out is often overshot, from a round number just below it.
func pileOf(o outline) pile {
	if len(o.body) == 0 {
		return pile{}
	}
	greatest := o.body[len(o.body)-1]
	if greatest <= 0 {
		return pile{}
	}
	place := math.Pow10(int(math.Floor(math.Log10(greatest))) - 1)
	round, _ := strconv.ParseFloat(strconv.FormatFloat(math.Floor(greatest/place)*place, 'e', 1, 64), 64)
	for _, limit := range []float64{round, greatest} {
		if greatest-limit <= mostOvershoot*limit && o.piledFrom(limit) {
			return pile{limit, 1 - float64(sort.SearchFloat64s(o.body, limit))/float64(len(o.body))}
		}
	}
	return pile{}
}

// piledFrom reports whether the values from limit up far outnumber both the commonest of the few values below it, as
// rounding would not make them, and those in a stretch below it that is several times as wide as theirs.
func (o outline) piledFrom(limit float64) bool {
	start, width := sort.SearchFloat64s(o.body, limit), o.body[len(o.body)-1]-limit
	rival := start - sort.SearchFloat64s(o.body, limit-pileStretch*width)
	end := start
	for level := range leastLevelsUnderPile {
		if end == 0 { // a few levels are a scale or a list of sizes
			return false
		}
		first := sort.SearchFloat64s(o.body, o.body[end-1])
		if level < pileNeighbours {
			rival = max(rival, end-first)
		}
		end = first
	}
	return len(o.body)-start >= pileOverRival*rival+pileMargin
}

var sizeWords = regexp.MustCompile(`(?i)size|bytes|octets|(^|[^a-z])(len|mtu)([^a-z]|$)|(packet|pkt|frame).?length`)

// fullPackets are the sizes of a full packet, frame or payload on common links.
var fullPackets = []float64{1448, 1460, 1472, 1480, 1492, 1500, 1514, 1518, 1522, 9000, 9014, 9018, 65535}

// isSizes reports whether the values, which pile up at limit, are sizes: a full packet is no censored one.
func isSizes(origin datasets.Origin, limit float64) bool {
	if unit, known := units.Lookup(origin.Unit); known {
		return unit.Dimension == units.Size
	}
	return sizeWords.MatchString(origin.Column) || slices.Contains(fullPackets, limit)
}

func (p pile) warning(unit string) datasets.Warning {
	return datasets.Warnf(warn.Censored, "%s of the values are piled at the top, at %s, "+
		"as if measuring stopped there; taken as exact, they make the mean and the tail too small; "+
		"if that is a time-out or a limit, add datasets.Options.Censored=%q",
		units.Format(p.share, units.Share), units.In(p.limit, unit), ">="+strconv.FormatFloat(p.limit, 'f', -1, 64))
}

// ranksKnown reports whether the order of the values by size is known, ties apart. Under censoring it is only if
// all the bounds on a side are one limit, which no exact value passes.
func ranksKnown(sample *datasets.Sample) bool {
	if sample.Complete() {
		return true
	}
	least, greatest := slices.Min(sample.Values), slices.Max(sample.Values)
	for i := range sample.Values {
		switch r := sample.Range(i); {
		case r.Lower == r.Upper:
		case math.IsInf(r.Upper, 1) && r.Lower == greatest:
		case math.IsInf(r.Lower, -1) && r.Upper == least:
		default:
			return false
		}
	}
	return true
}
