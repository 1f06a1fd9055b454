package cli

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
)

// models resolves a command's MODEL and --traffic arguments, and keeps what
// the user must be told about the data files among them.
type models struct {
	generate.Loader
	stderr   io.Writer
	notes    []string // a line for each file that was fitted or replayed
	warnings []datasets.Warning
}

// loader prepares to resolve models. in holds the reading flags of a trace to replay, and may be nil.
func (a *app) loader(in *input) *models {
	m := &models{stderr: a.stderr}
	m.Stdin = a.stdin
	if in != nil {
		m.Options = in.Options
	}
	m.Warn = m.warn
	m.Fit = func(ctx context.Context, data datasets.Data) (generate.Model, error) {
		if data.Kind() == datasets.KindTrace {
			return m.fitTrace(ctx, a, data)
		}
		model, warnings, err := fitData(ctx, a, data)
		if err == nil {
			m.warn(warnings)
			m.notes = append(m.notes, fmt.Sprintf("%s; fitted as %s", data.From(), model))
		}
		return model, err
	}
	return m
}

// warn keeps each warning once, as a fit repeats those of its reader.
func (m *models) warn(warnings []datasets.Warning) {
	for _, warning := range warnings {
		if !slices.Contains(m.warnings, warning) {
			m.warnings = append(m.warnings, warning)
		}
	}
}

// model resolves the MODEL that flag was given. flag is empty for a positional argument.
func (m *models) model(ctx context.Context, flag, text string) (generate.Model, error) {
	model, err := m.Model(ctx, text)
	return model, about(flag, err)
}

// traffic resolves a traffic model's file or a trace to replay.
func (m *models) traffic(ctx context.Context, flag, path string) (generate.Model, error) {
	if err := m.Options.Check(); err != nil {
		return generate.Model{}, usageError(err.Error())
	}
	loader, progress := m.Loader, term.NewProgress(m.stderr, "reading "+path)
	defer progress.Close()
	loader.Options.Progress = progress.Update
	model, err := loader.Traffic(ctx, path)
	if _, replayed := generate.Length(model.Traffic); replayed {
		for _, origin := range model.Origin.Data {
			m.notes = append(m.notes, fmt.Sprintf("%s; replayed", origin))
		}
	}
	return model, about(flag, err)
}

// show adds the notes to a page.
func (m *models) Show(page *term.Page) {
	for _, note := range m.notes {
		page.Styled(term.Faint, note)
	}
}

// remark writes lines to stderr, for a command whose stdout holds only its product.
func (a *app) remark(lines ...string) {
	page := term.NewPage(a.stderr)
	for _, line := range lines {
		page.Styled(term.Faint, line)
	}
	_ = page.Flush() // there is nowhere left to report a failure
}

// about names the flag that err concerns, if there is one.
func about(flag string, err error) error {
	if err == nil || flag == "" {
		return err
	}
	return fmt.Errorf("%s: %w", flag, err)
}

// oneModel checks that a command has its MODEL, in one piece.
func oneModel(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return usageError(cmd.Name() + " needs a MODEL: an expression such as 'exponential(mean=2)', a model file or a data file")
	case len(args) > 1:
		return usageError(fmt.Sprintf("%s takes one MODEL, but got %d arguments; put an expression in quotes", cmd.Name(), len(args)))
	}
	return nil
}
