package term

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

const (
	gutter        = "  "
	leastTextCell = 16 // columns of text are not squeezed below this
)

// A screen lays blocks out as lines.
type screen struct {
	colour bool
	text   strings.Builder
}

func (s *screen) block(b Block) {
	switch b.Kind {
	case KindTable:
		s.table(b.Align, b.Header, b.Rows)
	case KindNext:
		s.line(b.Style, "Next: "+Clean(b.Text))
	case KindVerbatim, KindSketch, KindBlank:
		s.line(b.Style, Clean(b.Text))
	default:
		indent := ""
		for _, line := range wrap(Clean(b.Text), Width-len(gutter)) {
			s.line(b.Style, indent+line)
			indent = gutter
		}
	}
}

func (s *screen) line(style Style, text string) {
	if s.colour && style != Normal {
		text = "\x1b[" + string(style) + "m" + text + "\x1b[0m"
	}
	s.text.WriteString(text + "\n")
}

func (s *screen) table(align string, header []string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range append([][]string{header}, rows...) {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(Clean(cell)))
		}
	}
	squeeze(align, widths)
	if header != nil {
		s.row(Bold, align, widths, header)
	}
	for _, row := range rows {
		s.row(Normal, align, widths, row)
	}
}

// squeeze narrows the widest text columns until the table fits or none can give.
func squeeze(align string, widths []int) {
	excess := len(gutter)*(len(widths)-1) - Width
	for _, width := range widths {
		excess += width
	}
	for ; excess > 0; excess-- {
		widest := -1
		for i, width := range widths {
			if align[i] == 'l' && width > leastTextCell && (widest < 0 || width > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			return
		}
		widths[widest]--
	}
}

func (s *screen) row(style Style, align string, widths []int, row []string) {
	cells := make([][]string, len(row))
	for i, cell := range row {
		cells[i] = wrap(Clean(cell), widths[i])
	}
	for slices.ContainsFunc(cells, func(lines []string) bool { return len(lines) > 0 }) {
		parts := make([]string, len(cells))
		for i, lines := range cells {
			text := ""
			if len(lines) > 0 {
				text, cells[i] = lines[0], lines[1:]
			}
			padding := strings.Repeat(" ", max(0, widths[i]-uniseg.StringWidth(text)))
			if parts[i] = text + padding; align[i] == 'r' {
				parts[i] = padding + text
			}
		}
		s.line(style, strings.TrimRight(strings.Join(parts, gutter), " "))
	}
}

// wrap breaks text at spaces into lines of at most width columns. A longer word gets a line to itself.
func wrap(text string, width int) []string {
	words := phrases(text)
	lines := words[:1:1]
	for _, word := range words[1:] {
		last := &lines[len(lines)-1]
		if uniseg.StringWidth(*last)+1+uniseg.StringWidth(word) <= width {
			*last += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// phrases splits text at spaces, but for those between a number and the unit or noun after it.
func phrases(text string) (all []string) {
	afterNumber := false
	for word := range strings.SplitSeq(text, " ") {
		if first, _ := utf8.DecodeRuneInString(word); afterNumber && unicode.IsLetter(first) {
			all[len(all)-1] += " " + word
		} else {
			all = append(all, word)
		}
		afterNumber = strings.Trim(word, "(-0123456789.,e") == "" && strings.TrimRight(word, "0123456789") != word
	}
	return all
}
