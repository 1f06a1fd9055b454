package cli

import (
	"io"
	"runtime"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/version"
)

// app is what every command shares: the streams and the global flags.
type app struct {
	args           []string // the command line, for reports
	stdin          io.Reader
	stdout, stderr io.Writer
	outputs        []namedFile // the files that the flags ask for

	json bool
	seed uint64
	jobs int
}

func newRoot(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "fitq",
		Short: "Fit models to measurements, generate traffic from them, and simulate queues and links",
		Example: `  fitq fit example:loopback -o web.json
  fitq generate web.json --duration 1min -o web.pcap
  fitq simulate link --traffic web.json --capacity 10Mbps --buffer 100kB`,
		Version:           version.String(),
		PersistentPreRunE: a.checkOutputs,
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	wrappedFlags := ".FlagUsagesWrapped " + strconv.Itoa(term.Width)
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", wrappedFlags))
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as one JSON object")
	flags.Uint64Var(&a.seed, "seed", 1, "the `number` that fixes every random result")
	a.jobs = runtime.GOMAXPROCS(0)
	flags.Var(count(&a.jobs, 1), "jobs", "how many threads to use; results do not depend on it")
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, command := range commands {
			command.GroupID = title
		}
		root.AddCommand(commands...)
	}
	group("Look at data", newDatasetsCommand(a), newDescribeCommand(a))
	group("Make a model", newFitCommand(a), newEmpiricalCommand(a), newValidateCommand(a))
	group("Use a model", newEvalCommand(a), newGenerateCommand(a), newExportCommand(a))
	group("Load a queue", newSizeCommand(a), newSimulateCommand(a), newTheoryCommand(a))
	group("Study a scenario", newSweepCommand(a), newSensitivityCommand(a), newSolveCommand(a), newWorkerCommand(a))
	root.AddCommand(newModelsTopic(a), newVersionCommand(a))
	return root
}
