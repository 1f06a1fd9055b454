// Package term lays out results for a terminal: wrapped text, aligned tables,
// colour where it is welcome, and progress. Whatever passes through it stays
// text, so a file or column name cannot send control codes to the terminal.
package term

import (
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/term"
)

// Width is the number of columns that output stays within.
const Width = 100

// A Style is the SGR code of a way to show text.
type Style string

// The styles.
const (
	Normal Style = ""
	Bold   Style = "1"
	Faint  Style = "2"
	Red    Style = "31"
	Yellow Style = "33"
)

// A Kind is a sort of Block.
type Kind int

// The kinds, each named after the method of Page that adds it.
const (
	KindText Kind = iota
	KindHeading
	KindVerdict
	KindVerbatim
	KindSketch
	KindTable
	KindBlank
	KindNext
)

// A Block is one thing on a page, before it is laid out.
type Block struct {
	Kind  Kind
	Style Style
	Text  string // for KindNext, the command alone

	Align  string
	Header []string
	Rows   [][]string
}

// A Page collects a result's blocks, so that one wording serves the terminal and the reports.
type Page struct {
	out    io.Writer
	blocks []Block
}

// NewPage starts a page for out. It has colour only if out is a terminal and NO_COLOR is unset.
func NewPage(out io.Writer) *Page { return &Page{out: out} }

func isTerminal(out io.Writer) bool {
	file, ok := out.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func (p *Page) add(b Block) { p.blocks = append(p.blocks, b) }

// Text adds a paragraph, wrapped to Width with its later lines indented.
func (p *Page) Text(text string) { p.Styled(Normal, text) }

// Styled adds a paragraph in a style.
func (p *Page) Styled(style Style, text string) {
	p.add(Block{Kind: KindText, Style: style, Text: text})
}

// Heading adds a title for what follows.
func (p *Page) Heading(text string) { p.add(Block{Kind: KindHeading, Style: Bold, Text: text}) }

// Verdict adds the conclusion, in plain words.
func (p *Page) Verdict(text string) { p.add(Block{Kind: KindVerdict, Style: Bold, Text: text}) }

// Verbatim adds a line that is never wrapped, such as an expression to copy.
func (p *Page) Verbatim(text string) { p.add(Block{Kind: KindVerbatim, Text: text}) }

// Sketch adds a line of a picture drawn in characters, which a report replaces with a figure.
func (p *Page) Sketch(line string) { p.add(Block{Kind: KindSketch, Text: line}) }

// Table adds rows under a header, which may be nil. align has a letter for
// each column: 'l' for text or 'r' for numbers. If the table is wider than
// Width, its widest text columns are wrapped.
func (p *Page) Table(align string, header []string, rows [][]string) {
	p.add(Block{Kind: KindTable, Align: align, Header: header, Rows: rows})
}

// Blank adds an empty line.
func (p *Page) Blank() { p.add(Block{Kind: KindBlank}) }

// Next ends the page with the command that a user would run next. The
// arguments are quoted for a shell where they need it.
func (p *Page) Next(args ...string) {
	p.Blank()
	p.add(Block{Kind: KindNext, Style: Faint, Text: Command(args...)})
}

// Include adds what is on another page but for its next command, with a label before each of its verdicts.
func (p *Page) Include(other *Page, label string) {
	blocks := other.blocks
	if n := len(blocks); n > 0 && blocks[n-1].Kind == KindNext {
		blocks = blocks[:n-2]
	}
	for _, b := range blocks {
		if b.Kind == KindVerdict {
			b.Text = label + b.Text
		}
		p.add(b)
	}
}

// Blocks returns what has been added, with its text as it was given.
func (p *Page) Blocks() []Block { return p.blocks }

// Flush writes the page and empties it.
func (p *Page) Flush() error { return p.flush(len(p.blocks)) }

// FlushBody is like Flush, but keeps back what Next added.
func (p *Page) FlushBody() error {
	if n := len(p.blocks); n > 0 && p.blocks[n-1].Kind == KindNext {
		return p.flush(n - 2)
	}
	return p.Flush()
}

func (p *Page) flush(n int) error {
	s := screen{colour: isTerminal(p.out) && os.Getenv("NO_COLOR") == ""}
	for _, b := range p.blocks[:n] {
		s.block(b)
	}
	p.blocks = p.blocks[n:]
	_, err := io.WriteString(p.out, s.text.String())
	return err
}

// Clean spells out control and direction-changing characters as escapes.
func Clean(text string) string {
	var clean strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			clean.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			clean.WriteRune(r)
		}
	}
	return clean.String()
}

// Command writes a fitq command line that a POSIX shell reads back as args.
func Command(args ...string) string {
	words := []string{"fitq"}
	for _, arg := range args {
		words = append(words, Quote(arg))
	}
	return strings.Join(words, " ")
}

// Quote writes arg so that a POSIX shell reads it back as one word.
func Quote(arg string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./:=,+%@", r)
	}
	if arg == "" || strings.ContainsFunc(arg, special) {
		return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
	}
	return arg
}
