package cli

import (
	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/generate"
)

// newModelsTopic is the page that `fitq help models` shows.
func newModelsTopic(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "models",
		Short: "How to write a MODEL, and every family with its parameters",
		Example: `  fitq eval 'gamma(shape=2, scale=1.5ms)'
  fitq eval '36 + exponential(mean=147)'
  fitq eval 'lognormal(mu=1, sigma=0.5) * 1ms'
  fitq eval 'mixture(parts=[0, exponential(rate=30/min)], weights=[1, 9])'
  fitq eval 'truncated(of=gaps.json * 2, max=1s)'`,
	}
	cmd.SetHelpFunc(func(*cobra.Command, []string) {
		page := term.NewPage(a.stdout)
		view.ShowModelsTopic(page, cmd.Example, generate.Families())
		_ = page.Flush() // help has no way to fail
	})
	return cmd
}
