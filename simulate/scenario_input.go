package simulate

import (
	"errors"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
)

// From returns the Input that draws on a distribution or a process, in seconds or in bytes.
// It needs no [Scenario.Resolve]. One that no expression describes can be simulated, but not saved.
func From(process dist.Process) *Input { return &Input{Model: generate.Model{Process: process}} }

func (in *Input) resolved() bool { return in.Model.Process != nil || in.Model.Traffic != nil }

var errUnresolved = errors.New("the model has not been loaded; call Resolve first")

// process converts the model by one of its methods, and applies the Factor.
func (in *Input) process(convert func(generate.Model) (dist.Process, error)) (dist.Process, error) {
	if !in.resolved() {
		return nil, errUnresolved
	}
	process, err := convert(in.Model)
	if err != nil || orOne(in.Factor) == 1 {
		return process, err
	}
	if in.Factor < 0 {
		return nil, errors.New("its factor is negative")
	}
	return dist.Affine(process, in.Factor, 0)
}

func (in *Input) durations(role string) (dist.Process, error) {
	return in.process(func(m generate.Model) (dist.Process, error) { return m.Durations(role) })
}

// traffic takes a model of gaps or of traffic, and multiplies its rate by
// scale. Any sizes are bytes if it is to go on a link, and otherwise seconds.
func (in *Input) traffic(scale float64, onLink bool) (traffic generate.Traffic, err error) {
	switch {
	case in.Model.Traffic == nil:
		var gaps dist.Process
		if gaps, err = in.process(generate.Model.Gaps); err == nil {
			traffic, err = generate.Independent(gaps, nil)
		}
	case onLink:
		traffic, scale = in.Model.Traffic, scale/orOne(in.Factor)
	default:
		traffic, err = in.Model.Services()
		scale /= orOne(in.Factor)
	}
	if err != nil {
		return nil, err
	}
	return generate.Scale(traffic, scale)
}

// written is how a file names the input, or "" if none could.
func (in *Input) written() string {
	if in.Text != "" && orOne(in.Factor) == 1 {
		return in.Text
	}
	process, err := in.process(generate.Model.Seconds)
	if err != nil {
		return ""
	}
	return expressionOf(process)
}

// expressionOf returns the expression that rebuilds a process, or "" if there is none, as for a user's own type.
func expressionOf(process dist.Process) string {
	text := process.Spec().String()
	if _, err := generate.Parse(text); err != nil {
		return ""
	}
	return text
}
