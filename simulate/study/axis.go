package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fitq/fitq/internal/units"
)

// An Axis is a path in a scenario, with the values to try there as a scenario would write them.
type Axis struct {
	Path   string
	Values []string
}

// ParseAxis reads PATH=a,b,c. Any item may be a range: lo..hi:STEP, lo..hi:xFACTOR,
// or lo..hi for every whole number of servers or places, and else for ten equal steps.
func ParseAxis(text string) (Axis, error) {
	path, list, err := cutPath(text, "10Mbps,20Mbps")
	if err != nil {
		return Axis{}, err
	}
	axis := Axis{Path: path}
	for _, item := range splitItems(list) {
		values := []string{item}
		low, _, isRange := strings.Cut(item, "..")
		if _, _, err := units.Quantity(low); isRange && err == nil {
			if values, err = expand(path, item); err != nil {
				return Axis{}, err
			}
		} else if item == "" {
			return Axis{}, fmt.Errorf("%q has an empty value", text)
		}
		if axis.Values = append(axis.Values, values...); len(axis.Values) > maxPoints {
			return Axis{}, tooManyPoints(path)
		}
	}
	return axis, nil
}

func cutPath(text, example string) (path, rest string, err error) {
	path, rest, ok := strings.Cut(text, "=")
	if path = strings.TrimSpace(path); !ok || path == "" {
		return "", "", fmt.Errorf("%q is not a path with its values, such as stations.uplink.capacity=%s",
			text, example)
	}
	return path, rest, nil
}

func tooManyPoints(what string) error {
	return fmt.Errorf("%s has more than the limit of %s points: take larger steps, or let solve find the setting",
		what, units.Count(maxPoints))
}

// splitItems splits at the commas that are outside all brackets.
func splitItems(list string) []string {
	var items []string
	start, depth := 0, 0
	for i, r := range list {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth == 0:
			items, start = append(items, strings.TrimSpace(list[start:i])), i+1
		}
	}
	return append(items, strings.TrimSpace(list[start:]))
}

// A Range is a path in a scenario, with the least and the greatest value to try there.
type Range struct {
	Path string
	// Low and High are in seconds, bytes or bit/s.
	Low, High float64
	// Most makes [Solve] look for the greatest value that will do, even of a capacity or a buffer.
	Most bool

	dimension units.Dimension // Plain if the ends had no unit
}

// ParseRange reads PATH=lo..hi.
func ParseRange(text string) (Range, error) {
	path, ends, err := cutPath(text, "10Mbps..100Mbps")
	if err != nil {
		return Range{}, err
	}
	return parseEnds(path, ends)
}

func parseEnds(path, text string) (Range, error) {
	lowText, highText, _ := strings.Cut(text, "..")
	low, lowDimension, lowErr := units.Quantity(lowText)
	high, highDimension, highErr := units.Quantity(highText)
	switch {
	case lowErr != nil || highErr != nil || strings.Contains(text, "..."):
		return Range{}, fmt.Errorf("%q is not a range such as 1..20 or 10Mbps..100Mbps", text)
	case lowDimension != highDimension && low != 0:
		return Range{}, fmt.Errorf(
			"the ends of %q do not measure the same thing: give each its unit, as in 10Mbps..100Mbps", text)
	}
	r := Range{Path: path, Low: low, High: high, dimension: highDimension}
	return r, r.check()
}

func (r Range) check() error {
	switch {
	case !(r.Low < r.High) || math.IsInf(r.High-r.Low, 0):
		return fmt.Errorf("the range %s..%s must go from a lesser value to a greater", r.text(r.Low), r.text(r.High))
	case r.whole() && (r.Low != math.Round(r.Low) || r.High != math.Round(r.High)):
		return fmt.Errorf("%s takes whole numbers, and the range is %s..%s", r.Path, r.text(r.Low), r.text(r.High))
	}
	return nil
}

// key is the last part of the path.
func (r Range) key() string { return r.Path[strings.LastIndexByte(r.Path, '.')+1:] }

func (r Range) whole() bool {
	return slices.Contains([]string{
		"servers", "limit", "priority", "users", "copies", "customers", "replications", "k", "n",
	}, r.key())
}

// text writes a value in a unit that suits it. Twelve digits hide the rounding errors of stepping.
func (r Range) text(x float64) string {
	unit := units.Best(x, r.dimension)
	if r.dimension == units.Time && x >= 1 {
		unit, _ = units.Lookup("s") // minutes would make round numbers recur
	}
	return strconv.FormatFloat(rounded(unit.FromBase(x), 12), 'f', -1, 64) + unit.Symbol
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // it reads what it wrote
	return x
}

// expand lists the values of a range.
func expand(path, item string) ([]string, error) {
	ends, stepText, stepped := strings.Cut(item, ":")
	r, err := parseEnds(path, ends)
	if err != nil {
		return nil, err
	}
	step := (r.High - r.Low) / defaultSteps
	if r.whole() {
		step = 1
	}
	value := func(i float64) float64 { return r.Low + i*step }
	factorText, geometric := strings.CutPrefix(strings.TrimLeftFunc(stepText, unicode.IsSpace), "x")
	if geometric {
		factor, err := units.Parse(factorText, units.Plain)
		if err != nil || factor <= 1 || r.Low <= 0 {
			return nil, fmt.Errorf(
				"in %q, the factor must be above 1 and the range must start above 0, as in 1kB..1MB:x2", item)
		}
		value = func(i float64) float64 { return r.Low * math.Pow(factor, i) }
	} else if stepped {
		var dimension units.Dimension
		if step, dimension, err = units.Quantity(stepText); err != nil || step <= 0 || dimension != r.dimension {
			return nil, fmt.Errorf(
				"in %q, the step must be above 0 and have a unit if the ends do, as in 10Mbps..20Mbps:2Mbps", item)
		}
	}
	var values []string
	last := r.High + steppingError*(r.High-r.Low)
	for i := 0.0; value(i) <= last; i++ {
		if values = append(values, r.text(value(i))); len(values) > maxPoints {
			return nil, tooManyPoints("the range " + item)
		}
	}
	return values, nil
}
