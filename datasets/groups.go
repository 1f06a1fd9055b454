package datasets

// Groups labels each value of a sample, or each arrival of a trace, by its cell in the column of [Options.By].
// There are at most 100,000 groups.
type Groups struct {
	// Column is the column of the labels, as the user would name it.
	Column string
	// Names has each label once, in the order in which the file first gives them. An empty cell is "(none)".
	Names []string
	// Of has an index into Names for each of a sample's Values, or for each of a trace's Times.
	Of []int32
}
