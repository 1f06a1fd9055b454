package report

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
)

// At this size the lettering stays legible on a phone and in one column of a paper.
const (
	figureWidth  vg.Length = 350
	figureHeight vg.Length = 240
	letterSize   vg.Length = 11
	longestLabel           = 44 // characters
)

// PlotFormats are the formats that [Figure.Write] takes, named as their files end.
func PlotFormats() []string { return []string{"svg", "png", "pdf"} }

// Write draws the figure, without its title and caption, in one of the [PlotFormats].
func (f Figure) Write(w io.Writer, format string) error {
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		_, err := io.WriteString(w, f.svg())
		return err
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(figureWidth, f.height()), vgimg.UseDPI(300))}
	case "pdf":
		canvas = vgpdf.New(figureWidth, f.height())
	default:
		return fmt.Errorf("there is no plot format %q", format)
	}
	f.draw(draw.New(outlining{canvas}))
	_, err := canvas.WriteTo(w)
	return err
}

// height leaves a line for each name up the side.
func (f Figure) height() vg.Length {
	rows := vg.Length(len(f.y.names))
	if rows == 0 {
		return figureHeight
	}
	return max(min(figureHeight, 80+3*letterSize*rows), 70+1.5*letterSize*rows)
}

// svg is the <svg> element alone, which is also a whole file.
func (f Figure) svg() string {
	canvas := vgsvg.New(figureWidth, f.height())
	f.draw(draw.New(canvas))
	var out bytes.Buffer
	_, _ = canvas.WriteTo(&out)                         // a buffer cannot fail
	_, element, _ := strings.Cut(out.String(), "-->\n") // after the XML declaration and a comment

	element = strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd").Replace(element) // XML forbids these two

	// The font is not embedded, so each label is told its width, and keeps its place in whatever font the reader has.
	labels := regexp.MustCompile(`\s+style="font-family:[^"]*">([^<]*)`)
	element = labels.ReplaceAllStringFunc(element, func(match string) string {
		_, escaped, _ := strings.Cut(match, ">")
		width := lettering().Width(html.UnescapeString(escaped))
		return fmt.Sprintf(` textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s`, width, escaped)
	})
	const fonts = "Liberation Sans,Arial,Helvetica,sans-serif"
	opening := fmt.Sprintf(`<svg font-family="%s" font-size="%v" `, fonts, float64(letterSize))
	return strings.Replace(element, "<svg ", opening, 1)
}

func lettering() text.Style {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: letterSize}
	return text.Style{Color: ink, Font: face, Handler: plot.DefaultTextHandler}
}

func (f Figure) draw(c draw.Canvas) {
	var xs, ys []float64
	for _, s := range f.series {
		for p := range s.corners {
			if !s.loose {
				xs, ys = append(xs, p.x), append(ys, p.y)
			}
		}
	}
	marks := marks{f.series, f.x.covering(xs), f.y.covering(ys)}

	p, grid := plot.New(), plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 0xe4}, color.Gray{Y: 0xe4}
	p.Add(grid, marks)
	for a, s := range map[*plot.Axis]scale{&p.X: marks.x, &p.Y: marks.y} {
		a.Min, a.Max, a.Padding, a.Tick.Length = 0, 1, 0, 4
		a.Label.Text, a.Label.Padding = term.Clean(shorten(s.label, longestLabel)), 4
		a.Label.TextStyle.Font, a.Tick.Label.Font = lettering().Font, lettering().Font
		a.Color, a.Tick.Color = grey, grey
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = spaced(marks.x.ticks(7)), marks.y.ticks(7)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, 4, -8, 4, -4)
	p.Draw(draw.Crop(c, 0, 0, 0, -f.drawLegend(c)))
}

// spaced drops the labels along the bottom that would run into the one before them.
func spaced(ticks plot.ConstantTicks) plot.ConstantTicks {
	const length = figureWidth - 80 // about that of the axis
	end := vg.Length(math.Inf(-1))
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool {
		middle, half := vg.Length(t.Value)*length, lettering().Width(t.Label)/2
		crowded := t.Label != "" && middle-half < end+letterSize
		if !crowded && t.Label != "" {
			end = middle + half
		}
		return crowded
	})
}

// drawLegend puts the names in rows above the plot, where they hide no data, and returns the height that it took.
func (f Figure) drawLegend(c draw.Canvas) (height vg.Length) {
	const swatch, space, row = 18, 5, 1.4 * letterSize
	style := lettering()
	style.YAlign = text.YCenter
	named := slices.DeleteFunc(slices.Clone(f.series), func(s series) bool { return s.name == "" })
	if len(named) == 1 && named[0].name == dataName {
		named = nil
	}
	x := c.Max.X
	for _, s := range named {
		name := term.Clean(shorten(s.name, longestLabel))
		width := swatch + space + style.Width(name)
		if x+width > c.Max.X {
			x, height = c.Min.X+swatch, height+row
		}
		y := c.Max.Y - height + row/2
		place := vg.Rectangle{Min: vg.Point{X: x, Y: y - 4}, Max: vg.Point{X: x + swatch, Y: y + 4}}
		sample := draw.Canvas{Canvas: c.Canvas, Rectangle: place}
		marks{[]series{s.swatch()}, scale{high: 1}, scale{high: 1}}.Plot(sample, nil)
		c.FillText(style, vg.Point{X: x + swatch + space, Y: y + 1}, name)
		x += width + 3*space
	}
	return height + 4
}

// swatch is a sample of the series' marks on the unit square.
func (s series) swatch() series {
	s.points, s.boxes = []point{{0, 0.5}, {1, 0.5}}, []box{{point{0, 0.5}, point{1, 0.5}}}
	switch s.mark {
	case dots, rings:
		s.points = []point{{0.5, 0.5}}
	case area, bars:
		s.mark, s.boxes = bars, []box{{point{0, 0}, point{1, 1}}}
	}
	return s
}

// marks is the plot.Plotter of a figure's series.
type marks struct {
	series []series
	x, y   scale
}

// Plot draws the series in order, cut off at the edges of c.
func (m marks) Plot(c draw.Canvas, _ *plot.Plot) {
	for _, s := range m.series {
		pen := draw.LineStyle{Color: s.colour, Width: 1.5}
		switch s.mark {
		case dashed, dotted:
			pen.Width, pen.Dashes = 1.3, map[mark][]vg.Length{dashed: {4, 3}, dotted: {1.5, 1.8}}[s.mark]
			fallthrough
		case line:
			c.StrokeLines(pen, c.ClipLinesXY(m.runs(c, s.points)...)...)
		case area:
			outline := c.ClipPolygonXY(slices.Concat(m.runs(c, s.points)...))
			if c.FillPolygon(s.colour, outline); s.colour.A == 0xff { // an edge keeps a thin spike from fading
				c.StrokeLines(draw.LineStyle{Color: s.colour, Width: 0.4}, outline)
			}
		case dots, rings:
			m.dots(c, s, pen)
		case bars:
			m.bars(c, s)
		case whiskers:
			m.whiskers(c, s, pen)
		}
	}
}

// runs are the stretches of points between gaps, on the canvas or not far off it.
func (m marks) runs(c draw.Canvas, points []point) [][]vg.Point {
	runs := [][]vg.Point{nil}
	for _, p := range points {
		x, y := m.x.place(p.x), m.y.place(p.y)
		if math.IsNaN(x) || math.IsNaN(y) {
			runs = append(runs, nil)
			continue
		}
		last := &runs[len(runs)-1]
		*last = append(*last, vg.Point{X: c.X(min(max(x, -50), 50)), Y: c.Y(min(max(y, -50), 50))})
	}
	return slices.DeleteFunc(runs, func(run []vg.Point) bool { return run == nil })
}

// dots are one path, which takes a fraction of the bytes of a glyph each.
func (m marks) dots(c draw.Canvas, s series, pen draw.LineStyle) {
	radius := vg.Length(2.8)
	if s.mark == rings {
		radius = 4.5
	} else if len(s.points) > mostLargeDots {
		radius = 1.7
	}
	var path vg.Path
	for _, p := range slices.Concat(m.runs(c, s.points)...) {
		if c.Contains(p) {
			path.Move(p.Add(vg.Point{X: radius}))
			path.Arc(p, radius, 0, 2*math.Pi)
			path.Close()
		}
	}
	if c.SetLineStyle(pen); path != nil && s.mark == rings {
		c.Stroke(path)
	} else if path != nil {
		c.Fill(path)
	}
}

// ends are the box's corners, moved onto the canvas.
func (m marks) ends(c draw.Canvas, b box) (from, to vg.Point, ok bool) {
	corners := slices.Concat(m.runs(c, []point{b.from, b.to})...)
	if len(corners) < 2 {
		return from, to, false
	}
	for i, p := range corners {
		corners[i] = vg.Point{X: min(max(p.X, c.Min.X), c.Max.X), Y: min(max(p.Y, c.Min.Y), c.Max.Y)}
	}
	return corners[0], corners[1], true
}

func (m marks) bars(c draw.Canvas, s series) {
	var path vg.Path
	for _, b := range s.boxes {
		if from, to, ok := m.ends(c, b); ok {
			if to.X-from.X > 3 { // a hairline between neighbours
				from.X, to.X = from.X+0.3, to.X-0.3
			}
			path = append(path, vg.Rectangle{Min: from, Max: to}.Path()...)
		}
	}
	if path != nil {
		c.SetColor(s.colour)
		c.Fill(path)
	}
}

func (m marks) whiskers(c draw.Canvas, s series, pen draw.LineStyle) {
	pen.Width = 1.2
	for _, b := range s.boxes {
		if from, to, ok := m.ends(c, b); ok && from != to {
			across := vg.Point{X: 3}
			if from.Y == to.Y {
				across = vg.Point{Y: 3}
			}
			c.StrokeLines(pen, []vg.Point{from.Sub(across), from.Add(across), from, to, to.Sub(across), to.Add(across)})
		}
	}
}
