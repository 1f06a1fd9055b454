package view

import (
	"fmt"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
)

// Version says which build of fitq is running, and on what.
type Version struct {
	Version  string `json:"version"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
	Warned
}

// Show adds one line.
func (v Version) Show(page *term.Page) {
	page.Text(fmt.Sprintf("fitq %s (%s, %s)", v.Version, v.Go, v.Platform))
}
