package report

import (
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlining draws text that is not ASCII as the outlines of its letters. The PDF canvas
// would garble it, and the image canvas would leave out the letters that the font lacks.
type outlining struct{ vg.CanvasWriterTo }

// missingLetter stands for a letter that the font lacks.
const missingLetter = '□'

// FillString draws text from its baseline's left end.
func (c outlining) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.CanvasWriterTo.FillString(face, at, text)
		return
	}
	var path vg.Path
	for _, letter := range text {
		path = append(path, outline(face, letter, at)...)
		at.X += face.Width(string(letter))
	}
	if path != nil {
		c.Fill(path)
	}
}

func outline(face font.Face, letter rune, at vg.Point) (path vg.Path) {
	const em = 1024
	index, err := face.Face.GlyphIndex(nil, letter)
	if (err != nil || index == 0) && letter != missingLetter {
		return outline(face, missingLetter, at)
	}
	segments, err := face.Face.LoadGlyph(nil, index, fixed.I(em), nil)
	if err != nil {
		return nil // the font is built in, and has been read before
	}
	scale := face.Font.Size / vg.Length(fixed.I(em))
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X) * scale, Y: -vg.Length(p.Y) * scale})
	}
	var pen vg.Point
	for _, s := range segments {
		to := place(s.Args[0])
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(to)
		case sfnt.SegmentOpLineTo:
			path.Line(to)
		default: // TrueType's curves are quadratic, and PDF's cubic
			control := to.Scale(2.0 / 3)
			to = place(s.Args[1])
			path.CubeTo(control.Add(pen.Scale(1.0/3)), control.Add(to.Scale(1.0/3)), to)
		}
		pen = to
	}
	return path
}
