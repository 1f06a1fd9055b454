package delimited

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/table"
)

// A trial is how well one dialect splits the first lines.
type trial struct {
	*dialect
	// clean is the share of the cells with digits that are values. even is the share
	// of the lines that it splits, and exact the share that have the usual width.
	clean, even, exact float64
}

func (t trial) score() float64 { return t.clean * t.even }

func try(d dialect, lines []string) trial {
	widths := map[int]int{}
	values, figures := 0, 0
	for _, line := range lines {
		cells, _ := d.split(nil, line)
		if cell.HasDigit(line) {
			widths[len(cells)] += len(lines)
		}
		widths[len(cells)]++
		for _, text := range cells {
			if cell.HasDigit(text) {
				if figures++; cell.KindOf(text) > cell.Text {
					values++
				}
			}
		}
	}
	usual, even, exact := 0, 0, 0
	for width, weight := range widths {
		if weight > widths[usual] || (weight == widths[usual] && width > usual) {
			usual = width
		}
	}
	for _, line := range lines {
		// Ragged rows still show a delimiter, but with spaces only the exact width tells the dialects apart.
		if cells, _ := d.split(nil, line); len(cells) == usual {
			even, exact = even+1, exact+1
		} else if d.delimiter != " " && len(cells) > 1 && usual > 1 {
			even++
		}
	}
	d.width = usual
	share := func(part, all int) float64 { return float64(part) / float64(max(all, 1)) }
	return trial{&d, share(values, figures), share(even, len(lines)), share(exact, len(lines))}
}

var numberedRow = regexp.MustCompile(`^#\w+\s*[,;\t|]`)

// detect finds the dialect that makes the most values of the first lines.
func detect(head []string, o reading.Options) *dialect {
	base := dialect{hashes: 2*count(head, numberedRow.MatchString) > len(head)-count(head, isEmpty)}
	lines := base.records(head)
	base.wrapped = isWrapped(lines)
	base.framed = 2*count(lines, isFramed) > len(lines)
	base.ranges = 2*count(lines, spacedRange.MatchString) > len(lines)
	switch given, forced := givenDelimiter(head, o); {
	case forced && given == " ":
		return trySpaces(base, lines).dialect
	case forced:
		base.delimiter = given
		return try(base, lines).dialect
	}
	var best trial
	for _, delimiter := range []string{"\t", ";", "|", ","} {
		if d := base; anyHas(lines, delimiter) || (d.framed && delimiter == "|") {
			d.delimiter = delimiter
			if t := try(d, lines); t.width > 1 && t.improves(best, lines[0]) {
				best = t
			}
		}
	}
	if best.dialect != nil && best.delimiter == "\t" && best.exact < 1 {
		runs := *best.dialect
		runs.runs = true
		if t := try(runs, lines); t.exact == 1 {
			best = t
		}
	}
	hasSpaces := func(line string) bool { return strings.ContainsAny(trim(line), " \t") }
	if best.score() < perfectScore && !best.isSure(lines) && slices.ContainsFunc(lines, hasSpaces) {
		if spaced := trySpaces(base, lines); spaced.beats(best) {
			best = spaced
		}
	}
	mayCutValues := best.dialect != nil && (best.delimiter == "," || best.delimiter == " ")
	if best.dialect == nil || (mayCutValues && isOneColumn(try(base, lines), best, lines, o)) {
		base.width = 1
		return &base
	}
	return best.dialect
}

func isValue(text string) bool { return cell.KindOf(text) > cell.Text }

func anyHas(lines []string, part string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, part) })
}

func isEmpty(line string) bool { return strings.Trim(line, " \t,;") == "" }

func count(lines []string, test func(string) bool) (n int) {
	for _, line := range lines {
		if test(line) {
			n++
		}
	}
	return n
}

// givenDelimiter returns that of the options, or else of a sep= line.
func givenDelimiter(head []string, o reading.Options) (string, bool) {
	if named, ok := delimiterNames[o.Delimiter]; ok {
		return named, true
	} else if o.Delimiter != "" {
		return o.Delimiter, true
	}
	for _, line := range head[:min(len(head), table.HeadRows)] {
		if m := sepLine.FindStringSubmatch(line); m != nil && len(m[1]) == 1 {
			return m[1], true
		}
	}
	return "", false
}

// records returns the first lines that hold cells, and joins those of a quoted cell with a line break in it.
func (d *dialect) records(head []string) []string {
	const mostLines = 8
	var lines []string
	unbalanced := func(line string) bool { return strings.Count(line, `"`)%2 == 1 }
	for i := 0; i < len(head) && len(lines) < table.HeadRows; i++ {
		line := head[i]
		if isEmpty(line) || d.ignores(line) {
			continue
		}
		if unbalanced(line) && opensCell.MatchString(line) {
			if more := 1 + slices.IndexFunc(head[i+1:min(len(head), i+mostLines)], unbalanced); more > 0 {
				line, i = strings.Join(head[i:i+more+1], " "), i+more
			}
		}
		lines = append(lines, line)
	}
	return lines
}

var opensCell = regexp.MustCompile(`(^|[,;\t])"[^"]*$`)

func isFramed(line string) bool {
	line = strings.ReplaceAll(trim(line), "│", "|")
	return len(line) > 2 && line[0] == '|' && line[len(line)-1] == '|'
}

// isWrapped recognises a table that a spreadsheet has opened as one column and saved again.
func isWrapped(lines []string) bool {
	if len(lines) < 2 || cell.KindOf(strings.Trim(lines[0], `"`)) != cell.Text || strings.Contains(lines[0], ", ") {
		return false
	}
	return slices.ContainsFunc([]string{",", ";"}, func(delimiter string) bool {
		return len(lines) == count(lines, func(line string) bool {
			inner, quoted := unwrap(line)
			return quoted && strings.Contains(inner, delimiter)
		})
	})
}

// trySpaces finds the best way to split at spaces.
func trySpaces(d dialect, lines []string) trial {
	d.delimiter = " "
	best := try(d, lines)
	wide, stamps := d, d
	wide.wide, stamps.stamps = true, true
	t := try(wide, lines)
	evener := t.even > best.even && t.clean >= nearlyAsClean*best.clean
	if t.width > 1 && (t.score() > best.score() || evener) {
		best = t
	}
	// the header has one name for both
	if t := try(stamps, lines); t.width > 1 && t.even > best.even && t.clean >= best.clean {
		best = t
	}
	best.findSpans(lines)
	return best
}

// improves weighs one delimiter against another. One that splits a header
// as it does every row is right, however well the other makes numbers of 1,80;443.
func (t trial) improves(other trial, first string) bool {
	if other.dialect == nil {
		return true
	}
	headed := func(t trial) bool {
		return t.exact == 1 && t.clean > headedClean && !cell.HasDigit(first) && !strings.Contains(first, ", ")
	}
	if headed(t) != headed(other) {
		return headed(t)
	}
	return t.score() > other.score()
}

// isSure reports whether a delimiter makes a table that spaces could not better.
// Commas alone do not, as in "0,5 1,5", unless a header with no digits has them too.
func (t trial) isSure(lines []string) bool {
	return t.exact == 1 && t.clean > 0 && (t.delimiter == ";" || t.delimiter == "|" || !cell.HasDigit(lines[0]))
}

// beats weighs spaces against a delimiter. Free text in a delimited file is full of spaces, so they must do far better.
func (t trial) beats(delimited trial) bool {
	switch {
	case t.width < 2:
		return false
	case delimited.dialect == nil:
		return true
	case delimited.exact == 1 && delimited.clean > 0 && t.exact < 1:
		return false
	}
	return t.score() > spacesMargin*delimited.score() || (t.clean > allClean && t.score() > delimited.score())
}

var delimiterNames = map[string]string{
	"comma": ",", "semicolon": ";", "tab": "\t", `\t`: "\t", "space": " ", "bar": "|", "none": "",
}

// ValidDelimiter reports whether name is one of a delimiter, or a delimiter itself.
func ValidDelimiter(name string) bool {
	_, named := delimiterNames[name]
	return named || (len(name) == 1 && name[0] <= '~' && !strings.ContainsAny(name, "\"\r\n"))
}

var paddedGroup = regexp.MustCompile(`[, ]0\d`)

// isOneColumn decides between a column of values such as 1,5 or 2026-01-31 10:00
// and the cells that split makes of them.
func isOneColumn(single, split trial, lines []string, o reading.Options) bool {
	first := slices.IndexFunc(lines, func(line string) bool { return cell.KindOf(trim(line)) > cell.Text })
	if single.clean < oneColumnClean || single.clean < split.clean-oneColumnSlack {
		return false
	}
	if first < 0 || wantsSeveral(o) {
		return false
	}
	isDivided := func(line string) bool {
		cells, _ := split.split(nil, line)
		return count(cells, func(text string) bool { return text != "" || split.delimiter == "," }) > 1
	}
	undivided := count(lines[first:], isDivided) < len(lines)-first
	switch kind := cell.KindOf(trim(lines[first])); {
	case kind != cell.Numeric && split.delimiter == " ", o.Decimal == "comma" && split.delimiter == ",":
		return true
	case first > 0 && (split.delimiter == "," || !paddedGroup.MatchString(strings.Join(lines[first:], "\n"))):
		_, after, spaced := strings.Cut(lines[first-1], ", ") // a name such as "wait, min"
		oneName := spaced && !strings.Contains(lines[first], ", ") && (undivided || cell.IsUnit(after))
		return oneName || !isDivided(lines[first-1])
	case kind == cell.Dated && split.clean < 1:
		return true
	}
	// With no header, only a line that two columns could not have written tells them apart.
	return undivided || slices.ContainsFunc(lines[first:], paddedGroup.MatchString)
}

// wantsSeveral reports whether the options name more columns than one.
func wantsSeveral(o reading.Options) bool {
	names := o.Columns()
	isLaterNumber := func(name string) bool { return len(name) == 1 && name >= "2" && name <= "9" }
	return len(names) > 1 || strings.Contains(o.Time, "+") || slices.ContainsFunc(names, isLaterNumber)
}
