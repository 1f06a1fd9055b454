package generate

import (
	"encoding/csv"
	"io"
	"testing"

	"github.com/gocarina/gocsv"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

// BenchmarkCSVBesideGocsv shows why traces and paths are not written by gocsv. An operation is a batch of rows.
func BenchmarkCSVBesideGocsv(b *testing.B) {
	type packet struct{ Time, Size float64 }
	times, sizes := make([]float64, rowsAtOnce), make([]float64, rowsAtOnce)
	packets, positions := make([]packet, rowsAtOnce), make([]Position, 0, rowsAtOnce)
	node := Mobility{Speed: 1, SpeedSD: 0.2, DirectionSD: 0.5, Alpha: 0.75, Step: 1}
	for p := range testkit.Must(node.Path(dist.NewStream(1, 0, ""))) {
		if positions = append(positions, p); len(positions) == rowsAtOnce {
			break
		}
	}
	trafficOf("exponential(rate=1800)", "packet_mix()").Source(dist.NewStream(1, 0, "")).Fill(times, sizes)
	for i := range packets {
		packets[i] = packet{times[i], sizes[i]}
	}

	measure := func(name string, write func() error) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := write(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	encoder, out := newCSVEncoder(io.Discard, []string{"time", "size"}), csv.NewWriter(io.Discard)
	measure("trace/own", func() error { return encoder.rows(times, sizes) })
	measure("trace/gocsv", func() error { return gocsv.MarshalCSVWithoutHeaders(packets, out) })

	layout, text := testkit.Must(newPathLayout(CSV)), []byte(nil)
	measure("path/own", func() error {
		text = text[:0]
		for _, p := range positions {
			text = layout.appendRow(text, p, false)
		}
		return nil
	})
	measure("path/gocsv", func() error { return gocsv.MarshalCSVWithoutHeaders(positions, out) })
}
