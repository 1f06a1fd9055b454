package datasets_test

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gocarina/gocsv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

func example[D datasets.Data](t *testing.T, name string) D {
	return testkit.Must(datasets.ReadFile(t.Context(), "example:"+name, datasets.Options{})).(D)
}

func total(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum
}

func TestEveryExampleIsCreditedAndReadsCleanly(t *testing.T) {
	for _, e := range datasets.Examples() {
		data := example[datasets.Data](t, e.Name)
		checkPromises(t, data)
		if data.Kind() != e.Kind || data.From().Warnings != nil ||
			slices.Contains([]string{e.About, e.Origin, e.Licence}, "") {
			t.Errorf("%+v was read as a %s with the warnings %v", e, data.Kind(), data.From().Warnings)
		}
	}
}

func TestEveryExampleFileIsListed(t *testing.T) {
	files := testkit.Must(filepath.Glob("examples/*.csv"))
	if len(files) != len(datasets.Examples()) {
		t.Errorf("examples.csv lists %d examples, for the files %v", len(datasets.Examples()), files)
	}
}

func TestExamplesMarshalToTheCommandsKeys(t *testing.T) {
	var listed []map[string]string
	if err := json.Unmarshal(testkit.Must(json.Marshal(datasets.Examples())), &listed); err != nil {
		t.Fatal(err)
	}
	keys := slices.Sorted(maps.Keys(listed[0]))
	if want := []string{"about", "kind", "licence", "name", "origin"}; !slices.Equal(keys, want) {
		t.Errorf("the keys are %v, want %v", keys, want)
	}
}

// A program that knows the trace's columns reads what fitq detects.
func TestLoopbackIsPlainCSV(t *testing.T) {
	var packets []struct {
		Time float64 `csv:"time"`
		Size float64 `csv:"size"`
	}
	if err := gocsv.UnmarshalBytes(testkit.Must(datasets.FindExample("loopback")).CSV(), &packets); err != nil {
		t.Fatal(err)
	}
	trace := example[*datasets.Trace](t, "loopback")
	if len(packets) != len(trace.Times) {
		t.Fatalf("%d rows gave %d arrivals", len(packets), len(trace.Times))
	}
	for i, packet := range packets {
		testkit.Within(t, "time", trace.Times[i], packet.Time, 1e-12)
		testkit.Within(t, "size", trace.Sizes[i], packet.Size, 0)
	}
}

// The figures are R's, from the package boot, and von Bortkiewicz's.
func TestExamplesMatchTheirSources(t *testing.T) {
	coal := example[*datasets.Sample](t, "coal-disasters")
	failures := example[*datasets.Sample](t, "air-conditioners")
	kicks := example[*datasets.Sample](t, "horse-kicks")
	if len(coal.Values) != 190 || total(coal.Values) != 40549 || coal.Unit != "d" {
		t.Errorf("coal: %d gaps over %v %s", len(coal.Values), total(coal.Values), coal.Unit)
	}
	if len(failures.Values) != 24 || total(failures.Values) != 1539 || failures.Unit != "h" {
		t.Errorf("air-conditioners: %d failures in %v %s", len(failures.Values), total(failures.Values), failures.Unit)
	}
	if !slices.Equal(kicks.Values, []float64{0, 1, 2, 3, 4}) ||
		!slices.Equal(kicks.Counts, []float64{109, 65, 22, 3, 1}) {
		t.Errorf("horse-kicks: %v with the counts %v", kicks.Values, kicks.Counts)
	}
}

func TestLoopbackHistogramsCountTheTrace(t *testing.T) {
	trace := example[*datasets.Trace](t, "loopback")
	for name, values := range map[string][]float64{"loopback-gaps": trace.Gaps, "loopback-sizes": trace.Sizes} {
		counted := 0.0
		for _, b := range example[*datasets.Histogram](t, name).Bins {
			inside := slices.DeleteFunc(slices.Clone(values), func(x float64) bool {
				return x < b.Lower || x >= b.Upper
			})
			testkit.Within(t, name, b.Count, float64(len(inside)), 0)
			counted += b.Count
		}
		testkit.Within(t, name, counted, float64(len(values)), 0)
	}
}
