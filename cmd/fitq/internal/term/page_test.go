package term

import (
	"slices"
	"strings"
	"testing"
)

func render(t *testing.T, fill func(*Page)) string {
	t.Helper()
	var out strings.Builder
	page := NewPage(&out)
	fill(page)
	if err := page.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTableAlignsByDisplayWidth(t *testing.T) {
	got := render(t, func(p *Page) {
		p.Table("lr", []string{"name", "n"}, [][]string{{"窓口", "5"}, {"caffè bar", "120"}})
	})
	want := "name         n\n窓口         5\ncaffè bar  120\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestLongTextStaysWithinWidthAndLosesNothing(t *testing.T) {
	long := strings.TrimSpace(strings.Repeat("word ", 60))
	got := render(t, func(p *Page) {
		p.Text(long)
		p.Table("lrl", nil, [][]string{{long, "1", long}})
	})
	for line := range strings.Lines(got) {
		if len(line) > Width+1 {
			t.Errorf("a line of %d columns: %s", len(line), line)
		}
	}
	if n := strings.Count(got, "word"); n != 180 {
		t.Errorf("%d words of 180 are left", n)
	}
}

func TestTextStaysText(t *testing.T) {
	got := render(t, func(p *Page) { p.Heading("a\x1b[2Jb\u202ec\n") })
	if want := `a\x1b[2Jb\u202ec\n` + "\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCommandQuotes(t *testing.T) {
	got := Command("fit", "Ann's $data.csv", "--where", "port=80", "")
	if want := `fitq fit 'Ann'\''s $data.csv' --where port=80 ''`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestANumberKeepsItsUnit(t *testing.T) {
	got := wrap("a mean of 3.944 ms, or 2, then", 17)
	if !slices.Equal(got, []string{"a mean of", "3.944 ms, or 2,", "then"}) {
		t.Errorf("wrapped as %q", got)
	}
}
