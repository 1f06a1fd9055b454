package binning

// slack keeps a value that is an edge but for rounding error out of the bin below.
const slack = 1e-9

// How a histogram's own bins are drawn.
const (
	// Widths differ if the widest is over this many times the narrowest.
	unevenWidths = 1.01
	// The axis is logarithmic if the last edge is at least logSpan times the first,
	// and over logLastOverMiddle times the middle one. Even bins from 0 give about 2.
	logSpan           = 16
	logLastOverMiddle = 3
)

// When n values get logarithmic bins. Each ratio is to their geometric mean, and lies beyond an
// exponential's, whose mean is e^γ = 1.78 times that and whose largest value is about 1.78·log n times it.
const (
	// The largest value is far if it is above max(farMaximumLeast, farMaximumPerLog·log n).
	farMaximumLeast  = 20
	farMaximumPerLog = 2.5
	// The mean is far if it is above farMeanRatio, given at least fewestForMean positive values.
	farMeanRatio  = 2.3
	fewestForMean = 50
	// Logarithmic bins start no lower than about this. One bin holds all that is below.
	logFloor = 1e-4
)

// Each value that can occur gets a bar, if that takes under this many times the bars asked for.
const tickAllowance = 1.25

// When the bins close in on the body of the values, and leave the outliers off the axis.
const (
	valuesPerOutlier = 200 // at each end, one value in this many may be left off
	crowding         = 4   // the body must fill at most one bin in this many
	fewestToZoom     = 20  // values
	mostZooms        = 3
)
