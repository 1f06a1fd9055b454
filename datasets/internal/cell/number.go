package cell

import (
	"net/netip"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Mark is what a number shows of its column's decimal mark.
type Mark uint8

// The marks.
const (
	NoMark       Mark = iota // 1234
	Point                    // 1.5
	Comma                    // 1,5
	PointOrGroup             // 1.234, which is a thousand times more where the mark is a comma
	CommaOrGroup             // 1,234, which is a thousand times more where the mark is a point
	GroupedPoint             // 1,234.5 or 1,234,567
	GroupedComma             // 1.234,5 or 1.234.567
	Marks                    // how many there are
)

// A Number is a finite number as a cell writes it.
type Number struct {
	// Value takes a mark that could be either for the decimal one.
	Value float64
	// Decimal is Value in the syntax of strconv, with all the digits that the cell gave. It is empty for a duration.
	Decimal string
	Mark    Mark
	// Unit is what stands beside the number: "s" for any duration in several parts.
	Unit string
	// ClockParts is 3 for 0:01:30 or 1:30.5. It is 2 for 1:30, taken as hours and minutes.
	ClockParts int
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Plain reads a finite number in the form that programs write, such as -12.5 or 1e-3.
func Plain(text string) (float64, Mark, bool) {
	var mantissa uint64
	start, point := 0, -1
	if text != "" && (text[0] == '-' || text[0] == '+') {
		start = 1
	}
	end := start
	for ; end < len(text); end++ {
		if c := text[end]; isDigit(c) {
			mantissa = 10*mantissa + uint64(c-'0')
		} else if c == '.' && point < 0 {
			point = end
		} else {
			break
		}
	}
	count, decimals, mark := end-start, 0, NoMark
	if point >= 0 {
		count, decimals, mark = count-1, end-point-1, Point
		if decimals == 3 && end == len(text) && couldLead(text[start:point]) {
			mark = PointOrGroup
		}
	}
	switch {
	case count == 0, end < len(text) && text[end]|0x20 != 'e':
		return 0, NoMark, false
	case end < len(text) || count >= len(powersOfTen):
		x, err := strconv.ParseFloat(text, 64)
		return x, mark, err == nil && strings.IndexByte(text[end:], '_') < 0
	}
	// Both are exact, so their quotient is the nearest float64.
	x := float64(mantissa) / powersOfTen[decimals]
	if text[0] == '-' {
		x = 0 - x
	}
	return x, mark, true
}

// couldLead reports whether a run of digits could be the first group of thousands.
func couldLead(group string) bool { return group != "" && len(group) <= 3 && group[0] != '0' }

// ParseNumber reads a number as people write it: with either decimal mark,
// groups of thousands and a unit, or as a duration.
func ParseNumber(text string) (Number, bool) {
	if x, mark, ok := Plain(text); ok {
		return Number{Value: x, Decimal: text, Mark: mark}, true
	}
	// Spreadsheets keep a number as text behind an apostrophe or in a formula.
	text = strings.Trim(Tidy(text), "'")
	if inner, ok := strings.CutPrefix(text, `="`); ok {
		text = strings.TrimSuffix(inner, `"`)
	}
	if strings.IndexByte(text, ':') < 0 {
		if n, ok := quantity(text); ok {
			return n, true
		}
	}
	return duration(text)
}

// quantity reads one number with a unit after it, or a currency sign before it.
func quantity(text string) (Number, bool) {
	figure := strings.TrimRightFunc(text, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsSymbol(r) && r > '~' || r == '%' || r == '$'
	})
	unit := text[len(figure):]
	if first, size := utf8.DecodeRuneInString(figure); unit == "" && unicode.Is(unicode.Sc, first) {
		unit, figure = figure[:size], figure[size:]
	}
	decimal, mark, ok := ungroup(strings.TrimSpace(figure))
	if !ok {
		return Number{}, false
	}
	x, _, ok := Plain(decimal)
	// 12 kg is a number with a label, but 12b and 2024 results are text.
	last, _ := utf8.DecodeLastRuneInString(unit)
	if ok && unicode.IsLetter(last) && (len(unit) > 3 || !strings.HasSuffix(figure, " ") || IsHalfDay(unit)) {
		_, ok = LookupUnit(unit)
	}
	return Number{Value: x, Decimal: decimal, Mark: mark, Unit: unit}, ok
}

// ungroup rewrites a number with a decimal point and no groups of thousands.
func ungroup(text string) (string, Mark, bool) {
	if _, mark, ok := Plain(text); ok {
		return text, mark, true
	}
	body := strings.TrimLeft(text, "+-")
	sign := text[:len(text)-len(body)]
	integer, fraction, mark := body, "", NoMark
	if last := strings.LastIndexAny(body, ".,"); last >= 0 && strings.IndexByte(body, body[last]) == last {
		integer, fraction, mark = body[:last], "."+body[last+1:], Point
		if body[last] == ',' {
			mark = Comma
		}
	}
	at := strings.IndexAny(integer, ".,' ")
	if at < 0 {
		if mark == Comma && len(fraction) == 4 && digits(fraction[1:]) == 3 && couldLead(integer) {
			mark = CommaOrGroup
		}
		return sign + integer + fraction, mark, true
	}
	groups := strings.Split(integer, integer[at:at+1])
	for i, group := range groups[1:] {
		lakh := len(group) == 2 && integer[at] == ',' && i < len(groups)-2 // 12,34,567
		if digits(group) != len(group) || (len(group) != 3 && !lakh) {
			return "", NoMark, false
		}
	}
	switch integer[at] {
	case ',':
		mark = GroupedPoint
	case '.':
		mark = GroupedComma
	}
	_, notAddress := netip.ParseAddr(body)
	return sign + strings.Join(groups, "") + fraction, mark, couldLead(groups[0]) && notAddress != nil
}

// PlainMark returns the Mark of text that Plain or ParseInstant has accepted.
func PlainMark(text string) Mark {
	switch point := strings.IndexByte(text, '.'); {
	case point < 0:
		return NoMark
	case point == len(text)-4 && digits(text[point+1:]) == 3 && couldLead(strings.TrimLeft(text[:point], "+-")):
		return PointOrGroup
	}
	return Point
}

// Typed is for a number that its file marks as one. It writes 1.234 as 1.2340, which cannot be thousands.
func Typed(text string) string {
	if len(text) > len(".234") && text[len(text)-len(".234")] == '.' {
		if _, mark, ok := Plain(text); ok && mark == PointOrGroup {
			return text + "0"
		}
	}
	return text
}
