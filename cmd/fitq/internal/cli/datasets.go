package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/datasets"
)

func newDatasetsCommand(a *app) *cobra.Command {
	var output string
	var names []string
	for _, example := range datasets.Examples() {
		names = append(names, example.Name)
	}
	cmd := &cobra.Command{
		Use:   "datasets [NAME]",
		Short: "List the bundled examples, or write them out",
		Long: `List the examples that come with fitq, with their origins and licences, or write them out as CSV.
Every command that takes data also reads an example in place, as example:NAME.`,
		Example: `  fitq datasets
  fitq describe example:loopback
  fitq datasets coal-disasters -o coal.csv
  fitq datasets -o examples`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeWords(names),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return a.writeExample(cmd.Context(), args[0], output)
			}
			return a.listExamples(cmd.Context(), output)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "",
		"write the example to this `path` instead of stdout; with no NAME, write all into this folder")
	return cmd
}

func (a *app) writeExample(ctx context.Context, name, path string) error {
	example, err := datasets.FindExample(name)
	if err != nil {
		return usageError(err.Error())
	}
	result := view.Examples{Datasets: []datasets.Example{example}}
	if toStdout := path == "" || path == "-"; toStdout && !a.json {
		return a.saveExample(ctx, example, path)
	} else if !toStdout {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = filepath.Join(path, example.Name+".csv")
		}
		if err := a.saveExample(ctx, example, path); err != nil {
			return err
		}
		result.Files = []string{path}
	}
	return a.print(result)
}

// listExamples also writes them all into folder, unless that is empty.
func (a *app) listExamples(ctx context.Context, folder string) error {
	result := view.Examples{Datasets: datasets.Examples()}
	switch folder {
	case "":
		return a.print(result)
	case "-":
		return usageError("name the one example to write to stdout, as in: fitq datasets loopback")
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder for the examples: %w", err)
	}
	for _, example := range result.Datasets {
		path := filepath.Join(folder, example.Name+".csv")
		if err := a.saveExample(ctx, example, path); err != nil {
			return err
		}
		result.Files = append(result.Files, path)
	}
	return a.print(result)
}

func (a *app) saveExample(ctx context.Context, example datasets.Example, path string) error {
	return a.save(ctx, path, func(w io.Writer) error {
		_, err := w.Write(example.CSV())
		return err
	})
}
