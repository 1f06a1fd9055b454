package generate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strings"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/clock"
)

// Mobility is the Gauss-Markov mobility model (Liang and Haas, 1999). Speed and
// direction each follow [GaussMarkov], and at each step the node advances by
// speed·Step·(cos, sin) of its direction.
type Mobility struct {
	// Speed is the mean distance a second, and Direction the mean angle, in
	// radians anticlockwise from the x axis.
	Speed, Direction     float64
	SpeedSD, DirectionSD float64
	// Alpha is the correlation from one step to the next. At 1, speed and direction keep their means.
	Alpha float64
	// Step is in seconds.
	Step float64
}

// DefaultMobility is a walker at about 1 a second, who wanders from the x axis.
func DefaultMobility() Mobility {
	return Mobility{Speed: 1, SpeedSD: 0.2, DirectionSD: 0.5, Alpha: 0.75, Step: 1}
}

// A Position is where a node is at one time, and how it moves from there.
type Position struct{ Time, X, Y, Speed, Direction float64 }

// Check finds the first parameter that is out of range.
func (m Mobility) Check() error {
	const most = 1e100 // keeps every position finite
	switch {
	case !(max(math.Abs(m.Speed), math.Abs(m.Direction), m.SpeedSD, m.DirectionSD) <= most &&
		min(m.SpeedSD, m.DirectionSD) >= 0):
		return errors.New("speed and direction need finite means, and standard deviations from 0 up, none beyond 1e100")
	case !(m.Alpha >= 0 && m.Alpha <= 1):
		return fmt.Errorf("alpha must be from 0 to 1, not %v", m.Alpha)
	case !(m.Step > 0 && m.Step <= most):
		return fmt.Errorf("a step must take a time above 0 and up to 1e100 s, not %v", m.Step)
	}
	return nil
}

// Path is the endless path of a node that starts at the origin at time 0. It draws on s, which it then owns.
func (m Mobility) Path(s *dist.Stream) (iter.Seq[Position], error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	if m.Alpha == 1 {
		m.SpeedSD, m.DirectionSD = 0, 0
	}
	return func(yield func(Position) bool) {
		speeds := dist.NewDraws(gaussMarkov{m.Speed, m.SpeedSD, m.Alpha, math.Inf(-1)}.Sampler(s.Child("speed")))
		heading := gaussMarkov{m.Direction, m.DirectionSD, m.Alpha, math.Inf(-1)}
		directions := dist.NewDraws(heading.Sampler(s.Child("direction")))
		for n, x, y := 0.0, 0.0, 0.0; ; n++ {
			p := Position{n * m.Step, x, y, speeds.Next(), directions.Next()}
			if !yield(p) {
				return
			}
			sin, cos := math.Sincos(p.Direction)
			x, y = x+p.Speed*m.Step*cos, y+p.Speed*m.Step*sin
		}
	}, nil
}

// Write writes one path as text, in the columns time, x, y, speed and direction.
func (m Mobility) Write(ctx context.Context, w io.Writer, s *dist.Stream, o WriteOptions) (written Written, err error) {
	path, err := m.Path(s)
	if err != nil {
		return written, err
	}
	expected, err := expectedRows(independent{gaps: arrivalsEvery(m.Step)}, o)
	if err != nil {
		return written, err
	}
	layout, err := newPathLayout(o.Format)
	if err != nil {
		return written, err
	}
	text := []byte(layout.header)
	for p := range path {
		if (o.Count > 0 && written.Rows == o.Count) || (o.Duration > 0 && !clock.Before(p.Time, o.Duration)) {
			break
		}
		text = layout.appendRow(text, p, written.Rows == 0)
		if written.Rows, written.End = written.Rows+1, p.Time; written.Rows%rowsAtOnce != 0 {
			continue
		}
		if _, err := w.Write(text); err != nil || ctx.Err() != nil {
			return written, errors.Join(err, ctx.Err())
		}
		if text = text[:0]; o.Progress != nil {
			o.Progress(written.Rows, max(expected, written.Rows))
		}
	}
	_, err = w.Write(append(text, layout.footer...))
	return written, err
}

func arrivalsEvery(step float64) dist.Process {
	gaps, _ := dist.Constant(step) // Check has seen that it is finite
	return gaps
}

// A pathLayout is the text around the numbers of a path. Like a textEncoder, it does without gocsv for speed.
type pathLayout struct {
	header, separator, footer string
	pieces                    []string // before each number of a row, and after the last
}

func newPathLayout(format Format) (pathLayout, error) {
	const object = `{"time":#,"x":#,"y":#,"speed":#,"direction":#}`
	switch format {
	case CSV, "":
		return pathLayout{header: "time,x,y,speed,direction\n", pieces: strings.Split("#,#,#,#,#\n", "#")}, nil
	case JSONLines:
		return pathLayout{pieces: strings.Split(object+"\n", "#")}, nil
	case JSON:
		return pathLayout{"[", ",", "\n]\n", strings.Split("\n"+object, "#")}, nil
	}
	return pathLayout{}, fmt.Errorf("a path cannot be written as %q; use csv, jsonl or json", format)
}

func (l pathLayout) appendRow(text []byte, p Position, first bool) []byte {
	if !first {
		text = append(text, l.separator...)
	}
	for i, x := range [...]float64{p.Time, p.X, p.Y, p.Speed, p.Direction} {
		text = appendNumber(append(text, l.pieces[i]...), x)
	}
	return append(text, l.pieces[len(l.pieces)-1]...)
}
