package simulate

// A Level is a value that holds between changes, such as the length of a
// queue, with its average over time. The zero value is 0 from time 0.
type Level struct {
	value, max  float64
	start, last float64 // the times of the reset and of the latest change
	area        float64
}

// Set changes the value at time now, which must not precede an earlier change.
func (l *Level) Set(now, value float64) {
	l.area += l.value * (now - l.last)
	l.value, l.last, l.max = value, now, max(l.max, value)
}

// Add raises the value by change, at time now.
func (l *Level) Add(now, change float64) { l.Set(now, l.value+change) }

// Value is the present value.
func (l *Level) Value() float64 { return l.value }

// Max is the greatest value since the last Reset.
func (l *Level) Max() float64 { return l.max }

// Mean is the time average from the last Reset until now. It is NaN if no time has passed.
func (l *Level) Mean(now float64) float64 {
	return (l.area + l.value*(now-l.last)) / (now - l.start)
}

// Reset forgets the past, as at the end of a warm-up, and keeps the value.
func (l *Level) Reset(now float64) {
	*l = Level{value: l.value, max: l.value, start: now, last: now}
}
