package view

import (
	"fmt"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
)

// Examples is the result of the datasets command.
type Examples struct {
	Datasets []datasets.Example `json:"datasets"`
	Files    []string           `json:"files"` // written, in the order of Datasets
	Warned
}

// Show lists each example with its origin and licence.
func (r Examples) Show(page *term.Page) {
	next := r.Datasets[0].Path()
	for i, example := range r.Datasets {
		if i > 0 {
			page.Blank()
		}
		page.Heading(fmt.Sprintf("%s (%s)", example.Path(), example.Kind))
		rows := [][]string{{"  data", example.About}, {"  origin", example.Origin}, {"  licence", example.Licence}}
		if r.Files != nil {
			rows, next = append(rows, []string{"  saved as", r.Files[i]}), r.Files[0]
		}
		page.Table("ll", nil, rows)
	}
	page.Next("describe", next)
}
