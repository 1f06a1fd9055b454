package process

const (
	// defaultMaxProcesses is the usual limit on unfinished processes. Each holds a stack of a few kilobytes.
	defaultMaxProcesses = 250_000
	// maxInstantEvents is how many events may happen while the clock stands still.
	maxInstantEvents = 50_000_000
	// pollEvents is how many events pass between two looks at the context.
	pollEvents = 1 << 12
)
