package table

import (
	"fmt"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/internal/units"
)

// noGroup names the rows whose cell is empty.
const noGroup = "(none)"

// groups is the field that labels each row by its cell in the column of Options.By.
// It must be the last field, so that a row which another refuses starts no group.
type groups struct {
	*reader
	column *column
	index  map[string]int32 // by name
}

// withGroups adds the field of Options.By, if that is set.
func (r *reader) withGroups(fields []field) ([]field, error) {
	if r.options.By == "" {
		return fields, nil
	}
	c, err := r.find("Options.By", r.options.By)
	if err != nil {
		return nil, err
	}
	r.result.Groups = &reading.Groups{Column: c.label()}
	return append(fields, &groups{reader: r, column: c, index: map[string]int32{}}), nil
}

func (g *groups) needs() []*column  { return nil }
func (g *groups) truncate(rows int) { g.result.Groups.Of = g.result.Groups.Of[:rows] }

func (g *groups) add(row *Row) error {
	name, found := row.cell(g.column.index), g.result.Groups
	if g.Group != nil {
		name = g.Group(g.column.name, name)
	}
	if name == "" {
		name = noGroup
	}
	at, known := g.index[name]
	if !known {
		switch {
		case len(found.Names) == reading.MaxGroups:
			return fmt.Errorf("Options.By: at %s, column %s has more than the limit of %s different values; "+
				"name a column of categories, or keep fewer rows with Options.Where",
				g.place(row.Line), g.column.label(), units.Count(reading.MaxGroups))
		case len(name) > reading.MaxGroupName:
			return g.bad(row, g.column, fmt.Sprintf("is longer than the %s bytes that a group's name may have",
				units.Count(reading.MaxGroupName)))
		}
		name, at = strings.Clone(name), int32(len(found.Names))
		g.index[name], found.Names = at, append(found.Names, cell.Legible(name))
	}
	found.Of = reading.Push(found.Of, at)
	return nil
}
