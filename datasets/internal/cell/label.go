package cell

import (
	"math"
	"regexp"
	"strings"
)

// A Label is a bin as people type it. An open end is infinite, and a single value has equal ends.
type Label struct {
	Lower, Upper Number
	// Through is set where the upper bound may be in the bin, as in 0-4, 5-9.
	Through bool
	// Above is set where the lower bound is not in the bin, as in >20.
	Above bool
}

var (
	bracketed = regexp.MustCompile(`^([\[(\]])\s*(.*?)\s*([\])\[])\s*(\pL*)$`)
	below     = regexp.MustCompile(`(?i)^(?:((?:\pL\s*)?(?:<=|≤)|up to|at most|bis|hasta|até)|` +
		`(?:\pL\s*)?<|under|unter|below|less than|menos de|moins de)\s*(.+)$|` +
		`^(.+?)\s*(?:or|and) (?:less|fewer|under|below)$`)
	above = regexp.MustCompile(`(?i)^(?:(?:\pL\s*)?(?:>=|≥)|at least|ab|` +
		`((?:\pL\s*)?>|over|über|above|more than|greater than|más de|mais de|plus de))\s*(.+)$`)
	andMore = regexp.MustCompile(`(?i)^(.+?)\s*(?:\+|-|(?:or|and|&) (?:more|over|above|greater|up|longer))(\s*\pL*)$`)
	between = regexp.MustCompile(`(?i)\s*(?:(-\s*<|to\s*<|to under|to less than|bis unter|` +
		`\|-+|⊢|(?:<=|≤|<)\s*\pL+\s*<)|` +
		`(?:<=|≤|<)\s*\pL+\s*(?:<=|≤)|->|\.\.\.?|…|--?|~|to|bis|hasta|até|à|\ba\b|s/d)\s*`)
)

// ParseLabel reads 0-5, 0 to <5, [0, 5), 0 ≤ x < 5, <5, 20+ and the like, or a single number.
func ParseLabel(text string) (Label, bool) {
	const longest = 80
	text = strings.TrimSuffix(strings.TrimPrefix(Tidy(text), "'"), ":")
	if n, ok := ParseNumber(text); ok {
		return Label{Lower: n, Upper: n, Through: true}, true
	}
	if len(text) > longest || !mayBeRange(text) {
		return Label{}, false
	}
	if m := bracketed.FindStringSubmatch(text); m != nil {
		for _, separator := range []string{";", ", ", ",", " - ", "-"} {
			if lower, upper, _ := strings.Cut(m[2], separator); strings.Count(m[2], separator) == 1 {
				return bounded(lower, upper+m[4], m[1] == "[" && m[3] == "]", false)
			}
		}
		return Label{}, false
	}
	if m := below.FindStringSubmatch(text); m != nil {
		return bounded("", m[2]+m[3], m[1] != "" || m[3] != "", false)
	}
	if m := above.FindStringSubmatch(text); m != nil {
		return bounded(m[2], "", false, m[1] != "")
	}
	for _, at := range between.FindAllStringSubmatchIndex(text, -1) {
		if at[0] == 0 || at[1] == len(text) {
			continue
		}
		upper := text[at[1]:]
		if strings.HasSuffix(text[:at[1]], "--") && text[0] == '-' { // -10--5
			upper = "-" + upper
		}
		if l, ok := bounded(text[:at[0]], upper, at[2] < 0, false); ok {
			return l, true
		}
	}
	if m := andMore.FindStringSubmatch(text); m != nil {
		return bounded(m[1]+m[2], "", false, false)
	}
	return Label{}, false
}

// mayBeRange spares the patterns most names, paths and addresses.
func mayBeRange(text string) bool {
	return !strings.ContainsAny(text, `_"?{`) && !strings.HasPrefix(text, "/") &&
		(strings.ContainsAny(text, "-+<>[]()~| ") || strings.Contains(text, "..") || strings.Contains(text, "to") ||
			!IsASCII(text))
}

// bounded makes a label of two bounds. A unit beside one alone holds for both.
func bounded(lower, upper string, through, above bool) (Label, bool) {
	low, lowOK := ParseBound(lower, -1)
	high, highOK := ParseBound(upper, 1)
	if low.Unit == "" {
		low.Unit = high.Unit
	} else if high.Unit == "" {
		high.Unit = low.Unit
	}
	return Label{low, high, through, above}, lowOK && highOK && !(math.IsInf(low.Value, 0) && math.IsInf(high.Value, 0))
}

// ParseBound reads the lower (side -1) or upper (side 1) bound of a bin, which may be open.
func ParseBound(text string, side int) (Number, bool) {
	text = Tidy(text)
	word := strings.ToLower(text)
	switch strings.TrimLeft(word, "+-") {
	case "inf", "infinity", "∞":
		if word[0] == '-' {
			return Number{Value: math.Inf(-1)}, true
		}
		return Number{Value: math.Inf(1)}, true
	case "", "...", "…":
		return Number{Value: math.Inf(side)}, true
	}
	if IsMissing(text) || IsMore(text) {
		return Number{Value: math.Inf(side)}, true
	}
	return ParseNumber(text)
}

// IsMore reports whether text is what Excel's Histogram tool calls its last, open bin.
func IsMore(text string) bool {
	switch strings.ToLower(Tidy(text)) {
	case "more", "und größer", "y mayor...", "ou plus...", "mais", "altro", "meer", "еще":
		return true
	}
	return false
}
