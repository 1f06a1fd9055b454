package datasets_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

// benchmark reads a file of so many rows, again and again.
func benchmark(b *testing.B, content []byte, rows int, flags string) {
	path := filepath.Join(b.TempDir(), "data")
	testkit.Must(0, os.WriteFile(path, content, 0o600))
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := datasets.ReadFile(context.Background(), path, options(flags)); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds()/1e6, "Mrows/s")
}

// lines writes arrivals a millisecond apart on average, each with a value.
func lines(header string, rows int, line func(at time.Time, x float64) string) []byte {
	rng, at := rand.New(rand.NewPCG(1, 2)), time.Unix(epoch, 0).UTC()
	out := bytes.NewBufferString(header)
	for range rows {
		at = at.Add(time.Duration(1e6 * rng.ExpFloat64()))
		out.WriteString(line(at, 500*rng.ExpFloat64()))
	}
	return out.Bytes()
}

func BenchmarkText(b *testing.B) {
	const rows = 1_000_000
	for _, c := range []struct {
		name, header, flags string
		line                func(at time.Time, x float64) string
	}{
		{"values", "x\n", "", func(_ time.Time, x float64) string { return fmt.Sprintf("%.9g\n", x) }},
		{"full-precision", "x\n", "", func(_ time.Time, x float64) string { return fmt.Sprintln(x) }},
		{"trace", "time,size\n", "", func(at time.Time, x float64) string {
			return fmt.Sprintf("%d.%09d,%.0f\n", at.Unix(), at.Nanosecond(), x)
		}},
		{"iso", "time,size\n", "", func(at time.Time, x float64) string {
			return fmt.Sprintf("%s,%.0f\n", at.Format(time.RFC3339Nano), x)
		}},
		{"german", "Zeit;Dauer\r\n", "--time zeit --size dauer", func(at time.Time, x float64) string {
			return at.Format("02.01.2006 15:04:05;") + strings.Replace(fmt.Sprintf("%.2f\r\n", x), ".", ",", 1)
		}},
		{"units", "wait\n", "", func(_ time.Time, x float64) string { return fmt.Sprintf("%.1f ms\n", x) }},
		{"durations", "wait\n", "--column wait", func(_ time.Time, x float64) string {
			return time.Unix(int64(x), 0).UTC().Format("15:04:05\n")
		}},
		{"aligned", "", "--time 1 --size 2", func(at time.Time, x float64) string {
			return fmt.Sprintf("%12.6f %6.0f\n", at.Sub(time.Unix(epoch, 0)).Seconds(), x)
		}},
		{"wireshark", `"No.","Time","Source","Destination","Protocol","Length","Info"` + "\n", "--where protocol=udp",
			func(at time.Time, x float64) string {
				return fmt.Sprintf(`"1","%.6f","192.0.2.1","192.0.2.2","UDP","%.0f","51000 > 8801 Len=%.0[2]f"`+"\n",
					at.Sub(time.Unix(epoch, 0)).Seconds(), x)
			}},
		{"jsonl", "", "", func(at time.Time, x float64) string {
			return fmt.Sprintf(`{"time": %d.%09d, "size": %.0f, "path": "/index.html"}`+"\n", at.Unix(),
				at.Nanosecond(), x)
		}},
		{"access-log", "", "", func(at time.Time, x float64) string {
			return fmt.Sprintf(`192.0.2.1 - - [%s] "GET /index.html HTTP/1.1" 200 %.0f "-" "curl/8.5"`+"\n",
				at.Format("02/Jan/2006:15:04:05 -0700"), x)
		}},
	} {
		b.Run(c.name, func(b *testing.B) { benchmark(b, lines(c.header, rows, c.line), rows, c.flags) })
	}
}

func BenchmarkCapture(b *testing.B) {
	const rows = 1_000_000
	packets := make([]packet, rows)
	three := threePackets()
	ng := append(section(little), device(little, ethernet, 6, "eth0")...)
	for i := range packets {
		packets[i] = packet{uint32(i), three[i%3].length, three[i%3].data}
		ng = append(ng, enhanced(little, 0, 1e6, packets[i])...)
	}
	classic := pcap(little, micro, ethernet, packets)
	b.Run("pcap", func(b *testing.B) { benchmark(b, classic, rows, "") })
	b.Run("pcapng", func(b *testing.B) { benchmark(b, ng, rows, "") })
	b.Run("where", func(b *testing.B) { benchmark(b, classic, rows, "--where protocol=udp --where port=4000") })
}

func BenchmarkWorkbook(b *testing.B) {
	const rows = 100_000
	cells := lines("time|size\n", rows, func(at time.Time, x float64) string {
		return fmt.Sprintf("%v@1|%.0f\n", 25569+float64(at.UnixMilli())/864e5, x)
	})
	benchmark(b, zipped(zip.Deflate, parts("", sheet{"Data", "visible", string(cells)})), rows, "")
}
