package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
)

// cannotTell lists the columns, and the options that would choose among them.
func (r *reader) cannotTell() error {
	measured := r.measured()
	if len(measured) == 0 {
		return fmt.Errorf("no column holds numbers or times; if the cells are split wrongly, set Options.Delimiter. %s",
			r.listColumns())
	}
	var hints []string
	hint := func(format string, args ...any) { hints = append(hints, "\n  "+fmt.Sprintf(format, args...)) }
	plain := ofKind(measured, cell.Numeric)
	stamped := slices.DeleteFunc(slices.Clone(measured), func(c *column) bool {
		return c.kind() != cell.Dated && c.kind() != cell.Clock || c.isDuration() || c.isDay()
	})
	value := measured[len(measured)-1].argument()
	for _, test := range []func(*column) bool{ // the last that passes the last test
		func(c *column) bool { return c.kind() == cell.Numeric && !c.isFlag() },
		func(c *column) bool {
			return (c.Unit.Symbol != "" || c.isDuration()) && !timeNames.names(c) && !gapNames.names(c)
		},
	} {
		if found := slices.DeleteFunc(slices.Clone(measured), func(c *column) bool { return !test(c) }); len(found) > 0 {
			value = found[len(found)-1].argument()
		}
	}
	if n := len(stamped); n > 1 && len(plain) == 0 {
		value = stamped[n-1].argument() + "-" + stamped[n-2].argument()
	}
	hint("Options.Column=%q  for a sample of values", value)
	lower, upper := r.best(lowerNames), r.best(upperNames)
	switch arrivals, counted := r.likelyArrivals(measured), r.where((*column).namesCounter); {
	case len(counted) > 0:
		for _, c := range counted {
			hint("Options.Bytes=%q  for counters of traffic", c.argument())
		}
	case len(plain) == 2 && plain[0] == lower && plain[1] == upper:
		hint("Options.Lower=%q Options.Upper=%q  for values that lie between the two",
			lower.argument(), upper.argument())
	case len(ofKind(measured, cell.Binned)) == 1:
		hint("Options.Count=%q  for a histogram with those counts", measured[len(measured)-1].argument())
	case len(plain) == 2 && (countWords.marks(plain[1]) || (r.header != nil && plain[0].countsUp() && plain[1].all(isDigits))):
		hint("Options.Column=%q Options.Count=%q  for values and how often each occurred",
			plain[0].argument(), plain[1].argument())
		if binNames.names(plain[0]) {
			hint("or, if the first column holds the edges of bins, head it lower, upper or mid")
		}
	case arrivals != "" && len(plain) == 0:
		hint("%s  for arrivals", arrivals)
	case arrivals != "" && !strings.HasSuffix(arrivals, fmt.Sprintf("=%q", value)):
		hint("%s  for arrivals, with Options.Size=%q if they have sizes", arrivals, value)
	default:
		hint("Options.Time=\"C\" or Options.Gap=\"C\"  for arrivals, with Options.Size=\"C\" if they have sizes")
	}
	if r.mayBeDecimals() {
		hint("Options.Decimal=\"comma\"  if each line is one number")
	}
	if r.header == nil && r.Delimiter != "" && len(plain) == len(r.columns) && len(plain) > 3 {
		hint("Options.Format=\"list\"  if every cell is a value of one sample")
	}
	return fmt.Errorf("cannot tell which column to read. %s\nSet an option that names yours, such as:%s",
		r.listColumns(), strings.Join(hints, ""))
}

func ofKind(columns []*column, kind cell.Kind) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return c.kind() != kind })
}

// likelyArrivals returns the option for the column that looks most like arrivals, if any does.
func (r *reader) likelyArrivals(measured []*column) string {
	if date, clock := r.onlyDay(), r.firstClock(); date != nil && clock != nil {
		return fmt.Sprintf("Options.Time=%q", date.argument()+"+"+clock.argument())
	}
	at := slices.IndexFunc(measured, func(c *column) bool {
		return c.kind() == cell.Dated || (c.kind() == cell.Clock && !c.isDuration()) || (r.header == nil && mostlyRises(c.numbers()))
	})
	switch stamped, gaps := r.best(timeNames), r.best(gapNames); {
	case at >= 0:
		return fmt.Sprintf("Options.Time=%q", cmp.Or(stamped, measured[at]).argument())
	case stamped != nil:
		return fmt.Sprintf("Options.Time=%q", stamped.argument())
	case gaps != nil:
		return fmt.Sprintf("Options.Gap=%q", gaps.argument())
	}
	return ""
}

func mostlyRises(values []float64) bool {
	falls := 0
	for i := 1; i < len(values); i++ {
		if values[i] < values[i-1] {
			falls++
		}
	}
	return len(values) > 1 && 10*falls < len(values) && values[0] < values[len(values)-1]
}

// mayBeDecimals reports whether two columns with no header could be one of numbers such as 1,5.
func (r *reader) mayBeDecimals() bool {
	return r.Delimiter == "," && r.header == nil && r.options.Delimiter == "" && len(r.columns) == 2 && r.columns[0].all(isDigits) && r.columns[1].all(isDigits)
}
