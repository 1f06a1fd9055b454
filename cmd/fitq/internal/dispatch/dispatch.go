// Package dispatch gets a study its replications: from its journal, from the
// cores of this machine, or from the workers of a cluster. Each replication is
// one task, and is named by the hash of its scenario, its seed and its number.
package dispatch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/fitq/fitq/cmd/fitq/internal/dispatch/cluster"
	"github.com/fitq/fitq/cmd/fitq/internal/dispatch/journal"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/simulate"
)

// Config says where replications run, and where they are kept.
type Config struct {
	// Jobs is how many run at once on this machine.
	Jobs int
	// Journal is the path of the journal, or empty.
	Journal string
	// Cluster, if its URL is set, does all the simulating.
	Cluster cluster.Config
	// Progress, which may be nil, is told how many have been simulated, of all that are expected to be.
	Progress func(done, total int64)
}

// A Study is what a journal belongs to.
type Study struct {
	// Question is the command, with whatever it is given besides the scenario.
	Question []string
	Scenario *simulate.Scenario
	Seed     uint64
}

// A Dispatcher serves one study. It is safe for concurrent use.
type Dispatcher struct {
	config  Config
	local   simulate.Runner
	journal *journal.Journal
	cluster *cluster.Study
	packer  packer
	// plainLength says that the journal was begun by a release that chose no lengths.
	plainLength bool

	mu                             sync.Mutex
	planned, asked, done, recalled int64
}

// Open opens the journal and joins the cluster, where the study has them.
func Open(ctx context.Context, config Config, study Study) (*Dispatcher, error) {
	d := &Dispatcher{config: config}
	d.local = simulate.Local(config.Jobs, func(int64, int64) { d.count(&d.done, 1) })
	if config.Journal != "" {
		s := study.Scenario.Clone()
		s.Run.Detail, s.Run.Percentiles = false, "" // asking for more figures does not make it another study
		p, err := d.packer.pack(s)
		if err != nil {
			return nil, err
		}
		name := cluster.Hash(fmt.Appendf(nil, "%q %s %d", study.Question, p.hash, study.Seed))
		// With no length, that is the name of a study at 100,000 departures. One whose length is chosen is another.
		if s.Run.Duration == 0 && s.Run.Customers == 0 {
			if d.plainLength = journal.Study(config.Journal) == name; !d.plainLength {
				name = cluster.Hash([]byte(name + " with a chosen length"))
			}
		}
		if d.journal, err = journal.Open(ctx, config.Journal, name); err != nil {
			return nil, err
		}
	}
	if config.Cluster.URL != "" {
		var err error
		if d.cluster, err = cluster.Open(ctx, config.Cluster); err != nil {
			return nil, errors.Join(err, d.Close(ctx))
		}
	}
	return d, nil
}

// KeepLength has a scenario that gives no length keep the one with which its journal was begun.
func (d *Dispatcher) KeepLength(s *simulate.Scenario) {
	if d.plainLength {
		s.Run.Effort = math.SmallestNonzeroFloat64
	}
}

// Close syncs the journal and cleans up on the cluster. It does so even after ctx has ended, but then in haste.
func (d *Dispatcher) Close(ctx context.Context) error {
	if d.cluster != nil {
		patience := 10 * time.Second
		if ctx.Err() != nil {
			patience = 500 * time.Millisecond
		}
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
		defer cancel()
		_ = d.cluster.Close(ctx) // the results are in, and the next study removes whatever is left
	}
	if d.journal != nil {
		return d.journal.Close()
	}
	return nil
}

// Parallel is how many calls of Run it takes to keep every core or worker busy.
func (d *Dispatcher) Parallel() int {
	if d.cluster != nil {
		return clusterParallel
	}
	return max(1, d.config.Jobs)
}

// Plan says how many replications the study expects to ask for in all.
func (d *Dispatcher) Plan(replications int64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.planned = replications
}

// Recalled is how many replications have come from the journal.
func (d *Dispatcher) Recalled() int64 {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.recalled
}

// count adds to one of the counters. What was recalled took no time, so progress leaves it out.
func (d *Dispatcher) count(counter *int64, n int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if *counter += int64(n); d.config.Progress != nil && d.done > 0 {
		d.config.Progress(d.done, max(d.planned, d.asked)-d.recalled)
	}
}

// Run is a [simulate.Runner].
func (d *Dispatcher) Run(
	ctx context.Context, s *simulate.Scenario, seed uint64, from, to int,
) ([]*simulate.Replication, error) {
	d.count(&d.asked, to-from)
	if d.journal == nil && d.cluster == nil {
		return d.local(ctx, s, seed, from, to)
	}
	p, err := d.packer.pack(s)
	if err != nil {
		return nil, err
	}
	runs := make([]*simulate.Replication, to-from)
	for i := 0; i < len(runs) && d.journal != nil && ctx.Err() == nil; i++ {
		if runs[i], err = d.recall(task{p.hash, seed, from + i}); err != nil {
			return nil, err
		}
	}
	err = parallel.EachContext(ctx, d.Parallel(), len(runs), func(ctx context.Context, i int) (err error) {
		if runs[i] == nil {
			runs[i], err = d.compute(ctx, s, p, task{p.hash, seed, from + i})
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return runs, nil
}

// recall returns what the journal has for a task, which may be nothing.
func (d *Dispatcher) recall(t task) (*simulate.Replication, error) {
	record, err := d.journal.Get(t.key())
	if err != nil || record == nil {
		return nil, err
	}
	o, err := readOutcome(record)
	if err != nil {
		const advice = "delete that line to have its replication run again"
		return nil, fmt.Errorf("the journal %s is damaged at the record %s (%w): "+advice,
			d.config.Journal, t.key(), err)
	}
	d.count(&d.recalled, 1)
	return o.result()
}

// compute runs a task here or on the cluster, and keeps its outcome in the journal.
func (d *Dispatcher) compute(
	ctx context.Context, s *simulate.Scenario, p parcel, t task,
) (*simulate.Replication, error) {
	var record []byte
	var err error
	if d.cluster == nil {
		record, err = t.run(ctx, s, d.local)
	} else if record, err = d.cluster.Do(ctx, cluster.Task{Body: t.body(), Blobs: p.blobs}); err != nil {
		err = fmt.Errorf("replication %d: %w", t.Replication+1, err)
	} else {
		d.count(&d.done, 1)
	}
	if err != nil {
		return nil, err
	}
	o, err := readOutcome(record)
	if err != nil {
		return nil, fmt.Errorf("the result of replication %d is damaged: %w", t.Replication+1, err)
	}
	if d.journal != nil {
		if err := d.journal.Put(t.key(), record); err != nil {
			return nil, err
		}
	}
	return o.result()
}
