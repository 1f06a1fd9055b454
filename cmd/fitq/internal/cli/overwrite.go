package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
)

// The flags, of any command, that can name a file to read or to write.
var (
	inputFlags = []string{
		"traffic", "arrivals", "sizes", "service", "patience", "model", "creds", "tls-ca", "tls-cert", "tls-key",
	}
	outputFlags = []string{"journal", "output", "records", "snapshots", "save-scenario", "plot", "report"}
)

// A namedFile is a path, with the flag that gave it.
type namedFile struct{ flag, path string }

func namedFiles(cmd *cobra.Command, flags []string) (files []namedFile) {
	for _, name := range flags {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed && flag.Value.String() != "" {
			files = append(files, namedFile{name, flag.Value.String()})
		}
	}
	return files
}

// checkOutputs stops, before any work is done, a command whose output would land on an input or on another output.
func (a *app) checkOutputs(cmd *cobra.Command, args []string) error {
	a.outputs = namedFiles(cmd, outputFlags)
	for i, out := range a.outputs {
		for _, other := range a.outputs[:i] {
			if filepath.Clean(other.path) == filepath.Clean(out.path) || sameFile(other.path, out.path) {
				return usageError(fmt.Sprintf("--%s and --%s cannot both write to %s; give each a file of its own",
					other.flag, out.flag, out.path))
			}
		}
		if a.json && out.path == "-" && out.flag != "output" {
			return usageError(fmt.Sprintf("--json and --%s cannot both write to stdout; give --%[1]s a file", out.flag))
		}
	}
	inputs := slices.Clone(args)
	for _, in := range namedFiles(cmd, inputFlags) {
		inputs = append(inputs, in.path)
	}
	return a.spare(inputs)
}

// spare refuses to go on if one of the command's outputs is among inputs.
func (a *app) spare(inputs []string) error {
	for _, out := range a.outputs {
		if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, out.path) }) {
			return usageError(fmt.Sprintf("--%s would overwrite %s, which is to be read; give it a file of its own",
				out.flag, out.path))
		}
	}
	return nil
}

// sameFile reports whether two paths lead to one regular file, by whatever links.
func sameFile(a, b string) bool {
	one, errA := os.Stat(a)
	other, errB := os.Stat(b)
	return errA == nil && errB == nil && one.Mode().IsRegular() && os.SameFile(one, other)
}
