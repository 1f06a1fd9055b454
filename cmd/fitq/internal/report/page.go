package report

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	_ "embed" // for the page's template, style and script
	"encoding/base64"
	"fmt"
	"html"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/version"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// Content is what a report adds to the terminal's words.
type Content struct {
	Title   string
	Figures []Figure
	Choices []Choice
	// Appendix is words that the terminal leaves out.
	Appendix []term.Block
	// Sections come after the terminal's words.
	Sections []Section
}

// A Section is figures under a heading. It is left out if it has none.
type Section struct {
	Title   string
	Figures []Figure
}

// A Choice is alternatives, such as candidate fits, that the reader switches between.
type Choice struct {
	Title, Note string
	Views       []View
}

// A View is one of several sets of figures and code.
type View struct {
	Name          string // on its button
	Heading, Note string
	Figures       []Figure
	Snippets      []Snippet
	// ID is set when the page is written.
	ID string
}

// A Snippet is code to copy.
type Snippet struct{ Title, Code, Note string }

// Main is the figure that stands for the whole: the first on the page.
func (c Content) Main() (figure Figure, ok bool) {
	figures := c.Figures
	if len(figures) == 0 && len(c.Choices) > 0 {
		figures = c.Choices[0].Views[0].Figures
	}
	if len(figures) == 0 {
		return Figure{}, false
	}
	return figures[0], true
}

// A Page is a whole report.
type Page struct {
	Content
	// Blocks are what the command says on the terminal. The verdicts that it ends on are moved to the top.
	Blocks   []term.Block
	Warnings []datasets.Warning
	// Command and Seed reproduce the result.
	Command string
	Seed    uint64
}

// Write writes the page, which needs no other file and no network. If it would reach 2 MB, its last views are left out.
func (p Page) Write(ctx context.Context, w io.Writer) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"text":    func(text string) string { return clean(text, longestText) },
		"lower":   strings.ToLower,
		"prose":   prose,
		"code":    func(text string) string { return clean(text, longestCode) },
		"numeric": func(align string, column int) bool { return align[column] == 'r' },
		"svg": func(f Figure) (template.HTML, error) {
			return template.HTML(f.svg()), ctx.Err() // vgsvg has escaped the text in it
		},
	}).Parse(pageHTML)
	if err != nil {
		return err
	}
	l := newLayout(p)
	for {
		var out bytes.Buffer
		if err := page.Execute(&out, l); err != nil {
			return cmp.Or(ctx.Err(), err)
		}
		if out.Len() < pageBytes || !l.dropView() {
			_, err := out.WriteTo(w)
			return err
		}
	}
}

func clean(text string, length int) string {
	lines := strings.Split(shorten(text, length), "\n")
	for i, line := range lines {
		lines[i] = term.Clean(strings.ReplaceAll(line, "\t", " "))
	}
	return strings.Join(lines, "\n")
}

// prose keeps each flag in a sentence on one line, where a browser would break it after the dashes.
func prose(text string) template.HTML {
	words := strings.Split(html.EscapeString(clean(text, longestText)), " ")
	for i, word := range words {
		if flag := strings.TrimRight(word, ".,:"); len(flag) > 2 && len(flag) < 24 && strings.HasPrefix(flag, "--") {
			words[i] = "<code>" + flag + "</code>" + word[len(flag):]
		}
	}
	return template.HTML(strings.Join(words, " "))
}

// layout is what the template sees.
type layout struct {
	Page
	Verdicts   []string
	Details    []detail
	Next       string
	Version    string
	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// A detail is a block, and the name of the element that shows it.
type detail struct {
	term.Block
	Element string
}

func newLayout(p Page) *layout {
	hash := sha256.Sum256([]byte(pageJS))
	l := &layout{
		Page: p, Version: version.String(), Style: template.CSS(pageCSS),
		Script: template.JS(pageJS), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	if extra := len(p.Warnings) - mostWarnings; extra > 0 {
		// This is the last line of the page's list. It is no result's warning, so its code is not in package warn.
		rest := datasets.Warning{Code: "more", Message: units.Count(extra) + " more are in the command's own output"}
		l.Warnings = append(l.Warnings[:mostWarnings:mostWarnings], rest)
	}
	l.Choices = nil
	for i, choice := range p.Choices {
		choice.Views = slices.Clone(choice.Views)
		for j := range choice.Views {
			choice.Views[j].ID = fmt.Sprintf("view-%d-%d", i, j)
		}
		l.Choices = append(l.Choices, choice)
	}
	l.arrange()
	return l
}

// dropView takes the last view from the choice that has the most, unless that is its only one.
func (l *layout) dropView() bool {
	most := &Choice{}
	for i := range l.Choices {
		if len(l.Choices[i].Views) > len(most.Views) {
			most = &l.Choices[i]
		}
	}
	if len(most.Views) < 2 {
		return false
	}
	last := len(most.Views) - 1
	most.Views[0].Note += " " + most.Views[last].Name + " is left out, to keep the page small."
	most.Views = most.Views[:last]
	return true
}

// conclusion finds the last run of verdicts. Earlier ones are about a part, and stay with it.
func conclusion(blocks []term.Block) (first, last int) {
	last = -1
	for i, b := range blocks {
		if b.Kind == term.KindVerdict {
			if i > last+1 {
				first = i
			}
			last = i
		}
	}
	return first, last
}

// arrange sorts the blocks into verdicts, details and the next step, and leaves out details beyond wordBytes.
func (l *layout) arrange() {
	elements := map[term.Kind]string{
		term.KindText: "p", term.KindVerdict: "p", term.KindHeading: "h3",
		term.KindVerbatim: "pre", term.KindTable: "table",
	}
	room, omitted := wordBytes, 0
	fits := func(texts ...string) bool {
		for _, text := range texts {
			room -= len(html.EscapeString(clean(text, longestText))) + len(`<td class="number"></td>`)
		}
		if room < 0 {
			omitted++
		}
		return room >= 0
	}
	first, last := conclusion(l.Blocks)
	blocks := slices.Concat(l.Blocks, l.Appendix)
	for i, b := range blocks {
		beforeSketch := i+1 < len(blocks) && blocks[i+1].Kind == term.KindSketch
		switch {
		case i >= first && i <= last:
			l.Verdicts = append(l.Verdicts, b.Text)
		case b.Kind == term.KindNext:
			l.Next = b.Text
		case b.Kind == term.KindHeading && (b.Text == l.Title || beforeSketch):
			// The page's title, or a figure's, says it already.
		case b.Kind == term.KindText && b.Style == term.Faint:
			if fits(b.Text) {
				l.Details = append(l.Details, detail{b, "small"})
			}
		case elements[b.Kind] != "":
			shown, rows := fits(append([]string{b.Text}, b.Header...)...), b.Rows
			b.Rows = nil
			for _, row := range rows {
				if fits(row...) {
					b.Rows = append(b.Rows, slices.Concat(row, make([]string, len(b.Align)-len(row))))
				}
			}
			if shown {
				l.Details = append(l.Details, detail{b, elements[b.Kind]})
			}
		}
	}
	if omitted > 0 {
		note := units.Count(omitted) + " more lines are left out of this page. The command below prints them all."
		l.Details = append(l.Details, detail{term.Block{Text: note}, "p"})
	}
}
