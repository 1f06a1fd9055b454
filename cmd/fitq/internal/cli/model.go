package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit/traffic"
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
	var progress *term.Progress // of the file that is being fitted
	m.Loader = traffic.Loader(traffic.LoaderOptions{
		Seed: a.seed, Jobs: a.jobs,
		Progress: func(done, total int64) { progress.Update(done, total) },
		Note:     m.note,
		Warn:     func(w datasets.Warning) { m.warnings = append(m.warnings, w) },
	})
	fitFile := m.Fit
	m.Fit = func(ctx context.Context, data datasets.Data) (generate.Model, error) {
		progress = term.NewProgress(a.stderr, "fitting")
		defer progress.Close()
		return fitFile(ctx, data)
	}
	m.Stdin = a.stdin
	if in != nil {
		m.Options = in.Options
	}
	return m
}

func (m *models) note(line string) { m.notes = append(m.notes, view.Reword(line)) }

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
			m.note(origin.String() + "; replayed")
		}
	}
	return model, about(flag, err)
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
		return usageError(cmd.Name() +
			" needs a MODEL: an expression such as 'exponential(mean=2)', a model file or a data file")
	case len(args) > 1:
		return usageError(fmt.Sprintf("%s takes one MODEL, but got %d arguments; put an expression in quotes",
			cmd.Name(), len(args)))
	}
	return nil
}
