package datasets_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

func gzipped(content []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	testkit.Must(w.Write(content))
	testkit.Must(0, w.Close())
	return out.Bytes()
}

func zstandard(content []byte) []byte {
	return testkit.Must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))).EncodeAll(content, nil)
}

func TestCompressionAroundAnyFormat(t *testing.T) {
	for name, wrap := range map[string]func([]byte) []byte{"gzip": gzipped, "zstd": zstandard} {
		expect(t, wrap([]byte("x\n1\n2\n")), "", "values 1 2", "says CSV ("+name+")")
		expect(t, wrap([]byte("[1, 2]")), "", "values 1 2")
		expect(t, wrap(xlsx("x\n1\n2")), "", "values 1 2")
		expect(t, wrap(pcapng(little)), "", "sizes 1514 1100 1200")
		expect(t, wrap([]byte("\xff\xfe1\x00\n\x002\x00")), "", "values 1 2")
		expect(t, append(wrap([]byte("1\n")), wrap([]byte("2\n"))...), "", "values 1 2")

		whole := wrap([]byte(strings.Repeat("1.5\n2.25\n", 100)))
		expect(t, whole[:len(whole)-6], "", "refuses "+name+" data is damaged or cut short")
	}
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		encoding.Encoding
		name string
	}{
		{unicode.UTF8BOM, "Größe"}, {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "待ち時間"},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "Größe"},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Größe"},
		{utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "Größe"},
		{charmap.Windows1252, "Größe"}, {charmap.Windows1250, "Délka čekání"}, {charmap.Windows1251, "Время"},
		{charmap.Macintosh, "Durée"},
		{japanese.ShiftJIS, "待ち時間"}, {simplifiedchinese.GBK, "等待时间"},
	} {
		content := testkit.Must(c.NewEncoder().String("other;" + c.name + "\r\n7;1,5\r\n3;2,25\r\n"))
		expect(t, []byte(content), "--column "+c.name, "values 1.5 2.25")
	}
	expect(t, []byte("x (\xb5s)\n1\xa0250,5\n2\n"), "", "values 1250.5 2", "unit us")
}

// Lines are read in blocks, and a line end may fall on the edge of one.
func TestLineEndsAcrossBlocks(t *testing.T) {
	const rows = 30_000
	for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
		for padding := range 3 + len(end) {
			content := "x" + strings.Repeat(" ", padding) + end + strings.Repeat("1.5"+end, rows) + "soon"
			_, err := datasets.Read(t.Context(), iotest.HalfReader(strings.NewReader(content)), "file",
				datasets.Options{})
			testkit.Refuses(t, err, fmt.Sprintf(`line %d, column x: "soon"`, rows+2))
		}
	}
}

// The layout is judged from the first rows, but the marks and the order of dates from all.
func TestLateRowsSettleAColumn(t *testing.T) {
	const many = 1000
	expect(t, []byte("x\n"+strings.Repeat("1.250\n", many)+"2.000,5\n"), "", "values "+strings.Repeat("1250 ", many)+
		"2000.5")
	expect(t, []byte("x\n"+strings.Repeat("7\n", many)+"2,5\n"), "", "values "+strings.Repeat("7 ", many)+"2.5")
	expect(t, []byte("at\n"+strings.Repeat("01/02/2026\n", many)+"13/02/2026\n"), "",
		"gaps "+strings.Repeat("0 ", many-1)+"1036800", "warns long-gap")
	expect(t, []byte("name,x\n"+strings.Repeat("a,7\n", many)+"Average,7\n"), "", "values "+strings.Repeat("7 ", many))
	expect(t, []byte(strings.Repeat(`{"x":7}`+"\n", many)+`{"y":1,"x":"2.5"}`), "",
		"values "+strings.Repeat("7 ", many)+"2.5")
}

func TestFilesThatAreNoData(t *testing.T) {
	tar := append(append([]byte("waits.csv"), make([]byte, 248)...),
		"ustar\x00"+strings.Repeat("\x00", 249)+strings.Repeat("1.5\n", 10_000)...)
	for content, advice := range map[string]string{
		"": "empty", "\n\n": "empty", "\xd0\xcf\x11\xe0\xa1\xb1": "save it as xlsx", "\xfd7zXZ\x00": "xz -dc",
		"PAR1\x15":                           "Parquet",
		strings.Repeat("\x01\x02\x03a", 100): "neither text", string(tar): "tar archive",
	} {
		expect(t, []byte(content), "", "refuses "+advice)
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func repeat(start, text string) io.Reader {
	return io.MultiReader(strings.NewReader(start), &endless{text: strings.Repeat(text, 1+4096/len(text))})
}

func TestEndlessInputMeetsALimit(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: reads up to each limit")
	}
	header := pcap(little, micro, ethernet, nil)
	for _, c := range []struct {
		input        io.Reader
		flags, limit string
	}{
		{repeat("", "1"), "", "line 1 is longer than the limit of 16 MiB"},
		{repeat("x\n1\n\"", "a\n"), "", "line 3: a cell opens a quote"},
		{repeat(`["`, "a"), "", "limit of 16 MiB"},
		{repeat("", "["), "", "not valid JSON"},
		{strings.NewReader(strings.Repeat(strings.Repeat("1,", 20_000)+"\n", 2)), "", "limit of 16,384 columns"},
		{repeat("x\n", "1\n"), "--max-rows 1000", "line 1002: there are more than the limit of 1,000 rows; " +
			"raise it with Options.MaxRows"},
		{repeat(string(header), string(pcap(little, micro, ethernet, threePackets())[len(header):])), "--max-rows 1000",
			"packet 1001: there are more"},
		{repeat("lower,upper,count\n", "0,1,1\n"), "", "limit of 1,000,000 bins"},
	} {
		_, err := datasets.Read(t.Context(), c.input, "file", options(c.flags))
		testkit.Refuses(t, err, c.limit)
	}
}

func TestCompressionBombs(t *testing.T) {
	frame := zstandard([]byte("#" + strings.Repeat("x", 1<<20) + "\n"))
	_, err := datasets.Read(t.Context(), repeat(string(zstandard([]byte("1\n2\n"))), string(frame)), "file",
		datasets.Options{})
	testkit.Refuses(t, err, "expands beyond the limit", "decompress it first")
}

func TestReadingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := datasets.Read(ctx, repeat("x\n", "1\n"), "file", datasets.Options{Progress: func(done, total int64) {
		if total != -1 {
			t.Errorf("the size of a stream is given as %d", total)
		}
		if done > 200_000 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestAFailedReadIsNoEndOfFile(t *testing.T) {
	for _, start := range []string{
		"1\n2\n", "[1, 2]", string(pcapng(little)), "x_bucket{le=\"+Inf\"} 1\n", strings.Repeat("1\n", 100_000),
	} {
		_, err := datasets.Read(t.Context(), io.MultiReader(strings.NewReader(start),
			iotest.ErrReader(errors.New("the disk failed"))), "file", datasets.Options{})
		testkit.Refuses(t, err, "the disk failed")
	}
}

func TestReadFile(t *testing.T) {
	folder := t.TempDir()
	path, content := filepath.Join(folder, "waits.csv.gz"), gzipped([]byte("x\n1\n2\n"))
	testkit.Must(0, os.WriteFile(path, content, 0o600))
	var size int64
	data := testkit.Must(datasets.ReadFile(t.Context(), path, datasets.Options{Progress: func(_, total int64) {
		size = total
	}}))
	if data.From().Name != path || size != int64(len(content)) {
		t.Errorf("read %q, of size %d", data.From().Name, size)
	}
	for path, words := range map[string]string{
		folder: "folder", filepath.Join(folder, "none.csv"): "none.csv", "example:lopback": "loopback",
	} {
		_, err := datasets.ReadFile(t.Context(), path, datasets.Options{})
		testkit.Refuses(t, err, words)
	}
}

func TestOptionsAreCheckedFirst(t *testing.T) {
	for flags, words := range map[string]string{
		"--time a --gap b": "keep one", "--column a --time b": "Options.Size", "--gap a --count b": "Options.Column",
		"--unit kB":  "unit of time",
		"--where =3": "condition", "--delimiter ab": "one character", "--format cvs": "csv",
		"--decimal dot": "point or comma",
		"--dates dm":    "dmy", "--clock s": "m:ss", "--max-rows -1": "negative",
	} {
		testkit.Refuses(t, options(flags).Check(), words)
	}
}

func TestAReplayNeedsNoGap(t *testing.T) {
	data := testkit.Must(datasets.Read(t.Context(), strings.NewReader("time,size\n5,100\n"), "file",
		datasets.Options{Replay: true}))
	if got := describe(data); got["times"] != "0" || got["sizes"] != "100" || got["gaps"] != "" {
		t.Errorf("a lone arrival is read as %v", got)
	}
}
