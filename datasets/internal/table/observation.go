package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// An observation is the fields that say how a sample's values were observed. Those that no option asks for are nil.
type observation struct {
	*reader
	outcomes *outcomes
	weights  *numbers
	fields   []field
}

// declaresSample reports whether an option says how the values of a sample were observed.
func (r *reader) declaresSample() bool {
	o := r.options
	return o.Censored != "" || o.Event != "" || o.Lower != "" || o.Weight != "" || o.Unfinished
}

func (r *reader) newObservation() (o *observation, err error) {
	o = &observation{reader: r}
	if o.outcomes, err = r.newOutcomes(); err != nil {
		return nil, err
	} else if o.outcomes != nil {
		o.fields = append(o.fields, o.outcomes)
	}
	if r.options.Weight != "" {
		c, err := r.find("Options.Weight", r.options.Weight)
		if err != nil {
			return nil, err
		}
		o.weights = &numbers{reader: r, column: c}
		o.fields = append(o.fields, o.weights)
	}
	if r.options.Truncated != "" || r.options.Lower != "" {
		r.result.Place = r.Place
		o.fields = append(o.fields, lines{r.result})
	}
	return o, nil
}

// lines keeps the line of each value, for faults that show only once its unit and decimal mark are settled.
type lines struct{ result *reading.Result }

func (lines) needs() []*column    { return nil }
func (l lines) truncate(rows int) { l.result.Lines = l.result.Lines[:rows] }

func (l lines) add(row *Row) error {
	l.result.Lines = reading.Push(l.result.Lines, row.Line)
	return nil
}

// finish records the bounds and the weights of values, which are in the result by then.
func (o *observation) finish(values measure) error {
	bounds, err := o.bounds(values)
	if err != nil {
		return err
	}
	if bounds != nil {
		o.settleBounds(bounds)
		o.noteBounds(bounds)
	}
	if o.weights == nil {
		return nil
	}
	result := o.result
	result.Reading += ", weights in " + o.weights.label()
	if result.Weights, _, err = o.weights.finish(); err != nil {
		return err
	}
	for i, weight := range result.Weights {
		if weight > 0 && (result.Counts == nil || result.Counts[i] > 0) {
			return nil
		}
	}
	return fmt.Errorf("every weight in column %s is 0, which leaves no values; name another with Options.Weight",
		o.weights.label())
}

// bounds gathers where each value lies from all that say so. It is nil if nothing does.
func (o *observation) bounds(values measure) (bounds []reading.Range, err error) {
	xs := o.result.Values
	mark := func(i int, sign cell.Sign) {
		if bounds == nil {
			bounds = make([]reading.Range, len(xs))
			for i, x := range xs {
				bounds[i] = reading.Range{Lower: x, Upper: x}
			}
		}
		if b := &bounds[i]; b.Lower == b.Upper { // a sign in the cell says more than a flag beside it
			if b.Strict = sign.Strict; sign.Above {
				b.Upper = math.Inf(1)
			} else {
				b.Lower = math.Inf(-1)
			}
		}
	}
	markAll := func(censored []bool) {
		for i := range censored {
			if censored[i] {
				mark(i, cell.Sign{Above: true})
			}
		}
	}
	switch values := values.(type) {
	case *ranges:
		return values.found, nil
	case *unfinished:
		markAll(values.open)
	case *numbers:
		for _, b := range values.bounds {
			mark(b.index, b.Sign)
		}
	}
	if o.outcomes != nil {
		o.result.Censored = o.outcomes.censored
		markAll(o.outcomes.censored)
		o.outcomes.doubt()
	} else if o.options.Censored != "" {
		err = o.markLimit(mark)
	}
	return bounds, err
}

// markLimit applies an Options.Censored such as ">=30": a value at or beyond the limit is only a bound.
func (o *observation) markLimit(mark func(int, cell.Sign)) error {
	sign, text, found := cell.CutSign(o.options.Censored)
	if !found {
		return fmt.Errorf("Options.Censored: %q is not a column, a condition such as outcome=timeout, "+
			"or a limit such as >=30", o.options.Censored)
	}
	limit, err := reading.Quantity(text, o.result.Unit)
	if err == nil && o.result.Unit == "" && reading.HasUnit(text) {
		err = errors.New("the limit has a unit, but the values have none; give theirs with Options.Unit")
	}
	if err != nil {
		return fmt.Errorf("Options.Censored: %w", err)
	}
	marked := false
	for i, x := range o.result.Values {
		if x == limit && !sign.Strict || x != limit && (x > limit) == sign.Above {
			mark(i, cell.Sign{Above: sign.Above})
			marked = true
		}
	}
	if !marked {
		o.result.Warn(warn.Assumed, "no value meets Options.Censored=%q, so all were taken as complete",
			o.options.Censored)
	}
	return nil
}

// noteBounds counts the values that are not exact, for the line that says how the file was read.
func (o *observation) noteBounds(bounds []reading.Range) {
	var above, below, between int
	for _, b := range bounds {
		switch {
		case math.IsInf(b.Upper, 1):
			above++
		case math.IsInf(b.Lower, -1):
			below++
		case b.Lower < b.Upper:
			between++
		}
	}
	for i, noun := range []string{"lower bound", "upper bound", "range"} {
		if n := []int{above, below, between}[i]; n > 0 {
			o.result.Note("%s", reading.Plural(n, noun))
		}
	}
}

// outcomes is a column that says of each value whether it is only a lower bound.
type outcomes struct {
	*reader
	column *column
	// condition, if set, is what the cell must meet. Otherwise the cell is a yes or a no.
	condition *filter
	// complete says that a yes, or a cell that meets the condition, marks a complete value and not a censored one.
	complete bool
	censored []bool
}

// newOutcomes reads Options.Event or Options.Censored as C, C=V or C!=V. It returns nil if neither names a column.
func (r *reader) newOutcomes() (o *outcomes, err error) {
	o = &outcomes{reader: r, complete: r.options.Event != ""}
	option, text := "Options.Censored", r.options.Censored
	if o.complete {
		option, text = "Options.Event", r.options.Event
	} else if r.options.CensoredColumn() == "" && (text == "" || r.lookUp(text) == nil) {
		return nil, nil
	}
	name, value, conditional := strings.Cut(text, "=")
	if conditional = conditional && r.lookUp(text) == nil; !conditional { // a header may have an = of its own
		o.column, err = r.find(option, text)
		return o, err
	}
	name, negated := strings.CutSuffix(name, "!")
	if strings.HasSuffix(name, ">") || strings.HasSuffix(name, "<") {
		return nil, fmt.Errorf("%s: a limit is on the values themselves and names no column, as in Options.Censored=%q",
			option, text[len(name)-1:])
	}
	o.column, err = r.find(option, name)
	o.condition = &filter{column: o.column, negated: negated, known: map[string]bool{}}
	value = strings.TrimPrefix(value, "=")
	for _, each := range append(strings.Split(value, ","), value) {
		o.condition.values = append(o.condition.values, cell.Fold(each))
	}
	return o, err
}

func (*outcomes) needs() []*column    { return nil }
func (o *outcomes) truncate(rows int) { o.censored = o.censored[:rows] }

// add takes an empty cell for no, as people mark only the exceptions.
func (o *outcomes) add(row *Row) error {
	text := row.cell(o.column.index)
	yes, known := yesOrNo(text)
	switch {
	case o.condition != nil:
		yes = o.condition.keeps(row)
	case known || text == "":
	case cell.IsMissing(text):
		return errMissing
	default:
		example := cmp.Or(o.column.outcomeOption(), fmt.Sprintf("Options.Censored=%q", o.column.argument()+"=running"))
		return o.bad(row, o.column,
			"is not 1 or 0, true or false, yes or no (for other marks, say which is which, as in "+example+")")
	}
	o.censored = append(o.censored, yes != o.complete)
	return nil
}

func yesOrNo(text string) (yes, known bool) {
	switch strings.ToLower(text) {
	case "1", "1.0", "1,0", "1.00", "true", "t", "yes", "y":
		return true, true
	case "0", "0.0", "0,0", "0.00", "false", "f", "no", "n":
		return false, true
	}
	return false, false
}

// doubt warns of a condition that tells no rows apart, as a misspelt one does.
func (o *outcomes) doubt() {
	if o.condition == nil || slices.Contains(o.censored, !o.censored[0]) {
		return
	}
	taken := "complete"
	if o.censored[0] {
		taken = "censored"
	}
	o.result.Warn(warn.Assumed, "all %s values were taken as %s; check the condition on column %s, "+
		"which has values such as %s",
		units.Count(len(o.censored)), taken, o.column.label(), reading.List(o.condition.seen))
}
