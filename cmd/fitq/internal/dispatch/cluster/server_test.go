package cluster

import (
	"context"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/fitq/fitq/internal/testkit"
)

// A site is an embedded server on the loopback address, with what its clients have said.
type site struct {
	t       testing.TB
	options server.Options
	server  *server.Server
	config  Config

	mu   sync.Mutex
	said []string
}

func newSite(t testing.TB, changes ...func(*server.Options)) *site {
	s := &site{t: t, options: server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoSigs: true,
	}}
	for _, change := range changes {
		change(&s.options)
	}
	s.start()
	t.Cleanup(s.stop)
	url := "nats://" + s.server.Addr().String()
	s.config = Config{URL: url, Version: "v1", beat: 100 * time.Millisecond, Notify: func(sentence string) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.said = append(s.said, sentence)
	}}
	return s
}

func (s *site) start() {
	s.server = testkit.Must(server.NewServer(s.options.Clone()))
	s.server.Start()
	if !s.server.ReadyForConnections(time.Minute) {
		s.t.Fatal("the server did not start")
	}
	s.options.Port = s.server.Addr().(*net.TCPAddr).Port
}

func (s *site) stop() {
	s.server.Shutdown()
	s.server.WaitForShutdown()
}

func (s *site) heard() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return strings.Join(s.said, "\n")
}

func (s *site) await(what string, holds func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("still waiting for %s; the clients said:\n%s", what, s.heard())
		}
	}
}

func (s *site) awaitWords(words string) {
	s.t.Helper()
	s.await(fmt.Sprintf("%q", words), func() bool { return strings.Contains(s.heard(), words) })
}

func (s *site) study() *Study {
	s.t.Helper()
	study, err := Open(s.t.Context(), s.config)
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() {
		study.end(nil)
		study.nats.Close()
	})
	return study
}

// worker starts a worker, and returns the function that stops it as Ctrl-C would.
func (s *site) worker(config Config, slots int, handle Handler) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if _, err := Work(ctx, config, slots, handle); err != nil && ctx.Err() == nil {
			s.t.Error(err)
		}
	})
	stop = func() {
		cancel()
		running.Wait()
	}
	s.t.Cleanup(stop)
	return stop
}

// dieOnATask is a worker that is killed as soon as it has started a task: it never speaks again.
func (s *site) dieOnATask() {
	ctx := s.t.Context()
	w := &worker{connection: testkit.Must(connect(ctx, s.config, func() {})), name: "doomed"}
	defer w.nats.Close()
	w.handle = func(context.Context, []byte, func(string) ([]byte, error)) ([]byte, error) {
		w.nats.Close()
		return nil, nats.ErrConnectionClosed
	}
	msg := testkit.Must(testkit.Must(w.consumer(ctx)).Next(jetstream.FetchMaxWait(time.Minute)))
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	w.Notify = func(string) { cancel() }
	w.take(ctx, msg)
}

// leftovers returns the number of tasks and of object stores on the server.
func (s *site) leftovers() (tasks uint64, stores int) {
	c := testkit.Must(connect(s.t.Context(), s.config, func() {}))
	defer c.nats.Close()
	for range c.js.ObjectStoreNames(s.t.Context()).Name() {
		stores++
	}
	return testkit.Must(c.queue(s.t.Context())).CachedInfo().State.Msgs, stores
}

// taskOf makes a task, whose result under echo is text.
func taskOf(text string) Task {
	hash := Hash([]byte(text))
	return Task{Body: []byte(hash), Blobs: map[string][]byte{hash: []byte(text)}}
}

func echo(_ context.Context, body []byte, fetch func(string) ([]byte, error)) ([]byte, error) {
	return fetch(string(body))
}

// doAll starts n tasks, and returns a function that waits for them and checks each result.
func (s *site) doAll(study *Study, prefix string, n int) (wait func()) {
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Minute)
	var all sync.WaitGroup
	for i := range n {
		all.Go(func() {
			want := fmt.Sprint(prefix, i)
			if got, err := study.Do(ctx, taskOf(want)); err != nil || string(got) != want {
				s.t.Errorf("task %d gives %.40q, %v", i, got, err)
			}
		})
	}
	return func() {
		all.Wait()
		cancel()
	}
}
