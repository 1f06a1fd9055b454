package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/internal/yamlnode"
)

// scenarioFormats are the versions of the file that this package reads. A file may leave its version out.
var scenarioFormats = []string{"1", "2"}

// format is the earliest version of the file that has all the keys which the scenario uses.
func (s *Scenario) format() int {
	if s.Run.Drain || s.Run.Percentiles != "" || s.Run.Within != nil {
		return 2
	}
	if slices.ContainsFunc(s.Sources, func(source Source) bool {
		return source.Users != 0 || source.Read.Bytes != "" || source.Read.Counters != "" || source.Read.MTU != 0
	}) {
		return 2
	}
	return 1
}

// Load reads a scenario file and resolves it, with its paths starting in its
// own folder. The path "-" is the loader's Stdin.
func Load(ctx context.Context, path string, loader generate.Loader) (*Scenario, error) {
	text, err := readLimited(path, loader.Stdin)
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the scenario %s: %w", path, err)
	}
	name := path
	if path == "-" {
		name = "stdin"
	}
	s, err := Parse(name, text)
	if err != nil {
		return nil, err
	}
	loader.Dir = filepath.Dir(path)
	if err := s.Resolve(ctx, loader); err != nil {
		return nil, err
	}
	return s, nil
}

func readLimited(path string, stdin io.Reader) ([]byte, error) {
	source := stdin
	if path != "-" || stdin == nil {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it is only read
		source = file
	}
	return io.ReadAll(io.LimitReader(source, maxScenarioBytes+1))
}

// Parse reads a scenario from YAML, with name as the file in its errors. It
// opens no file: the models stay text until [Scenario.Resolve].
func Parse(name string, text []byte) (*Scenario, error) {
	s := &Scenario{file: name, lines: map[string]int{}}
	root, err := decode(text)
	if err == nil {
		err = s.read(yamlnode.Value{Node: root, Lines: s.lines})
	}
	if err == nil {
		_, err = s.layout()
	}
	err = fromYAML(err)
	if at, ok := errors.AsType[*PathError](err); ok {
		at.File = name
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func decode(text []byte) (*yaml.Node, error) {
	if len(text) > maxScenarioBytes {
		return nil, mistake("", "it is larger than the limit of %d MiB; keep long models in files of their own",
			maxScenarioBytes>>20)
	}
	return yamlnode.Decode(text)
}

func (s *Scenario) read(root yamlnode.Value) error {
	pairs, err := root.Pairs()
	if err != nil {
		return root.Errorf("this is not a scenario, which has the keys sources, stations and run, each once")
	}
	// The format comes first, as a newer one may have keys that this does not know.
	for _, p := range pairs {
		if p.Key.Value == "format" && !slices.Contains(scenarioFormats, p.Value.Value) {
			format := root.Child("format", p.Value, p.Key.Line)
			return format.Errorf("this fitq reads formats %s, not %q; a newer one may",
				strings.Join(scenarioFormats, " and "), p.Value.Value)
		}
	}
	return s.fields().group("", func() {}).set(root)
}

func (s *Scenario) fields() fields {
	return fields{
		countField("format", new(s.format())),
		namedList("sources", &s.Sources, maxSources, (*Source).fields),
		namedList("stations", &s.Stations, maxStations, (*Station).fields),
		s.Run.fields().group("run", func() { s.Run = Run{} }),
	}
}

// namedList is the sources or the stations. The path of each goes by its name.
func namedList[T any](key string, at *[]T, most int, fieldsOf func(*T) fields) field {
	return field{
		key:   key,
		clear: func() { *at = nil },
		read: func(v yamlnode.Value) error {
			items, err := v.Items()
			if len(items) > most {
				return v.Errorf("there are %s, and the limit is %s", units.Count(len(items)), units.Count(most))
			}
			*at = make([]T, len(items))
			for i := 0; i < len(items) && err == nil; i++ {
				err = readNamed(items[i], fieldsOf(&(*at)[i]))
			}
			return err
		},
		write: func() *yaml.Node {
			list := &yaml.Node{Kind: yaml.SequenceNode}
			for i := range *at {
				list.Content = append(list.Content, fieldsOf(&(*at)[i]).write())
			}
			return list
		},
	}
}

func readNamed(item yamlnode.Value, fs fields) error {
	pairs, err := item.Pairs()
	if err != nil {
		return err
	}
	at := slices.IndexFunc(pairs, func(p yamlnode.Pair) bool { return p.Key.Value == "name" })
	if at >= 0 && pairs[at].Value.Value != "" {
		name := cmp.Or(pairs[at].Value.Alias, pairs[at].Value).Value
		return fs.group("", func() {}).set(item.Child(name, item.Node, item.Line))
	}
	// A misspelt key may be the missing name.
	return firstError(fs.group("", func() {}).set(item), item.Errorf("this one needs a name"))
}

// Set changes the value at path, which the file may have omitted, to text as
// the file would give it. Call [Scenario.Resolve] after the last change.
func (s *Scenario) Set(path, text string) error {
	fs, rest, err := s.holder(path)
	if err != nil {
		return err
	}
	v := yamlnode.Value{Node: &yaml.Node{Kind: yaml.ScalarNode, Value: strings.TrimSpace(text)}, Path: path}
	if strings.HasPrefix(v.Value, "{") || strings.HasPrefix(v.Value, "[") {
		if v.Node, err = decode([]byte(text)); err != nil {
			return blame(path, errors.Unwrap(fromYAML(err)))
		}
	}
	key, member, nested := strings.Cut(rest, ".")
	f, err := fs.find(key, yamlnode.Value{Path: strings.TrimSuffix(path, rest) + key})
	switch {
	case err != nil:
		return fromYAML(err)
	case key == "name":
		return mistake(path, "a name cannot be changed")
	case nested && f.entry == nil:
		return mistake(path, "%s has no keys of its own", key)
	}
	maps.DeleteFunc(s.lines, func(at string, _ int) bool { return strings.HasPrefix(at, path+".") })
	if s.lines != nil {
		s.lines[path] = 0
	}
	if nested {
		s.spreadService(strings.TrimSuffix(path, "."+member))
		return fromYAML(f.entry(member, v))
	}
	// Of two keys that exclude each other, the one that is set replaces the other.
	rival := map[string]string{"to": "route", "route": "to", "arrivals": "traffic", "traffic": "arrivals"}[key]
	if other, err := fs.find(rival, v); err == nil {
		other.clear()
	}
	return fromYAML(f.set(v))
}

// holder returns the fields of the source, station or run that path lies in, and the rest of the path.
func (s *Scenario) holder(path string) (fs fields, rest string, err error) {
	prefixes := []string{"run"}
	if after, ok := strings.CutPrefix(path, "run."); ok {
		return s.Run.fields(), after, nil
	}
	// A name may hold dots, so the longest that fits is meant.
	try := func(prefix string, fieldsOf func() fields) {
		prefixes = append(prefixes, prefix)
		if after, ok := strings.CutPrefix(path, prefix+"."); ok && (fs == nil || len(after) < len(rest)) {
			fs, rest = fieldsOf(), after
		}
	}
	for i := range s.Sources {
		try("sources."+s.Sources[i].Name, s.Sources[i].fields)
	}
	for i := range s.Stations {
		try("stations."+s.Stations[i].Name, s.Stations[i].fields)
	}
	if fs != nil {
		return fs, rest, nil
	}
	if parts := strings.SplitN(path, ".", 3); len(parts) == 3 {
		return nil, "", blame(path, unknown("part", parts[0]+"."+parts[1], prefixes))
	}
	return nil, "", mistake(path, "a path is stations.NAME.KEY, sources.NAME.KEY or run.KEY, such as %s.servers",
		prefixes[len(prefixes)-1])
}

// spreadService gives every source its own copy of the one service model at path, so that one of them can be changed.
func (s *Scenario) spreadService(path string) {
	for i := range s.Stations {
		if st := &s.Stations[i]; st.path("service") == path && st.Service != nil {
			st.ServiceBySource = map[string]*Input{}
			for _, source := range s.Sources {
				st.ServiceBySource[source.Name] = copyOf(st.Service)
			}
			st.Service = nil
		}
	}
}

// Resolve changes the scenario: it loads the model of every Input that has
// only its Text so far. It then checks the whole, and reports a mistake as a [*PathError].
func (s *Scenario) Resolve(ctx context.Context, loader generate.Loader) error {
	for _, source := range s.Sources {
		in := source.Traffic
		if in == nil && readingFields(&source.Read).write() != nil {
			return s.locate(mistake(source.path("read"), "it says how to read a trace, so it goes with traffic"))
		}
		if in == nil || in.resolved() {
			continue
		}
		reader := loader
		reader.Options = source.Read
		err := source.Read.Check()
		if err == nil {
			in.Model, err = reader.Traffic(ctx, in.Text)
		}
		if err != nil {
			return s.locate(blame(source.path("traffic"), err))
		}
	}
	loaded := map[string]generate.Model{}
	for path, in := range s.Inputs() {
		if in.resolved() {
			continue
		}
		if _, known := loaded[in.Text]; !known {
			model, err := loader.Model(ctx, in.Text)
			if err != nil {
				return s.locate(blame(path, err))
			}
			loaded[in.Text] = model
		}
		in.Model = loaded[in.Text]
	}
	p, err := s.compile()
	if err != nil {
		return err
	}
	_, err = p.gauge(p.run.Metric)
	return s.locate(blame("run.metric", err))
}

// WriteYAML writes the scenario as a file that [Parse] reads. A model is
// written as its Text, and as its expression if it has none or has been scaled.
// The error for one that has neither wraps [generate.ErrUnsavable].
func (s *Scenario) WriteYAML(w io.Writer) error {
	if _, err := s.layout(); err != nil {
		return err
	}
	for path, in := range s.Inputs() {
		if in.written() == "" {
			return mistake(path, "%w in a scenario, as it has no file or expression; "+
				"save it, or a table of it from package empirical, as a model file, and name that in Input.Text",
				generate.ErrUnsavable)
		}
	}
	encoder := yaml.NewEncoder(w)
	encoder.SetIndent(2)
	return errors.Join(encoder.Encode(s.fields().write()), encoder.Close())
}
