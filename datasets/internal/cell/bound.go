package cell

import "strings"

// A Sign is what stands before a value that is known only by a bound.
type Sign struct {
	Above  bool // the value is above the bound, and otherwise below it
	Strict bool // and is not the bound itself
}

var signs = []struct {
	text string
	Sign
}{
	{"<=", Sign{}}, {"=<", Sign{}}, {"≤", Sign{}}, {"⩽", Sign{}}, {"≦", Sign{}},
	{">=", Sign{Above: true}}, {"≥", Sign{Above: true}}, {"⩾", Sign{Above: true}}, {"≧", Sign{Above: true}},
	{"<", Sign{Strict: true}}, {"＜", Sign{Strict: true}},
	{">", Sign{Above: true, Strict: true}}, {"＞", Sign{Above: true, Strict: true}},
}

// CutSign splits a cell such as "<0.5" or "≥ 30 s" into its sign and the rest, which has no second sign.
// It passes over the apostrophe with which a spreadsheet marks text.
func CutSign(text string) (sign Sign, rest string, found bool) {
	text = strings.TrimPrefix(text, "'")
	for _, s := range signs {
		if rest, found = strings.CutPrefix(text, s.text); found {
			rest = strings.TrimSpace(rest)
			return s.Sign, rest, rest != "" && !strings.ContainsAny(rest, "<>≤≥⩽⩾≦≧＜＞=")
		}
	}
	return Sign{}, text, false
}
