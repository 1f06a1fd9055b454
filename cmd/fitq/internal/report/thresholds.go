package report

// These bound the marks in a figure, however large the data.
const (
	mostBars    = 40  // about how many bars a histogram has
	mostCells   = 100 // of a chi-squared test; more are joined
	curvePoints = 160 // in a smooth curve
	mostPoints  = 300 // in a curve over time
)

// These bound the rest of a page.
const (
	pageBytes    = 2_000_000
	wordBytes    = 300_000 // of the terminal's blocks, as HTML
	longestText  = 2000    // characters in one paragraph or cell
	longestCode  = 30_000  // characters
	mostWarnings = 30
)

// These choose the form of a figure.
const (
	// Positive values are too far apart for a linear axis if the largest is this many times the smallest.
	wideRatio = 30
	// A bin dwarfs the rest if it holds over dwarfingShare of the data, and over dwarfingRatio times the emptiest.
	dwarfingShare = 0.5
	dwarfingRatio = 100
	// Figures of shares start from the first bin if it holds more of the data than this.
	lumpedShare = 0.7
	// The figure of the tail leaves out this share of the values, from the lowest up.
	tailStart = 0.01
	// A share this large is 1 but for rounding error.
	nearlyAll = 1 - 1e-14
	// A series with more dots than this has small ones.
	mostLargeDots = 40
)
