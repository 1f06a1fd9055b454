package pooled

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/internal/warn"
)

// A cdfTable is values with their cumulative shares, which are held as the Upper and Count of bins.
type cdfTable struct {
	file
	columns int
	mean    *float64 // alone on the first line, as Homa writes it
}

func (t *cdfTable) parse(line string) (problem string) {
	line, _, _ = strings.Cut(line, "#")
	fields := fieldsOf(strings.ReplaceAll(line, "%", ""))
	if len(fields) == 0 || strings.HasPrefix(line, "```") {
		return ""
	}
	row, ok := parseAll(fields)
	first := t.current.bins == nil
	switch {
	case !ok && first && cell.KindOf(fields[0]) == cell.Text:
		name, _, _ := strings.Cut(line, fields[len(fields)-1])
		t.current.unit = cell.ParseHeader(name).Unit.Symbol
	case ok && first && len(row) == 1 && t.mean == nil:
		t.mean = &row[0]
	case !ok || len(row) < 2 || len(row) > 3 || (!first && len(row) != t.columns):
		return "is not a value and its cumulative share, like the other lines"
	default:
		point := reading.Bin{Upper: row[0], Count: row[len(row)-1]}
		falls := point.Count < 0
		if !first {
			before := t.current.bins[len(t.current.bins)-1]
			falls = falls || point.Upper < before.Upper || point.Count < before.Count
		}
		if falls {
			return "falls below the line before it, which neither a value nor a cumulative share may"
		}
		t.columns = len(row)
		t.add(point)
	}
	return ""
}

// whole returns 1 or 100, whichever the table ends at, or else 0.
func (t *cdfTable) whole() float64 {
	last := t.current.bins[len(t.current.bins)-1].Count
	for _, whole := range []float64{1, 100} {
		if math.Abs(last/whole-1) <= 1e-4 {
			return whole
		}
	}
	return 0
}

// DetectCDF claims a short file with no header whose first and last columns rise, the last to 1 or 100.
func DetectCDF(s *source.Source, o reading.Options) bool {
	if !s.Whole || o.Columns() != nil || o.Where != nil || o.Decimal != "" || o.Delimiter != "" {
		return false
	}
	var t cdfTable
	t.start("", "")
	for _, line := range s.HeadLines() {
		// A header is left to name the columns, and 1,5 may be one number.
		line = cell.Tidy(line)
		fields := fieldsOf(line)
		isHeader := !strings.HasPrefix(line, "#") && len(fields) > 0 && cell.KindOf(fields[0]) == cell.Text
		if isHeader || t.parse(line) != "" {
			return false
		}
	}
	points := t.current.bins
	return len(points) > 2 && t.whole() > 0 && points[0].Count < points[len(points)-2].Count
}

// ReadCDF reads the table of a datacenter simulator. Those of ns-2, with three
// columns, and of Homa, with the mean on top, go up in steps; others are linear between their points.
func ReadCDF(s *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "CDF table"
	var t cdfTable
	t.start("", "")
	if err := t.read(s, o, result, t.parse); err != nil {
		return err
	}
	points := result.Bins
	last := points[len(points)-1]
	if t.whole() == 0 {
		return fmt.Errorf("line %d: the table ends at %v, not at 1 or 100; "+
			"add its last point, or check that the shares are in the last column", last.Line, last.Count)
	}
	steps := t.columns == 3 || t.mean != nil
	result.Bins, result.Shares = nil, true
	before, mean := reading.Bin{Upper: points[0].Upper}, 0.0
	for _, point := range points {
		b := reading.Bin{
			Lower: before.Upper, Upper: point.Upper, Count: (point.Count - before.Count) / last.Count, Line: point.Line,
		}
		if steps {
			b.Lower = b.Upper
		}
		if before, mean = point, mean+b.Count*b.Upper; b.Count > 0 || b.Lower < b.Upper {
			result.Bins = append(result.Bins, b)
		}
	}
	shape := "linear between its values"
	if steps {
		shape = "steps at its values"
	}
	result.Describe("", cmp.Or(o.Unit, t.current.unit), shape)
	if t.mean != nil && math.Abs(mean-*t.mean) > 0.01*math.Abs(*t.mean) {
		result.Warn(warn.Assumed, "the first line gives the mean as %v, but the table's own is %.6g and was used; "+
			"check that they are in one unit", *t.mean, mean)
	}
	return nil
}
