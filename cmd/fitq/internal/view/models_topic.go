package view

import (
	"errors"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
)

// ShowModelsTopic is the help on how to write a model. examples has a command on each line.
func ShowModelsTopic(page *term.Page, examples string, families []dist.Family) {
	page.Text("A MODEL is an expression, a model file, or a data file, which is fitted on the spot.")
	page.Text("Parameters are always named. Numbers take units, and + - * / shift and scale a model.")
	page.Blank()
	page.Heading("Examples:")
	for line := range strings.Lines(examples) {
		page.Verbatim(strings.TrimRight(line, "\n"))
	}
	page.Blank()
	page.Heading("Families, with optional parameters in square brackets:")
	var rows [][]string
	for _, family := range families {
		rows = append(rows, []string{family.Signature(), family.Summary})
	}
	page.Table("ll", nil, rows)
	page.Blank()
	page.Text("With no data, give lognormal, gamma or weibull by a mean and sd, as in gamma(mean=10min, sd=4min), " +
		"or by any two percentiles, as in lognormal(p50=120ms, p99.9=1.5s).")
}

// ModelAdvice is a line to add to an error that advises an option for data that stands for a model. Else it is empty.
func ModelAdvice(err error) string {
	if file, ok := errors.AsType[*generate.FileError](err); !ok || !goOption.MatchString(file.Error()) {
		return ""
	}
	return "\nData that stands for a model takes no flags. " +
		"Give them to 'fitq fit', with -o model.json, and use that file here"
}
