package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/dispatch"
	"github.com/fitq/fitq/cmd/fitq/internal/dispatch/cluster"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/version"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
)

func newWorkerCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker --cluster URL",
		Short: "Simulate for the studies of a cluster",
		Long: `Take replications from a NATS server and simulate them, --jobs at a time, until Ctrl-C.

Start 'nats-server -js' on one machine and a worker on each, and add --cluster URL to simulate,
sweep, sensitivity or solve. Workers need no files, and may come and go while a study runs. They
must be the same version of fitq as the study.

By default nats-server lets in anyone who can reach it: give it a password, or credentials and TLS.`,
		Example: `  fitq worker --cluster nats://head:4222
  fitq worker --cluster tls://head:4222 --creds worker.creds --tls-ca ca.pem --jobs 8`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return usageError("worker takes no arguments; give the server as --cluster URL")
			}
			return nil
		},
	}
	flags := addClusterFlags(cmd, "the `URL` of the NATS server, such as nats://head:4222")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		config, err := flags.config(a)
		if err != nil {
			return err
		}
		if config.URL == "" {
			return usageError("give --cluster URL, to say where 'nats-server -js' runs")
		}
		done, err := dispatch.Work(cmd.Context(), config, a.jobs)
		if err != nil {
			return err
		}
		return a.print(view.Worker{Replications: done})
	}
	return cmd
}

// clusterFlags say how to reach a cluster.
// They are plain strings, since cobra would repeat a value that a flag refused.
type clusterFlags struct {
	cmd *cobra.Command
	cluster.Config
}

func addClusterFlags(cmd *cobra.Command, usage string) *clusterFlags {
	f, flags := &clusterFlags{cmd: cmd}, cmd.Flags()
	flags.StringVar(&f.URL, "cluster", "", usage)
	flags.StringVar(&f.Credentials, "creds", "", "a NATS credentials `file` for --cluster")
	flags.StringVar(&f.CA, "tls-ca", "", "a PEM `file` of the authority that signed the server's certificate")
	flags.StringVar(&f.Certificate, "tls-cert", "", "a PEM `file` of this client's certificate")
	flags.StringVar(&f.Key, "tls-key", "", "a PEM `file` of the key to --tls-cert")
	return f
}

// config checks the flags.
// It also takes any password or token out of the command line, which results and reports repeat.
func (f *clusterFlags) config(a *app) (cluster.Config, error) {
	config := f.Config
	if !f.cmd.Flags().Changed("cluster") {
		if config.Credentials+config.CA+config.Certificate+config.Key != "" {
			return config, usageError(
				"--creds and the --tls flags say how to reach a cluster, so give --cluster URL too")
		}
		return config, nil
	}
	address, err := cluster.Address(config.URL)
	if err != nil {
		return config, usageError("--cluster: " + err.Error())
	}
	if (config.Certificate == "") != (config.Key == "") {
		return config, usageError("--tls-cert and --tls-key go together")
	}
	a.args = slices.Clone(a.args)
	for i, arg := range a.args {
		if strings.HasPrefix(arg, "--cluster=") {
			a.args[i] = "--cluster=" + address
		} else if i > 0 && a.args[i-1] == "--cluster" {
			a.args[i] = address
		}
	}
	config.Version, config.Notify = version.String(), a.log
	return config, nil
}

// log writes a sentence to stderr on one line,
// as it may hold a command to copy, or go to a file that is searched.
func (a *app) log(sentence string) {
	page := term.NewPage(a.stderr)
	page.Verbatim(sentence)
	_ = page.Flush() // there is nowhere left to report a failure
}
