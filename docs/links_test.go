package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

var (
	code        = regexp.MustCompile("(?s)```.*?```")
	link        = regexp.MustCompile(`\]\(([^):#\s]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func prose(page string) string {
	return code.ReplaceAllString(string(testkit.Must(os.ReadFile(page))), "")
}

// anchors names a page's headings as GitHub does.
func anchors(page string) (names []string) {
	for _, title := range heading.FindAllStringSubmatch(prose(page), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-"))
	}
	return names
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range testkit.Pages() {
		for _, parts := range link.FindAllStringSubmatch(prose(page), -1) {
			target := page
			if parts[1] != "" {
				target = filepath.Join(filepath.Dir(page), parts[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if parts[2] != "" && !slices.Contains(anchors(target), parts[2]) {
				t.Errorf("%s: %s has no heading #%s", page, target, parts[2])
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	readme := prose(testkit.Root("README.md"))
	for _, page := range testkit.Must(filepath.Glob("*.md")) {
		if !strings.Contains(readme, "(docs/"+page+")") {
			t.Errorf("the README does not link to docs/%s", page)
		}
	}
}
