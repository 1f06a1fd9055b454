// Package cell reads what one cell of a table may hold: a number, a duration,
// a timestamp, the label of a bin or the name of a column. Where a cell can be
// read in two ways it says so, and leaves the choice to whoever sees the column.
package cell

import "strings"

// A Kind is what a cell looks like.
type Kind uint8

// The kinds. Those after Text are values.
const (
	Missing Kind = iota
	Text
	Numeric
	Clock // a time of day or a duration, such as 0:01:30
	Dated
	Binned
	Kinds // how many there are
)

// KindOf tells what text looks like.
func KindOf(text string) Kind {
	const longest = 400 // a float64 written out in full
	if IsMissing(text) {
		return Missing
	}
	if len(text) > longest || !HasDigit(text) {
		return Text
	}
	if n, ok := ParseNumber(text); ok && n.ClockParts == 0 {
		return Numeric
	} else if ok {
		return Clock
	}
	if stamp, ok := ParseStamp(text, Style{}); ok && stamp.Date.Orders != 0 {
		return Dated
	} else if ok {
		return Clock
	}
	if _, ok := ParseLabel(text); ok {
		return Binned
	}
	return Text
}

// IsMissing reports whether text stands for no value.
func IsMissing(text string) bool {
	return text == "" || (len(text) <= len("<null>") && text[len(text)-1]-'0' > 9 && isMissingWord(text))
}

func isMissingWord(text string) bool {
	switch strings.ToLower(text) {
	case "-", ".", "--", "–", "—", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "nat", "null", "<null>", "none",
		"nil", `\n`:
		return true
	}
	return false
}

// HasDigit reports whether text has a digit, of normal or full width.
func HasDigit(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return ('0' <= r && r <= '9') || ('０' <= r && r <= '９') })
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// digits returns how many digits text starts with.
func digits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

// whole is the value of a run of at most 18 digits.
func whole(text string) int64 {
	var n int64
	for i := range len(text) {
		n = 10*n + int64(text[i]-'0')
	}
	return n
}

// IsSheetError reports whether text starts as #DIV/0! and a spreadsheet's other errors do.
func IsSheetError(text string) bool {
	for _, name := range []string{
		"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#ERROR!",
	} {
		if strings.HasPrefix(text, name) {
			return true
		}
	}
	return false
}
