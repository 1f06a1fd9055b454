package cli

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/version"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
)

func newVersionCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version of fitq",
		Example: "  fitq version",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return a.print(view.Version{
				Version: version.String(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
			})
		},
	}
}
