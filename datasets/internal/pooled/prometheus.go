package pooled

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/internal/warn"
)

var (
	typeLine   = regexp.MustCompile(`^# TYPE \S+ (counter|gauge|histogram|summary|untyped|unknown)$`)
	bucketLine = regexp.MustCompile(`^[\w:]+_bucket ?\{.*le ?=`)
	metricName = regexp.MustCompile(`^[\w:.]+`)
	labelPair  = regexp.MustCompile(`^\s*([\w.]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^,}"']*))\s*,?`)
)

// DetectPrometheus looks for a TYPE comment or a bucket.
func DetectPrometheus(s *source.Source, _ reading.Options) bool {
	return headHas(s, func(line string) bool {
		return (strings.HasPrefix(line, "# TYPE") && typeLine.MatchString(line)) ||
			(strings.Contains(line, "_bucket") && bucketLine.MatchString(line))
	})
}

// A metric is a name with its labels, as sorted pairs of the form name="value".
type metric struct {
	name   string
	labels []string
	le     string
}

func (m metric) String() string {
	if m.labels == nil {
		return m.name
	}
	return m.name + "{" + strings.Join(m.labels, ",") + "}"
}

// parseMetric takes values without quotes too, since a shell removes them from a flag.
func parseMetric(text string) (m metric, rest string, ok bool) {
	m.name = metricName.FindString(text)
	rest, labelled := strings.CutPrefix(strings.TrimSpace(text[len(m.name):]), "{")
	if !labelled {
		return m, rest, m.name != ""
	}
	for pair := labelPair.FindStringSubmatch(rest); pair != nil; pair = labelPair.FindStringSubmatch(rest) {
		if value := pair[2] + pair[3] + strings.TrimSpace(pair[4]); pair[1] == "le" {
			m.le = value
		} else {
			m.labels = append(m.labels, pair[1]+`="`+value+`"`)
		}
		rest = rest[len(pair[0]):]
	}
	slices.Sort(m.labels)
	rest, ok = strings.CutPrefix(strings.TrimSpace(rest), "}")
	return m, rest, ok && m.name != ""
}

// A scrape is the histograms of an exposition, with bins that are still cumulative.
type scrape struct {
	file
	byName       map[string]*series
	metrics      map[*series]metric
	sums, counts map[*series]float64
}

func (s *scrape) parse(line string) (problem string) {
	name := metricName.FindString(line)
	suffix := name[max(0, strings.LastIndexByte(name, '_')):]
	if suffix != "_bucket" && suffix != "_sum" && suffix != "_count" {
		return ""
	}
	m, rest, ok := parseMetric(line)
	value, err := strconv.ParseFloat(append(strings.Fields(rest), "")[0], 64)
	if !ok || err != nil {
		return `is not a sample such as name_bucket{le="0.1"} 25`
	}
	m.name = strings.TrimSuffix(m.name, suffix)
	if s.current = s.byName[m.String()]; s.current == nil {
		s.start(m.String(), unitIn(m.name))
		s.byName[m.String()], s.metrics[s.current] = s.current, m
	}
	switch upper, err := strconv.ParseFloat(m.le, 64); {
	case suffix == "_sum":
		s.sums[s.current] = value
	case suffix == "_count":
		s.counts[s.current] = value
	case m.le == "": // a gauge that only happens to be named so
	case err != nil || math.IsNaN(upper) || !(value >= 0) || math.IsInf(value, 0):
		return "needs a number as its le and a count as its value"
	default:
		s.add(reading.Bin{Upper: upper, Count: value})
	}
	return ""
}

// choose takes a name with as many of its labels as single one series out.
func (s *scrape) choose(wanted string) (*series, error) {
	if len(s.all) == 0 {
		return nil, errors.New("it holds no Prometheus histogram; " +
			"counters, gauges and summaries have no buckets to model")
	}
	want, _, _ := parseMetric(wanted)
	var found []*series
	var families, members []string
	for _, one := range s.all {
		m := s.metrics[one]
		if !slices.Contains(families, m.name) && len(families) < 1000 {
			families = append(families, m.name)
		}
		if wanted != "" && m.name != strings.TrimSuffix(want.name, "_bucket") {
			continue
		}
		if slices.Equal(m.labels, want.labels) && wanted != "" {
			return one, nil
		}
		members = append(members, "'"+one.name+"'")
		if !slices.ContainsFunc(want.labels, func(label string) bool { return !slices.Contains(m.labels, label) }) {
			found = append(found, one)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case members == nil || (wanted == "" && len(families) > 1):
		return nil, chooseFrom(wanted, families)
	}
	return nil, chooseFrom(wanted, members)
}

// ReadPrometheus reads one histogram of a scrape in the text format.
func ReadPrometheus(src *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "Prometheus"
	s := &scrape{
		byName: map[string]*series{}, metrics: map[*series]metric{}, sums: map[*series]float64{},
		counts: map[*series]float64{},
	}
	if err := s.scan(src, o, result, s.parse); err != nil {
		return err
	}
	chosen, err := s.choose(o.Series)
	if err != nil {
		return err
	}
	bins := chosen.bins
	slices.SortStableFunc(bins, func(a, b reading.Bin) int { return cmp.Compare(a.Upper, b.Upper) })
	if last := bins[len(bins)-1]; !math.IsInf(last.Upper, 1) {
		total, counted := s.counts[chosen]
		if !counted || !(total >= 0) {
			return fmt.Errorf("line %d: %s has neither an le=\"+Inf\" bucket nor a _count, so its total is unknown; "+
				"copy the whole scrape", last.Line, chosen.name)
		}
		bins = append(bins, reading.Bin{Upper: math.Inf(1), Count: total, Line: last.Line})
	}
	if bins[0].Upper < 0 {
		bins[0].Lower = math.Inf(-1)
	}
	for i := 1; i < len(bins); i++ {
		if bins[i].Lower = bins[i-1].Upper; bins[i].Lower == bins[i].Upper {
			return fmt.Errorf("line %d repeats the bucket of line %d; keep one scrape in the file",
				bins[i].Line, bins[i-1].Line)
		}
	}
	total := bins[len(bins)-1].Count
	if err := reading.Decumulate(bins); err != nil {
		return err
	}
	chosen.bins = bins
	chosen.deliver(o, result)
	if sum, ok := s.sums[chosen]; ok && total > 0 {
		applySum(result, sum, total)
	}
	if last := len(bins) - 1; last > 0 && bins[last].Count == 0 {
		result.Bins = bins[:last]
	}
	return nil
}

// applySum sets the exact mean, and gives the open bin what the others, spread evenly, leave of the sum.
func applySum(result *reading.Result, sum, total float64) {
	var least, most, rest = 0.0, 0.0, sum
	for _, b := range result.Bins {
		if b.Count > 0 {
			least, most = least+b.Count*b.Lower, most+b.Count*b.Upper
		}
		if b.Count > 0 && !math.IsInf(b.Upper, 1) {
			rest -= b.Count * (b.Lower + b.Upper) / 2
		}
	}
	if slack := 1e-9 * math.Abs(sum); !(sum >= least-slack && sum <= most+slack) || math.IsInf(sum, 0) {
		result.Warn(warn.Assumed, "the _sum, %v, is impossible for these buckets and was ignored; "+
			"check that both come from one scrape", sum)
		return
	}
	result.Mean = new(sum / total)
	open := &result.Bins[len(result.Bins)-1]
	if mean := rest / open.Count; open.Count > 0 && mean > open.Lower && !math.IsInf(mean, 0) {
		open.Mean = &mean
	}
}
