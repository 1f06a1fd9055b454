package dispatch

import (
	"context"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json"

	"github.com/fitq/fitq/simulate"
)

// A task is one replication of the scenario whose parcel has that hash.
type task struct {
	Scenario    string `json:"scenario"`
	Seed        uint64 `json:"seed"`
	Replication int    `json:"replication"`
}

// key names the task in a journal.
func (t task) key() string { return fmt.Sprintf("%.32s/%d/%d", t.Scenario, t.Seed, t.Replication) }

func (t task) body() []byte {
	body, _ := json.Marshal(t) // a hash and two integers cannot fail
	return body
}

// run returns the task's outcome, as one line of JSON.
func (t task) run(ctx context.Context, s *simulate.Scenario, local simulate.Runner) ([]byte, error) {
	runs, err := local(ctx, s, t.Seed, t.Replication, t.Replication+1)
	switch {
	case errors.Is(err, simulate.ErrOverloaded):
		return json.Marshal(outcome{Overload: overload(err.Error())})
	case err != nil:
		return nil, err
	}
	return json.Marshal(outcome{Replication: runs[0]})
}

// An outcome is what a journal keeps, and a worker returns. An overload is a
// finding like any other, which it would be pointless to try again.
type outcome struct {
	Replication *simulate.Replication `json:"replication,omitzero"`
	Overload    overload              `json:"overload,omitzero"`
}

func readOutcome(record []byte) (o outcome, err error) {
	if err = json.Unmarshal(record, &o); err == nil && (o.Replication == nil) == (o.Overload == "") {
		err = errors.New("it holds no result")
	}
	return o, err
}

func (o outcome) result() (*simulate.Replication, error) {
	if o.Replication == nil {
		return nil, o.Overload
	}
	return o.Replication, nil
}

// An overload is the message of a run that overload ended.
type overload string

func (o overload) Error() string { return string(o) }
func (o overload) Unwrap() error { return simulate.ErrOverloaded }
