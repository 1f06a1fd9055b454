package generate

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

func fittedModel() Model {
	process := func(text string) []dist.Process { return []dist.Process{mustParse(text).Process} }
	return Model{
		Process: mustParse("1/3 + exponential(mean=2)").Process, Unit: "ms",
		Origin:       Origin{Data: []datasets.Origin{{Name: "<a> \"b\".csv", Rows: 12}}, Method: "by hand"},
		Sampling:     &Sampling{N: 12, Replicates: process("exponential(mean=2.1)")},
		Alternatives: process("gamma(shape=1.1, scale=2)"),
	}
}

func storedModels() []Model {
	replay := testkit.Must(Replay(stampedTrace()))
	return []Model{
		fittedModel(),
		{Traffic: trafficOf("normal(mean=7, sd=1)", "packet_mix()"), SizeSampling: &Sampling{N: 5}},
		{Traffic: trafficOf("gauss_markov(mean=7, sd=1, alpha=0.9)", "")},
		{Traffic: replay, ServiceUnit: "ms"},
		{Traffic: testkit.Must(Model{Traffic: testkit.Must(Scale(replay, 2)), ServiceUnit: "min"}.Services())},
		{Traffic: testkit.Must(WholeBytes(testkit.Must(WithSizes(replay,
			mustParse("exponential(mean=500)").Process))))},
	}
}

func TestModelsComeBackExactly(t *testing.T) {
	for _, m := range storedModels() {
		data := testkit.Must(m.Marshal())
		again := testkit.Must(Unmarshal(data))
		if !bytes.Equal(data, testkit.Must(again.Marshal())) || fmt.Sprint(m.Origin) != fmt.Sprint(again.Origin) {
			t.Errorf("this changes when it is read and written again:\n%s", data)
		}
		gaps, sizes := firstArrivals(testkit.Must(m.Arrivals(nil)), 100, 100)
		gapsAgain, sizesAgain := firstArrivals(testkit.Must(again.Arrivals(nil)), 100, 100)
		if !slices.Equal(gaps, gapsAgain) || !slices.Equal(sizes, sizesAgain) {
			t.Errorf("%s gives other numbers after a round trip", m)
		}
	}
}

func TestModelAsAField(t *testing.T) {
	var task struct{ Model Model }
	task.Model = fittedModel()
	data := testkit.Must(json.Marshal(task))
	task.Model = Model{}
	if err := json.Unmarshal(data, &task); err != nil || task.Model.Unit != "ms" ||
		task.Model.Sampling.Replicates[0].Mean() != 2.1 {
		t.Errorf("read back as %+v, %v", task.Model, err)
	}
}

// damagedFiles gives each file with what its error must say.
var damagedFiles = map[string][]string{
	``:                                    {"not a model file"},
	`[1]`:                                 {"not a model file"},
	`{"expression": "1"}`:                 {"not a model file"},
	`{"format": 999}`:                     {"999", "newer"},
	`{"law": null, "format": 3, "x": }`:   {"format 3"},
	`{"format": "1"}`:                     {`"format" is "1"`},
	`{"format": 0}`:                       {`"format" is 0`},
	`{"format": 1}`:                       {"damaged", "neither"},
	`{"format": 1, "expression": "expon`:  {"damaged", "cut short"},
	`{"format": 1, "expression": "1"} x`:  {"damaged", "column 34"},
	"{\"format\": 1,\n\"expresion\": 1}":  {"line 2", "expresion", `"expression"`},
	`{"format": 1, "expression": 5}`:      {"expression", "type"},
	`{"format": 1, "expression": "x(1)"}`: {"expression", "no family"},

	`{"format": 1, "expression": "1", "expression": "2"}`:                          {"duplicate"},
	`{"format": 1, "expression": "other.json"}`:                                    {"other.json", "cannot be used"},
	`{"format": 1, "expression": "1", "unit": "Mbps"}`:                             {"Mbps"},
	`{"format": 1, "expression": "1", "sampling": {"n": -1}}`:                      {"-1"},
	`{"format": 1, "traffic": {"replay": {"gaps": [1]}}, "unit": "ms"}`:            {"seconds"},
	`{"format": 1, "traffic": {"replay": {"gaps": [1, null]}}}`:                    {"traffic/replay/gaps/1", "null"},
	`{"format": 1, "traffic": {"replay": {"gaps": [1e999]}}}`:                      {"1e999"},
	`{"format": 1, "traffic": {"replay": {"gaps": [-1]}}}`:                         {"negative"},
	`{"format": 1, "traffic": {"replay": {"gaps": [1], "size": [1]}}}`:             {`"sizes"`},
	`{"format": 1, "traffic": {"replay": {"gaps": [1]}, "independent": {}}}`:       {"one key"},
	`{"format": 1, "traffic": {"relpay": {}}}`:                                     {"relpay", `"replay"`},
	`{"format": 1, "traffic": {}}`:                                                 {"one key"},
	`{"format": 1, "traffic": {"independent": {"gaps": "0"}}}`:                     {"never advance"},
	`{"format": 1, "traffic": ` + strings.Repeat(`{"whole_bytes": {"of": `, 10000): {"nested", "100"},
}

func TestDamagedFiles(t *testing.T) {
	for text, words := range damagedFiles {
		_, err := Unmarshal([]byte(text))
		testkit.Refuses(t, err, words...)
	}
	for _, kind := range trafficKinds() {
		_, err := Unmarshal([]byte(`{"format": 1, "traffic": {"` + kind.name + `": {}}}`))
		testkit.Refuses(t, err, "damaged")
	}
}

func TestEveryCutOfAFileIsRefused(t *testing.T) {
	for _, m := range storedModels() {
		data := bytes.TrimSpace(testkit.Must(m.Marshal()))
		for n := 1; n < len(data); n++ {
			_, err := Unmarshal(data[:n])
			testkit.Refuses(t, err, "cut short")
		}
	}
}

func FuzzUnmarshal(f *testing.F) {
	for _, m := range storedModels() {
		f.Add(testkit.Must(m.Marshal()))
	}
	for _, path := range keptFiles() {
		f.Add(testkit.Must(os.ReadFile(path)))
	}
	for text := range damagedFiles {
		f.Add([]byte(text[:min(len(text), 500)]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Unmarshal(data)
		if err != nil {
			return
		}
		written := testkit.Must(m.Marshal())
		again, err := Unmarshal(written)
		if err != nil || !bytes.Equal(written, testkit.Must(again.Marshal())) {
			t.Fatalf("%s does not read back: %v", written, err)
		}
		if m.Traffic != nil {
			if gaps, sizes := firstArrivals(m.Traffic, 50, 50); slices.ContainsFunc(append(gaps, sizes...),
				func(x float64) bool { return !(x >= 0) }) {
				t.Fatalf("%s gives %v and %v", written, gaps, sizes)
			}
		}
	})
}

// ownProcess is a caller's process, of a family that fitq does not have.
type ownProcess struct{ dist.Process }

func (ownProcess) Spec() dist.Spec { return dist.Spec{Family: "mine"} }

func TestAModelWithNoExpressionIsNotSaved(t *testing.T) {
	plain := testkit.Must(dist.Exponential(1))
	adapted := testkit.Must(dist.Adapt(distuv.Exponential{Rate: 1}))
	for _, c := range []struct {
		model Model
		part  string
	}{
		{Model{Process: adapted}, "describes adapted("},
		{Model{Process: testkit.Must(dist.Affine(adapted, 2, 1))}, "describes adapted("},
		{Model{Process: testkit.Must(dist.Mixture([]dist.Distribution{plain, adapted}, nil))}, "describes adapted("},
		{Model{Traffic: testkit.Must(Independent(plain, ownProcess{plain}))}, "describes mine()"},
		{Model{Process: plain, Alternatives: []dist.Process{ownProcess{plain}}}, "describes mine()"},
	} {
		var file bytes.Buffer
		err := c.model.Write(&file)
		testkit.Refuses(t, err, c.part, "tabulate it")
		if !errors.Is(err, ErrUnsavable) || file.Len() > 0 || strings.Contains(err.Error(), "json") {
			t.Errorf("%v: wrote %q, with the error %v", c.model, &file, err)
		}
		_, err = json.Marshal(c.model)
		testkit.Refuses(t, err, c.part)
	}
}
