package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fitq/fitq/internal/testkit"
)

// The journal was written by this command, and sweep.csv is what it printed. Neither may ever be written again.
func TestAJournalOfFormat1GivesTheSameNumbers(t *testing.T) {
	kept := func(name string) string { return testkit.Root("testdata/format1/journal/" + name) }
	written, path := testkit.Must(os.ReadFile(kept("sweep.journal"))), filepath.Join(t.TempDir(), "sweep.journal")
	if err := os.WriteFile(path, written, 0o600); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	status := Run(t.Context(), []string{
		"sweep", kept("study.yaml"), "--vary", "sources.calls.scale=1,1.2,50",
		"--journal", path, "--jobs", "1", "-o", "-",
		"--metric", "wait_mean,sojourn_p99,sojourn_max,queue_mean,arrived," +
			"sources.calls.throughput,stations.desk.utilization",
	}, nil, &stdout, &stderr)
	if status != statusDone || !bytes.Equal(testkit.Must(os.ReadFile(path)), written) {
		t.Fatalf("status %d, or replications were run again: %s", status, &stderr)
	}
	got := testkit.Must(csv.NewReader(&stdout).ReadAll())
	want := testkit.Must(csv.NewReader(bytes.NewReader(testkit.Must(os.ReadFile(kept("sweep.csv"))))).ReadAll())
	if len(got) != len(want) {
		t.Fatalf("there are %d rows, want %d", len(got), len(want))
	}
	for i, row := range want {
		for j, cell := range row {
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				testkit.Near(t, strings.Join(row[:3], " "), testkit.Must(strconv.ParseFloat(got[i][j], 64)), x, 1e-9)
			} else if got[i][j] != cell {
				t.Errorf("row %d has %q in place of %q", i, got[i][j], cell)
			}
		}
	}
}

func TestAKilledStudyResumes(t *testing.T) {
	const replications = 60
	path := filepath.Join(t.TempDir(), "j")
	fitq := func(more ...string) *exec.Cmd {
		args := strings.Fields(fmt.Sprint(
			"simulate link --rate 1800 --capacity 10Mbps --packets 50000 --json --replications ", replications))
		return exec.CommandContext(t.Context(), "fitq", append(args, more...)...)
	}
	records := func() int {
		text, _ := os.ReadFile(path) // at first there is no file
		return bytes.Count(text, []byte("\n")) - 1
	}
	killed := fitq("--journal", path, "--jobs", "1")
	if err := killed.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); records() < 5 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_, _ = killed.Process.Kill(), killed.Wait() // on a loaded machine it may have finished
	kept, resumed := records(), fitq("--journal", path)
	var stderr strings.Builder
	resumed.Stderr = &stderr
	if !bytes.Equal(testkit.Must(resumed.Output()), testkit.Must(fitq().Output())) {
		t.Error("the resumed result differs from an unbroken one")
	}
	if !strings.Contains(stderr.String(), fmt.Sprint(kept, " replications came from")) || records() != replications {
		t.Errorf("%d records were kept, and there are now %d: %s", kept, records(), &stderr)
	}
}
