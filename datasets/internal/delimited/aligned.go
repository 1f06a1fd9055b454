package delimited

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
)

// A span is the bytes [from, to) of a line.
type span struct{ from, to int }

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// words finds the cells between blanks. A unit stays with its number, and a
// quoted or bracketed run stays whole. If wide, so does anything with single spaces in it.
func words(spans []span, line string, wide bool) []span {
	for at := 0; len(spans) <= reading.MaxColumns; {
		start := at
		for at < len(line) && isBlank(line[at]) {
			at++
		}
		if at == len(line) {
			break
		}
		from, single := at, at == start+1 && line[start] == ' ' && len(spans) > 0
		at += enclosed(line[at:])
		for at < len(line) && !isBlank(line[at]) {
			at++
		}
		if single && (wide || belongsTo(line[spans[len(spans)-1].from:start], line[from:at])) {
			spans[len(spans)-1].to = at
		} else {
			spans = append(spans, span{from, at})
		}
	}
	return spans
}

// enclosed returns the length of the quoted or bracketed run that text starts with, if any.
func enclosed(text string) int {
	const longest = 4096
	switch text = text[:min(len(text), longest)]; text[0] {
	case '"':
		_, end := unquote(strings.ReplaceAll(text, "\t", " "), ' ')
		return max(end, 0)
	case '[', '(':
		return max(strings.IndexAny(text, ")]"), 0)
	}
	return 0
}

// belongsTo reports whether word is the unit of a number or of a name, or the PM of a clock.
func belongsTo(before, word string) bool {
	if word[0] <= '9' && word[0] != '(' && word[0] != '%' {
		return false
	}
	if before[0] > '9' {
		return (word[0] == '(' || word[0] == '[') && cell.IsUnit(word) && !cell.HasDigit(word)
	}
	last := before[len(before)-1]
	if last < '0' || last > '9' {
		return false
	}
	isUnit := cell.IsUnit(word) && !cell.HasDigit(word) && (len(word) > 1 || word == "s" || word == "%")
	return isUnit || word == "AM" || word == "PM"
}

// splitAligned tries both widths of gap, and then the places of the columns,
// so that an empty cell does not move the others along.
func (d *dialect) splitAligned(cells []string, line string) []string {
	if d.ranges {
		line = spacedRange.ReplaceAllString(line, "$1-$2")
	}
	var buffer [16]span
	found := words(buffer[:0], line, d.wide)
	if d.stamps {
		found = joinStamps(found, line)
	}
	if d.width > 0 && len(found) != d.width {
		if other := words(nil, line, !d.wide); len(other) == d.width {
			found = other
		} else if placed := d.place(line, words(nil, line, false)); placed != nil {
			found = placed
		}
	}
	for _, s := range found {
		text := line[s.from:s.to]
		if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
			text = text[1 : len(text)-1]
		}
		cells = append(cells, trim(text))
	}
	return cells
}

// spacedRange is a bin at the start of a line, with its count after it.
var spacedRange = regexp.MustCompile(`^\s*([\d.,]+) (?:-|–|to) ([\d.,]+\s+\d)`)

// joinStamps makes one cell of a date and the clock after it.
func joinStamps(found []span, line string) []span {
	for i := 1; i < len(found); i++ {
		date, clock := line[found[i-1].from:found[i-1].to], line[found[i].from:found[i].to]
		if strings.Contains(clock, ":") && !strings.Contains(date, ":") && cell.KindOf(date) == cell.Dated {
			found[i-1].to = found[i].to
			found = slices.Delete(found, i, i+1)
		}
	}
	return found
}

// onScreen counts a span in characters, as columns line up for the eye.
func onScreen(line string, s span) span {
	from := utf8.RuneCountInString(line[:s.from])
	return span{from, from + utf8.RuneCountInString(line[s.from:s.to])}
}

// place gives each word to the one column that it stands in. It returns nil if a word stands in none or in two.
func (d *dialect) place(line string, found []span) []span {
	const longest = 4096
	if d.spans == nil || len(line) > longest {
		return nil
	}
	placed := make([]span, len(d.spans))
	for _, word := range found {
		at := onScreen(line, word)
		overlaps := func(column span) bool { return column.from < at.to && at.from < column.to }
		i := slices.IndexFunc(d.spans, overlaps)
		if i < 0 || slices.ContainsFunc(d.spans[i+1:], overlaps) {
			return nil
		}
		if placed[i].to == 0 {
			placed[i].from = word.from
		}
		placed[i].to = word.to
	}
	return placed
}

// findSpans records where the columns stand, if the full lines keep them apart.
func (d *dialect) findSpans(lines []string) {
	const longest = 4096
	var spans []span
	if d.ranges || d.stamps {
		return
	}
	for _, line := range lines {
		found := words(nil, line, d.wide)
		if len(found) != d.width || len(line) > longest {
			continue
		}
		for i, word := range found {
			if at := onScreen(line, word); i == len(spans) {
				spans = append(spans, at)
			} else {
				spans[i] = span{min(spans[i].from, at.from), max(spans[i].to, at.to)}
			}
		}
	}
	for i := 1; i < len(spans); i++ {
		if spans[i].from <= spans[i-1].to {
			return
		}
	}
	d.spans = spans
}
