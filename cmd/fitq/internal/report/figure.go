// Package report shows a result as one self-contained HTML page, or as a figure for a paper.
//
// The words on a page are the blocks that the command prints on the terminal.
// This package adds figures, each of a bounded size however large the data.
package report

import (
	"image/color"
	"math"
	"strings"
	"unicode/utf8"
)

// A Figure is a plot as plain data.
type Figure struct {
	Title   string
	Caption string // how to read it
	x, y    axis
	series  []series
}

// A series is one set of marks. A coordinate of ±Inf reaches to the edge of the plot, and NaN leaves a gap.
type series struct {
	name   string // in the legend, unless empty
	mark   mark
	colour color.NRGBA
	points []point // for lines, dots and area
	boxes  []box   // for bars and whiskers
	// loose marks do not widen the axes, but are cut off by them.
	loose bool
}

// dataName names the measurements. On their own they need no legend.
const dataName = "data"

type point struct{ x, y float64 }

// A box runs from one corner to the opposite one.
type box struct{ from, to point }

type mark int

const (
	line mark = iota
	dashed
	dotted
	dots
	rings // larger than dots, and hollow, so that one can lie over the other
	area  // the polygon through the points
	bars
	whiskers // a capped line along each box's diagonal
)

// The colours are Okabe and Ito's, which stay distinct under the common kinds
// of colour blindness. Series that are compared differ in mark or lightness too.
var (
	blue      = color.NRGBA{0x00, 0x72, 0xb2, 0xff}
	sky       = color.NRGBA{0x56, 0xb4, 0xe9, 0xff}
	vermilion = color.NRGBA{0xd5, 0x5e, 0x00, 0xff}
	orange    = color.NRGBA{0xe6, 0x9f, 0x00, 0xff}
	green     = color.NRGBA{0x00, 0x9e, 0x73, 0xff}
	purple    = color.NRGBA{0xcc, 0x79, 0xa7, 0xff}
	grey      = color.NRGBA{0x70, 0x70, 0x70, 0xff}
	ink       = color.NRGBA{0x22, 0x22, 0x22, 0xff}
)

// palette colours the i-th of several series.
func palette(i int) color.NRGBA {
	colours := []color.NRGBA{blue, vermilion, green, purple, orange, ink, sky}
	return colours[i%len(colours)]
}

// pale is c as a see-through wash, for a band behind a curve.
func pale(c color.NRGBA) color.NRGBA {
	c.A = 0x38
	return c
}

var inf = math.Inf(1)

func (f *Figure) add(s ...series) { f.series = append(f.series, s...) }

// level is a dashed line across the plot at y.
func level(name string, y float64, colour color.NRGBA) series {
	return series{name: name, mark: dashed, colour: colour, points: []point{{-inf, y}, {inf, y}}}
}

// upright is a dashed line up the plot at x.
func upright(name string, x float64, colour color.NRGBA) series {
	return series{name: name, mark: dashed, colour: colour, points: []point{{x, -inf}, {x, inf}}}
}

// corners yields every point that the series touches.
func (s series) corners(yield func(point) bool) {
	for _, p := range s.points {
		if !yield(p) {
			return
		}
	}
	for _, b := range s.boxes {
		if !yield(b.from) || !yield(b.to) {
			return
		}
	}
}

// labelled reads "delay (ms)", or just the name if there is no unit.
func labelled(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

// Capital gives text a capital letter.
func Capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}

// shorten cuts text to at most length characters, keeping both ends.
func shorten(text string, length int) string {
	runes := []rune(text)
	if len(runes) <= length {
		return text
	}
	head := (length - 3) / 2
	return string(runes[:head]) + "..." + string(runes[len(runes)-(length-3-head):])
}
