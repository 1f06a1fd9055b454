package generate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

func traceText(t Traffic, o WriteOptions) (string, Written, error) {
	var text strings.Builder
	written, err := WriteTrace(context.Background(), &text, t, dist.NewStream(1, 0, ""), o)
	return text.String(), written, err
}

func TestTraceFormats(t *testing.T) {
	sized := trafficOf("0.25", "sequence(values=[64, 1e-7])")
	for _, c := range []struct {
		traffic Traffic
		options WriteOptions
		want    string
	}{
		{sized, WriteOptions{Count: 2}, "time,size\n0.25,64\n0.5,1e-7\n"},
		{sized, WriteOptions{Count: 2, Format: JSONLines},
			"{\"time\":0.25,\"size\":64}\n{\"time\":0.5,\"size\":1e-7}\n"},
		{trafficOf("1e6", ""), WriteOptions{Count: 2, Format: JSON}, "[\n{\"time\":1000000},\n{\"time\":2000000}\n]\n"},
		{sized, WriteOptions{Duration: 0.1, Format: JSON}, "[\n]\n"},
		{sized, WriteOptions{Duration: 0.1}, "time,size\n"},
		{sized, WriteOptions{Duration: 9, Count: 1}, "time,size\n0.25,64\n"},
		// the third is at 0.9, but for rounding
		{trafficOf("0.3", ""), WriteOptions{Duration: 0.9}, "time\n0.3\n0.6\n"},
		{testkit.Must(Replay(stampedTrace())), WriteOptions{Duration: 0.2}, "time,size\n0,64\n0.1,1500\n"},
	} {
		if got, _, err := traceText(c.traffic, c.options); got != c.want || err != nil {
			t.Errorf("%+v: got %q, %v; want %q", c.options, got, err, c.want)
		}
	}
}

func TestTimesDoNotDrift(t *testing.T) {
	_, written, _ := traceText(trafficOf("0.1", ""), WriteOptions{Count: 100000})
	if written.End != 10000 || written.Rows != 100000 {
		t.Errorf("%+v", written)
	}
	if _, written, _ = traceText(trafficOf("0.1", ""), WriteOptions{Duration: 10000}); written.Rows != 99999 {
		t.Errorf("%d arrivals in [0, 10000)", written.Rows)
	}
}

func TestValuesAreWrittenExactly(t *testing.T) {
	law, want := mustParse("lognormal(mu=0, sigma=30)").Process, make([]float64, 3000)
	law.Sampler(dist.NewStream(1, 0, "")).Fill(want)
	var text strings.Builder
	testkit.Must(WriteValues(t.Context(), &text, law.Sampler(dist.NewStream(1, 0, "")), WriteOptions{Count: 3000}))
	lines := strings.Fields(text.String())
	for i, x := range want {
		if testkit.Must(strconv.ParseFloat(lines[i+1], 64)) != x || len(lines) != 3001 {
			t.Fatalf("%v is written %s", x, lines[i+1])
		}
	}
}

func TestShortReplayWarns(t *testing.T) {
	if _, written, _ := traceText(testkit.Must(Replay(stampedTrace())), WriteOptions{Count: 9}); written.Rows != 5 ||
		len(written.Warnings) != 1 {
		t.Errorf("%+v", written)
	}
}

func TestWriteRefusals(t *testing.T) {
	for _, c := range []struct {
		traffic Traffic
		options WriteOptions
		word    string
	}{
		{trafficOf("1", ""), WriteOptions{}, "never ends"},
		{trafficOf("1e-300", ""), WriteOptions{Duration: 1}, "never end"},
		{trafficOf("1e308", ""), WriteOptions{Count: 3}, "time number 2 is too large"},
		{trafficOf("1", ""), WriteOptions{Count: 1, Format: "xml"}, "xml"},
		{trafficOf("1", ""), WriteOptions{Count: 1, Format: Pcap}, "sizes"},
		{trafficOf("1", "70000"), WriteOptions{Count: 1, Format: Pcap}, "65,549"},
		{trafficOf("5e9", "64"), WriteOptions{Count: 1, Format: Pcap}, "136 years"},
		{trafficOf("1", "64"), WriteOptions{Count: 1, Format: Pcap, To: netip.MustParseAddrPort("[2001:db8::1]:9")},
			"IPv4"},
	} {
		_, _, err := traceText(c.traffic, c.options)
		testkit.Refuses(t, err, c.word)
	}
	ctx, cancel := context.WithCancel(t.Context())
	options := WriteOptions{Count: 1e15, Progress: func(int64, int64) { cancel() }}
	if _, err := WriteTrace(ctx, io.Discard, trafficOf("1", ""), dist.NewStream(1, 0, ""), options); !errors.Is(err,
		context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestStandingTimeIsRefused(t *testing.T) {
	run := traceRun{source: trafficOf("bernoulli(p=1e-14)", "").Source(dist.NewStream(1, 0, "")), duration: 1}
	var err error
	for i := 0; err == nil && i < 1e5; i++ {
		_, _, err = run.next(0)
	}
	testkit.Refuses(t, err, "stands still")
}

func TestCaptureInOtherTools(t *testing.T) {
	capture, written, _ := traceText(trafficOf("0.500000001", "sequence(values=[10, 42, 54, 99.6, 1518, 65549])"),
		WriteOptions{Count: 6, Format: Pcap})
	if len(written.Warnings) != 2 {
		t.Errorf("padding and rounding must be reported: %v", written.Warnings)
	}
	path := filepath.Join(t.TempDir(), "t.pcap")
	if err := os.WriteFile(path, []byte(capture), 0o666); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields("-o ip.check_checksum:TRUE -o udp.check_checksum:TRUE " +
		"-T fields -e frame.time_epoch -e frame.len " +
		"-e ip.checksum.status -e udp.checksum.status -e ip.src -e _ws.malformed -n -r")
	want := ""
	for i, size := range []int{42, 42, 54, 100, 1518, 65549} {
		want += fmt.Sprintf("%.9f\t%d\t1\t1\t192.0.2.1\t\n", 0.500000001*float64(i+1), size)
	}
	if got := testkit.Must(exec.Command(testkit.Tool(t, "tshark"),
		append(args, path)...).Output()); string(got) != want {
		t.Errorf("tshark sees\n%swant\n%s", got, want)
	}
	// tcprewrite reads and decodes a capture as tcpreplay does, and sends nothing.
	out, err := exec.Command(testkit.Tool(t, "tcprewrite"), "--fixcsum", "-i", path, "-o", path+".out").CombinedOutput()
	if err != nil || len(bytes.TrimSpace(out)) > 0 {
		t.Errorf("tcprewrite: %v: %s", err, out)
	}
}

func BenchmarkWriteTrace(b *testing.B) {
	traffic := trafficOf("exponential(rate=1800)", "packet_mix()")
	for _, format := range []Format{CSV, JSONLines, Pcap} {
		b.Run(string(format), func(b *testing.B) {
			testkit.Must(WriteTrace(b.Context(), io.Discard, traffic, dist.NewStream(1, 0, ""),
				WriteOptions{Format: format, Count: int64(b.N)}))
		})
	}
}
