package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/semaphore"
)

// A Study hands tasks to the workers. It is safe for concurrent use.
type Study struct {
	*connection
	id    string
	shelf shelf
	// window keeps only a few tasks on offer for each slot, so that studies take turns.
	window *semaphore.Weighted
	ended  context.Context
	end    context.CancelCauseFunc

	mu       sync.Mutex
	open     map[string]*offer
	serial   int
	width    int64          // of the window
	present  map[string]int // the slots of each worker that has answered this roll call
	lastSeen time.Time      // when a worker last spoke
}

// An offer is a task that has no result yet. Study.mu guards it.
type offer struct {
	id                        string
	attempt, starts, failures int
	result                    *report
	err                       error
	changed                   chan struct{}
}

// Open starts a study on the cluster. Close it to clean up.
func Open(ctx context.Context, config Config) (*Study, error) {
	s := &Study{
		id: rand.Text(), open: map[string]*offer{}, present: map[string]int{}, window: semaphore.NewWeighted(MaxOpen),
	}
	var err error
	if s.connection, err = connect(ctx, config, s.restored); err != nil {
		return nil, err
	}
	s.window.TryAcquire(MaxOpen)
	s.widen(0)
	if _, err := s.nats.Subscribe(subject(studySubject, s.id), s.hear); err != nil {
		s.nats.Close()
		return nil, s.failure(err)
	}
	s.ended, s.end = context.WithCancelCause(context.Background())
	s.tidy(ctx)
	go s.watch()
	return s, nil
}

// Close stops the study's tasks and removes all that it put on the server.
func (s *Study) Close(ctx context.Context) error {
	defer s.nats.Close()
	s.end(errors.New("the study is closed"))
	s.shelf.close()
	if err := errors.Join(s.forget(ctx, s.id), s.nats.Publish(overSubject, []byte(s.id))); err != nil {
		return s.failure(err)
	}
	return nil
}

// tidy removes what killed studies have left. One that is only out of touch puts it all back.
func (s *Study) tidy(ctx context.Context) {
	for name := range s.js.ObjectStoreNames(ctx).Name() {
		if study, ok := strings.CutPrefix(name, storePrefix); ok && len(study) == len(s.id) {
			if _, err := s.tell(ctx, study, nil); errors.Is(err, nats.ErrNoResponders) {
				_ = s.forget(ctx, study) // the next study tries again
			}
		}
	}
}

// Do has a worker run a task, and returns its result.
func (s *Study) Do(caller context.Context, task Task) ([]byte, error) {
	// JetStream times a request out only if its context has no deadline, and one that a restart lost
	// would wait for the caller's.
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(caller))
	defer cancel(nil)
	defer context.AfterFunc(caller, func() { cancel(context.Cause(caller)) })()
	defer context.AfterFunc(s.ended, func() { cancel(context.Cause(s.ended)) })()
	if s.window.Acquire(ctx, 1) != nil {
		return nil, context.Cause(ctx)
	}
	defer s.window.Release(1)
	o := s.newOffer()
	defer s.withdraw(o)

	const maxRefusals = 5
	for refusals := 0; ; {
		s.mu.Lock()
		now := *o
		s.mu.Unlock()
		if now.err != nil {
			return nil, now.err
		}
		result, done, err := s.advance(ctx, o, now, task)
		wait := offerBeats * s.beat
		switch {
		case done:
			return result, nil
		case err == nil || !s.nats.IsConnected():
			refusals = 0
		case ctx.Err() == nil:
			if refusals++; refusals == maxRefusals {
				return nil, s.failure(err)
			}
			s.shelf.doubt()
			wait = s.beat / 2
		}
		select {
		case <-o.changed:
		case <-time.After(wait):
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
}

// advance collects a task's result if it has one, and else makes sure that it is on offer.
func (s *Study) advance(ctx context.Context, o *offer, now offer, task Task) (result []byte, done bool, err error) {
	if r := now.result; r != nil && r.Stored == "" {
		return r.Result, true, nil
	} else if r != nil {
		if result, err = s.download(ctx, s.id, r.Stored); err != nil {
			s.mu.Lock()
			o.result, o.attempt = nil, o.attempt+1
			s.mu.Unlock()
		}
		return result, err == nil, err
	}
	if err := s.shelf.stock(ctx, s, task.Blobs); err != nil {
		return nil, false, err
	}
	address := subject(tasksSubject, versionToken(s.Version), s.id, now.id, strconv.Itoa(now.attempt))
	_, err = s.js.Publish(ctx, address, task.Body)
	refusal, refused := errors.AsType[*jetstream.APIError](err)
	if refused && strings.Contains(refusal.Description, "per subject") {
		err = nil // the queue still has it
	}
	return nil, false, err
}

func (s *Study) newOffer() *offer {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.serial++
	o := &offer{id: strconv.Itoa(s.serial), changed: make(chan struct{}, 1)}
	s.open[o.id] = o
	return o
}

func (s *Study) withdraw(o *offer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.open, o.id)
}

// hear answers a worker's report.
func (s *Study) hear(msg *nats.Msg) {
	var r report
	answer := ""
	if json.Unmarshal(msg.Data, &r) == nil && s.note(r) {
		answer = wanted
	}
	_ = msg.Respond([]byte(answer)) // a worker that gets no answer asks again
}

// note records a report, and returns whether its task is still wanted.
func (s *Study) note(r report) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastSeen = time.Now()
	o := s.open[r.Task]
	if o == nil || o.result != nil || o.err != nil || r.Attempt != strconv.Itoa(o.attempt) {
		return false
	}
	switch r.Stage {
	case running:
		return true
	case starting:
		if o.starts++; o.starts <= maxStarts {
			return true
		}
		o.err = fmt.Errorf("it was started %d times and never finished: see whether the workers run out of memory",
			maxStarts)
	case finished:
		o.result = &r
	case lacking:
		s.shelf.doubt()
		o.attempt++
	case failed:
		o.attempt++
		o.starts--
		if o.failures++; o.failures == maxFailures {
			o.err = fmt.Errorf("it failed %d times, last on the worker %s: %s", maxFailures, r.Worker, r.Error)
		}
	}
	o.signal()
	return false
}

func (o *offer) signal() {
	select {
	case o.changed <- struct{}{}:
	default:
	}
}

// restored offers everything again, since a server that restarted may have lost any of it.
func (s *Study) restored() {
	s.shelf.doubt()
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, o := range s.open {
		o.starts = 0
		o.signal()
	}
}
