package main

import (
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// Four packets of 100 B come together, and a fifth 100 s later.
func TestTheLinkWorkedByHand(t *testing.T) {
	p := packets{[]float64{0, 0, 0, 0, 100}, []float64{100, 100, 100, 100, 100}}
	testkit.Near(t, "mean delay at 100 B/s", meanDelay(100, p), (1+2+3+4+1)/5.0, 1e-12)
	testkit.Near(t, "lost with room for two", float64(p.lost(100, 200)), 1, 0)
	testkit.Near(t, "the capacity that clears 400 B in 2 s", target{bound: 2}.needs(p), 200, 0.003)
}
