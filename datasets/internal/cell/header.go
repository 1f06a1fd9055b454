package cell

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/fitq/fitq/internal/units"
)

// Names of units beyond those that the command line takes.
var unitNames = map[string]string{
	"nanos": "ns", "micros": "us", "millis": "ms", "millisec": "ms", "millisekunden": "ms", "milisegundos": "ms",
	"мс": "ms", "毫秒": "ms",
	"seg": "s", "sek": "s", "segundos": "s", "sekunden": "s", "secondes": "s", "secondi": "s", "detik": "s", "сек": "s",
	"с": "s", "秒": "s",
	"minutos": "min", "minuten": "min", "minuti": "min", "menit": "min", "мин": "min", "分钟": "min", "分": "min",
	"horas": "h", "stunden": "h", "heures": "h", "小时": "h",
	"días": "d", "dias": "d", "tage": "d", "jours": "d",
	"octets": "B", "kbytes": "kB", "kilobytes": "kB", "megabytes": "MB",
}

// LookupUnit finds a unit of time or size by its symbol or its name.
func LookupUnit(name string) (units.Unit, bool) {
	unit, ok := units.Lookup(name)
	if !ok {
		unit, ok = units.Lookup(unitNames[strings.ToLower(name)])
	}
	// A W is more often a watt than a week.
	return unit, ok && (unit.Dimension == units.Time || unit.Dimension == units.Size) && !strings.EqualFold(name, "w")
}

var (
	brackets  = regexp.MustCompile(`[(\[]\s*(?:in |en )?([^()\[\]]*?)\.?\s*[)\]]`)
	camelCase = regexp.MustCompile(`(\p{Ll}{2})(\p{Lu})`)
)

// A Header is the name of a column, taken apart.
type Header struct {
	// Words are in lower case, without the unit and whatever stands in brackets.
	Words []string
	// Unit is the zero Unit if the name gives none.
	Unit units.Unit
	// Aside is what stands in brackets, in lower case.
	Aside string
}

// ParseHeader finds the unit in wait (min), wait [ms], wait_s, waitMillis, time/s or Minutes.
func ParseHeader(name string) Header {
	var h Header
	name = Tidy(name)
	for _, m := range brackets.FindAllStringSubmatch(name, -1) {
		h.Aside = strings.ToLower(m[1])
		if unit, ok := LookupUnit(m[1]); ok {
			h.Unit = unit
		}
	}
	name = camelCase.ReplaceAllString(brackets.ReplaceAllString(name, " "), "$1 $2")
	words := strings.FieldsFunc(strings.NewReplacer("/", " per ", "%", " percent ").Replace(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	})
	if h.Unit.Symbol == "" && len(words) > 0 {
		h.Unit, words = trailingUnit(words)
	}
	if h.Unit.Symbol == "" && h.Aside == "" {
		h.Unit = innerUnit(words)
	}
	for _, word := range words {
		h.Words = append(h.Words, strings.ToLower(word))
	}
	return h
}

// trailingUnit takes a unit off the end of a name. A name that is nothing but a unit keeps it.
func trailingUnit(words []string) (units.Unit, []string) {
	last, rest := words[len(words)-1], words[:len(words)-1]
	unit, ok := LookupUnit(last)
	follows := func(names ...string) bool {
		return len(rest) > 0 && slices.Contains(names, strings.ToLower(rest[len(rest)-1]))
	}
	switch {
	case !ok, len(last) == 1 && last != "s" && last != "h" && !follows("in"): // queue B, size d
		return units.Unit{}, words
	// an ordinal, or a rate
	case slices.Contains([]string{"day", "week", "hour", "second"}, strings.ToLower(last)) && !follows("in"):
		return units.Unit{}, words
	case len(rest) == 0 && (len(last) == 1 || strings.EqualFold(last, "min")):
		return units.Unit{}, words
	case len(rest) == 0 || unit.Symbol == "B":
		return unit, words
	// a rate, but for time/s
	case follows("per") && (len(rest) != 2 || (!strings.EqualFold(rest[0], "time") && rest[0] != "t")):
		return units.Unit{}, words
	case follows("in", "en", "per"):
		rest = rest[:len(rest)-1]
	}
	return unit, rest
}

// innerUnit finds the time unit of minutes_waited or rtt_ms_p99. Within a name,
// min is a minimum, and a word such as second or day is seldom a unit.
func innerUnit(words []string) units.Unit {
	for i, word := range words {
		unit, ok := LookupUnit(word)
		plural := len(word) > 1 && strings.HasSuffix(strings.ToLower(word), "s") && !strings.EqualFold(word, "us")
		counted := i > 0 && HasDigit(words[i-1]) // as in "5 mins"
		if ok && plural && unit.Dimension == units.Time && !slices.Contains(words, "per") && !counted {
			return unit
		}
	}
	return units.Unit{}
}

// IsUnit reports whether text is only a unit, as in a row of units under a header.
func IsUnit(text string) bool {
	text = Tidy(text)
	_, known := LookupUnit(text)
	return known || text == "%" || (text != "" && brackets.FindString(text) == text)
}
