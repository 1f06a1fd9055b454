package cli

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
)

// reportFlags are --report and --plot.
type reportFlags struct{ page, plot fileFlag }

func addReportFlags(cmd *cobra.Command) *reportFlags {
	f := &reportFlags{page: fileFlag{formats: []string{"html", "htm"}}, plot: fileFlag{formats: report.PlotFormats()}}
	for _, flag := range []struct {
		name, usage string
		value       *fileFlag
	}{
		{"report", "also write the result, with figures, as one page: `FILE.html`", &f.page},
		{"plot", "also write the main figure alone: `FILE.svg`, .png or .pdf", &f.plot},
	} {
		cmd.Flags().Var(flag.value, flag.name, flag.usage)
		_ = cmd.MarkFlagFilename(flag.name, flag.value.formats...) // fails only if there is no such flag
	}
	return f
}

// wanted reports whether figures will be drawn, so that what only they need is collected only then.
func (f *reportFlags) wanted() bool { return f.page.path != "" || f.plot.path != "" }

// print writes the files that were asked for, and prints r even if that fails, as it may have taken hours.
func (f *reportFlags) print(ctx context.Context, a *app, r view.Illustrated) error {
	err := f.write(ctx, a, r)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case f.page.path == "-" || f.plot.path == "-":
		a.warn(r.AllWarnings())
		return err
	}
	if printErr := a.print(r); err == nil {
		return printErr
	}
	return err
}

func (f *reportFlags) write(ctx context.Context, a *app, r view.Illustrated) error {
	if !f.wanted() {
		return nil
	}
	content, err := r.Illustrate(ctx, view.Drawing{Seed: a.seed, Jobs: a.jobs})
	if err != nil {
		return err
	}
	if f.page.path != "" {
		words := term.NewPage(io.Discard)
		r.Show(words)
		page := report.Page{
			Content: content, Blocks: words.Blocks(), Warnings: view.Reworded(r.AllWarnings()),
			Command: term.Command(a.args...), Seed: a.seed,
		}
		err = a.save(ctx, f.page.path, func(w io.Writer) error { return page.Write(ctx, w) })
	}
	if f.plot.path == "" {
		return err
	}
	figure, ok := content.Main()
	if !ok {
		return errors.Join(err, errors.New("--plot: this result has nothing to draw"))
	}
	return errors.Join(err, a.save(ctx, f.plot.path, func(w io.Writer) error { return figure.Write(w, f.plot.format) }))
}

// fileFlag is a file to write, in the format that its name ends with. A name
// with no ending, such as "-", gets the first format. Refusing other endings
// also keeps "--report data.csv" from overwriting the data.
type fileFlag struct {
	formats      []string
	path, format string
}

func (f *fileFlag) Set(path string) error {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format == "" && path != "" && !strings.HasPrefix(path, "--") {
		format = f.formats[0]
	}
	if !slices.Contains(f.formats, format) {
		return usageError("give a file name that ends in ." + strings.Join(f.formats, " or ."))
	}
	f.path, f.format = path, format
	return nil
}

func (f *fileFlag) String() string { return f.path }
func (f *fileFlag) Type() string   { return "file" }
