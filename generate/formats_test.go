package generate

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

// keptFiles lists the model files of every format, which every later fitq must read as this one does.
func keptFiles() []string {
	return testkit.Must(filepath.Glob(testkit.Root("testdata/format*/models/*.json")))
}

// A model that is opened and saved again stays in the format of its folder.
func TestOnlyNewContentIsWrittenAsFormat2(t *testing.T) {
	for _, path := range keptFiles() {
		folder := filepath.Base(filepath.Dir(filepath.Dir(path)))
		saved := testkit.Must(testkit.Must(Unmarshal(testkit.Must(os.ReadFile(path)))).MarshalJSON())
		if want := `{"format":` + strings.TrimPrefix(folder, "format") + ","; !strings.HasPrefix(string(saved), want) {
			t.Errorf("%s is saved as %.20s…", path, saved)
		}
	}
}

// numbersOf lists what a user gets from m: its moments, its first draws, and the sum of many more.
func numbersOf(m Model) string {
	const shown, summed = 4, 5000
	var text strings.Builder
	line := func(name string, mean float64, draws []float64) {
		fmt.Fprintf(&text, "%s: mean %.10g first", name, mean)
		for _, x := range draws[:min(shown, len(draws))] {
			fmt.Fprintf(&text, " %.10g", x)
		}
		fmt.Fprintf(&text, " sum %.10g\n", floats.Sum(draws))
	}
	process := func(name string, p dist.Process) {
		draws := make([]float64, summed)
		p.Sampler(dist.NewStream(1, 0, "kept")).Fill(draws)
		line(name, p.Mean(), draws)
	}
	if m.Traffic == nil {
		process("seconds", testkit.Must(m.Seconds()))
	} else {
		traffic := testkit.Must(m.Services())
		gaps, sizes := firstArrivals(traffic, summed, summed)
		line("gaps", 1/traffic.Rate(), gaps)
		line("sizes", traffic.MeanSize(), sizes)
	}
	for _, sampling := range []*Sampling{m.Sampling, m.SizeSampling} {
		if sampling != nil {
			fmt.Fprintf(&text, "sampling: n %v replicates %d\n", sampling.N, len(sampling.Replicates))
		}
	}
	for _, alternative := range m.Alternatives {
		process(alternative.Spec().Family, alternative)
	}
	return text.String()
}

// A new file's numbers are recorded under FITQ_UPDATE=1. Those already recorded are never rewritten.
func TestFilesOfFormat1AndFormat2GiveTheSameNumbers(t *testing.T) {
	for _, path := range keptFiles() {
		got := numbersOf(testkit.Must(Unmarshal(testkit.Must(os.ReadFile(path)))))
		record := strings.TrimSuffix(path, ".json") + ".txt"
		want, err := os.ReadFile(record)
		if errors.Is(err, fs.ErrNotExist) && os.Getenv("FITQ_UPDATE") != "" {
			want, err = []byte(got), os.WriteFile(record, []byte(got), 0o666)
		}
		if err != nil || !slices.EqualFunc(strings.Fields(got), strings.Fields(string(want)), sameButForRounding) {
			t.Errorf("%s now gives\n%sand gave\n%s%v", path, got, want, err)
		}
	}
}

// sameButForRounding allows for the last bits, in which processors differ.
func sameButForRounding(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && floats.EqualApprox([]float64{x / y}, []float64{1}, 1e-8)
}

func TestEveryKindIsKept(t *testing.T) {
	var kept strings.Builder
	for _, path := range keptFiles() {
		kept.Write(testkit.Must(os.ReadFile(path)))
	}
	for _, kind := range trafficKinds() {
		if !strings.Contains(kept.String(), `{"`+kind.name+`":`) {
			t.Errorf("add a model file with %s traffic to testdata", kind.name)
		}
	}
}

// testdata/families.txt has an expression of each family, as a model file holds it.
// FITQ_UPDATE adds a line for a new family, and never changes one.
func TestEveryFamilyIsKept(t *testing.T) {
	const path = "testdata/families.txt"
	kept := string(testkit.Must(os.ReadFile(path)))
	for line := range strings.Lines(kept) {
		line = strings.TrimSpace(line)
		if model, err := Parse(line); err != nil || model.Process.Spec().String() != line {
			t.Errorf("%s is read as %v, %v", line, model, err)
		}
	}
	for _, family := range Families() {
		if strings.Contains("\n"+kept, "\n"+family.Name+"(") {
			continue
		}
		if os.Getenv("FITQ_UPDATE") == "" {
			t.Fatalf("%s lacks %s; run this test with FITQ_UPDATE=1", path, family.Name)
		}
		kept += mustParse(family.Example).Process.Spec().String() + "\n"
		if err := os.WriteFile(path, []byte(kept), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
