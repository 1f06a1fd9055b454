package view

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/report"
	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/jsonform"
)

// Columns is a command's result for each of several columns.
type Columns struct {
	Each []Column
	Next []string // the command to suggest
}

// A Column is the result for one of them.
type Column struct {
	Name   string
	Result Illustrated
}

// MarshalJSON writes the name, and then the result's own keys.
func (c Column) MarshalJSON() ([]byte, error) {
	return jsonform.Join(struct {
		Name string `json:"name"`
	}{c.Name}, c.Result)
}

// MarshalJSON lists the columns, and the warnings of them all.
func (c Columns) MarshalJSON() ([]byte, error) {
	return jsonform.Marshal(struct {
		Columns  []Column           `json:"columns"`
		Warnings []datasets.Warning `json:"warnings"`
	}{c.Each, c.AllWarnings()})
}

// AllWarnings returns each column's, under its name.
func (c Columns) AllWarnings() (warnings []datasets.Warning) {
	for _, column := range c.Each {
		for _, w := range column.Result.AllWarnings() {
			warnings = append(warnings, datasets.Warnf(w.Code, "column %s: %s", column.Name, w.Message))
		}
	}
	return warnings
}

// Show lays out each result under its column's name.
func (c Columns) Show(page *term.Page) {
	for i, column := range c.Each {
		if i > 0 {
			page.Blank()
		}
		page.Heading("Column " + column.Name)
		own := term.NewPage(io.Discard)
		column.Result.Show(own)
		page.Include(own, column.Name+": ")
	}
	page.Next(c.Next...)
}

// Illustrate has each column's figures, under titles that name it.
func (c Columns) Illustrate(ctx context.Context, drawing Drawing) (all report.Content, err error) {
	var names []string
	for _, column := range c.Each {
		content, err := column.Result.Illustrate(ctx, drawing)
		if err != nil {
			return all, err
		}
		if content.Figures != nil {
			content.Choices = slices.Insert(content.Choices, 0,
				report.Choice{Title: "Values", Views: []report.View{{Name: column.Name, Figures: content.Figures}}})
		}
		for _, choice := range content.Choices {
			choice.Title = column.Name + ": " + choice.Title
			all.Choices = append(all.Choices, choice)
		}
		for _, section := range content.Sections {
			section.Title = column.Name + ": " + section.Title
			all.Sections = append(all.Sections, section)
		}
		all.Title, names = content.Title, append(names, column.Name)
	}
	all.Title += ": " + strings.Join(names, ", ")
	return all, nil
}
