package simulate

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
)

const sound = `sources:
  - name: calls
    arrivals: exponential(rate=0.5)
    to: desk
stations:
  - name: desk
    servers: 2
    service: exponential(mean=3)
run:
  duration: 100
`

func TestMistakesNameTheirLineAndTheNearestName(t *testing.T) {
	for _, c := range []struct{ old, instead, words string }{
		{"servers: 2", "severs: 2", `line 7: stations.desk: there is no key "severs"; did you mean "servers"?`},
		{"stations:", "station:", `line 5: there is no key "station"; did you mean "stations"?`},
		{"to: desk", "to: dest", `line 4: sources.calls.to: there is no station "dest"; did you mean "desk"?`},
		{"to: desk", "route: [desk, Desk]",
			`line 4: sources.calls.route: there is no station "Desk"; did you mean "desk"?`},
		{"to: desk", "weight: 2", "line 2: sources.calls.to: a source needs a station"},
		{"to: desk", "to: desk\n    route: [desk]",
			"line 5: sources.calls.route: a source takes to or route, not both"},
		{"to: desk", "to: desk\n    priority: high", `line 5: sources.calls.priority: "high" is not a whole number`},
		{"to: desk", "to: desk\n    weight: 0", "line 5: sources.calls.weight: 0 is not above 0"},
		{"to: desk", "to: desk\n    read: {time: t}", "line 5: sources.calls.read: it says how to read a trace"},
		{"name: calls", "nane: calls", `line 2: sources: there is no key "nane"; did you mean "name"?`},
		{"exponential(rate=0.5)", "expo(rate=0.5)", "line 3: sources.calls.arrivals: "},
		{"exponential(rate=0.5)", "normal(mean=1, sd=1)", "negative"},
		{"arrivals: exponential(rate=0.5)", "traffic: missing.csv", "line 3: sources.calls.traffic: "},
		{"servers: 2", "discipline: wqf", `line 7: stations.desk.discipline: there is no discipline "wqf"`},
		{"servers: 2", "discipline: rr", "line 6: stations.desk.quantum: rr needs a quantum"},
		{"servers: 2", "discipline: rr\n    quantum: 1500B", "line 8: stations.desk.quantum: under rr it is "},
		{"servers: 2", "servers: 2\n    discipline: gps", "line 7: stations.desk.servers: gps divides one server"},
		{"servers: 2", "servers: 0", "line 7: stations.desk.servers: 0 is not above 0"},
		{"servers: 2", "servers: 2.5", "line 7: stations.desk.servers: "},
		{"servers: 2", "servers: 2\n    servers: 3", `line 8: stations: the key "servers" is given twice`},
		{"servers: 2", "buffer: 10kB", "line 7: stations.desk.buffer: a buffer holds bytes"},
		{"servers: 2", "capacity: 10ms", "line 7: stations.desk.capacity: "},
		{"servers: 2", "capacity: 1Mbps", "line 8: stations.desk.service: capacity already says"},
		{"servers: 2", "propagation: -1ms", "line 7: stations.desk.propagation: "},
		{"servers: 2", "error_rate: 5", "line 7: stations.desk.error_rate: 5 is too large"},
		{"servers: 2", "next: {dsek: 0.5}", `line 7: stations.desk.next.dsek: there is no station "dsek"`},
		{"servers: 2", "next: {desk: 1.5}", "line 7: stations.desk.next.desk: 1.5 is too large"},
		{"servers: 2", "next: [desk]", "line 7: stations.desk.next: give one station"},
		{"run:", "  - {name: b, service: 1, next: {b: 0.6, desk: 0.6}}\nrun:",
			"line 9: stations.b.next: the chances add up to 1.2"},
		{"run:", "  - name: desk\nrun:", "line 9: stations.desk: two stations have this name"},
		{"    service: exponential(mean=3)\n", "",
			`line 6: stations.desk.service: there are no service times for the source "calls"`},
		{"service: exponential(mean=3)", "service: {cals: 1}",
			`line 8: stations.desk.service.cals: there is no source "cals"; did you mean "calls"?`},
		{"service: exponential(mean=3)", "service_by_time: {1h: 1}",
			"line 8: stations.desk.service_by_time: the first step must be from 0"},
		{"service: exponential(mean=3)", "service_by_time: {0: 1, 25h: 2}", "never comes"},
		{"service: exponential(mean=3)", "service_by_time: {0: 1, 60s: 2, 1min: 3}",
			"another step starts at the same point"},
		{"service: exponential(mean=3)", "service_by_time:\n      0: 1\n      9h: gamma(shape=-1, scale=1)",
			"line 10: stations.desk.service_by_time."},
		{"service: exponential(mean=3)", "service_by_queue: {0: 1, 2.5: 2}",
			"line 8: stations.desk.service_by_queue: a queue holds whole customers"},
		{"duration: 100", "duration: soon", "line 10: run.duration: "},
		{"duration: 100", "duration: 100\n  warmup: 100", "line 11: run.warmup: 100 s leaves nothing"},
		{"duration: 100", "confidence: 95", "line 10: run.confidence: 95 is not between 0 and 1"},
		{"duration: 100", "metric: wait_meen",
			`line 10: run.metric: there is no metric "wait_meen"; did you mean "wait_mean"?`},
		{"duration: 100", "batches: 5\n  replications: 5", "line 10: run.batches: "},
		{"    servers: 2", "   servers: 2", "this is not YAML"},
		{"sources:", "format: 3\nsources:", `line 1: format: this fitq reads formats 1 and 2, not "3"`},
		{"run:", "---\nrun:", "a second document"},
		{sound, "", "it is empty"},
		{sound, "gap\n1.5\n", "this is not a scenario"},
	} {
		_, err := tryScenario(strings.Replace(sound, c.old, c.instead, 1))
		if testkit.Refuses(t, err, "s.yaml", c.words); !errors.As(err, new(*PathError)) {
			t.Errorf("%q: %v is no PathError", c.instead, err)
		}
	}
}

func written(t failer, s *Scenario) string {
	t.Helper()
	var text strings.Builder
	if err := s.WriteYAML(&text); err != nil {
		t.Fatalf("%v", err)
	}
	return text.String()
}

func TestOneScenarioCanBeWrittenInManyWays(t *testing.T) {
	want := written(t, scenario(t, sound))
	for name, text := range map[string]string{
		"windows": "\ufeff" + strings.ReplaceAll(sound, "\n", "\r\n"),
		"json": `{"sources": [{"name": "calls", "arrivals": "exponential(rate=0.5)", "to": "desk"}],
			"stations": [{"name": "desk", "servers": 2.0, "service": "exponential(mean=3)", "limit": null}],
			"run": {"duration": 1e+02}}`,
		"merged":    strings.Replace(sound, "servers: 2", "<<: [{servers: 2}, {servers: 3, service: 9}]", 1),
		"unlimited": strings.Replace(sound, "servers: 2", "servers: 2\n    limit: inf\n    patience: none", 1),
	} {
		if got := written(t, scenario(t, "%s", text)); got != want {
			t.Errorf("%s reads as\n%s", name, got)
		}
	}
	s := oneStation(t, "service: gamma(shape=2, scale=1), servers: 3", "", poisson("a", 1, "1", ""))
	if st := s.Stations[0]; st.Service.Text != "gamma(shape=2, scale=1)" || st.Servers != 3 {
		t.Errorf("an expression between braces reads as %q", st.Service.Text)
	}
}

func TestSetAndScale(t *testing.T) {
	s := scenario(t, sound)
	changed := s.Clone()
	err := firstError(changed.Set("stations.desk.limit", "7"), changed.Set("stations.desk.next.desk", "25%"),
		changed.Set("stations.desk.service.calls", "2"),
		changed.Set("run.duration", "1h"), changed.Resolve(t.Context(), generate.Loader{}),
		changed.Scale("sources.calls.arrivals", 2))
	if err != nil || changed.Stations[0].Limit != 7 || changed.Run.Duration != 3600 {
		t.Fatal(err, changed)
	}
	testkit.Near(t, "the load of the copy", testkit.Must(changed.Loads())["desk"], 0.25/0.75*2/2, 1e-12)
	testkit.Near(t, "the load of the original", testkit.Must(s.Loads())["desk"], 0.75, 1e-12)
	testkit.Near(t, "the load as written",
		testkit.Must(scenario(t, "%s", written(t, changed)).Loads())["desk"], 1.0/3, 1e-12)

	testkit.Refuses(t, s.Set("stations.deks.servers", "1"), `did you mean "stations.desk"`)
	testkit.Refuses(t, s.Set("stations.desk.server", "1"), `did you mean "servers"`)
	testkit.Refuses(t, s.Set("servers", "1"), "stations.NAME.KEY")
	testkit.Refuses(t, s.Set("stations.desk.name", "x"), "cannot be changed")
	testkit.Refuses(t, s.Scale("stations.desk.servers", 2), "neither a model nor a capacity")
}

// keysIn adds every key of a YAML document to keys.
func keysIn(node *yaml.Node, keys map[string]bool) {
	for i, child := range node.Content {
		keys[child.Value] = keys[child.Value] || node.Kind == yaml.MappingNode && i%2 == 0
		keysIn(child, keys)
	}
}

// TestFormat1 holds the promise that a file of the first format goes on meaning what it did. Its files never change.
func TestFormat1(t *testing.T) {
	load := func(name string) (*Scenario, string) {
		path := testkit.Root("testdata/format1/" + name + ".yaml")
		return testkit.Must(Load(t.Context(), path, generate.Loader{})), path
	}
	keys := map[string]bool{}
	for _, name := range []string{"scenario", "scenario-batches"} {
		s, path := load(name)
		keysIn(testkit.Must(decode(testkit.Must(os.ReadFile(path)))), keys)
		var want map[string]float64
		if err := json.Unmarshal(testkit.Must(os.ReadFile(strings.TrimSuffix(path, "yaml")+"numbers")),
			&want); err != nil || len(want) == 0 {
			t.Fatal(err)
		}
		runs := simulated(t, s).Runs
		for metric, mean := range want {
			testkit.Near(t, name+" "+metric, Interval(testkit.Must(s.Values(runs, metric)), 0.95).Mean, mean, 1e-7)
		}
		again := testkit.Must(Parse("again", []byte(written(t, s))))
		if err := again.Resolve(t.Context(), generate.Loader{Dir: filepath.Dir(path)}); err != nil ||
			!reflect.DeepEqual(simulated(t, again).Runs, runs) {
			t.Errorf("%s differs once it has been written out: %v", name, err)
		}
	}
	for _, path := range testkit.Must(filepath.Glob(testkit.Root("testdata/format2/scenario*.yaml"))) {
		keysIn(testkit.Must(decode(testkit.Must(os.ReadFile(path)))), keys)
	}
	for _, fs := range []fields{new(Scenario).fields(), new(Source).fields(), new(Station).fields(), new(Run).fields(),
		readingFields(&datasets.Options{})} {
		for _, f := range fs {
			if !keys[f.key] {
				t.Errorf("no frozen scenario has the key %s", f.key)
			}
		}
	}
}

func TestExamplesRunWithoutWarnings(t *testing.T) {
	statistical(t)
	paths := testkit.Must(filepath.Glob(testkit.Root("examples/*.yaml")))
	if len(paths) < 5 {
		t.Fatalf("found only %v", paths)
	}
	for _, path := range paths {
		s := testkit.Must(Load(t.Context(), path, generate.Loader{}))
		if s.Run.Replications == 0 { // an example that gives a number needs that many for its percentiles
			s.Run.Replications = 3
		}
		if r := simulated(t, s); len(r.Warnings) > 0 || !(r.Metrics["completed"].Mean > 100) {
			t.Errorf("%s serves %v, and warns %v", path, r.Metrics["completed"], r.Warnings)
		}
	}
}

// FuzzScenario asks that whatever is accepted can be written, read again and run, with sane results.
func FuzzScenario(f *testing.F) {
	f.Add([]byte(sound))
	for _, name := range Disciplines() {
		f.Add([]byte(`sources: [&a {name: a, arrivals: 0.5, sizes: 3, to: s, weight: 2},
  {<<: *a, name: b, priority: 1, scale: 0.3}]
stations: [{name: s, capacity: 80, buffer: 9, discipline: ` + name + `, quantum: 0.2, patience: 1, next: {t: 0.5}},
 {name: t, servers: 2, limit: 4, service_by_queue: {0: 1, 2: 0.1}, processing: 1, propagation: 2, error_rate: 0.1}]
run: {duration: 20, warmup: auto, batches: 2}`))
	}
	for _, path := range testkit.Must(filepath.Glob(testkit.Root("examples/*.yaml"))) {
		f.Add(testkit.Must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		s, err := Parse("s.yaml", text)
		if err != nil {
			return
		}
		var first, second bytes.Buffer
		if s.WriteYAML(&first) == nil {
			again, err := Parse("again.yaml", first.Bytes())
			if err != nil || again.WriteYAML(&second) != nil || first.String() != second.String() {
				t.Fatalf("%v on reading\n%s\nwhich is then\n%s", err, &first, &second)
			}
		}
		for _, in := range s.Inputs() { // expressions only, so that no file is opened
			if in.Model, err = generate.Parse(in.Text); err != nil {
				return
			}
		}
		s.Run.Customers, s.Run.Replications, s.Run.Precision, s.Run.MaxWaiting = 200, 1, 0, 10_000
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		r, err := s.Simulate(ctx, 1, Local(1, nil))
		if err != nil {
			return
		}
		for name, e := range r.Metrics {
			if e.Mean < 0 || math.IsNaN(e.Mean) && name == "end_time" {
				t.Fatalf("%s is %v", name, e.Mean)
			}
		}
	})
}
