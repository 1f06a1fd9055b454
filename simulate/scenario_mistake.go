package simulate

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fitq/fitq/simulate/internal/yamlnode"
)

// A PathError is a mistake in one value of a scenario.
type PathError struct {
	File string // empty if the value did not come from a file
	Line int
	Path string
	Err  error
}

func (e *PathError) Error() string {
	text := e.Err.Error()
	if e.Path != "" {
		text = e.Path + ": " + text
	}
	if e.Line > 0 {
		return fmt.Sprintf("%s, line %d: %s", e.File, e.Line, text)
	}
	if e.File != "" {
		return e.File + ": " + text
	}
	return text
}

// Unwrap returns Err.
func (e *PathError) Unwrap() error { return e.Err }

func mistake(path, format string, args ...any) error {
	return &PathError{Path: path, Err: fmt.Errorf(format, args...)}
}

// blame puts err, if there is one, down to the value at path.
func blame(path string, err error) error {
	if err == nil {
		return nil
	}
	return &PathError{Path: path, Err: err}
}

// fromYAML turns a mistake in a YAML value into the PathError that callers know.
func fromYAML(err error) error {
	if at, ok := errors.AsType[*yamlnode.Error](err); ok {
		return &PathError{Line: at.Line, Path: at.Path, Err: at.Err}
	}
	return err
}

// locate gives a PathError the line of its value, or else of what holds that value.
func (s *Scenario) locate(err error) error {
	at, ok := errors.AsType[*PathError](err)
	if !ok || at.File != "" {
		return err
	}
	for path := at.Path; path != ""; path = path[:max(0, strings.LastIndexByte(path, '.'))] {
		if line, found := s.lines[path]; found {
			if line > 0 { // 0 marks a value that was set after the file was read
				at.File, at.Line = s.file, line
			}
			break
		}
	}
	return err
}

// firstError returns the first that is not nil.
func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
