package table

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
)

// A filter keeps the rows whose cell is one of the values, or with negated none of them.
type filter struct {
	column  *column
	values  []string // folded
	negated bool
	list    bool            // the cell holds several values
	known   map[string]bool // verdicts on the cells met so far
	seen    []string        // the first few, for a message
}

// parseFilters joins the conditions on one column into alternatives, since no
// cell could meet both. A column of lists can, so each of its conditions must hold.
func (r *reader) parseFilters() error {
	for _, condition := range r.options.Where {
		name, value, _ := strings.Cut(condition, "=")
		name, negated := strings.CutSuffix(name, "!")
		c, err := r.find("Options.Where", name)
		if err != nil {
			return err
		}
		list := slices.Contains(r.Lists, c.name)
		at := slices.IndexFunc(r.filters, func(f *filter) bool { return f.column == c && f.negated == negated && !list })
		if at < 0 {
			at = len(r.filters)
			r.filters = append(r.filters, &filter{column: c, negated: negated, list: list, known: map[string]bool{}})
		}
		r.filters[at].values = append(r.filters[at].values, cell.Fold(strings.TrimPrefix(value, "=")))
	}
	return nil
}

func (f *filter) keeps(row *Row) bool {
	const mostKnown, mostSeen, longest = 1 << 14, 12, 256
	text := row.cell(f.column.index)
	verdict, known := f.known[text]
	if known {
		return verdict
	}
	items := []string{text}
	if f.list {
		items = strings.Fields(text)
	}
	verdict = slices.ContainsFunc(items, f.matches) != f.negated
	if len(f.known) < mostKnown && len(text) < longest {
		f.known[strings.Clone(text)] = verdict
	}
	for _, item := range items {
		if len(f.seen) < mostSeen && !slices.Contains(f.seen, reading.Quote(cell.Legible(item))) {
			f.seen = append(f.seen, reading.Quote(cell.Legible(item)))
		}
	}
	return verdict
}

// matches takes 5 and 5.0 as equal, but tells long identifiers apart. An address matches its network, as in 192.0.2.0/24.
func (f *filter) matches(text string) bool {
	x, isNumber := cell.ParseInstant(text)
	return slices.ContainsFunc(f.values, func(value string) bool {
		if y, ok := cell.ParseInstant(value); ok && isNumber {
			return x == y
		}
		if strings.Contains(value, "/") {
			network, notNetwork := netip.ParsePrefix(value)
			if address, err := netip.ParseAddr(text); notNetwork == nil && err == nil {
				return network.Contains(address)
			}
		}
		return cell.Spells(text, value)
	})
}

func (r *reader) nothingMatches() error {
	message := fmt.Sprintf("no %s matches Options.Where %s", r.Place, strings.Join(r.options.Where, " Options.Where "))
	for _, f := range r.filters {
		if f.seen != nil {
			message += fmt.Sprintf("; column %s has values such as %s", f.column.label(), reading.List(f.seen))
		}
	}
	return errors.New(message)
}
