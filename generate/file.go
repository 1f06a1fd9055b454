package generate

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/suggest"
)

// The versions of the model file that this package reads. It writes the oldest that can hold a
// model, so that the file opens in as many releases as it can and keeps its place in a journal.
const firstFormat, newestFormat = 1, 2

// versioned is a part of a model file, at any depth, that the first format may be unable to hold.
type versioned interface {
	// leastFormat is the oldest format that holds the part as it is.
	leastFormat() int
}

// ErrUnsavable is wrapped by the error for saving a model that could not be read back,
// because a part of it comes from [dist.Adapt] or is a type of the caller's own.
var ErrUnsavable = errors.New("the model cannot be saved")

type modelFile struct {
	Format       int           `json:"format"`
	Origin       Origin        `json:"origin,omitzero"`
	Unit         string        `json:"unit,omitempty"`
	ServiceUnit  string        `json:"service_unit,omitempty"`
	Expression   processText   `json:"expression,omitzero"`
	Traffic      nestedTraffic `json:"traffic,omitzero"`
	Sampling     *samplingForm `json:"sampling,omitzero"`
	SizeSampling *samplingForm `json:"size_sampling,omitzero"`
	Alternatives []processText `json:"alternatives,omitempty"`
}

type samplingForm struct {
	N          float64       `json:"n"`
	Replicates []processText `json:"replicates,omitempty"`
}

func (s *Sampling) form() *samplingForm {
	if s == nil {
		return nil
	}
	return &samplingForm{s.N, asTexts(s.Replicates)}
}

func (f *samplingForm) sampling() *Sampling {
	if f == nil {
		return nil
	}
	return &Sampling{f.N, asProcesses(f.Replicates)}
}

func asTexts(processes []dist.Process) (texts []processText) {
	for _, process := range processes {
		texts = append(texts, processText{process})
	}
	return texts
}

func asProcesses(texts []processText) (processes []dist.Process) {
	for _, text := range texts {
		processes = append(processes, text.Process)
	}
	return processes
}

// MarshalJSON returns the model file on one line.
func (m Model) MarshalJSON() ([]byte, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	file := modelFile{
		Format: firstFormat, Origin: m.Origin, Unit: m.Unit, ServiceUnit: m.ServiceUnit,
		Expression: processText{m.Process}, Traffic: nestedTraffic{m.Traffic},
		Sampling: m.Sampling.form(), SizeSampling: m.SizeSampling.form(), Alternatives: asTexts(m.Alternatives),
	}
	data, needed, err := file.marshal()
	if err == nil && needed > file.Format {
		file.Format = needed
		data, _, err = file.marshal()
	}
	if err == nil {
		return data, nil
	}
	if placed, ok := errors.AsType[*json.SemanticError](err); ok && errors.Is(err, ErrUnsavable) {
		err = placed.Err
	}
	return nil, err
}

// marshal also finds the oldest format that holds every part of the file.
func (f modelFile) marshal() (data []byte, needed int, err error) {
	note := json.MarshalToFunc(func(_ *jsontext.Encoder, part versioned) error {
		needed = max(needed, part.leastFormat())
		return errors.ErrUnsupported // which leaves the part to be written as usual
	})
	data, err = json.Marshal(f, json.WithMarshalers(note), json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	return data, needed, err
}

// Marshal returns the model file, with a key on each line. Every number is
// exact, and one model always gives the same bytes.
func (m Model) Marshal() ([]byte, error) {
	line, err := m.MarshalJSON()
	if err != nil {
		return nil, err
	}
	var members []string
	err = eachMember(line, func(key string, value jsontext.Value) {
		members = append(members, fmt.Sprintf("  %q: %s", key, value))
	})
	return []byte("{\n" + strings.Join(members, ",\n") + "\n}\n"), err
}

// Write writes the model file to w.
func (m Model) Write(w io.Writer) error {
	data, err := m.Marshal()
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

// UnmarshalJSON sets m to the model in a model file.
func (m *Model) UnmarshalJSON(data []byte) (err error) {
	*m, err = Unmarshal(data)
	return err
}

// Unmarshal reads a model file. It refuses one that is damaged, has keys that
// it does not know, or is of a newer format.
func Unmarshal(data []byte) (Model, error) {
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	if err := checkFormat(data); err != nil {
		return Model{}, err
	}
	var file modelFile
	err := checkTokens(data)
	if err == nil {
		err = json.Unmarshal(data, &file, json.RejectUnknownMembers(true))
	}
	if err != nil {
		return Model{}, fmt.Errorf("the model file is damaged %w", damage(data, err))
	}
	m := Model{
		Process: file.Expression.Process, Traffic: file.Traffic.Traffic, Unit: file.Unit,
		ServiceUnit: file.ServiceUnit, Origin: file.Origin,
		Sampling: file.Sampling.sampling(), SizeSampling: file.SizeSampling.sampling(),
		Alternatives: asProcesses(file.Alternatives),
	}
	if err := m.check(); err != nil {
		return Model{}, fmt.Errorf("the model file is damaged: %w", err)
	}
	return m, nil
}

const byteOrderMark = "\ufeff"

// eachMember visits the members of the JSON object that data starts with, as far as
// it is sound. A member whose value is cut short is visited with no value.
func eachMember(data []byte, visit func(key string, value jsontext.Value)) error {
	in := jsontext.NewDecoder(bytes.NewBuffer(data))
	if in.PeekKind() != '{' {
		return errors.New("not a JSON object")
	}
	_, err := in.ReadToken()
	for err == nil && in.PeekKind() != '}' {
		var token jsontext.Token
		if token, err = in.ReadToken(); err == nil {
			key := token.String()
			var value jsontext.Value
			value, err = in.ReadValue()
			visit(key, value)
		}
	}
	return err
}

// checkFormat comes first, for in a newer format anything else may have changed.
func checkFormat(data []byte) error {
	var format jsontext.Value
	err := eachMember(data, func(key string, value jsontext.Value) {
		if key == "format" {
			format = value.Clone()
		}
	})
	_, broken := errors.AsType[*jsontext.SyntacticError](err)
	var version uint64
	switch {
	case len(format) == 0 && broken:
		return fmt.Errorf("the model file is damaged %w", damage(data, err))
	case len(format) == 0:
		return fmt.Errorf(`this is not a model file, which is a JSON object with "format": %d`, firstFormat)
	case json.Unmarshal(format, &version) != nil || version == 0:
		return fmt.Errorf(`the model file is damaged: its "format" is %s, where %d to %d is expected`,
			shorten(string(format)), firstFormat, newestFormat)
	case version > newestFormat:
		return fmt.Errorf("the model file has format %d, but this fitq reads only up to format %d; use a newer fitq",
			version, newestFormat)
	}
	return nil
}

// checkTokens refuses deep nesting, and null, which would otherwise be read as 0.
func checkTokens(data []byte) error {
	in := jsontext.NewDecoder(bytes.NewBuffer(data))
	for {
		token, err := in.ReadToken()
		switch {
		case err != nil:
			return err
		case in.StackDepth() == 0:
			return nil
		case token.Kind() == 'n':
			err = errors.New("null is not a value here")
		case in.StackDepth() > maxNesting:
			return &json.SemanticError{ByteOffset: in.InputOffset(),
				Err: fmt.Errorf("it is nested more than %d deep, which is the limit", maxNesting)}
		}
		if err != nil {
			return &json.SemanticError{ByteOffset: in.InputOffset() - int64(len("null")),
				JSONPointer: in.StackPointer(), Err: err}
		}
	}
}

// damage rewords an error of the JSON package as "at line L, column C: what is wrong".
func damage(data []byte, err error) error {
	var offset int64
	var key string
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset, err = syntax.ByteOffset, syntax.Err
	} else if meaning, ok := errors.AsType[*json.SemanticError](err); ok {
		offset, key, err = meaning.ByteOffset, strings.TrimPrefix(string(meaning.JSONPointer), "/"), misfit(meaning)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		offset, err = int64(len(data)), errors.New("it is cut short; copy or save it again")
	}
	before := data[:min(int(offset), len(data))]
	place := fmt.Sprintf("at line %d, column %d",
		1+bytes.Count(before, []byte("\n")), len(before)-bytes.LastIndexByte(before, '\n'))
	if key != "" {
		place += ", in " + shorten(key)
	}
	return fmt.Errorf("%s: %w", place, err)
}

// misfit says why a sound JSON value does not belong where it stands.
func misfit(e *json.SemanticError) error {
	switch {
	case errors.Is(e.Err, json.ErrUnknownName) && e.GoType != nil && e.GoType.Kind() == reflect.Struct:
		var keys []string
		for field := range e.GoType.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" {
				keys = append(keys, key)
			}
		}
		return errors.New("there is no such key; " + suggest.Name(shorten(e.JSONPointer.LastToken()), keys))
	case e.Err != nil && len(e.JSONValue) > 0:
		return fmt.Errorf("%s: %w", shorten(string(e.JSONValue)), e.Err)
	case e.Err != nil:
		return e.Err
	}
	return errors.New("the value is of the wrong type")
}
