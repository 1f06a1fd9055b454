package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
)

// A columnFlag names a column. Given again it adds another if several are allowed, and is otherwise refused.
type columnFlag struct {
	first   *string
	all     []string
	several bool
}

func (f *columnFlag) String() string { return *f.first }
func (f *columnFlag) Type() string   { return "string" }

func (f *columnFlag) Set(name string) error {
	if !slices.Contains(f.all, name) {
		f.all = append(f.all, name)
	}
	if *f.first = f.all[0]; len(f.all) > 1 && !f.several {
		return fmt.Errorf("it takes one column here, and already has %q; run the command once for each", f.all[0])
	}
	return nil
}

// allowColumns lets --column be repeated, for a command that calls eachColumn.
func (in *input) allowColumns(cmd *cobra.Command) {
	in.columns.several = true
	cmd.Flags().Lookup("column").Usage += "; repeatable"
}

func (in *input) severalColumns() bool { return len(in.columns.all) > 1 }

// eachColumn reads the files once for each --column, and collects what work makes of the data.
func (a *app) eachColumn(
	ctx context.Context, paths []string, in *input, work func(data []datasets.Data) (view.Illustrated, error),
) (columns view.Columns, err error) {
	kept, err := a.keepStreams(paths)
	if err != nil {
		return columns, err
	}
	for _, name := range in.columns.all {
		one, data := *in, make([]datasets.Data, len(paths))
		one.Column = name
		for i, path := range paths {
			if content, isStream := kept[path]; isStream {
				data[i], err = datasets.Read(ctx, bytes.NewReader(content), streamName(path), one.Options)
			} else {
				data[i], err = a.read(ctx, path, &one)
			}
			if err != nil {
				return columns, err
			}
		}
		result, err := work(data)
		if err != nil {
			return columns, fmt.Errorf("column %s: %w", name, err)
		}
		columns.Each = append(columns.Each, view.Column{Name: data[0].From().Column, Result: result})
	}
	return columns, nil
}

func streamName(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}

// mostKept is the most bytes of a stream that are held in memory, to be read for each column.
const mostKept = 1 << 30

// keepStreams takes in stdin and any pipe among paths, as those can be read only once.
func (a *app) keepStreams(paths []string) (map[string][]byte, error) {
	kept := map[string][]byte{}
	for _, path := range paths {
		var err error
		if path == "-" {
			kept[path], err = keep(a.stdin)
		} else if info, missing := os.Stat(path); missing == nil && info.Mode()&os.ModeNamedPipe != 0 {
			kept[path], err = keepFile(path)
		}
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", streamName(path), err)
		}
	}
	return kept, nil
}

func keepFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	return keep(file)
}

func keep(stream io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(stream, mostKept+1))
	if len(content) > mostKept {
		return nil, errors.New("a pipe that is read for several columns has a limit of 1 GiB; save it to a file")
	}
	return content, err
}
