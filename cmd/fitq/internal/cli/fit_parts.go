package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/fit/traffic"
)

// A partsFit is the fit command for several columns, or for groups, or both. It has a model for each part.
type partsFit struct {
	*fitFlags
	app   *app
	paths []string
	// pending are the models to save, which wait until every part is fitted.
	pending []pendingModel
}

type pendingModel struct {
	path   string
	result *fit.Result
}

func (p *partsFit) run(ctx context.Context, in *input, process *processFlags, reports *reportFlags) error {
	switch {
	case process.given() && process.options.Process != traffic.Independent, process.sizes != "":
		return usageError("a process takes one series at a time; give one --column, and --where in place of --by")
	case p.output == "-":
		return usageError("there is a model for each group or column, so -o needs a file name to add theirs to")
	}
	result, err := p.fit(ctx, in)
	if err != nil {
		return err
	}
	if err := p.save(ctx); err != nil {
		return err
	}
	return reports.print(ctx, p.app, result)
}

func (p *partsFit) fit(ctx context.Context, in *input) (view.Illustrated, error) {
	if !in.severalColumns() {
		data, err := p.app.readAll(ctx, p.paths, in)
		if err != nil {
			return nil, err
		}
		return p.fitGroups(ctx, data, p.output)
	}
	columns, err := p.app.eachColumn(ctx, p.paths, in, func(data []datasets.Data) (view.Illustrated, error) {
		path := p.fileFor(p.output, data[0].From().Column)
		if in.By != "" {
			return p.fitGroups(ctx, data, path)
		}
		result, err := p.fitFlags.run(ctx, p.app, data)
		if err == nil && path != "" {
			result.Saved, p.pending = path, append(p.pending, pendingModel{path, result.Result})
		}
		return result, err
	})
	columns.Next = p.next()
	return columns, err
}

// fitGroups has the fit to all the values saved at path, unless that is empty, and each group's beside it.
func (p *partsFit) fitGroups(ctx context.Context, data []datasets.Data, path string) (view.Illustrated, error) {
	if err := p.takeUnit(data); err != nil {
		return nil, err
	}
	progress := term.NewProgress(p.app.stderr, "fitting")
	defer progress.Close()
	p.options.Progress = progress.Update
	found, err := fit.Groups(ctx, p.options, data...)
	if err != nil {
		return nil, err
	}
	result := view.FitGroups{Grouped: found, Data: data, Detail: p.view}
	for _, group := range result.Listed() {
		if path == "" || group.Result == nil {
			continue
		}
		file := path
		if group.Result != found.Pooled {
			file = p.fileFor(path, group.Name)
		}
		p.pending = append(p.pending, pendingModel{file, group.Result})
		result.Saved = append(result.Saved, view.SavedModel{Name: group.Name, File: file})
	}
	result.Next = p.next()
	return result, nil
}

func (p *partsFit) next() []string {
	if len(p.pending) == 0 {
		return slices.Concat(p.app.args, []string{"-o", "model.json"})
	}
	return []string{"generate", p.pending[0].path, "-n", "1000"}
}

// fileFor adds a part's name to path, as in model-booked.json. The name comes from the data, so only its letters
// and digits are kept. A number tells apart names that would then be the same, even to a system that ignores case.
func (p *partsFit) fileFor(path, name string) string {
	if path == "" {
		return ""
	}
	const longest = 40
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	letters, ending := []rune(strings.Join(words, "-")), filepath.Ext(path)
	if len(letters) == 0 {
		letters = []rune("unnamed")
	}
	stem := strings.TrimSuffix(path, ending) + "-" + string(letters[:min(len(letters), longest)])
	file := stem + ending
	taken := func(other pendingModel) bool { return strings.EqualFold(other.path, file) }
	for n := 2; slices.ContainsFunc(p.pending, taken); n++ {
		file = fmt.Sprintf("%s-%d%s", stem, n, ending)
	}
	return file
}

func (p *partsFit) save(ctx context.Context) error {
	for _, each := range p.pending {
		p.app.outputs = append(p.app.outputs, namedFile{"output", each.path})
	}
	if err := p.app.spare(p.paths); err != nil {
		return err
	}
	for _, each := range p.pending {
		model, err := each.result.Model(ctx)
		if err == nil {
			err = p.app.save(ctx, each.path, model.Write)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
