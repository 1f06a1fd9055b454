package dispatch

// clusterParallel is the most scenarios, and replications of each, that are in hand for a cluster.
const clusterParallel = 1024

// largeModel is the length of JSON from which a model travels apart.
const largeModel = 16 << 10

// A [recent] forgets its oldest values past either bound, but never the last few, however large.
const (
	mostRecent      = 256
	mostRecentBytes = 256 << 20
	fewestRecent    = 4
)
