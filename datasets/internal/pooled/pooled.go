// Package pooled reads the histograms that tools print: Prometheus,
// HdrHistogram and wrk2, bcc and bpftrace, Wireshark, and CDF tables.
package pooled

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/internal/warn"
)

// A series is one of the histograms in a file.
type series struct {
	name, unit string
	bins       []reading.Bin
	mean       *float64
}

// A file gathers the histograms that its lines hold.
type file struct {
	all     []*series
	current *series
	line    int
	bins    int
}

func (f *file) start(name, unit string) {
	f.current = &series{name: name, unit: unit}
	f.all = append(f.all, f.current)
}

// add puts a bin from this line into the current series.
func (f *file) add(b reading.Bin) {
	b.Line = f.line
	f.current.bins = append(f.current.bins, b)
	f.bins++
}

// scan gives parse each line without the space around it. parse returns what
// is wrong with the line, if anything, to follow it in a message.
func (f *file) scan(s *source.Source, o reading.Options, result *reading.Result,
	parse func(line string) (problem string)) error {
	if o.Columns() != nil || o.Where != nil {
		return fmt.Errorf("it is a histogram (%s) and has no columns to choose; "+
			"leave out the options that name columns, or add Options.Format=\"csv\" to read it as a table",
			result.Format)
	}
	lines := source.NewLines(s)
	first := ""
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		f.line, line = lines.Number, cell.Tidy(line)
		if problem := parse(line); problem != "" {
			first = cmp.Or(first, fmt.Sprintf("line %d: %s %s", f.line, reading.Quote(line), problem))
			if result.Skipped++; !o.SkipBad {
				return errors.New(first + "; correct it, or add Options.SkipBad=true to leave such lines out")
			}
		}
		if f.bins+len(f.all) > reading.MaxBins {
			return reading.ErrTooManyBins
		}
	}
	if first != "" {
		result.Warn(warn.SkippedRows, "skipped %s, first on %s", reading.Plural(result.Skipped, "unreadable line"),
			first)
	}
	f.all = slices.DeleteFunc(f.all, func(s *series) bool { return s.bins == nil })
	return lines.Err()
}

var errNoHistogram = errors.New("it holds no histogram of that format; " +
	"check Options.Format, and that the output was copied whole")

// choose returns the only series, or the one that wanted names or numbers.
func (f *file) choose(wanted string) (*series, error) {
	if len(f.all) == 0 {
		return nil, errNoHistogram
	}
	if n, err := strconv.Atoi(wanted); err == nil && n >= 1 && n <= len(f.all) {
		return f.all[n-1], nil
	}
	name := strings.TrimPrefix(cell.Fold(wanted), "@")
	for _, matches := range []func(own string) bool{
		func(own string) bool { return strings.TrimPrefix(own, "@") == name },
		func(own string) bool { return strings.Contains(own, name) },
	} {
		found := slices.DeleteFunc(slices.Clone(f.all), func(s *series) bool { return !matches(cell.Fold(s.name)) })
		if len(found) == 1 && (wanted != "" || len(f.all) == 1) {
			return found[0], nil
		}
	}
	var names []string
	for i, s := range f.all {
		names = append(names, fmt.Sprintf("%d  %s (from line %d)", i+1, reading.Shorten(s.name), s.bins[0].Line))
	}
	return nil, chooseFrom(wanted, names)
}

func chooseFrom(wanted string, names []string) error {
	const most = 40
	problem := "it holds several histograms"
	if wanted != "" {
		problem = fmt.Sprintf("%q does not name exactly one of its histograms", wanted)
	}
	if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	return fmt.Errorf("%s; choose with Options.Series:\n  %s", problem, strings.Join(names, "\n  "))
}

// deliver makes s the result.
func (s *series) deliver(o reading.Options, result *reading.Result) {
	result.Bins, result.Mean, result.Rows = s.bins, s.mean, len(s.bins)
	words := "bins"
	if s.name != "" {
		words = strings.TrimSpace("bins of " + s.name)
	}
	result.Describe(s.name, cmp.Or(o.Unit, s.unit), words)
}

// read scans a file, and delivers the series that the options choose.
func (f *file) read(s *source.Source, o reading.Options, result *reading.Result, parse func(line string) string) error {
	if err := f.scan(s, o, result, parse); err != nil {
		return err
	}
	chosen, err := f.choose(o.Series)
	if err == nil {
		chosen.deliver(o, result)
	}
	return err
}

// unitIn finds a unit among the words of a name such as @usecs or request_seconds, last first.
func unitIn(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("@_:.() ", r) })
	for i, word := range slices.Backward(words) {
		if strings.EqualFold(word, "kbytes") { // bcc's tools divide by 1,024
			return "KiB"
		}
		if unit, ok := cell.LookupUnit(word); ok && len(word) > 1 && word != "min" && (i == 0 || words[i-1] != "per") {
			return unit.Symbol
		}
	}
	return ""
}

// parseAll reads plain numbers, with either decimal mark.
func parseAll(fields []string) ([]float64, bool) {
	values := make([]float64, len(fields))
	for i, text := range fields {
		var ok bool
		if values[i], _, ok = cell.Plain(strings.Replace(text, ",", ".", 1)); !ok {
			return nil, false
		}
	}
	return values, true
}

// fieldsOf splits a line at blanks or semicolons, or at commas if they are all it has.
func fieldsOf(line string) []string {
	line = strings.ReplaceAll(unquoted(line), ", ", " ")
	if fields := strings.Fields(strings.ReplaceAll(line, ";", " ")); len(fields) != 1 {
		return fields
	}
	return strings.FieldsFunc(line, func(r rune) bool { return r == ',' || r == ';' })
}

// unquoted puts spaces between quoted cells, which may hold decimal commas.
func unquoted(line string) string {
	if !strings.Contains(line, `"`) {
		return line
	}
	return strings.TrimSpace(quotes.Replace(line))
}

var quotes = strings.NewReplacer(`","`, " ", `",`, " ", `,"`, " ", `"`, "")

// headHas reports whether any of the first lines passes a test.
func headHas(s *source.Source, test func(line string) bool) bool {
	return slices.ContainsFunc(s.HeadLines(), func(line string) bool {
		if strings.Contains(line, "\x1b") { // colours
			line = cell.Tidy(line)
		}
		return test(strings.TrimSpace(line))
	})
}
