package cluster

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/fitq/fitq/internal/testkit"
)

type fetcher = func(string) ([]byte, error)

// gated is echo, counting its starts and holding each task until the gate is closed.
func gated(starts *atomic.Int64, gate <-chan struct{}) Handler {
	return func(ctx context.Context, body []byte, fetch fetcher) ([]byte, error) {
		starts.Add(1)
		select {
		case <-gate:
			return echo(ctx, body, fetch)
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func TestTwoStudiesShareWorkersAndCleanUp(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.worker(s.config, 2, echo)
	s.worker(s.config, 1, echo)
	first, second := s.study(), s.study()
	waitFirst, waitSecond := s.doAll(first, "first", 20), s.doAll(second, "second", 60)
	waitFirst()
	err := first.Close(t.Context())
	waitSecond()
	if err := errors.Join(err, second.Close(t.Context())); err != nil {
		t.Fatal(err)
	}
	if tasks, stores := s.leftovers(); tasks != 0 || stores != 0 {
		t.Errorf("%d tasks and %d stores are left", tasks, stores)
	}
}

func TestBlobsAndResultsMayExceedAMessage(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.worker(s.config, 1, echo)
	s.doAll(s.study(), strings.Repeat("trace", 600_000), 2)()
}

func TestAKilledWorkerLosesNothing(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	wait := s.doAll(s.study(), "task", 10)
	s.dieOnATask()
	s.worker(s.config, 1, echo)
	wait()
}

func TestAStoppedWorkerHandsItsTaskBack(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	var starts atomic.Int64
	stop := s.worker(s.config, 1, gated(&starts, nil))
	wait := s.doAll(s.study(), "task", 3)
	s.await("a start", func() bool { return starts.Load() > 0 })
	stop()
	s.worker(s.config, 1, echo)
	wait()
}

func TestALongTaskIsRunOnce(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.beat *= 3
	var starts atomic.Int64
	s.worker(s.config, 2, func(ctx context.Context, body []byte, fetch fetcher) ([]byte, error) {
		starts.Add(1)
		pause(ctx, (offerBeats+2)*s.config.beat)
		return echo(ctx, body, fetch)
	})
	s.doAll(s.study(), "task", 1)()
	if starts.Load() != 1 {
		t.Errorf("it was started %d times", starts.Load())
	}
}

func TestARestartedServerLosesNothing(t *testing.T) {
	for _, wiped := range []bool{false, true} {
		t.Run(fmt.Sprint("wiped=", wiped), func(t *testing.T) {
			t.Parallel()
			empty := t.TempDir()
			s := newSite(t)
			var starts atomic.Int64
			gate := make(chan struct{})
			s.worker(s.config, 2, gated(&starts, gate))
			wait := s.doAll(s.study(), "task", 20)
			s.await("two starts", func() bool { return starts.Load() >= 2 })
			s.stop()
			s.awaitWords("lost the server")
			if wiped {
				s.options.StoreDir = empty
			}
			s.start()
			close(gate)
			wait()
			s.awaitWords("is back")
		})
	}
}

func TestAServerThatStaysAwayEndsTheStudy(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.beat /= 20
	study := s.study()
	s.stop()
	_, err := study.Do(t.Context(), taskOf("task"))
	testkit.Refuses(t, err, "unreachable", s.config.URL)
}

func TestADuplicateDeliveryCountsOnce(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	var starts atomic.Int64
	gate := make(chan struct{})
	s.worker(s.config, 2, gated(&starts, gate))
	study := s.study()
	wait := s.doAll(study, "task", 1)
	s.await("a start", func() bool { return starts.Load() > 0 })

	queue := testkit.Must(study.queue(t.Context()))
	task := testkit.Must(queue.GetLastMsgForSubject(t.Context(), subject(tasksSubject, ">")))
	if err := queue.DeleteMsg(t.Context(), task.Sequence); err != nil {
		t.Fatal(err)
	}
	s.await("the task to be offered and started again", func() bool { return starts.Load() > 1 })
	close(gate)
	wait()

	// A copy that comes after the result is not run, and is not taken for the next task.
	s.await("an empty queue", func() bool { tasks, _ := s.leftovers(); return tasks == 0 })
	before := starts.Load()
	testkit.Must(study.js.Publish(t.Context(), task.Subject, task.Data))
	s.await("the late copy to go", func() bool { tasks, _ := s.leftovers(); return tasks == 0 })
	if starts.Load() != before {
		t.Error("the late copy was run")
	}
	s.doAll(study, "next", 2)()
}

func TestFailuresAreRetriedAFewTimes(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.beat = defaultBeat
	var tries atomic.Int64
	s.worker(s.config, 1, func(_ context.Context, body []byte, _ fetcher) ([]byte, error) {
		switch n := tries.Add(1); {
		case string(body) == "panics":
			panic("out of range")
		case string(body) == "fails" || n == 1:
			return nil, errors.New("no luck")
		}
		return body, nil
	})
	study := s.study()
	if got, err := study.Do(t.Context(), Task{Body: []byte("flaky")}); string(got) != "flaky" {
		t.Errorf("a task that fails once gives %q, %v", got, err)
	}
	for body, words := range map[string]string{"fails": "no luck", "panics": "out of range"} {
		before := tries.Load()
		_, err := study.Do(t.Context(), Task{Body: []byte(body)})
		testkit.Refuses(t, err, "failed 3 times", words)
		if n := tries.Load() - before; n != maxFailures {
			t.Errorf("a task that %s was tried %d times", body, n)
		}
	}
}

func TestATaskThatKillsItsWorkersIsReported(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	study := s.study()
	var doing sync.WaitGroup
	doing.Go(func() {
		_, err := study.Do(t.Context(), taskOf("poison"))
		testkit.Refuses(t, err, "started 5 times")
	})
	for range maxStarts {
		s.dieOnATask()
	}
	s.worker(s.config, 1, echo)
	doing.Wait()
}

func TestAStudyWaitsForAWorkerOfItsVersion(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	wait := s.doAll(s.study(), "task", 3)
	s.awaitWords("waiting for a worker: start one of version v1 with 'fitq worker --cluster " + s.config.URL)

	var starts atomic.Int64
	other := s.config
	other.Version = "v2"
	s.worker(other, 1, gated(&starts, nil))
	s.awaitWords("declines: it is fitq v2 and this is v1")
	s.awaitWords("it is from fitq v1 and this is v2")

	s.worker(s.config, 1, echo)
	wait()
	if starts.Load() != 0 {
		t.Error("the worker of another version took a task")
	}
}

func TestTheTasksOfAStudyThatEndsAreStopped(t *testing.T) {
	for _, killed := range []bool{false, true} {
		t.Run(fmt.Sprint("killed=", killed), func(t *testing.T) {
			t.Parallel()
			s := newSite(t)
			var starts, stops atomic.Int64
			s.worker(s.config, 1, func(ctx context.Context, body []byte, fetch fetcher) ([]byte, error) {
				defer stops.Add(1)
				return gated(&starts, nil)(ctx, body, fetch)
			})
			study := s.study()
			ctx, interrupt := context.WithCancel(t.Context())
			var doing sync.WaitGroup
			for i := range 3 {
				doing.Go(func() {
					if _, err := study.Do(ctx, taskOf(fmt.Sprint(i))); !errors.Is(err, context.Canceled) {
						t.Errorf("an interrupted task gives %v", err)
					}
				})
			}
			s.await("three tasks on offer", func() bool {
				tasks, _ := s.leftovers()
				return tasks == 3 && starts.Load() > 0
			})
			interrupt()
			doing.Wait()
			if killed {
				study.nats.Close()
				s.await("the server to notice", func() bool { return s.server.NumClients() == 1 })
				study = s.study() // the next study cleans up after it
			}
			if err := study.Close(t.Context()); err != nil {
				t.Fatal(err)
			}
			s.await("the task to stop", func() bool { return stops.Load() == starts.Load() })
			if tasks, stores := s.leftovers(); tasks != 0 || stores != 0 {
				t.Errorf("%d tasks and %d stores are left", tasks, stores)
			}
		})
	}
}

func TestAFullServerIsReported(t *testing.T) {
	t.Parallel()
	s := newSite(t, func(o *server.Options) { o.JetStreamMaxStore = 1 << 20 })
	_, err := s.study().Do(t.Context(), taskOf(strings.Repeat("trace", 600_000)))
	testkit.Refuses(t, err, "the cluster at "+s.config.URL+" failed")
}

// BenchmarkTask is the cost of a task that does nothing, to the study, the server and the worker together.
func BenchmarkTask(b *testing.B) {
	s := newSite(b)
	s.config.beat = defaultBeat
	result := make([]byte, 1000)
	s.worker(s.config, 16, func(context.Context, []byte, fetcher) ([]byte, error) { return result, nil })
	study := s.study()
	b.SetParallelism(16)
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			testkit.Must(study.Do(b.Context(), Task{Body: result[:100]}))
		}
	})
}
