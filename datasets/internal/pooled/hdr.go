package pooled

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
)

var (
	hdrHeader = regexp.MustCompile(`^"?Value\b.*Percentile.*TotalCount`)
	hdrMean   = regexp.MustCompile(`^#\[Mean\s*=\s*([\d.,]*\d)`)
	wrkTitle  = regexp.MustCompile(`^Latency Distribution \(HdrHistogram - (\w+)`)
)

// DetectHdr looks for the header of HdrHistogram's table of percentiles.
func DetectHdr(s *source.Source, o reading.Options) bool {
	isHeader := func(line string) bool { return strings.Contains(line, "TotalCount") && hdrHeader.MatchString(line) }
	return o.Columns() == nil && headHas(s, isHeader)
}

// A spectrum gathers the tables of percentiles in a file.
type spectrum struct {
	file
	wrk             bool
	name            string
	below, previous float64 // the total count and the value of the row before
	unfinished      map[*series]bool
}

func (s *spectrum) parse(line string) (problem string) {
	title, mean := wrkTitle.FindStringSubmatch(line), hdrMean.FindStringSubmatch(line)
	switch {
	case title != nil:
		s.wrk, s.name = true, strings.ToLower(title[1])+" latency"
	case strings.HasPrefix(line, "Detailed Percentile spectrum"):
		s.wrk = true
	case hdrHeader.MatchString(line):
		s.start(s.name, map[bool]string{true: "ms"}[s.wrk])
		s.below, s.unfinished[s.current] = 0, true
	case mean != nil && s.current != nil:
		x, ok := parseAll(mean[1:])
		if ok && s.current.bins != nil && x[0] >= s.current.bins[0].Lower && x[0] <= s.previous {
			s.current.mean = &x[0]
		}
	case s.unfinished[s.current] && line != "" && line[0] != '#':
		return s.parseRow(fieldsOf(line))
	}
	return ""
}

// parseRow reads a value and how many are no greater, so the first row is a single value.
func (s *spectrum) parseRow(fields []string) (problem string) {
	row, ok := parseAll(fields[:min(len(fields), 3)])
	if !ok || len(row) < 3 {
		return "is not a value, its percentile and its total count"
	}
	value, percentile, total := row[0], row[1], row[2]
	if s.current.bins == nil {
		s.previous = value
	}
	if total < s.below || value < s.previous {
		return "falls below the row before it"
	}
	if total > s.below || value > s.previous {
		s.add(reading.Bin{Lower: s.previous, Upper: value, Count: total - s.below})
	}
	s.below, s.previous = total, value
	finiteOdds := len(fields) > 3 && !strings.HasPrefix(strings.ToLower(fields[3]), "inf") // 1/(1 − percentile)
	s.unfinished[s.current] = percentile < 1 || finiteOdds
	return ""
}

// ReadHdr reads a table of percentiles, alone or in wrk2's output.
func ReadHdr(src *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "HdrHistogram"
	s := &spectrum{unfinished: map[*series]bool{}}
	if err := s.read(src, o, result, s.parse); err != nil {
		return err
	}
	if s.wrk {
		result.Format = "wrk2"
	}
	for _, one := range s.all {
		if s.unfinished[one] {
			return fmt.Errorf("line %d: the table stops before the percentile 1.000000, so its tail is missing; "+
				"copy it whole", one.bins[len(one.bins)-1].Line)
		}
	}
	return nil
}
