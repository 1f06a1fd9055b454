package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A Handler runs the task with that body. It gets the task's blobs from fetch.
type Handler func(ctx context.Context, body []byte, fetch func(hash string) ([]byte, error)) ([]byte, error)

type worker struct {
	*connection
	name   string
	slots  int
	handle Handler
	done   atomic.Int64
	active sync.Map // of *job
}

// A job is a task in a worker's hands.
type job struct {
	study  string
	report report
	cancel context.CancelFunc
}

// Work runs tasks, as many at once as it has slots, until ctx ends. It hands
// back those that are then under way, and returns how many it finished.
func Work(ctx context.Context, config Config, slots int, handle Handler) (int64, error) {
	c, err := connect(ctx, config, func() {})
	if err != nil {
		return 0, err
	}
	defer c.nats.Close()
	host, _ := os.Hostname() // the name is only for messages
	w := &worker{connection: c, name: host + "-" + rand.Text()[:6], slots: slots, handle: handle}
	tasks, err := w.consumer(ctx)
	if err == nil {
		_, err = c.nats.Subscribe(rollSubject, w.answer)
	}
	if err == nil {
		_, err = c.nats.Subscribe(overSubject, w.drop)
	}
	if err != nil {
		return 0, c.failure(err)
	}
	c.say(fmt.Sprintf("worker %s takes tasks from %s, %d at a time; Ctrl-C stops it", w.name, c.address, slots))
	var all sync.WaitGroup
	for range slots {
		all.Go(func() { w.serve(ctx, tasks) })
	}
	all.Wait()
	return w.done.Load(), nil
}

// consumer returns the part of the queue that holds this version's tasks, creating it if need be.
func (w *worker) consumer(ctx context.Context) (jetstream.Consumer, error) {
	queue, err := w.queue(ctx)
	if err != nil {
		return nil, err
	}
	token := versionToken(w.Version)
	tasks, err := queue.Consumer(ctx, token)
	if !errors.Is(err, jetstream.ErrConsumerNotFound) {
		return tasks, err
	}
	return queue.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: token, Description: "workers of fitq " + w.Version, FilterSubject: subject(tasksSubject, token, ">"),
		AckPolicy: jetstream.AckExplicitPolicy, AckWait: silentBeats * w.beat,
		MaxAckPending: -1, MaxWaiting: 4 * MaxOpen, InactiveThreshold: consumerLifetime,
	})
}

// serve is one slot. It fetches a task only when it is free.
func (w *worker) serve(ctx context.Context, tasks jetstream.Consumer) {
	for ctx.Err() == nil {
		poll, cancel := context.WithTimeout(ctx, 2*w.beat)
		msg, err := tasks.Next(jetstream.FetchContext(poll))
		cancel()
		if err == nil {
			w.take(ctx, msg)
			continue
		}
		// An idle queue and one that a restart has lost can look alike.
		if again, err := w.consumer(ctx); err == nil {
			tasks = again
		} else if w.nats.IsConnected() && ctx.Err() == nil {
			w.sayOnce(w.failure(err).Error())
		}
		if !errors.Is(err, nats.ErrTimeout) && !errors.Is(err, context.DeadlineExceeded) {
			pause(ctx, w.beat/4)
		}
	}
}

// take sees one task through. Unless the worker is stopping, the task leaves
// the queue whatever happens: a study that still wants it offers it again.
func (w *worker) take(worker context.Context, msg jetstream.Msg) {
	ctx, cancel := context.WithCancel(worker)
	defer cancel()
	if tokens := strings.Split(msg.Subject(), "."); len(tokens) == 6 {
		j := &job{study: tokens[3], report: report{Task: tokens[4], Attempt: tokens[5], Worker: w.name}, cancel: cancel}
		w.active.Store(j, nil)
		defer w.active.Delete(j)
		if wanted, _ := w.send(ctx, j.study, j.at(starting)); wanted {
			go w.keepAlive(ctx, j, msg)
			w.deliver(ctx, j, w.run(ctx, j, msg.Data()))
		}
	}
	// If these are lost the task comes round again, and its study knows whether it is done.
	if worker.Err() != nil {
		_ = msg.Nak()
	} else {
		_ = msg.Ack()
	}
}

func (j *job) at(s stage) report {
	r := j.report
	r.Stage = s
	return r
}

func (w *worker) send(ctx context.Context, study string, r report) (bool, error) {
	body, err := json.Marshal(r)
	if err != nil {
		return false, err
	}
	return w.tell(ctx, study, body)
}

// run calls the handler, and words what came of it.
func (w *worker) run(ctx context.Context, j *job, body []byte) (outcome report) {
	fail := func(s stage, err error) report {
		const longest = 2000
		r := j.at(s)
		r.Error = strings.ToValidUTF8(fmt.Sprintf("%.*s", longest, err), "?")
		if s == failed && ctx.Err() == nil {
			w.say(fmt.Sprintf("a task of the study %.8s failed: %s", j.study, r.Error))
		}
		return r
	}
	defer func() {
		if reason := recover(); reason != nil {
			outcome = fail(failed, fmt.Errorf("it crashed: %v", reason))
		}
	}()
	var lost error
	result, err := w.handle(ctx, body, func(hash string) (blob []byte, err error) {
		blob, lost = w.download(ctx, j.study, hash)
		return blob, lost
	})
	outcome = j.at(finished)
	switch {
	case lost != nil:
		return fail(lacking, lost)
	case err != nil:
		return fail(failed, err)
	case int64(len(result)) < w.nats.MaxPayload()/2:
		outcome.Result = result
		return outcome
	}
	outcome.Stored = Hash(result)
	store, err := w.js.ObjectStore(ctx, storePrefix+j.study)
	if err == nil {
		err = w.upload(ctx, store, outcome.Stored, result)
	}
	if err != nil {
		return fail(lacking, err)
	}
	return outcome
}

// deliver repeats the outcome until the study has it, or the job is given up.
func (w *worker) deliver(ctx context.Context, j *job, outcome report) {
	if outcome.Stage == finished {
		w.done.Add(1)
	}
	for ctx.Err() == nil {
		if _, err := w.send(ctx, j.study, outcome); err == nil {
			return
		}
		pause(ctx, w.beat/4)
	}
}

// keepAlive keeps a task from going to another worker, and stops it once its study has no more use for it.
func (w *worker) keepAlive(ctx context.Context, j *job, msg jetstream.Msg) {
	defer j.cancel()
	for unanswered := 0; unanswered < orphanBeats && pause(ctx, w.beat); {
		_ = msg.InProgress() // at worst the task is run twice
		ask, cancel := context.WithTimeout(ctx, w.beat)
		wanted, err := w.send(ask, j.study, j.at(running))
		cancel()
		switch {
		case err == nil && !wanted:
			return
		case err == nil:
			unanswered = 0
		case w.nats.IsConnected():
			unanswered++
		}
	}
}

// drop stops the tasks of a study that has ended.
func (w *worker) drop(msg *nats.Msg) {
	for key := range w.active.Range {
		if j, ok := key.(*job); ok && j.study == string(msg.Data) {
			j.cancel()
		}
	}
}
