package cell

import (
	"regexp"
	"strings"
)

// foreignMonths has, for each month, its names in German, French, Spanish,
// Portuguese, Italian, Dutch and Indonesian, where they do not start the English one.
var foreignMonths = [12]string{
	"januar janvier enero janeiro gennaio januari",
	"februar février febrero fevereiro febbraio februari",
	"märz mrz mars marzo março maart mrt maret",
	"avril abril aprile",
	"mai mayo maio maggio mei",
	"juni juin junio junho giugno",
	"juli juillet julio julho luglio",
	"août agosto augustus agustus agt",
	"septembre septiembre setembro settembre",
	"oktober octobre octubre outubro ottobre",
	"novembre noviembre novembro",
	"dezember décembre diciembre dezembro dicembre desember",
}

var (
	stampSigns = strings.NewReplacer("年", "-", "月", "-", "日", " ", "時", ":", "时", ":", "分", ":", "秒", "", " @ ", " ",
		"a.m.", "am", "p.m.", "pm", "a. m.", "am", "p. m.", "pm", "A.M.", "am", "P.M.", "pm")
	letters = regexp.MustCompile(`\pL{2,}`)

	// respellings are applied in order.
	respellings = []struct {
		sign string // one of these characters must be there, which is quicker to see
		form *regexp.Regexp
		as   string
	}{
		// What Go, Java and JavaScript write after the offset.
		{"=[(", regexp.MustCompile(`(\d|Z)(?:(?: \w+)? m=[-+][\d.]+|\[[\w/+-]+\]| \([\pL ]+\))$`), "$1"},
		// Windows writes a zone's name in full. Its offset is unknown, but a change of the clocks must show.
		{"DS", regexp.MustCompile(`(:\d\d[.,\d]*) [\pL. ]*(?:Daylight Time|Summer Time|Sommerzeit)$`), "$1 DST"},
		{"SZ", regexp.MustCompile(`(:\d\d[.,\d]*) [\pL. ]*(?:Standard Time|Zeit)$`), "$1 STD"},
		{"전午", regexp.MustCompile(`(?:오전|上午|午前) ?(.*)`), " $1 am"},
		{"후午", regexp.MustCompile(`(?:오후|下午|午後) ?(.*)`), " $1 pm"},
		{"h", regexp.MustCompile(`(^| )(\d\d?) ?h ?(\d\d)$`), "$1$2:$3"},
		{":", regexp.MustCompile(`(\d:\d\d:\d\d):(\d{3})\b`), "$1.$2"},
		{":", regexp.MustCompile(`(:\d\d):( |$)`), "$1$2"},
	}
)

// respell rewrites a timestamp of another language or program in the forms that scanStamp reads.
func respell(text string) string {
	text = stampSigns.Replace(Tidy(text))
	for _, r := range respellings {
		if strings.ContainsAny(text, r.sign) {
			text = r.form.ReplaceAllString(text, r.as)
		}
	}
	return letters.ReplaceAllStringFunc(text, func(word string) string {
		lower := strings.ToLower(word)
		if lower == "de" || lower == "uhr" {
			return ""
		}
		for month, names := range foreignMonths {
			at := strings.Index(names, lower)
			startsName := at == 0 || (at > 0 && names[at-1] == ' ')
			if startsName && len(lower) >= 3 && lower != "jui" { // which starts both juin and juillet
				return months[month]
			}
		}
		return word
	})
}
