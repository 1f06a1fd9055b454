package export

import (
	"errors"

	"github.com/fitq/fitq/dist"
)

// errNotShort stops the making of a table that nobody wants.
var errNotShort = errors.New("the model needs a table")

// WritesShort reports whether the tool takes d exactly, in a few hundred characters at most and with no
// piecewise-linear table.
func (t Target) WritesShort(d dist.Distribution) bool {
	if t.write == nil {
		return false
	}
	j := &job{title: t.Title, knots: fieldKnots, smoothed: fieldKnots, short: true}
	text, err := t.write(j, d)
	return err == nil && len(j.Warnings) == 0 && len(text) <= longestShort
}

// HasExpressions reports whether the tool has families of its own. The others take every model as a table.
func (t Target) HasExpressions() bool {
	d, err := dist.Exponential(1)
	return err == nil && t.WritesShort(d)
}
