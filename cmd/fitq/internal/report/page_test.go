package report

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/warn"
)

func written(t *testing.T, p Page) string {
	t.Helper()
	var out strings.Builder
	if err := p.Write(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// saying is a page with text in every place that takes any, and so many of each.
func saying(text string, n int) Page {
	words := term.NewPage(io.Discard)
	words.Heading(text + ".")
	words.Text("--" + text)
	words.Verbatim(text)
	words.Table("lr", []string{text, text}, slices.Repeat([][]string{{text}}, n))
	words.Verdict(text)
	words.Next(text)
	f := Figure{Title: text, Caption: text, x: axis{label: text}}
	view := View{Name: text, Heading: text, Note: text, Figures: []Figure{f}, Snippets: []Snippet{{text, text, text}}}
	return Page{
		Content: Content{
			Title: text, Figures: []Figure{f}, Sections: []Section{{text, []Figure{f}}},
			Choices: []Choice{{text, text, slices.Repeat([]View{view}, min(n, 10))}},
		},
		Blocks: words.Blocks(), Command: text,
		Warnings: slices.Repeat([]datasets.Warning{{Code: "code", Message: text}}, n),
	}
}

func TestTheVerdictComesFirstAndTheCommandLast(t *testing.T) {
	words := term.NewPage(io.Discard)
	words.Verdict("of a part")
	words.Heading("drawn in characters")
	words.Sketch("in characters")
	words.Table("l", nil, [][]string{{"a cell"}})
	words.Verdict("conclusion one")
	words.Verdict("conclusion two")
	words.Next("later")
	page := written(t, Page{
		Content: Content{Figures: []Figure{{Title: "a figure"}}}, Blocks: words.Blocks(),
		Warnings: []datasets.Warning{{Code: warn.Trend, Message: "a warning"}}, Command: "fitq earlier", Seed: 42,
	})
	rest := page
	for _, text := range []string{
		"conclusion one", "conclusion two", "a warning", "a figure", "of a part", "a cell",
		"fitq later", "fitq earlier", "Seed 42",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, text); !found {
			t.Fatalf("%q is missing or out of order", text)
		}
	}
	if strings.Contains(page, "in characters") {
		t.Error("the terminal's sketch is on the page")
	}
}

func TestTextStaysText(t *testing.T) {
	plain := written(t, saying("plain", 2))
	for _, text := range []string{
		`<script>alert(1)</script>`, `"><img src=x>`, `</style></title></pre><b>`, `<!--`, "\x1b[2J\u202e<",
	} {
		page := written(t, saying(text, 2))
		for _, special := range []string{"<", ">", `"`, "\x1b", "\u202e"} {
			flagged := strings.NewReplacer("<code>", "", "</code>", "").Replace
			if got, want := strings.Count(flagged(page), special), strings.Count(flagged(plain), special); got != want {
				t.Errorf("with %q the page has %d of %q, where one with plain words has %d", text, got, special, want)
			}
		}
	}
}

func TestAPageStaysUnderTwoMegabytes(t *testing.T) {
	pages := map[string]Page{"long": saying(strings.Repeat(`"`, 100_000), 100), "many": saying("word", 100_000)}
	for name, p := range pages {
		page := written(t, p)
		saysSo := strings.Contains(page, "more lines are left out") && strings.Contains(page, "more are in the command")
		if len(page) >= 2e6 || !saysSo {
			t.Errorf("%s: %d bytes, or no word of what is left out", name, len(page))
		}
	}
}

func TestWritingStopsWhenItIsInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := saying("word", 1).Write(ctx, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
