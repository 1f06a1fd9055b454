package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/fit/traffic"
	"github.com/fitq/fitq/generate"
)

var timeAndSize = datasets.Options{Time: "1", Size: "2"}

// files are those of the folder packets.
var files = []struct {
	title, name string
	options     datasets.Options
}{
	{"Bellcore Ethernet", "bellcore-pAug89-first100k.TL.gz", timeAndSize},
	{"XR offloading", "nokia-xr-480-offloading.txt.gz", timeAndSize},
	{"Wi-Fi", "wifi-2020-03-28.csv", timeAndSize},
	{"Video meeting", "wireshark-export-zoom-a.csv.gz", datasets.Options{Time: "2", Size: "6"}},
	{"FTP download", "uci-ftp-download.csv.gz", timeAndSize},
	{"BitTorrent", "uci-bittorrent.csv", timeAndSize},
	{"Skype video", "uci-skype-video.csv", timeAndSize},
	{"YouTube session", "tshark-youtube.csv.gz", timeAndSize},
	{"Aggregate link", "tshark-aggregate-link.csv", timeAndSize},
	{"VR video frames", "vr-minecraft-30mbps-60fps.csv", datasets.Options{Gap: "2", Size: "1"}},
}

// A trace is measured packets, and the models that have been fitted to them.
type trace struct {
	packets
	title  string
	models map[traffic.Process]generate.Model
	parts  []*trace // its halves, once they have been asked for
}

// loadTraces reads the files whose names hold one of words. Any that are missing are left out, with a note.
func loadTraces(ctx context.Context, folder string, words []string) (traces []*trace, err error) {
	for _, file := range files {
		if !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(file.name, word) }) {
			continue
		}
		data, err := datasets.ReadFile(ctx, filepath.Join(folder, "packets", file.name), file.options)
		if errors.Is(err, fs.ErrNotExist) {
			log.Printf("left out: %v", err)
			continue
		}
		read, ok := data.(*datasets.Trace)
		if !ok {
			return nil, fmt.Errorf("%s was not read as a trace: %w", file.name, err)
		}
		traces = append(traces, newTrace(file.title, read.Times, read.Sizes))
	}
	if traces == nil {
		return nil, errors.New("there are no traces; FITQ_DATA must name the folder of docs/measurements.md")
	}
	return traces, nil
}

// newTrace puts the first packet at time 0.
func newTrace(title string, times, sizes []float64) *trace {
	times = slices.Clone(times)
	floats.AddConst(-times[0], times)
	return &trace{packets: packets{times, sizes}, title: title, models: map[traffic.Process]generate.Model{}}
}

// halves have equal numbers of packets.
func (t *trace) halves() (first, second *trace) {
	if half := len(t.times) / 2; t.parts == nil {
		t.parts = []*trace{
			newTrace(t.title, t.times[:half], t.sizes[:half]), newTrace(t.title, t.times[half:], t.sizes[half:]),
		}
	}
	return t.parts[0], t.parts[1]
}

// data is the trace as fitq takes it.
func (t *trace) data() *datasets.Trace {
	n := len(t.times)
	gaps := floats.SubTo(make([]float64, n-1), t.times[1:], t.times[:n-1])
	return &datasets.Trace{Times: t.times, Gaps: gaps, Sizes: t.sizes, SizeUnit: "B"}
}

// model is the one that a user would get, unless the flag names a process.
func (t *trace) model(ctx context.Context) (generate.Model, error) {
	return t.modelOf(ctx, traffic.Process(*process))
}

func (t *trace) modelOf(ctx context.Context, p traffic.Process) (generate.Model, error) {
	if _, fitted := t.models[p]; !fitted {
		o := traffic.Options{Process: p, Gaps: fit.Options{Seed: *seed, Bootstrap: fit.NoBootstrap}}
		r, err := traffic.Fit(ctx, o, t.data())
		if err != nil {
			return generate.Model{}, fmt.Errorf("%s: %w", t.title, err)
		}
		t.models[p] = r.Model
	}
	return t.models[p], nil
}

// draw makes count runs of n packets each.
func draw(model generate.Traffic, n, count int) (made []packets) {
	for run := range count {
		gaps, sizes := make([]float64, n), make([]float64, n)
		model.Source(dist.NewStream(*seed, run, "benchmark")).Fill(gaps, sizes)
		made = append(made, packets{floats.CumSum(gaps, gaps), sizes})
	}
	return made
}
