package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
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
			return a.print(versionResult{Version: version.String(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH})
		},
	}
}

type versionResult struct {
	Version  string `json:"version"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
	view.Warned
}

func (r versionResult) Show(page *term.Page) {
	page.Text(fmt.Sprintf("fitq %s (%s, %s)", r.Version, r.Go, r.Platform))
}
