package cell

import (
	"slices"
	"strings"
)

// A Stamp is a date, a clock time, or both.
type Stamp struct {
	Date Date
	// Time is the seconds since midnight on the clock, before Offset is taken off.
	Time Instant
	// Zoned is set when Offset, in seconds east of UTC, is known.
	Zoned  bool
	Offset int64
	// Zone is the name of a zone whose offset is not known, such as IST.
	Zone string
}

// A Style settles forms that only the column can.
type Style struct {
	DottedPair   bool // 07.41 is a clock, not a number
	DottedDate   bool // 07.04.14 is a date, not a clock
	MinutesFirst bool // 10:01 with no date is minutes and seconds
}

var (
	months   = strings.Fields("january february march april may june july august september october november december")
	weekdays = strings.Fields("monday tuesday wednesday thursday friday saturday sunday")
	// Hours east of UTC, for the pairs of names that a log moves between at a change of the clocks.
	zones = map[string]int64{
		"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3,
		"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
		"aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13,
	}
)

// ParseStamp reads a timestamp in ISO 8601 or in the forms that spreadsheets,
// logs and people write: 31/01/2026 11:59 PM, Jan 31, 2026 23:59:30.5 CET,
// [31/Jan/2026:23:59:30 +0100], 20260131T235930Z or 07.41.14.
func ParseStamp(text string, style Style) (Stamp, bool) {
	if stamp, ok := isoStamp(text); ok {
		return stamp, true
	}
	if stamp, ok := scanStamp(text, style); ok {
		return stamp, true
	}
	if !strings.ContainsAny(text, ": h") && IsASCII(text) { // nothing to respell, and that is slow
		return Stamp{}, false
	}
	return scanStamp(respell(text), style)
}

// isoStamp is a quick way through 2026-01-31T23:59:30.5Z, which most large files
// hold. It leaves anything else to scanStamp.
func isoStamp(text string) (stamp Stamp, ok bool) {
	const form = "0000-00-00T00:00:00"
	if len(text) < len(form) || text[4] != '-' || text[7] != '-' || (text[10] != 'T' && text[10] != ' ') ||
		text[13] != ':' || text[16] != ':' {
		return stamp, false
	}
	var pairs [7]int16
	for i, at := range [...]int{0, 2, 5, 8, 11, 14, 17} {
		if !isDigit(text[at]) || !isDigit(text[at+1]) {
			return stamp, false
		}
		pairs[i] = 10*int16(text[at]-'0') + int16(text[at+1]-'0')
	}
	rest := text[len(form):]
	if len(rest) > 1 && rest[0] == '.' && isDigit(rest[1]) {
		n := 1 + digits(rest[1:])
		stamp.Time.Fraction, rest = fractionOf(rest[1:n]), rest[n:]
	}
	if stamp.Zoned = rest == "Z"; (rest != "" && !stamp.Zoned) || pairs[4] > 23 || pairs[5] > 59 || pairs[6] > 59 {
		return stamp, false
	}
	stamp.Time.Whole = 3600*int64(pairs[4]) + 60*int64(pairs[5]) + int64(pairs[6])
	stamp.Date, ok = newDate([3]int16{100*pairs[0] + pairs[1], pairs[2], pairs[3]}, YearFirst, true)
	return stamp, ok
}

func scanStamp(text string, style Style) (Stamp, bool) {
	s := stampScanner{rest: text, style: style, monthAt: -1}
	for s.rest != "" {
		if !s.step() {
			return Stamp{}, false
		}
	}
	return s.finish()
}

type stampScanner struct {
	Stamp
	rest    string
	style   Style
	parts   [3]int16 // of the date
	long    [3]bool  // the part has four digits
	after   [3]byte  // the separator that follows the part
	count   int
	monthAt int // the part that was a month's name
	clock   clock
	halfDay string
}

func (s *stampScanner) hasDate() bool { return s.count == 3 }

// step reads one number, word or separator.
func (s *stampScanner) step() bool {
	c := s.rest[0]
	switch {
	case isDigit(c):
		return s.number()
	case c|0x20 >= 'a' && c|0x20 <= 'z':
		n := 1
		for n < len(s.rest) && s.rest[n]|0x20 >= 'a' && s.rest[n]|0x20 <= 'z' {
			n++
		}
		word := s.rest[:n]
		s.rest = s.rest[n:]
		return (word == "T" && s.hasDate()) || s.word(word)
	case (c == '+' || c == '-') && s.clock.parts > 0 && (s.count != 1 && s.count != 2 || s.monthAt >= 0):
		return s.offset()
	}
	if s.rest = s.rest[1:]; s.count > 0 && s.after[s.count-1] <= ' ' {
		s.after[s.count-1] = c
	}
	return strings.IndexByte(" ,[]", c) >= 0 || (s.count > 0 && strings.IndexByte("-/.:_", c) >= 0)
}

func (s *stampScanner) number() bool {
	n := digits(s.rest)
	colon := n < len(s.rest) && s.rest[n] == ':' && (s.count != 2 || n <= 2)
	if s.clock.parts == 0 && (colon || s.hasDate() || (s.count == 0 && !s.style.DottedDate)) {
		pair := s.hasDate() || s.style.DottedPair || IsHalfDay(s.rest[max(0, len(s.rest)-2):])
		if c, rest, ok := scanClock(s.rest, pair); ok {
			s.clock, s.rest = c, rest
			return true
		}
	}
	run := s.rest[:n]
	s.rest = s.rest[n:]
	switch {
	case s.hasDate():
		return s.compactClock(run)
	case s.count == 0 && n == len("20260131235930500"):
		s.rest = run[:14] + "." + run[14:] + s.rest
		return true
	case s.count == 0 && (n == 6 || n == 8 || n == 12 || n == 14):
		var ok bool
		s.Date, ok = compactDate(run[:min(n, 8)])
		s.count = 3
		return ok && (n <= 8 || s.compactClock(run[8:]))
	case colon || n == 3 || n > 4:
		return false
	}
	s.parts[s.count], s.long[s.count] = int16(whole(run)), n == 4
	s.count++
	return true
}

// compactClock reads 2359 or 235930.5, or the hour of "11 PM", after a date.
func (s *stampScanner) compactClock(run string) (ok bool) {
	if s.clock.parts > 0 {
		return false
	}
	text := run + ":00"
	switch len(run) {
	case 4:
		text = run[:2] + ":" + run[2:]
	case 6:
		text = run[:2] + ":" + run[2:4] + ":" + run[4:]
	default:
		if !IsHalfDay(strings.TrimSpace(s.rest)) {
			return false
		}
	}
	s.clock, s.rest, ok = scanClock(text+s.rest, false)
	return ok
}

// IsHalfDay reports whether word is AM or PM.
func IsHalfDay(word string) bool {
	return strings.EqualFold(word, "am") || strings.EqualFold(word, "pm")
}

func (s *stampScanner) word(written string) bool {
	word := "z"
	if written != "Z" { // the common case, without making a string
		word = strings.ToLower(written)
	}
	if hours, known := zones[word]; known && s.clock.parts > 0 {
		if !s.Zoned {
			s.Zoned, s.Offset = true, 3600*hours
		}
		return true
	}
	starts := func(name string) bool { return len(word) >= 3 && strings.HasPrefix(name, word) }
	if month := slices.IndexFunc(months, starts); month >= 0 && !s.hasDate() && s.monthAt < 0 {
		s.parts[s.count], s.monthAt = int16(month+1), s.count
		s.count++
		return true
	}
	switch {
	case IsHalfDay(word):
		s.halfDay = word
		return s.clock.parts > 0
	case s.clock.parts > 0 && mayBeZone(written, word) && !slices.ContainsFunc(weekdays, starts):
		s.Zone = written
		return true
	}
	filler := s.count > 0 && slices.Contains([]string{"t", "at", "st", "nd", "rd", "th"}, word)
	return filler || slices.ContainsFunc(weekdays, starts)
}

// offset reads +01:00, -0700 or +01. With no date, 10:00-11:00 is a range instead.
func (s *stampScanner) offset() bool {
	sign, rest := int64(1), s.rest[1:]
	if s.rest[0] == '-' {
		sign = -1
	}
	n := digits(rest)
	var hours, minutes int64
	switch {
	case n == 4:
		hours, minutes = whole(rest[:2]), whole(rest[2:4])
	case n == 0 || n > 2:
		return false
	case len(rest) > n && rest[n] == ':' && digits(rest[n+1:]) == 2:
		hours, minutes, n = whole(rest[:n]), whole(rest[n+1:n+3]), n+3
	default:
		hours = whole(rest[:n])
	}
	s.Zoned, s.Offset, s.rest = true, sign*(3600*hours+60*minutes), rest[n:]
	return hours <= 14 && minutes < 60 && (s.count > 0 || s.clock.parts == 3)
}

func (s *stampScanner) finish() (Stamp, bool) {
	if s.halfDay != "" {
		if s.clock.hour > 12 && s.halfDay == "am" {
			return Stamp{}, false
		}
		if s.clock.hour %= 12; s.halfDay == "pm" {
			s.clock.hour += 12
		}
	}
	s.Time = Instant{s.clock.seconds(s.style.MinutesFirst && s.count == 0 && s.halfDay == ""), s.clock.fraction}
	if s.count == 0 {
		return s.Stamp, s.clock.parts > 0
	}
	ok := s.hasDate() && s.Time.Whole <= secondsADay && (s.Date.Orders != 0 || s.date())
	return s.Stamp, ok
}

// date makes a date of the three parts.
func (s *stampScanner) date() (ok bool) {
	p := s.parts
	switch {
	case s.long[1] || (s.long[0] && s.long[2]) || s.monthAt == 2:
	// three numbers, as in 1,2.5
	case s.monthAt < 0 && (s.after[0] != s.after[1] || s.after[0] == ',' || (s.after[0] == ' ' && !s.long[0])):
	case s.long[0]:
		s.Date, ok = newDate(p, YearFirst, true)
	case s.monthAt == 0:
		s.Date, ok = newDate([3]int16{p[2], p[0], p[1]}, YearFirst, true)
	case s.monthAt == 1:
		s.Date, ok = newDate([3]int16{p[2], p[1], p[0]}, YearFirst, true)
	case s.long[2]:
		s.Date, ok = newDate(p, DayFirst|MonthFirst, false)
	default:
		s.Date, ok = newDate(p, AnyOrder, false)
	}
	return ok
}

// mayBeZone reports whether a word was written as UTC and CEST are.
func mayBeZone(written, word string) bool {
	return len(word) >= 3 && len(word) <= 4 && written == strings.ToUpper(written)
}
