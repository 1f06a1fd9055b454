package view

import (
	"github.com/fitq/fitq/cmd/fitq/internal/term"
)

// A Worker shows what a worker did before it stopped.
type Worker struct {
	Replications int64 `json:"replications"`
	Warned
}

// Show lays the result out for people.
func (r Worker) Show(page *term.Page) {
	page.Text("The worker has stopped, after " + Counted(r.Replications, "replication") + ".")
}
