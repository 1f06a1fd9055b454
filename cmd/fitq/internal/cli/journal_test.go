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

// resumeKept has a sweep resume from a journal that is kept in a folder of testdata. It returns the rows that the
// sweep prints, those that it printed when it wrote the journal, and its warnings. Neither file may be written again.
func resumeKept(t *testing.T, folder, scales, metrics string) (got, want [][]string, warnings string) {
	t.Helper()
	kept := func(name string) string { return testkit.Root("testdata/" + folder + "/journal/" + name) }
	written, path := testkit.Must(os.ReadFile(kept("sweep.journal"))), filepath.Join(t.TempDir(), "sweep.journal")
	if err := os.WriteFile(path, written, 0o600); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	status := Run(t.Context(), []string{
		"sweep", kept("study.yaml"), "--vary", "sources.calls.scale=" + scales,
		"--journal", path, "--jobs", "1", "-o", "-", "--metric", metrics,
	}, nil, &stdout, &stderr)
	if status != statusDone || !bytes.Equal(testkit.Must(os.ReadFile(path)), written) {
		t.Fatalf("status %d, or replications were run again: %s", status, &stderr)
	}
	got = testkit.Must(csv.NewReader(&stdout).ReadAll())
	want = testkit.Must(csv.NewReader(bytes.NewReader(testkit.Must(os.ReadFile(kept("sweep.csv"))))).ReadAll())
	if len(got) != len(want) {
		t.Fatalf("there are %d rows, want %d", len(got), len(want))
	}
	return got, want, stderr.String()
}

func wantCells(t *testing.T, got, want []string) {
	t.Helper()
	for j, cell := range want {
		if x, err := strconv.ParseFloat(cell, 64); err == nil {
			testkit.Near(t, strings.Join(want[:3], " "), testkit.Must(strconv.ParseFloat(got[j], 64)), x, 1e-9)
		} else if got[j] != cell {
			t.Errorf("the row %v has %q in place of %q", want[:3], got[j], cell)
		}
	}
}

// The kept rows give each replication's mean wait the same weight, and have limits below 0. All else holds.
func TestAJournalOfFormat1GivesTheSameNumbers(t *testing.T) {
	const name, mean, low = 2, 3, 4
	got, want, warnings := resumeKept(t, "format1", "1,1.2,50",
		"wait_mean,sojourn_p99,sojourn_max,queue_mean,arrived,sources.calls.throughput,stations.desk.utilization")
	for i, row := range want {
		if strings.HasPrefix(row[low], "-") {
			row[low] = "0"
		}
		if row[name] != "wait_mean" {
			wantCells(t, got[i], row)
		}
	}
	// These are the waits and the counts in the journal's first two records.
	pooledWait := (68.49662882006506 + 109.88471830820346) / (81 + 76)
	testkit.Near(t, "the mean wait", testkit.Must(strconv.ParseFloat(got[1][mean], 64)), pooledWait, 1e-12)
	if !strings.Contains(warnings, "(unpooled)") {
		t.Errorf("nothing says that the percentiles are not pooled: %s", warnings)
	}
}

func TestAJournalOfFormat2GivesTheSameNumbers(t *testing.T) {
	got, want, _ := resumeKept(t, "format2", "1,1.2",
		"wait_mean,wait_p90,sojourn_p50,sources.letters.sojourn_p90,service_level_percent,lost,end_time")
	const upToTheMean = 4 // how an interval is found is no part of the format
	for i, row := range want {
		wantCells(t, got[i], row[:upToTheMean])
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
