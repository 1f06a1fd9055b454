package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
)

// checkObservation refuses the ways of observing a sample that cannot go together, or with a trace.
func (o Options) checkObservation(traced bool) error {
	ranged := o.Lower != "" || o.Upper != ""
	for _, option := range []struct {
		name           string
		given, inRange bool // inRange says that it goes with Lower and Upper
	}{
		{"Options.Column", o.Column != "", false},
		{"Options.Censored", o.Censored != "", false},
		{"Options.Event", o.Event != "", false},
		{"Options.Unfinished", o.Unfinished, false},
		{"Options.Lower", ranged, true},
		{"Options.Weight", o.Weight != "", true},
		{"Options.Truncated", o.Truncated != "", true},
		{"Options.Rounding", o.Rounding != "" && o.Rounding != RoundNearest, true},
	} {
		switch {
		case option.given && traced:
			return fmt.Errorf("%s goes with Options.Column, not with a trace's Options.Time, "+
				"Options.Gap or Options.Size", option.name)
		case option.given && ranged && !option.inRange:
			return fmt.Errorf("%s does not go with Options.Lower and Options.Upper, "+
				"which give the values and their bounds; an empty cell is an open end", option.name)
		}
	}
	switch {
	case ranged && (o.Lower == "" || o.Upper == ""):
		return errors.New("Options.Lower and Options.Upper go together; " +
			"for lower bounds alone, use Options.Column with Options.Censored")
	case o.Event != "" && o.Censored != "":
		return errors.New("Options.Event and Options.Censored both say which values are complete; keep one")
	}
	_, err := parseTruncation(o.Truncated, "")
	return cmp.Or(err, oneOf("Options.Rounding", o.Rounding, RoundNearest, RoundDown, RoundUp))
}

// parseTruncation reads "A..B" in the data's unit. If that is unknown, ends with a unit are in seconds or bytes.
func parseTruncation(text, unit string) (*Range, error) {
	r := &Range{Lower: math.Inf(-1), Upper: math.Inf(1)}
	if text == "" {
		return r, nil
	}
	lower, upper, found := strings.Cut(text, "..")
	lower, upper = strings.TrimSpace(lower), strings.TrimSpace(upper)
	if !found || lower+upper == "" || strings.Contains(text, "...") {
		return nil, fmt.Errorf("Options.Truncated: %q is not a range such as 5..60, 5.. or ..2min", text)
	}
	var lowerErr, upperErr error
	if lower != "" {
		r.Lower, lowerErr = reading.Quantity(lower, unit)
	}
	if upper != "" {
		r.Upper, upperErr = reading.Quantity(upper, unit)
	}
	if err := cmp.Or(lowerErr, upperErr); err != nil {
		return nil, fmt.Errorf("Options.Truncated: %w", err)
	}
	inOneUnit := unit != "" || reading.HasUnit(lower) == reading.HasUnit(upper)
	if inOneUnit && !(r.Lower < r.Upper) {
		return nil, fmt.Errorf("Options.Truncated: %q leaves no values; put the lower end first", text)
	}
	return r, nil
}

// declare records the truncation and the rounding that the options state, once data have been read as result.
func (o Options) declare(data Data, result *reading.Result) (err error) {
	var truncation *Range
	var notes []string
	if o.Truncated != "" {
		if result.Unit == "" && reading.HasUnit(o.Truncated) {
			return fmt.Errorf("Options.Truncated: %q has a unit, but the values have none; "+
				"give theirs with Options.Unit, or leave it out", o.Truncated)
		}
		if truncation, err = parseTruncation(o.Truncated, result.Unit); err != nil {
			return err
		}
		notes = append(notes, "truncated to "+o.Truncated)
	}
	rounded := o.Rounding != "" && o.Rounding != RoundNearest
	if rounded {
		notes = append(notes, "rounded "+o.Rounding)
	}
	switch data := data.(type) {
	case *Sample:
		if data.Weights != nil {
			notes = append(notes, "effective sample size "+units.Count(math.Round(floats.Sum(data.Frequencies()))))
		}
		data.Truncation, data.Rounding, data.Notes = truncation, o.Rounding, append(data.Notes, notes...)
		if rounded && data.Elapsed {
			return errors.New("Options.Rounding does not apply to the time between two timestamps, " +
				"which is the same whichever way both were rounded; leave it out")
		}
		if i := data.firstUnseeable(); i >= 0 {
			value := "the value " + units.Number(data.Values[i])
			if r := data.Range(i); r.Lower < r.Upper {
				value = fmt.Sprintf("the range from %v to %v", r.Lower, r.Upper)
			}
			return o.outside(result.PlaceOf(i) + value)
		}
	case *Histogram:
		data.Truncation, data.Notes = truncation, append(data.Notes, notes...)
		if rounded {
			return errors.New("Options.Rounding does not apply to a histogram, whose bins say where the values lie")
		}
		for i, b := range data.Bins {
			if truncation != nil && b.Count > 0 && truncation.excludes(Range{Lower: b.Lower, Upper: b.Upper}) {
				return o.outside(fmt.Sprintf("line %d: the bin from %v to %v", result.Bins[i].Line, b.Lower, b.Upper))
			}
		}
	default:
		if notes != nil {
			return errors.New("it was read as a trace, and Options.Truncated and Options.Rounding are for a sample; " +
				"name its values with Options.Column")
		}
	}
	return nil
}

func (o Options) outside(what string) error {
	return fmt.Errorf("%s is outside Options.Truncated=%q, which says that no such value could be seen; "+
		"widen the range, or leave the row out", what, o.Truncated)
}
