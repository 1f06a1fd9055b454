package cluster

import "time"

// MaxOpen is the most tasks that a study has on the cluster at once.
const MaxOpen = 1 << 14

const (
	// maxFailures is how often a task may fail before its study does.
	maxFailures = 3
	// maxStarts is how often it may be started and never heard of again, as when it crashes its workers.
	maxStarts = 5
)

// Every wait is a number of beats. A beat is two seconds, except in tests.
const (
	defaultBeat = 2 * time.Second
	// A task goes to another worker after this long without a sign of life.
	silentBeats = 5
	// A study offers an open task again this often.
	offerBeats = 8
	// A worker gives up a task whose study does not answer for this long.
	orphanBeats = 30
	// A study gives up a server that is away for this long.
	outageBeats = 300
)

// transferTime bounds the upload or download of one blob.
const transferTime = 10 * time.Minute

// The server forgets a task that has waited, and a consumer that no worker has used, for this long.
const (
	taskLifetime     = 7 * 24 * time.Hour
	consumerLifetime = 24 * time.Hour
)
