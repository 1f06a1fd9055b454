package cli

import (
	"io"
	"strings"
	"testing"
)

// BenchmarkSweep is what 500 points cost besides their simulating.
func BenchmarkSweep(b *testing.B) {
	const scenario = "sources: [{name: a, arrivals: exponential(mean=2), to: s}]\n" +
		"stations: [{name: s, service: exponential(mean=1)}]\nrun: {customers: 10}"
	for b.Loop() {
		args := strings.Fields("sweep - --vary stations.s.servers=1..500 --json")
		status := Run(b.Context(), args, strings.NewReader(scenario), io.Discard, io.Discard)
		if status != statusDone {
			b.Fatal("status", status)
		}
	}
}
