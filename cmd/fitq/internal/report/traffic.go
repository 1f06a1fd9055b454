package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/internal/units"
)

// Loads draws the mean delay, its 99th percentile and the loss against the load, for a trace and its model.
func Loads(v *traffic.Validation) []Figure {
	rows := slices.SortedFunc(slices.Values(v.Rows), func(a, b traffic.Row) int { return cmp.Compare(a.Load, b.Load) })
	delay := loadFigure(rows, Quantity{"mean delay", units.Time, 1, ""},
		func(row traffic.Row) traffic.Comparison { return row.Delay })
	delay.Title = "Mean delay against load"
	delay.Caption = fmt.Sprintf("The trace and the model on the same link. "+
		"The band holds nine in ten of the model's %d runs. "+
		"The trace's own two halves show how closely it matches itself.", v.Runs)
	p99 := loadFigure(rows, Quantity{"99th-percentile delay", units.Time, 1, ""},
		func(row traffic.Row) traffic.Comparison { return row.P99 })
	p99.Title, p99.Caption = "The longest delays", "One arrival in a hundred takes longer than this."
	figures := []Figure{delay, p99}
	if slices.ContainsFunc(rows, func(row traffic.Row) bool { return max(row.Loss.Trace, row.Loss.Model) > 0 }) {
		loss := loadFigure(rows, Quantity{"loss", units.Share, 0.01, ""},
			func(row traffic.Row) traffic.Comparison { return row.Loss })
		loss.Title, loss.Caption = "Loss with a finite buffer", "Arrivals that found the buffer full."
		if rows[0].Buffer != rows[len(rows)-1].Buffer {
			loss.Caption += " Each load has a buffer of its own, so compare the two curves, not one load with another."
		}
		figures = append(figures, loss)
	}
	return figures
}

func loadFigure(rows []traffic.Row, q Quantity, of func(traffic.Row) traffic.Comparison) Figure {
	var loads, all []float64
	for _, row := range rows {
		loads, all = append(loads, row.Load), append(all, of(row).Trace, of(row).Model)
	}
	y, factor := q.axis(all...)
	y.zero = true
	f := Figure{x: axis{label: "load"}, y: y}
	trace, model := curve{name: "trace", colour: blue}, curve{name: "model", colour: vermilion, stroke: dashed}
	halves := series{name: "halves of the trace", mark: rings, colour: grey}
	for i, row := range rows {
		c := of(row)
		trace.add(loads[i], c.Trace*factor, math.NaN(), math.NaN())
		model.add(loads[i], c.Model*factor, c.Low*factor, c.High*factor)
		halves.points = append(halves.points, point{loads[i], c.FirstHalf * factor},
			point{loads[i], c.SecondHalf * factor})
	}
	f.addCurves(trace, model)
	f.add(halves)
	return f
}

// Needs draws the capacity that a trace and its model need for each target.
func Needs(v *traffic.Validation) []Figure {
	q := Quantity{Name: "needed capacity", Dimension: units.BitRate, Factor: 1}
	perBit := 1.0
	if !v.Sized { // each arrival is one byte
		q, perBit = Quantity{Name: "needed capacity", Factor: 1, Suffix: "/s"}, 1.0/8
	}
	needs := slices.DeleteFunc(slices.Clone(v.Needs), func(n traffic.Need) bool {
		return math.IsInf(n.Capacity.Trace+n.Capacity.Model, 1)
	})
	if len(needs) == 0 {
		return nil
	}
	f := Figure{
		Title:   "Capacity that meets each target",
		Caption: "The least that the trace and the model need. Whiskers hold nine in ten of the model's runs.",
		x:       axis{label: "target", reach: []float64{-0.5, float64(len(needs)) - 0.5}},
	}
	var factor float64
	f.y, factor = q.axis(perBit * needs[0].Capacity.Trace)
	f.y.zero, factor = true, factor*perBit
	trace := series{name: "trace", mark: rings, colour: blue}
	model := series{name: "model", mark: dots, colour: vermilion}
	spread := series{mark: whiskers, colour: vermilion}
	for i, need := range needs {
		x, c := float64(i), need.Capacity
		f.x.names = append(f.x.names, tick{x, NeedName(need)})
		trace.points = append(trace.points, point{x, c.Trace * factor})
		model.points = append(model.points, point{x, c.Model * factor})
		spread.boxes = append(spread.boxes, box{point{x, c.Low * factor}, point{x, c.High * factor}})
	}
	for _, s := range []series{spread, trace, model} {
		f.add(s)
	}
	return []Figure{f}
}

// NeedName words a target in brief, as "99% in 10 ms" or "0.1% lost".
func NeedName(n traffic.Need) string {
	if n.Buffer > 0 {
		return units.Number(n.Bound) + "% lost"
	}
	return "99% in " + units.Format(n.Bound/1e3, units.Time)
}

// Rates draws a trace's rate beside its model's, on each time scale.
func Rates(v *traffic.Validation) (figures []Figure) {
	q := Quantity{Name: "rate", Dimension: units.BitRate, Factor: 1}
	if !v.Sized {
		q = Quantity{Name: "arrivals", Factor: 1, Suffix: "/s"}
	}
	for _, rates := range v.Rates {
		n := max(len(rates.Trace), len(rates.Model))
		if n == 0 {
			continue
		}
		f := Figure{
			Title:   "Rate in windows of " + units.Format(rates.Window, units.Time),
			Caption: "A stretch of each. They should be alike in roughness, not in timing.",
		}
		var factor float64
		f.y, factor = q.axis(slices.Max(slices.Concat(rates.Trace, rates.Model)))
		unit := units.Best(rates.Window*float64(n), units.Time)
		window := unit.FromBase(rates.Window)
		length := window * float64(n)
		f.y.zero, f.x = true, axis{label: labelled("time", unit.Symbol)}
		for side, s := range []series{{name: "trace", colour: blue}, {name: "model", colour: vermilion}} {
			start := 1.12 * length * float64(side)
			s.mark, s.points = area, steps([][]float64{rates.Trace, rates.Model}[side], start, window, factor)
			f.add(s)
			for _, t := range evenTicks(0, length, 3, false) {
				if t.at < 0.95*length {
					f.x.names = append(f.x.names, tick{start + t.at, t.text})
				}
			}
		}
		figures = append(figures, f)
	}
	return figures
}

// steps is the outline of bars of one width from start, with these heights times factor.
func steps(heights []float64, start, width, factor float64) []point {
	points := []point{{start, 0}}
	for i, height := range heights {
		left, right := start+float64(i)*width, start+float64(i+1)*width
		points = append(points, point{left, height * factor}, point{right, height * factor})
	}
	return append(points, point{start + float64(len(heights))*width, 0})
}

// Processes draws the evidence on which a process was chosen, and its rate over the period if it has one.
func Processes(r *traffic.Result) []Figure {
	return withMarks(candidatesFigure(r), profileFigure(r.Profile))
}

func candidatesFigure(r *traffic.Result) Figure {
	f := Figure{
		Title: "Each model on a link",
		Caption: "Its mean delay over the trace's own. At 1 they agree, " +
			"and inside the band they are within a factor of 2.",
		x: axis{label: "load"},
		y: axis{label: "model's delay over the trace's", log: true, reach: []float64{0.4, 2.5}},
	}
	var curves []curve
	for _, candidate := range r.Candidates {
		stroke := []mark{dashed, dotted}[len(curves)%2]
		c := curve{name: string(candidate.Process), colour: palette(len(curves)), stroke: stroke}
		if candidate.Process == r.Process {
			c.name, c.stroke = c.name+" (chosen)", line
		}
		for i, ratio := range candidate.Ratios {
			c.add(traffic.DefaultLoads()[i], ratio, math.NaN(), math.NaN())
		}
		if c.points != nil {
			curves = append(curves, c)
		}
	}
	f.add(series{mark: bars, colour: pale(grey), loose: true, boxes: []box{{point{-inf, 0.5}, point{inf, 2}}}})
	f.addCurves(curves...)
	return f
}

func profileFigure(p *traffic.Profile) Figure {
	const hour, day = 3600, 86400
	if p == nil {
		return Figure{}
	}
	rates, size := averaged(p.Rates)
	unit := units.Best(p.Period, units.Time)
	f := Figure{
		Title:   "Rate over the period",
		Caption: "The model's rate in each step of " + units.Format(p.Step*float64(size), units.Time) + ".",
		x:       axis{label: labelled("time", unit.Symbol), zero: true},
		y:       axis{label: "arrivals (per s)", zero: true},
	}
	factor := 1.0
	if slices.Max(rates) < 1 {
		f.y.label, factor = "arrivals (per h)", hour
	}
	switch {
	case p.Clock && p.Period == day:
		f.x.label = "time of day"
		for h := 0; h <= 24; h += 6 {
			f.x.names = append(f.x.names, tick{unit.FromBase(float64(h * hour)), fmt.Sprintf("%02d:00", h)})
		}
	case p.Clock && p.Period == 7*day:
		f.x.label = "day of the week, from midnight"
		for d, name := range []string{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"} {
			f.x.names = append(f.x.names, tick{unit.FromBase(float64(d * day)), name})
		}
	}
	outline := steps(rates, 0, unit.FromBase(p.Step*float64(size)), factor)
	f.add(series{mark: area, colour: pale(blue), points: outline}, series{mark: line, colour: blue, points: outline})
	return f
}
