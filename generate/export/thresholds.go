package export

// The sizes of tables, in points. docs/exports.md quotes them.
const (
	leastKnots, mostKnots = 3, 100_000 // the bounds of Options.Knots

	fileKnots   = 3000 // the default for a tool that reads a program or a file
	fieldKnots  = 200  // the default for a tool that takes an expression in one field
	smoothKnots = 500  // the default, at most, for a table that only approximates
)

// How a law is outlined, before its table is thinned to size.
const (
	tail         = 1e-10 // the probability that is left out at an end that is infinite
	outlineSteps = 2000  // quantiles on each side of the median
	mostAtoms    = 5000  // a discrete law with more values is outlined as a continuous one
	mostParts    = 32    // a mixture of more parts is outlined as a whole
	leastJump    = 1e-11 // any less probability at one value is a steep slope, seen through rounding

	// For tools that need them to rise strictly, equal values are parted by valueStep of their size, and equal
	// cumulative shares by shareStep. Each is too small to matter, and large enough to outlast printing.
	valueStep = 1e-9
	shareStep = 1e-13
)

// leastAcceptance is the least share of draws that must lie within a truncated law's bounds for it to be written as
// drawing again until one does. Below that a table is quicker.
const leastAcceptance = 0.05

// netem's table is called coarse if it passes either of these.
const (
	netemMostStep      = 0.1  // one step of the table, as a share of the median delay
	netemMeanTolerance = 0.01 // the share by which the table's mean misses the model's
)

// longestShort is the most bytes in a short expression. It leaves room for the lines that ns-3 needs for a family.
const longestShort = 300
