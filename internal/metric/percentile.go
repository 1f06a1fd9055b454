package metric

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/internal/units"
)

// The times that have percentiles. The last two are a link's names for the first two, in milliseconds.
const (
	OfWait     = "wait"
	OfSojourn  = "sojourn"
	OfQueueing = "queueing"
	OfDelay    = "delay"
)

// A Percentile is a metric such as wait_p95 or delay_p99.9_ms.
type Percentile struct {
	Of      string
	Percent float64
}

var percentileName = regexp.MustCompile(`^(wait|sojourn|queueing|delay)_p([0-9.]+)`)

// ParsePercentile reads a name as [Percentile.Name] writes it, with a percent above 0 and below 100.
func ParsePercentile(name string) (Percentile, bool) {
	parts := percentileName.FindStringSubmatch(name)
	if parts == nil {
		return Percentile{}, false
	}
	percent, err := strconv.ParseFloat(parts[2], 64)
	p := Percentile{parts[1], percent}
	return p, err == nil && percent > 0 && percent < 100 && p.Name() == name
}

// maxPercentiles is the most that a list may ask for.
const maxPercentiles = 100

// ParsePercents reads a list such as "95,99.9", and sorts it.
func ParsePercents(list string) (percents []float64, err error) {
	for text := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ',' }) {
		text = strings.TrimSpace(text)
		percent, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
		if err != nil || !(percent > 0 && percent < 100) {
			return nil, fmt.Errorf("%q is not a percentile, which is above 0 and below 100, as in 95,99.9", text)
		}
		percents = append(percents, percent)
	}
	slices.Sort(percents)
	if percents = slices.Compact(percents); len(percents) > maxPercentiles {
		return nil, fmt.Errorf("there are %d percentiles, and the limit is %d", len(percents), maxPercentiles)
	}
	return percents, nil
}

// Name is the metric's name.
func (p Percentile) Name() string {
	if p.onLink() {
		return p.Of + "_p" + p.Number() + "_ms"
	}
	return p.Of + "_p" + p.Number()
}

// Number writes the percent with all its digits: "99.9".
func (p Percentile) Number() string { return strconv.FormatFloat(p.Percent, 'f', -1, 64) }

// OfWaiting reports whether it is of the wait, under either name.
func (p Percentile) OfWaiting() bool { return p.Of == OfWait || p.Of == OfQueueing }

func (p Percentile) onLink() bool { return p.Of == OfQueueing || p.Of == OfDelay }

func (p Percentile) info() Info {
	info := Info{p.Name(), ordinal(p.Number()) + "-percentile " + p.Of, units.Time, 1, ""}
	if p.Percent == 50 {
		info.Label = "median " + p.Of
	}
	if p.onLink() {
		info.Factor = 1e-3
	}
	return info
}

// ordinal turns "92" into "92nd", and "12" into "12th".
func ordinal(number string) string {
	for digit, ending := range map[string]string{"1": "st", "2": "nd", "3": "rd"} {
		if rest, ok := strings.CutSuffix(number, digit); ok && !strings.HasSuffix(rest, "1") {
			return number + ending
		}
	}
	return number + "th"
}

// OnLink returns what a lone link calls a metric, and the factor to its unit there. It is false if a link omits it.
func OnLink(name string) (linkName string, factor float64, ok bool) {
	const ms = 1e3
	if p, ok := ParsePercentile(name); ok && !p.onLink() {
		p.Of = map[string]string{OfWait: OfQueueing, OfSojourn: OfDelay}[p.Of]
		return p.Name(), ms, true
	}
	switch name {
	case SojournMean:
		return DelayMeanMs, ms, true
	case SojournMax:
		return DelayMaxMs, ms, true
	case WaitMean:
		return QueueingMeanMs, ms, true
	case TransmissionMean:
		return TransmissionMeanMs, ms, true
	case LossPercent, ServiceLevelPercent, ThroughputMbps, Utilization, Arrived, Lost:
		return name, 1, true
	}
	return "", 0, false
}
