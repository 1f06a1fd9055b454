package journal

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// The checksums are those of Python's zlib.crc32.
const twoRecords = "fitq journal 2 abc\n8d1e9f2f a/0 {\"x\": 1}\ne2dbec0d a/1 2\n"

func fileOf(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "study.journal")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// finish writes whichever of the two records the journal lacks, and returns how many that was.
func finish(t *testing.T, path string) (missing int) {
	t.Helper()
	j, err := Open(t.Context(), path, "abc")
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range [][2]string{{"a/0", `{"x": 1}`}, {"a/1", "2"}} {
		if kept := testkit.Must(j.Get(record[0])); kept == nil {
			missing++
			err = j.Put(record[0], []byte(record[1]))
		} else if string(kept) != record[1] {
			t.Errorf("%s is %q", record[0], kept)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := j.Close(); err != nil {
		t.Fatal(err)
	}
	if got := string(testkit.Must(os.ReadFile(path))); got != twoRecords {
		t.Errorf("the finished journal is %q", got)
	}
	return missing
}

func TestResumesFromACutAtAnyByte(t *testing.T) {
	for cut := range len(twoRecords) + 1 {
		whole := max(0, strings.Count(twoRecords[:cut], "\n")-1)
		if missing := finish(t, fileOf(t, twoRecords[:cut])); missing != 2-whole {
			t.Errorf("cut at %d: %d records were written again, want %d", cut, missing, 2-whole)
		}
	}
}

func TestALastRecordThatAPowerCutSpoiltIsRunAgain(t *testing.T) {
	if missing := finish(t, fileOf(t, strings.Replace(twoRecords, "a/1", "\x00\x00\x00", 1))); missing != 1 {
		t.Errorf("%d records were written again, want 1", missing)
	}
}

func TestRefusedFilesAreLeftAlone(t *testing.T) {
	for words, text := range map[string]string{
		"another run":        strings.Replace(twoRecords, "abc", "abd", 1),
		"format 999":         "fitq journal 999 abc\n",
		"damaged at line 2":  strings.Replace(twoRecords, `"x": 1`, `"x": 7`, 1),
		"not a fitq journal": "gap\n1.5\n",
		"another file":       "no line end",
		"16 MiB":             twoRecords + strings.Repeat("1", maxLine+1),
	} {
		path := fileOf(t, text)
		_, err := Open(t.Context(), path, "abc")
		testkit.Refuses(t, err, words, path)
		if string(testkit.Must(os.ReadFile(path))) != text {
			t.Errorf("%s: the file was changed", words)
		}
	}
	_, err := Open(t.Context(), t.TempDir(), "abc")
	testkit.Refuses(t, err, "not an ordinary file")
	_, err = Open(t.Context(), filepath.Join(t.TempDir(), "absent", "j"), "abc")
	testkit.Refuses(t, err, "cannot open the journal", "absent")
}

func TestAFailedWriteIsReported(t *testing.T) {
	j := testkit.Must(Open(t.Context(), fileOf(t, ""), "abc"))
	if err := j.file.Close(); err != nil {
		t.Fatal(err)
	}
	testkit.Refuses(t, j.Put("a/0", []byte("1")), "cannot write the journal")
	testkit.Refuses(t, j.Close(), "cannot write the journal")
}

// Whatever is accepted, its sound part holds the same records, each under its own checksum.
func FuzzScan(f *testing.F) {
	for _, seed := range []string{"", twoRecords, twoRecords[:50], twoRecords + "\n", "fitq journal 1 abc\n"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		results, sound, err := scan(t.Context(), bytes.NewReader(data), "abc")
		if err != nil {
			return
		}
		again, length, err := scan(t.Context(), bytes.NewReader(data[:sound]), "abc")
		if err != nil || length != sound || len(again) != len(results) || bytes.Count(data[sound:], []byte("\n")) > 1 {
			t.Fatalf("%d records in %d bytes, then %d in %d: %v", len(results), sound, len(again), length, err)
		}
		for key, at := range results {
			body := append([]byte(key+" "), data[at.offset:][:at.length]...)
			if !bytes.Contains(data, append(checksum(body), body...)) {
				t.Fatalf("%q was never written", body)
			}
		}
	})
}
