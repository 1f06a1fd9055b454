package reading

// Counters has the fields of datasets.Counters.
type Counters struct {
	Intervals              []Interval
	Step                   float64
	HasPackets, Cumulative bool
	Wraps, Resets          int
	Missing                float64
}

// Interval is datasets.Interval.
type Interval struct {
	Start, Length  float64
	Bytes, Packets float64
}
