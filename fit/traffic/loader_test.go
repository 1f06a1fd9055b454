package traffic

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
)

func TestLoaderFitsDataFiles(t *testing.T) {
	var notes, codes []string
	l := Loader(LoaderOptions{
		Note: func(line string) { notes = append(notes, line) },
		Warn: func(w datasets.Warning) { codes = append(codes, w.Code) },
	})
	for range 2 {
		sample := testkit.Must(l.Model(t.Context(), "example:coal-disasters"))
		testkit.Near(t, "the mean in days", sample.Process.Mean(), 40549.0/190, 0.1)
	}
	if i := slices.Index(codes, warn.Trend); i < 0 || slices.Contains(codes[i+1:], warn.Trend) {
		t.Errorf("the trend should be told once: %v", codes)
	}

	text := "timestamp,bytes\n"
	for _, time := range traceOf("exponential(mean=1)", "", 100, 1).Times {
		text += fmt.Sprintf("%f,100\n", time)
	}
	l.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(l.Dir, "packets.csv"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	testkit.Near(t, "the size", testkit.Must(l.Model(t.Context(), "packets.csv")).Traffic.MeanSize(), 100, 1e-9)
	if len(notes) != 3 || !strings.Contains(notes[0], "fitted as") || !strings.Contains(notes[2], "mean delay") {
		t.Errorf("got %q", notes)
	}
}

func TestAScenarioMayNameADataFile(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"service.csv": "service_ms\n" + strings.Repeat("500\n", 30),
		"desk.yaml": "sources: [{name: calls, arrivals: exponential(mean=1), to: desk}]\n" +
			"stations: [{name: desk, service: service.csv}]\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := testkit.Must(simulate.Load(t.Context(), filepath.Join(dir, "desk.yaml"), Loader(LoaderOptions{})))
	// M/D/1 at a load of 0.5 waits ρS / 2(1−ρ).
	testkit.Near(t, "the wait", testkit.Must(s.Theory()).Metrics[simulate.MetricWaitMean], 0.25, 1e-9)
}

func TestTheZeroLoaderNamesTheOneThatFits(t *testing.T) {
	_, err := generate.Loader{}.Model(t.Context(), "example:coal-disasters")
	testkit.Refuses(t, err, "traffic.Loader")
	if _, err := Loader(LoaderOptions{}).Model(t.Context(), "example:coal-disasters"); err != nil {
		t.Error(err)
	}
}
