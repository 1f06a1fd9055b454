package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/spf13/cobra"
	xterm "golang.org/x/term"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/generate"
)

// traceOutput is where generate writes its rows, and in what form.
type traceOutput struct {
	generate.WriteOptions
	path, to    string
	compression string // the extension that asks for it
}

func (o *traceOutput) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVarP(&o.path, "output", "o", "", "write to this `file` in place of stdout")
	flags.StringVar(&o.to, "to", "", "the `format`, where no file name gives it: csv, jsonl, json or pcap")
	completeWith(cmd, "to", []string{"csv", "jsonl", "json", "pcap"})
	flags.TextVar(&o.From, "source",
		netip.AddrPort{}, "a capture's sender, as `address:port` (default 192.0.2.1:49152)")
	flags.TextVar(&o.To, "destination",
		netip.AddrPort{}, "a capture's receiver, as `address:port` (default 198.51.100.1:9)")
}

func (o *traceOutput) toStdout() bool { return o.path == "" || o.path == "-" }

// choose settles the format from --to, the file's name and --json.
func (o *traceOutput) choose(a *app) error {
	name := strings.ToLower(o.path)
	if extension := filepath.Ext(name); extension == ".gz" || extension == ".zst" {
		o.compression, name = extension, strings.TrimSuffix(name, extension)
	}
	named := strings.TrimPrefix(filepath.Ext(name), ".")
	switch cmp.Or(o.to, named) {
	case "jsonl", "ndjson":
		o.Format = generate.JSONLines
	case "json":
		o.Format = generate.JSON
	case "pcap", "cap":
		o.Format = generate.Pcap
	case "csv":
		o.Format = generate.CSV
	case "pcapng", "xlsx", "xls", "parquet", "tsv", "zip", "bz2", "xz", o.to: // names under which CSV would mislead
		if wanted := cmp.Or(o.to, named); wanted != "" {
			return usageError(fmt.Sprintf("generate cannot write the format %q; use csv, jsonl, json or pcap, "+
				"and .gz or .zst to compress a file", wanted))
		}
	}
	screen, isFile := a.stdout.(*os.File)
	switch {
	case o.Format != generate.Pcap && (o.From.IsValid() || o.To.IsValid()):
		return usageError("--source and --destination apply to a capture; add -o FILE.pcap")
	case !o.toStdout():
	case a.json && o.Format != "" && o.Format != generate.JSON:
		return usageError("--json and --to " + o.to + " both ask for stdout; add -o FILE, or leave one out")
	case a.json:
		o.Format = generate.JSON
	case o.Format == generate.Pcap && isFile && xterm.IsTerminal(int(screen.Fd())):
		return usageError("a capture is not text; add -o FILE.pcap, or pipe it to another program")
	}
	return nil
}

// deliver writes the rows. If they go to a file, the result follows on stdout.
func (o *traceOutput) deliver(ctx context.Context, a *app, write rowWriter, result view.Generated) error {
	progress := term.NewProgress(a.stderr, "generating")
	if o.toStdout() {
		a.remark(result.Inputs...)
	} else {
		o.Progress = progress.Update // on stdout, the rows and the bar would share a terminal
	}
	rows := func(w io.Writer) error {
		written, err := write(w, o.WriteOptions)
		result.N, result.End = written.Rows, written.End
		result.Warnings = append(result.Warnings, written.Warnings...)
		return err
	}
	err := a.save(ctx, o.path, func(w io.Writer) error {
		if a.json && o.toStdout() {
			return result.WriteJSONAround(w, rows)
		}
		return compressed(w, o.compression, rows)
	})
	progress.Close()
	switch {
	case err != nil:
		return err
	case o.toStdout():
		a.warn(result.Warnings)
		return nil
	}
	return a.print(result)
}

// compressed runs write through the compression that extension names, if any.
func compressed(w io.Writer, extension string, write func(io.Writer) error) error {
	var packer io.WriteCloser
	var err error
	switch extension {
	case ".gz":
		packer = gzip.NewWriter(w)
	case ".zst":
		packer, err = zstd.NewWriter(w)
	default:
		return write(w)
	}
	if err != nil {
		return err
	}
	return errors.Join(write(packer), packer.Close())
}
