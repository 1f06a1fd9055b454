package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"

	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/units"
)

// labels reads an SVG strictly, and returns its text. It fails on anything but plain marks at finite places.
func labels(t rapid.TB, svg string) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(strings.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("the SVG is not XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text"}, token.Name.Local) {
				t.Fatalf("the SVG has a <%s>", token.Name.Local)
			}
			for _, a := range token.Attr {
				if strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf") {
					t.Fatalf("the SVG has %s=%q", a.Name.Local, a.Value)
				}
			}
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				texts = append(texts, text)
			}
		}
	}
}

func TestTicksAreRoundNumbers(t *testing.T) {
	for want, c := range map[string]struct {
		axis
		values []float64
	}{
		"0 20 40 60 80":                 {axis{zero: true}, []float64{31, 87}},
		"1 2 3":                         {axis{whole: true}, []float64{1, 3}},
		"0.001 0.01 0.1 1 10":           {axis{log: true}, []float64{0.001, 10}},
		"1 2 5 10 20":                   {axis{log: true}, []float64{1, 30}},
		"1e-20 1e-15 1e-10 1e-5 1 1e5":  {axis{log: true}, []float64{1e-20, 1e8}},
		"1000000.1 1000000.2 1000000.3": {axis{}, []float64{1000000.1, 1000000.32}},
	} {
		var got []string
		for _, tick := range c.covering(c.values).ticks(7) {
			if tick.Label != "" {
				got = append(got, tick.Label)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%v gets the ticks %v, want %s", c.values, got, want)
		}
	}
}

func TestAnAxisTakesTheUnitAndScaleThatSuitItsValues(t *testing.T) {
	delay := Quantity{Name: "delay", Dimension: units.Time, Factor: 1e-3}
	for _, c := range []struct {
		values []float64
		label  string
		log    bool
		factor float64
	}{
		{[]float64{2, 9}, "delay (ms)", false, 1},
		{[]float64{0.02, 0.3, math.NaN()}, "delay (us)", false, 1000},
		{[]float64{100, 90_000}, "delay (s)", true, 0.001},
		{[]float64{0, 100, 90_000}, "delay (s)", false, 0.001},
	} {
		a, factor := delay.axis(c.values...)
		if testkit.Near(t, "factor", factor, c.factor, 1e-12); a.label != c.label || a.log != c.log {
			t.Errorf("%v gets %q, log %v; want %q, log %v", c.values, a.label, a.log, c.label, c.log)
		}
	}
}

func TestAnyNumbersCanBeDrawn(t *testing.T) {
	awkward := []float64{0, 1, -1, 1 + 1e-15, 5e-324, math.MaxFloat64, -math.MaxFloat64, inf, -inf, math.NaN()}
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom(awkward))
	anAxis := rapid.Custom(func(t *rapid.T) axis {
		flag := rapid.Bool()
		return axis{log: flag.Draw(t, "log"), zero: flag.Draw(t, "zero"), whole: flag.Draw(t, "whole")}
	})
	aPoint := rapid.Custom(func(t *rapid.T) point { return point{number.Draw(t, "x"), number.Draw(t, "y")} })
	rapid.Check(t, func(t *rapid.T) {
		f := Figure{x: anAxis.Draw(t, "x"), y: anAxis.Draw(t, "y")}
		points := rapid.SliceOfN(aPoint, 0, 4).Draw(t, "points")
		for m := range whiskers + 1 {
			s := series{name: "s", mark: m, colour: blue, points: points}
			for i := 1; i < len(points); i++ {
				s.boxes = append(s.boxes, box{points[i-1], points[i]})
			}
			f.add(s)
		}
		labels(t, f.svg())
	})
}

func TestLabelsStayTextInEveryFormat(t *testing.T) {
	for given, want := range map[string]string{
		`</text><script>alert("1")</script>&`: `</text><script>alert("1")</script>&`,
		`a style="font-family:x">b`:           `a style="font-family:x">b`,
		"two\nlines\x1b[31m":                  `two\nlines\x1b[31m`,
		`$\frac{(%s)\`:                        `$\frac{(%s)\`,
		"Время 待ち時間":                          "Время 待ち時間",
		"bad \xff byte \ufffe":                "bad \ufffd byte \ufffd",
	} {
		f := Figure{x: axis{label: given}, y: axis{names: []tick{{0.5, given}}}}
		f.add(series{name: given, mark: line, colour: blue, points: []point{{0, 0}, {1, 1}}})
		if got := slices.DeleteFunc(labels(t, f.svg()), func(text string) bool { return text != want }); len(got) != 3 {
			t.Errorf("%q is on the axis, a tick and the legend, but the SVG has it %d times", want, len(got))
		}
		var pdf bytes.Buffer
		if err := f.Write(&pdf, "pdf"); err != nil || !bytes.HasPrefix(pdf.Bytes(), []byte("%PDF-")) {
			t.Errorf("%q gives no PDF: %v", given, err)
		}
	}
}

func TestAPictureHas300DotsAnInch(t *testing.T) {
	var picture bytes.Buffer
	if err := (Figure{x: axis{label: "é"}}).Write(&picture, "png"); err != nil {
		t.Fatal(err)
	}
	testkit.Within(t, "width", float64(testkit.Must(png.DecodeConfig(&picture)).Width), float64(figureWidth)/72*300, 1)
	testkit.Refuses(t, Figure{}.Write(io.Discard, "gif"), "gif")
}

type recording struct {
	*recorder.Canvas
	io.WriterTo
}

func (recording) Size() (x, y vg.Length) { return 100, 100 }

func TestOnlyASCIIReachesTheCanvasAsText(t *testing.T) {
	for text, outlined := range map[string]bool{"wait (ms)": false, "durée": true, "待": true} {
		canvas := recording{Canvas: new(recorder.Canvas)}
		outlining{canvas}.FillString(font.DefaultCache.Lookup(lettering().Font, letterSize), vg.Point{}, text)
		if _, filled := canvas.Actions[0].(*recorder.Fill); filled != outlined {
			t.Errorf("%q is drawn by %s", text, canvas.Actions[0].Call())
		}
	}
}
