package dispatch

import (
	"context"
	"fmt"

	"github.com/go-json-experiment/json"

	"github.com/fitq/fitq/cmd/fitq/internal/dispatch/cluster"
	"github.com/fitq/fitq/simulate"
)

// Work simulates for the studies of a cluster, jobs replications at a time,
// until ctx ends. It returns how many it finished.
func Work(ctx context.Context, config cluster.Config, jobs int) (int64, error) {
	return cluster.Work(ctx, config, jobs, handler(jobs))
}

// handler never resolves a scenario, so nothing in a task is taken for a file's name.
func handler(jobs int) cluster.Handler {
	var parcels unpacker
	local := simulate.Local(jobs, nil)
	return func(ctx context.Context, body []byte, fetch func(hash string) ([]byte, error)) ([]byte, error) {
		var t task
		if err := json.Unmarshal(body, &t, json.RejectUnknownMembers(true)); err != nil {
			return nil, fmt.Errorf("the task cannot be read: %w", err)
		}
		s, err := parcels.unpack(t.Scenario, fetch)
		if err != nil {
			return nil, fmt.Errorf("the task's scenario cannot be read: %w", err)
		}
		return t.run(ctx, s, local)
	}
}
