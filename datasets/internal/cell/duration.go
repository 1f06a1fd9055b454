package cell

import (
	"regexp"
	"strings"

	"github.com/fitq/fitq/internal/units"
)

var (
	// Python's "2 days, 3:00:00" and .NET's "2.03:00:00"
	daysFirst = regexp.MustCompile(`^(\d{1,6})(?: ?d(?:ays?)?,? |\.)(\d\d?:\d\d:.*)$`)
	part      = regexp.MustCompile(`^(\d{1,12}(?:[.,]\d+)?) ?(\pL+),? ?`)
)

// duration reads 0:01:30, 2 days 03:00:00, 1m30s, 1 h 5 min or PT1M30S, in seconds.
func duration(text string) (Number, bool) {
	text, negative := strings.CutPrefix(text, "-")
	n := Number{Unit: "s"}
	var days int64
	unmarked, hasSecondMark := strings.CutSuffix(text, `"`)
	if minutes, seconds, hasMinuteMark := strings.Cut(unmarked, "'"); hasMinuteMark && hasSecondMark {
		text = minutes + "min" + seconds + "s"
	}
	if strings.Count(text, ":") == 2 && text[digits(text)] != ':' {
		if m := daysFirst.FindStringSubmatch(text); m != nil && !negative {
			days, text = whole(m[1]), m[2]
		}
	}
	if c, rest, ok := scanClock(text, false); ok && rest == "" {
		n.Value, n.ClockParts = Instant{days*secondsADay + c.seconds(false), c.fraction}.Float(), c.parts
	} else if n.Value, ok = sumOfParts(text); !ok {
		return Number{}, false
	}
	if negative {
		n.Value = 0 - n.Value
	}
	return n, true
}

// sumOfParts adds up two or more amounts in falling units. A lone 5m could be metres or millions.
func sumOfParts(text string) (float64, bool) {
	text, iso := strings.CutPrefix(text, "P")
	if iso {
		days, rest, _ := strings.Cut(text, "T")
		if text = days + rest; days != "" && !strings.HasSuffix(days, "D") { // P1M is a month
			return 0, false
		}
	}
	if text == "" || !isDigit(text[0]) || isDigit(text[len(text)-1]) {
		return 0, false
	}
	total, parts, last := 0.0, 0, 0.0
	for ; text != ""; parts++ {
		m := part.FindStringSubmatch(text)
		if m == nil {
			return 0, false
		}
		if strings.EqualFold(m[2], "m") {
			m[2] = "min"
		}
		x, _, _ := Plain(strings.Replace(m[1], ",", ".", 1))
		unit, known := LookupUnit(m[2])
		if !known || unit.Dimension != units.Time || (parts > 0 && unit.ToBase(1) >= last) {
			return 0, false
		}
		total, last, text = total+unit.ToBase(x), unit.ToBase(1), text[len(m[0]):]
	}
	return total, parts > 1 || (iso && parts == 1)
}

// A clock is h:mm, h:mm:ss or m:ss.f.
type clock struct {
	hour, minute, second int64
	fraction             int64 // as in Instant
	parts                int   // 2 if it could be h:mm or m:ss
}

func (c clock) seconds(minutesFirst bool) int64 {
	if c.parts == 2 && minutesFirst {
		return 60*c.hour + c.minute
	}
	return 3600*c.hour + 60*c.minute + c.second
}

// scanClock reads a clock at the start of text. Dots may replace its colons,
// though in a clock of two parts only if dottedPair allows it.
func scanClock(text string, dottedPair bool) (c clock, rest string, ok bool) {
	n := digits(text)
	if n == 0 || n > 6 || n == len(text) || (text[n] != ':' && text[n] != '.') {
		return c, "", false
	}
	separator := text[n]
	fields := [3]int64{whole(text[:n])}
	for c.parts, rest = 1, text[n:]; c.parts < 3 && rest != "" && rest[0] == separator; c.parts++ {
		n = digits(rest[1:])
		if n != 2 && (n != 1 || separator == '.') {
			return c, "", false
		}
		fields[c.parts], rest = whole(rest[1:1+n]), rest[1+n:]
	}
	c.hour, c.minute, c.second = fields[0], fields[1], fields[2]
	if c.minute > 59 || c.second > 60 || (separator == '.' && (c.hour > 24 || (c.parts == 2 && !dottedPair))) {
		return c, "", false
	}
	if len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') && isDigit(rest[1]) {
		n = digits(rest[1:])
		c.fraction, rest = fractionOf(rest[1:1+n]), rest[1+n:]
		if c.parts == 2 { // only seconds have decimals
			c = clock{minute: c.hour, second: c.minute, fraction: c.fraction, parts: 3}
		}
	}
	return c, rest, true
}
