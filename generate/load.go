package generate

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/suggest"
)

// A Loader finds the model that a user's text names. The zero value reads
// expressions, model files and traces, from the working folder.
type Loader struct {
	// Dir is the folder in which relative paths start.
	Dir string
	// Stdin is the file "-", if there is one.
	Stdin io.Reader
	// Options says how to read a trace that is replayed. Data to be fitted must need none.
	Options datasets.Options
	// Fit makes a model of a data file. If it is nil, data files are refused.
	// The function Loader of package fit/traffic returns a Loader that fits them as the command does.
	Fit func(context.Context, datasets.Data) (Model, error)
	// Warn, if set, is told what the reader noticed in a data file.
	Warn func([]datasets.Warning)
}

// Model reads an expression, a model file, or a data file, which it hands to
// Fit. An expression may name such files, whose times it takes in seconds:
// gaps.json * 2, or truncated(of="my data/sizes.csv", max=1500).
func (l Loader) Model(ctx context.Context, text string) (Model, error) {
	open := func(path string) (Model, error) { return l.fitted(ctx, path) }
	if _, err := os.Stat(l.locate(text)); err == nil || text == "-" || datasets.IsExample(text) {
		return open(text)
	}
	if _, err := Parse(text); err != nil && likelyPath(text) {
		return open(text)
	}
	var opened []Model
	model, err := parse(text, func(path string) (Model, error) {
		file, err := open(path)
		opened = append(opened, file)
		return file, err
	})
	if err == nil && len(opened) == 1 {
		return inherit(model, text, opened[0]), nil
	}
	return model, err
}

// fitted reads a model file, or fits a data file.
func (l Loader) fitted(ctx context.Context, path string) (Model, error) {
	model, err := l.file(ctx, path, datasets.Options{}, func(data datasets.Data) (Model, error) {
		if l.Fit == nil {
			return Model{}, errors.New("this is data, where a model is needed; fit a model to it first, " +
				"or use the Loader that traffic.Loader returns")
		}
		return l.Fit(ctx, data)
	})
	if err != nil {
		return Model{}, &FileError{path, err}
	}
	return model, nil
}

// A FileError is a failure to make a model of a file, which is read and fitted with no options. If Err advises
// an option, read and fit the data yourself.
type FileError struct {
	Path string
	Err  error
}

func (e *FileError) Error() string { return e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

// inherit passes what is known of a file's fit through the expression that made
// model of it. Where the expression does not suit them all, as when it truncates
// one to nothing, the replicates or the alternatives are unknown.
func inherit(model Model, expression string, file Model) Model {
	through := func(others []dist.Process) (results []dist.Process, ok bool) {
		for _, other := range others {
			result, err := parse(expression, func(string) (Model, error) {
				return Model{Process: other, Unit: file.Unit}, nil
			})
			if err != nil {
				return nil, false
			}
			results = append(results, result.Process)
		}
		return results, true
	}
	model.Origin = file.Origin
	model.Alternatives, _ = through(file.Alternatives)
	if file.Sampling != nil {
		if replicates, ok := through(file.Sampling.Replicates); ok {
			model.Sampling = &Sampling{file.Sampling.N, replicates}
		}
	}
	return model
}

// likelyPath reports whether text was more likely meant as a file than as an
// expression: it has an extension or a folder, and no parameter or arithmetic.
func likelyPath(text string) bool {
	return !strings.ContainsAny(text, `=*+"'`) && !strings.Contains(text, " - ") &&
		regexp.MustCompile(`(\.[A-Za-z]\w*|[/\\][A-Za-z_][\w -]*)$`).MatchString(text)
}

// Traffic reads a model file of traffic, a trace to replay, or counters to follow.
func (l Loader) Traffic(ctx context.Context, path string) (Model, error) {
	const instead = "give it as the arrivals, with the sizes or service times beside it"
	if _, err := Parse(path); err == nil {
		if _, err := os.Stat(l.locate(path)); err != nil {
			return Model{}, fmt.Errorf("%s is an expression, where a trace or a traffic model's file is needed; %s",
				shorten(path), instead)
		}
	}
	options := l.Options
	options.Replay = true
	model, err := l.file(ctx, path, options, func(data datasets.Data) (Model, error) {
		if counted, ok := data.(*datasets.Counters); ok {
			return l.counted(ctx, counted)
		}
		trace, ok := data.(*datasets.Trace)
		if !ok {
			return Model{}, fmt.Errorf("this is read as a %s, where a trace is needed; "+
				"name its columns with Options.Time or Options.Gap, and Options.Size", data.Kind())
		}
		traffic, err := Replay(trace)
		origin := Origin{Data: []datasets.Origin{trace.Origin}, Method: "replay"}
		return Model{Traffic: traffic, ServiceUnit: trace.ServiceUnit, Origin: origin}, err
	})
	if err == nil && model.Traffic == nil {
		return Model{}, fmt.Errorf("%s holds %s, which is not a traffic model; %s", path, model, instead)
	}
	return model, err
}

func (l Loader) locate(path string) string {
	if l.Dir == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(l.Dir, path)
}

// file reads a model file, or reads data and hands it to use.
func (l Loader) file(
	ctx context.Context, path string, o datasets.Options, use func(datasets.Data) (Model, error),
) (Model, error) {
	model, data, err := l.read(ctx, path, o)
	if err != nil || data == nil {
		return model, err
	}
	if l.Warn != nil {
		l.Warn(data.From().Warnings)
	}
	if model, err = use(data); err != nil {
		return Model{}, fmt.Errorf("%s: %w", data.From().Name, err)
	}
	return model, nil
}

// read tells a model file from data by how it starts. It opens the file once, as a pipe needs.
func (l Loader) read(ctx context.Context, path string, o datasets.Options) (Model, datasets.Data, error) {
	if datasets.IsExample(path) {
		data, err := datasets.ReadFile(ctx, path, o)
		return Model{}, data, err
	}
	source, name := l.Stdin, "stdin"
	if path != "-" || source == nil {
		name = l.locate(path)
		file, err := os.Open(name)
		if err != nil {
			return Model{}, nil, unopened(name, err)
		}
		defer func() { _ = file.Close() }() // it is only read
		source = file
	}
	const headSize = 1 << 16
	buffered := bufio.NewReaderSize(source, headSize)
	head, err := buffered.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return Model{}, nil, unopened(name, err)
	}
	if !startsModelFile(head) {
		data, err := datasets.Read(ctx, buffered, name, o)
		return Model{}, data, err
	}
	content, err := io.ReadAll(io.LimitReader(buffered, maxFileSize+1))
	switch {
	case err != nil:
		return Model{}, nil, unopened(name, err)
	case len(content) > maxFileSize:
		return Model{}, nil, fmt.Errorf("%s: a model file is limited to %d GiB", name, maxFileSize>>30)
	}
	model, err := Unmarshal(content)
	if err != nil {
		err = fmt.Errorf("%s: %w", name, err)
	}
	return model, nil, err
}

// startsModelFile looks for a model file's keys in any order, so that one
// that is damaged or rearranged is not mistaken for JSON data.
func startsModelFile(head []byte) bool {
	head = bytes.TrimPrefix(head, []byte(byteOrderMark))
	found := false
	_ = eachMember(head, func(key string, value jsontext.Value) { // head may well be cut short
		switch kind := value.Kind(); key {
		case "format":
			found = found || kind == '0' || len(value) == 0
		case "expression":
			found = found || kind == '"' || len(value) == 0
		case "traffic", "sampling":
			found = found || kind == '{' || len(value) == 0
		}
	})
	// JSON Lines has a second object after the first.
	first, rest, _ := bytes.Cut(head, []byte("\n"))
	return found && (!jsontext.Value(first).IsValid() || !bytes.HasPrefix(rest, []byte("{")))
}

// unopened words a failure to read, and for a missing file looks for a like name beside it.
func unopened(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot read %s: %w", shorten(path), err)
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // without them there is no suggestion
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	if advice := suggest.Name(shorten(filepath.Base(path)), names); strings.HasSuffix(advice, "?") {
		return fmt.Errorf("there is no file %s; %s", path, advice)
	}
	return fmt.Errorf("there is no file %s; check the name and the folder", path)
}
