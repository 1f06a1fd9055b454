package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/fitq/fitq/datasets/internal/cell"
)

// A cell holds a date or a time as a number of days, and only its style says
// so. excelize streams cells either raw or as displayed, which would round
// them. So the styles are replaced: a time shows as a mark and all its digits,
// and any other number as it is stored.
const (
	dateMark  = "\ue000" // for private use, so in no one's data
	clockMark = "\ue001"
	allDigits = "0.00000000000000000"
	noFormat  = math.MaxInt16
)

var (
	// literal matches what a number format shows as it is, and its colours and locales, but not [h].
	literal  = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general|am/pm`)
	showsDay = regexp.MustCompile(`[dy]|mmm`)
)

// markFor tells a style's number format apart: dateMark, clockMark or neither.
func markFor(builtIn int, code string) string {
	code = literal.ReplaceAllString(strings.ToLower(code), "")
	switch id := builtIn; {
	case showsDay.MatchString(code):
		return dateMark
	case strings.ContainsAny(code, "hms"):
		return clockMark
	case code != "":
		return ""
	case (id >= 18 && id <= 21) || (id >= 45 && id <= 47) || (id >= 32 && id <= 35):
		return clockMark
	case (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58):
		return dateMark
	}
	return ""
}

func (b *workbook) markTimes() error {
	properties, err := b.GetWorkbookProps()
	if err != nil || b.Styles == nil || b.Styles.CellXfs == nil {
		return err
	}
	b.from1904 = properties.Date1904 != nil && *properties.Date1904
	codes := map[int]string{}
	if b.Styles.NumFmts != nil {
		for _, format := range b.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	own := len(b.Styles.CellXfs.Xf)
	unformatted := noFormat
	ids := map[string]*int{"": &unformatted}
	for _, mark := range []string{dateMark, clockMark} {
		code := `"` + mark + `"` + allDigits
		style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &code})
		if err != nil {
			return err
		}
		ids[mark] = b.Styles.CellXfs.Xf[style].NumFmtID
	}
	for i, style := range b.Styles.CellXfs.Xf[:own] {
		if style.NumFmtID != nil {
			b.Styles.CellXfs.Xf[i].NumFmtID = ids[markFor(*style.NumFmtID, codes[*style.NumFmtID])]
		}
	}
	return nil
}

// plainText writes a cell as an unambiguous CSV file would.
func (b *workbook) plainText(text string) string {
	text = strings.TrimSpace(text)
	for _, mark := range []string{dateMark, clockMark} {
		if sign, figure, marked := strings.Cut(text, mark); marked {
			if days, err := strconv.ParseFloat(sign+figure, 64); err == nil && math.Abs(days) < 3e6 {
				return b.timeText(days, mark == dateMark)
			}
			return sign + figure
		}
	}
	if b.texts[text] {
		return text
	}
	return cell.Typed(text)
}

func (b *workbook) noteText(text string) {
	if cell.Typed(text) != text {
		b.texts[text] = true
	}
}

func (b *workbook) timeText(days float64, dated bool) string {
	// A column formatted as a clock may still hold whole dates, and one formatted as a date only times.
	const longestDuration = 10000
	if days >= longestDuration || (dated && days >= 1) {
		epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
		if b.from1904 {
			epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		}
		// Fifteen digits of a date reach to 9 µs.
		whole, fraction := math.Modf(days)
		sinceMidnight := time.Duration(fraction * float64(24*time.Hour)).Round(time.Millisecond)
		return epoch.AddDate(0, 0, int(whole)).Add(sinceMidnight).Format("2006-01-02 15:04:05.999")
	}
	// The difference of two dates is off by a microsecond or so.
	const tick = 1e5
	ticks, sign := int64(math.Round(math.Abs(days)*86400*tick)), ""
	if days < 0 && ticks > 0 {
		sign = "-"
	}
	seconds := ticks / tick
	return sign + fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60) +
		strings.TrimRight(fmt.Sprintf(".%05d", ticks%tick), ".0")
}
