package delimited

// The thresholds by which detect weighs one trial of a dialect against another.
const (
	perfectScore = 0.99 // a delimiter with this score is not tried against spaces
	headedClean  = 0.3  // a delimiter that splits the header as it does the rows wins if it is cleaner than this

	// Spaces beat a delimiter with spacesMargin times its score, or with any higher score if cleaner than allClean.
	spacesMargin = 2
	allClean     = 0.95
	// Splitting only at wide spaces wins if its rows are more even, and it is this share as clean.
	nearlyAsClean = 0.9

	// Lines may be single values if that is at least oneColumnClean, and within oneColumnSlack of splitting them.
	oneColumnClean = 0.5
	oneColumnSlack = 0.2
)
