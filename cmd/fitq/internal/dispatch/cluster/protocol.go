// Package cluster runs a study's tasks on other machines, through a NATS
// server with JetStream. Tasks and results are bytes to it.
//
// Tasks wait in one work queue, which the workers of a version share. Large
// inputs go in an object store that belongs to the study. A worker reports to
// the study directly: before a task, while it runs, and with the outcome. The
// study alone knows what is done. It offers every open task again from time to
// time, and the queue refuses one that it still holds, so nothing depends on
// what the server remembers.
package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A Task is a small body, and the blobs that it refers to by their Hash.
type Task struct {
	Body  []byte
	Blobs map[string][]byte
}

// Hash names a blob by its content.
func Hash(blob []byte) string {
	sum := sha256.Sum256(blob)
	return hex.EncodeToString(sum[:])
}

const (
	queueName    = "FITQ_TASKS"
	tasksSubject = "fitq.tasks" // then .VERSION.STUDY.TASK.ATTEMPT
	studySubject = "fitq.study" // then .STUDY, for reports
	overSubject  = "fitq.over"  // its body is a study that has ended
	rollSubject  = "fitq.roll"  // a study asks, and each worker answers, with a member
	storePrefix  = "fitq-"      // then STUDY
)

// A member is a study or a worker, at a roll call.
type member struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	Slots   int    `json:"slots,omitempty"`
}

// A stage is how far a worker has got with a task.
type stage string

const (
	starting stage = "starting"
	running  stage = "running"
	finished stage = "finished"
	failed   stage = "failed"
	lacking  stage = "lacking" // the server has lost a blob
)

// A report is what a worker tells a study. The answer is wanted, or else empty.
type report struct {
	Task    string `json:"task"`
	Attempt string `json:"attempt"`
	Worker  string `json:"worker"`
	Stage   stage  `json:"stage"`
	Error   string `json:"error,omitempty"`
	// The result is in the object store under Stored if it is too long for a message.
	Result []byte `json:"result,omitempty"`
	Stored string `json:"stored,omitempty"`
}

const wanted = "wanted"

func subject(tokens ...string) string { return strings.Join(tokens, ".") }

// versionToken turns a version into something that a subject and a consumer's name may hold.
func versionToken(version string) string { return Hash([]byte(version))[:16] }

// queue returns the work queue, creating it if the server has none.
func (c *connection) queue(ctx context.Context) (jetstream.Stream, error) {
	stream, err := c.js.Stream(ctx, queueName)
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return stream, err
	}
	return c.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: queueName, Description: "fitq tasks that wait for a worker",
		Subjects:  []string{subject(tasksSubject, ">")},
		Retention: jetstream.WorkQueuePolicy, MaxAge: taskLifetime,
		MaxMsgsPerSubject: 1, Discard: jetstream.DiscardNew, DiscardNewPerSubject: true,
	})
}

// forget removes from the server what a study has put there.
func (c *connection) forget(ctx context.Context, study string) error {
	queue, err := c.queue(ctx)
	if err == nil {
		err = queue.Purge(ctx, jetstream.WithPurgeSubject(subject(tasksSubject, "*", study, ">")))
	}
	if err == nil {
		err = c.js.DeleteObjectStore(ctx, storePrefix+study)
	}
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrBucketNotFound) {
		return nil
	}
	return err
}

// pause waits for d, and reports false if ctx ends first.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
