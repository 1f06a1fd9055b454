package dispatch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats-server/v2/server"

	"github.com/fitq/fitq/cmd/fitq/internal/dispatch/cluster"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/simulate"
)

// network has most kinds of thing that a scenario can hold, and a trace long enough to travel apart.
const network = `
sources:
  - {name: voice, arrivals: "onoff(on=exponential(mean=1), off=exponential(mean=2), gaps=20ms)",
     sizes: 200, weight: 3, route: [link, desk]}
  - {name: replay, traffic: trace.csv, scale: 1.5, to: link}
  - {name: web, arrivals: "nhpp(rates=[5, 20], step=2s)", priority: 1, to: link}
stations:
  - {name: link, capacity: 1Mbps, buffer: 5kB, discipline: drr, quantum: 500B,
     propagation: 1ms, error_rate: 0.01, next: {desk: 0.3}}
  - name: desk
    servers: 2
    service: {voice: "gamma(shape=2, scale=7ms)", replay: "1ms + lognormal(mu=0, sigma=1) * 1ms", web: 10ms}
    patience: exponential(mean=50ms)
run: {duration: 20s, warmup: auto, replications: 5}`

// load reads a scenario from a folder that is gone afterwards.
func load(t testing.TB, text string) *simulate.Scenario {
	dir, trace := t.TempDir(), []byte("time,size\n")
	for i := range 3000 {
		trace = fmt.Appendf(trace, "%.4f,%d\n", 0.011*float64(i)+0.001*float64(i%7), 64+i*i%1400)
	}
	path := filepath.Join(dir, "s.yaml")
	tracePath := filepath.Join(dir, "trace.csv")
	if err := errors.Join(os.WriteFile(path, []byte(text), 0o600), os.WriteFile(tracePath, trace, 0o600)); err != nil {
		t.Fatal(err)
	}
	return testkit.Must(testkit.Must(simulate.Load(t.Context(), path, generate.Loader{})), os.RemoveAll(dir))
}

// run simulates s, and returns every figure as text, and how many replications were computed.
func run(
	ctx context.Context, config Config, s *simulate.Scenario, seed uint64,
) (figures string, computed int64, err error) {
	config.Jobs = 2
	d, err := Open(ctx, config, Study{Question: []string{"simulate"}, Scenario: s, Seed: seed})
	if err != nil {
		return "", 0, err
	}
	result, err := s.Simulate(ctx, seed, d.Run)
	if err := errors.Join(err, d.Close(ctx)); err != nil {
		return "", d.done, err
	}
	return fmt.Sprint(result.Metrics, result.Sources, result.Stations, result.Warmup, result.Warnings), d.done, nil
}

func TestAJournalCutAnywhereResumesToTheSameResult(t *testing.T) {
	s, config := load(t, network), Config{Journal: filepath.Join(t.TempDir(), "j")}
	want, all, _ := run(t.Context(), Config{}, s, 1)
	if got, _, err := run(t.Context(), config, s, 1); got != want || err != nil {
		t.Fatalf("with a journal the result differs: %v", err)
	}
	whole := testkit.Must(os.ReadFile(config.Journal))
	for _, cut := range []int{0, 20, len(whole) / 3, len(whole) - 700, len(whole) - 1, len(whole)} {
		if err := os.WriteFile(config.Journal, whole[:cut], 0o600); err != nil {
			t.Fatal(err)
		}
		kept := int64(max(0, bytes.Count(whole[:cut], []byte("\n"))-1))
		got, computed, err := run(t.Context(), config, load(t, "# moved and commented\n"+network), 1)
		size := len(testkit.Must(os.ReadFile(config.Journal)))
		if got != want || err != nil || computed != all-kept || size != len(whole) {
			t.Errorf("cut at %d: %d were computed, want %d; the journal has %d bytes, want %d; %v",
				cut, computed, all-kept, size, len(whole), err)
		}
	}
}

func TestAnInterruptedStudyKeepsWhatItFinished(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	s, path := load(t, network), filepath.Join(t.TempDir(), "j")
	want, all, _ := run(t.Context(), Config{}, s, 1)
	_, _, err := run(ctx, Config{Journal: path, Progress: func(done, _ int64) {
		if done == 8 { // of which two, one for each job, may not have been handed over
			interrupt()
		}
	}}, s, 1)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the interrupted study gives %v", err)
	}
	if got, computed, err := run(t.Context(), Config{Journal: path}, s, 1); got != want || computed > all-6 {
		t.Errorf("%d of %d were computed on resuming; %v", computed, all, err)
	}
}

func TestAnotherStudysJournalIsRefused(t *testing.T) {
	config := Config{Journal: filepath.Join(t.TempDir(), "j")}
	if _, _, err := run(t.Context(), config, load(t, network), 1); err != nil {
		t.Fatal(err)
	}
	_, _, err := run(t.Context(), config, load(t, network), 2)
	testkit.Refuses(t, err, "another run", config.Journal)
	changes := map[string]string{
		"5kB": "6kB", "scale=7ms": "scale=8ms", "20s": "21s",
		"traffic: trace.csv": "traffic: trace.csv, read: {time: time, size: size, unit: ms}",
	}
	for old, changed := range changes {
		_, _, err := run(t.Context(), config, load(t, strings.Replace(network, old, changed, 1)), 1)
		testkit.Refuses(t, err, "another run")
	}
}

func TestASoundRecordThatHoldsNoReplicationIsRefused(t *testing.T) {
	s := load(t, strings.Replace(network, "warmup: auto, ", "", 1))
	key := task{Scenario: testkit.Must(new(packer).pack(s)).hash, Seed: 1}.key()
	for _, record := range []string{"{}", "[", `{"replication": 5}`} {
		config := Config{Journal: filepath.Join(t.TempDir(), "j")}
		d := testkit.Must(Open(t.Context(), config, Study{Question: []string{"simulate"}, Scenario: s, Seed: 1}))
		if err := errors.Join(d.journal.Put(key, []byte(record)), d.Close(t.Context())); err != nil {
			t.Fatal(err)
		}
		_, _, err := run(t.Context(), config, s, 1)
		testkit.Refuses(t, err, "damaged", config.Journal)
	}
}

// workers starts an embedded server on the loopback address, with two workers.
func workers(t testing.TB, jobs int) cluster.Config {
	s := testkit.Must(server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoSigs: true,
	}))
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server did not start")
	}
	config := cluster.Config{URL: "nats://" + s.Addr().String(), Version: "test"}
	var running sync.WaitGroup
	for range 2 {
		running.Go(func() {
			if _, err := Work(t.Context(), config, jobs); err != nil && t.Context().Err() == nil {
				t.Error(err)
			}
		})
	}
	t.Cleanup(func() {
		running.Wait()
		s.Shutdown()
		s.WaitForShutdown()
	})
	return config
}

func TestWorkersGiveWhatOneMachineGives(t *testing.T) {
	s, remote := load(t, network), workers(t, 1)
	var studies sync.WaitGroup
	for seed := range uint64(2) {
		studies.Go(func() {
			want, _, _ := run(t.Context(), Config{}, s, seed)
			path := filepath.Join(t.TempDir(), "j")
			config := Config{Cluster: remote, Journal: path}
			if got, _, err := run(t.Context(), config, s, seed); got != want || err != nil {
				t.Errorf("seed %d: the cluster's result differs: %v", seed, err)
			}
			if got, computed, err := run(t.Context(), Config{Journal: path}, s, seed); got != want || computed != 0 {
				t.Errorf("seed %d: one machine computed %d after the cluster: %v", seed, computed, err)
			}
		})
	}
	studies.Wait()
}

func TestAnOverloadIsAFindingAndAnErrorIsReported(t *testing.T) {
	const queue = "sources: [{name: a, arrivals: 1, to: s}]\nstations: [{name: s, service: 100, servers: 2}]\nrun: "
	config := Config{Cluster: workers(t, 1), Journal: filepath.Join(t.TempDir(), "j")}
	overloaded := load(t, queue+"{duration: 1e6, max_waiting: 2000}")
	for _, want := range []int64{1, 0} {
		_, computed, err := run(t.Context(), config, overloaded, 1)
		if !errors.Is(err, simulate.ErrOverloaded) || computed != want {
			t.Errorf("%d were computed, want %d; %v", computed, want, err)
		}
	}
	_, _, err := run(t.Context(), Config{Cluster: config.Cluster}, load(t, queue+"{customers: 1, warmup: 1d}"), 1)
	testkit.Refuses(t, err, "replication 1", "failed 3 times", "warm-up")
}

// The file is a sound model, so a worker that opened it would succeed.
func TestAWorkerOpensNoFileThatATaskNames(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model.json")
	if err := os.WriteFile(path, testkit.Must(testkit.Must(generate.Parse("1")).Marshal()), 0o600); err != nil {
		t.Fatal(err)
	}
	quoted := string(testkit.Must(json.Marshal(path)))
	for input, works := range map[string]bool{
		`{"model": {"format": 1, "expression": "1"}}`:            true,
		`{"text": ` + quoted + `}`:                               false,
		`{"model": {"format": 1, "expression": ` + quoted + `}}`: false,
		`{}`: false,
	} {
		scenario := `{"sources": [{"name": "a", "to": "s", "arrivals": ` + input + `, "sizes": ` + input + `}], ` +
			`"stations": [{"name": "s"}], "run": {"customers": 5}}`
		_, err := handler(1)(t.Context(), task{Scenario: "s"}.body(), func(hash string) ([]byte, error) {
			if hash != "s" {
				return nil, errors.New("there is no such object")
			}
			return []byte(scenario), nil
		})
		if (err == nil) != works {
			t.Errorf("%s gives %v", input, err)
		}
	}
}

func TestALargeModelTravelsOnce(t *testing.T) {
	s, fetched := load(t, strings.Replace(network, "warmup: auto, ", "", 1)), map[string]int{}
	var p packer
	handle := handler(1)
	for variant := range 3 {
		s.Stations[0].Capacity *= 2
		parcel := testkit.Must(p.pack(s))
		for replication := range 2 {
			body := task{parcel.hash, 1, replication}.body()
			testkit.Must(handle(t.Context(), body, func(hash string) ([]byte, error) {
				fetched[hash]++
				return parcel.blobs[hash], nil
			}))
		}
		if got := fmt.Sprint(fetched); len(fetched) != variant+2 || strings.Count(got, ":1") != len(fetched) {
			t.Errorf("after %d variants the fetches are %s", variant+1, got)
		}
	}
}

func TestRecentForgetsTheOldestPastItsBounds(t *testing.T) {
	for size, kept := range map[int]int{1: mostRecent, mostRecentBytes / 10: 10, mostRecentBytes: fewestRecent} {
		var r recent[int, int]
		for key := range 2 * mostRecent {
			for _, k := range []int{key, 0} {
				testkit.Must(r.get(k, func() (int, int, error) { return k, size, nil }))
			}
		}
		if len(r.entries) != kept || r.size(0) != size || r.size(1) != 0 {
			t.Errorf("%d values of %d bytes are kept, want %d", len(r.entries), size, kept)
		}
	}
}

// A record that passes its checksum is either refused or summarised, whatever it holds.
func FuzzRecord(f *testing.F) {
	s := load(f, "sources: [{name: a, arrivals: exponential(mean=2), to: s}]\n"+
		"stations: [{name: s, service: 1}]\nrun: {customers: 4}")
	for _, s.Run.Batches = range []int{2, 0} {
		for _, s.Run.Detail = range []bool{false, true} {
			f.Add(testkit.Must(task{}.run(f.Context(), s, simulate.Local(1, nil))))
		}
	}
	f.Add([]byte(`{"overload": "too many"}`))
	sound := testkit.Must(simulate.Local(1, nil)(f.Context(), s, 1, 1, 2))[0]
	f.Fuzz(func(t *testing.T, record []byte) {
		o, err := readOutcome(record)
		if err != nil || o.Replication == nil {
			return
		}
		for _, runs := range [][]*simulate.Replication{{o.Replication}, {sound, o.Replication}} {
			s.Run.Replications = len(runs)
			remembered := func(context.Context, *simulate.Scenario, uint64, int, int) ([]*simulate.Replication, error) {
				return runs, nil
			}
			if result, err := s.Simulate(t.Context(), 1, remembered); err == nil && result.Replications != len(runs) {
				t.Errorf("%d replications were counted, of %d", result.Replications, len(runs))
			}
		}
	})
}

// BenchmarkTask is the cost of a replication of one customer, to the study, the server and the worker together.
func BenchmarkTask(b *testing.B) {
	s := load(b, "sources: [{name: a, arrivals: exponential(mean=2), to: s}]\n"+
		"stations: [{name: s, service: 1}]\nrun: {customers: 1}")
	configs := map[string]Config{
		"local": {}, "journal": {Journal: filepath.Join(b.TempDir(), "j")}, "cluster": {Cluster: workers(b, 8)},
	}
	for name, config := range configs {
		d := testkit.Must(Open(b.Context(), config, Study{Scenario: s}))
		b.Run(name, func(b *testing.B) { testkit.Must(d.Run(b.Context(), s, 1, 0, b.N)) })
		if err := d.Close(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}
