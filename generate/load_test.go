package generate

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

func loaderWithFiles(t *testing.T) Loader {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"gaps.json":    string(testkit.Must(fittedModel().Marshal())),
		"my (1) model": byteOrderMark + `{"expression": "7", "format": 1}`,
		"traffic.json": `{"format": 1, "traffic": {"independent": {"gaps": "2", "sizes": "3"}}}`,
		"cut.json":     `{"format": 1, "expression": "gam`,
		"values.csv":   "wait\n1\n2\n6\n",
		"trace.csv":    "time,size\n10,100\n11,200\n14,300\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return Loader{Dir: dir, Stdin: strings.NewReader(`{"format": 1, "expression": "5"}`),
		Fit: func(_ context.Context, _ datasets.Data) (Model, error) {
			return mustParse("42"), nil
		}}
}

func TestLoaderModel(t *testing.T) {
	l := loaderWithFiles(t)
	for text, mean := range map[string]float64{
		"exponential(mean=1.5)": 1.5, "1.5e3": 1500, "1/min * 60": 1, "gaps.json": 7.0 / 3, "my (1) model": 7, "-": 5,
		"values.csv":    42,
		"gaps.json * 3": 0.007, "1 - gaps.json": 1 - 0.007/3, `mixture(parts=["my (1) model", values.csv])`: 24.5,
	} {
		if m, err := l.Model(t.Context(), text); err != nil {
			t.Errorf("%s: %v", text, err)
		} else {
			testkit.Near(t, text, m.Process.Mean(), mean, 1e-12)
		}
	}
}

func TestAnExpressionKeepsItsFilesSampling(t *testing.T) {
	m := testkit.Must(loaderWithFiles(t).Model(t.Context(), "gaps.json * 10"))
	if m.Unit != "s" || m.Sampling.N != 12 {
		t.Errorf("%+v", m)
	}
	testkit.Near(t, "replicate", m.Sampling.Replicates[0].Mean(), 0.021, 1e-12)
	testkit.Near(t, "alternative", m.Alternatives[0].Mean(), 0.022, 1e-12)
}

func TestLoaderErrors(t *testing.T) {
	l := loaderWithFiles(t)
	for text, words := range map[string][]string{
		"gpas.json":                  {"no file", "gpas.json", `"gaps.json"`},
		"data/other (2).csv":         {"no file", "other (2).csv"},
		"data/other":                 {"no file", "other"},
		"2 * gpas.json":              {"character 5", `"gaps.json"`},
		"exponentail":                {"no file or family", `"exponential"`},
		"exponential(rate=5/minuet)": {"character 20", "minuet"},
		"cut.json":                   {"cut.json", "cut short"},
		"traffic.json * 2":           {"traffic model"},
		".":                          {"cannot read"},
	} {
		_, err := l.Model(t.Context(), text)
		testkit.Refuses(t, err, words...)
	}
	l.Fit = nil
	_, err := l.Model(t.Context(), "values.csv")
	testkit.Refuses(t, err, "values.csv", "fit a model")
}

func TestLoaderTraffic(t *testing.T) {
	l := loaderWithFiles(t)
	testkit.Near(t, "the file's rate", testkit.Must(l.Traffic(t.Context(), "traffic.json")).Traffic.Rate(), 0.5, 0)
	testkit.Near(t, "the trace's rate", testkit.Must(l.Traffic(t.Context(), "trace.csv")).Traffic.Rate(), 0.75, 0)
	for text, word := range map[string]string{"gaps.json": "not a traffic model", "values.csv": "Options.Gap",
		"exponential(mean=1)": "expression", "tarce.csv": `"trace.csv"`} {
		_, err := l.Traffic(t.Context(), text)
		testkit.Refuses(t, err, word)
	}
}

func TestJSONDataIsNotAModelFile(t *testing.T) {
	for _, head := range []string{
		`{"time": 1, "format": "mp4"}`, "{\"format\": 1, \"time\": 1}\n{\"format\": 2, \"time\": 2}\n",
		`[{"format": 1}]`, "format,time\n1,2\n",
	} {
		if startsModelFile([]byte(head)) {
			t.Errorf("%s is taken for a model file", head)
		}
	}
}
