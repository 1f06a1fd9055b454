package cli

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/fitq/fitq/cmd/fitq/internal/safefile"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
)

// print writes r to stdout, as text or JSON, and its warnings to stderr. On a
// terminal they come after the result, but before the command to run next.
func (a *app) print(r view.Result) error {
	if a.json {
		defer a.warn(r.AllWarnings())
		return a.toStdout(func(w io.Writer) error { return view.WriteJSON(w, r) })
	}
	page := term.NewPage(a.stdout)
	r.Show(page)
	err := page.FlushBody()
	a.warn(r.AllWarnings())
	return stdoutFailure(cmp.Or(err, page.Flush()))
}

// warn writes warnings to stderr.
func (a *app) warn(warnings []datasets.Warning) {
	page := term.NewPage(a.stderr)
	view.ShowWarnings(page, warnings)
	_ = page.Flush() // there is nowhere left to report a failure
}

// save runs write on the file at path, which is written whole or not at all,
// or on stdout if path is "-" or empty.
func (a *app) save(ctx context.Context, path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return a.toStdout(write)
	}
	return safefile.Write(ctx, path, write)
}

func (a *app) toStdout(write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(a.stdout, 1<<16)
	err := write(buffer)
	if flushErr := buffer.Flush(); flushErr != nil {
		return stdoutFailure(flushErr)
	}
	return err
}

func stdoutFailure(err error) error {
	if err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}
