package main

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/generate"
)

const (
	crowdSize = 10
	// crowdPackets is about how many packets a user sends in all the runs of a crowd, which are at least two.
	crowdPackets = 300_000
)

// printUsers sets ten users of the model, and one that is ten times as fast, against ten copies of the trace.
func printUsers(ctx context.Context, traces []*trace) error {
	s, random := newSheet("`--users 10`", "`--scale 10`"), rand.New(rand.NewPCG(*seed, 0))
	for _, t := range traces {
		model, err := t.model(ctx)
		if err != nil {
			return err
		}
		var truth []packets
		for range max(2, crowdPackets/len(t.times)) {
			truth = append(truth, t.crowd(random))
		}
		users, err := generate.Users(model.Traffic, crowdSize)
		if err != nil {
			return err
		}
		scaled, err := generate.Scale(model.Traffic, crowdSize)
		if err != nil {
			return err
		}
		s.add(t.title, capacities(t.targets(), truth, draw(users, crowdSize*len(t.times), len(truth))),
			capacities(t.targets(), truth, draw(scaled, len(t.times), *runs)))
	}
	s.finish()
	return nil
}

// crowd is copies of p together, each wrapped round from a random instant.
func (p packets) crowd(random *rand.Rand) (all packets) {
	length := p.duration() * (1 + 1/float64(len(p.times)))
	for range crowdSize {
		shift := random.Float64() * length
		for _, time := range p.times {
			all.times = append(all.times, math.Mod(time+shift, length))
		}
	}
	order := make([]int, len(all.times))
	floats.Argsort(all.times, order)
	for _, i := range order {
		all.sizes = append(all.sizes, p.sizes[i%len(p.sizes)])
	}
	return all
}
