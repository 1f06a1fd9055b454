package cli

import (
	"context"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/fitq/fitq/internal/testkit"
)

func TestEveryStudyRunsOnAClusterAndShowsNoPassword(t *testing.T) {
	const scenario = "sources: [{name: a, arrivals: exponential(mean=2), to: s}]\n" +
		"stations: [{name: s, service: exponential(mean=1)}]\nrun: {customers: 200, replications: 3}"
	s := testkit.Must(server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoSigs: true,
		Username: "user", Password: "hush",
	}))
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server did not start")
	}
	defer s.WaitForShutdown()
	defer s.Shutdown()
	url := "nats://user:hush@" + s.Addr().String()
	fitq := func(ctx context.Context, args ...string) string {
		var stdout, stderr strings.Builder
		status := Run(ctx, args, strings.NewReader(scenario), &stdout, &stderr)
		if status != statusDone || strings.Contains(stdout.String()+stderr.String(), "hush") {
			t.Errorf("%s: status %d\n%s%s", args, status, &stdout, &stderr)
		}
		return stdout.String()
	}
	working, stop := context.WithCancel(t.Context())
	var worker sync.WaitGroup
	worker.Go(func() {
		said := fitq(working, "worker", "--cluster", url)
		if !strings.Contains(said, "has stopped") || strings.Contains(said, " 0 ") {
			t.Errorf("the worker says %q", said)
		}
	})
	for _, line := range []string{
		"simulate - --warmup auto",
		"simulate link --rate 1000 --capacity 10Mbps --packets 100",
		"simulate queue --arrivals example:air-conditioners --service 1h --customers 50 --input-uncertainty --draws 40",
		"sweep - --vary stations.s.servers=1,2",
		"sensitivity -",
		"solve - --vary stations.s.servers=1..5 --target wait_mean<0.1",
	} {
		args := strings.Fields(line)
		here := fitq(t.Context(), append(args, "--json")...)
		if there := fitq(t.Context(), append(args, "--json", "--cluster", url)...); here != there {
			t.Errorf("%s gives another result on the cluster:\n%s\n%s", line, here, there)
		}
	}
	// These repeat their command line.
	fitq(t.Context(), "simulate", "link", "--rate", "1", "--capacity", "1Mbps", "--packets", "9", "--cluster", url)
	fitq(t.Context(), "simulate", "link", "--rate", "1", "--capacity", "1Mbps", "--packets", "9", "--cluster="+url)
	stop()
	worker.Wait()
}
