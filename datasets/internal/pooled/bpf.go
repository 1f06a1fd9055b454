package pooled

import (
	"math"
	"regexp"
	"strings"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
)

var (
	bccHeader = regexp.MustCompile(`^(.*?)\s*:\s*count\s+distribution$`)
	bccRow    = regexp.MustCompile(`^(\d+)(?:\s*->\s*(\d+))?\s*:\s*(\d+)\s*(\|.*)?$`)

	bpftraceMap = regexp.MustCompile(`^(@.*):$`)
	bpftraceRow = regexp.MustCompile(`^[\[(]\s*(-?\d+[KMGTPE]?|\.\.\.)(?:,\s*(-?\d+[KMGTPE]?|\.\.\.))?` +
		`\s*([\])])\s+(\d+)\s*(\|.*)?$`)
)

// DetectBcc looks for the header or a bar of a bcc tool's histogram.
func DetectBcc(s *source.Source, _ reading.Options) bool {
	return headHas(s, func(line string) bool {
		return (strings.HasSuffix(line, "distribution") && bccHeader.MatchString(line)) ||
			(strings.Contains(line, "->") && bccRow.MatchString(line))
	})
}

// ReadBcc reads "128 -> 255 : 12" as 12 values in [128, 256). A line such as "disk = sda" above a histogram names it.
func ReadBcc(s *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "bcc histogram"
	var f file
	title := ""
	return f.read(s, o, result, func(line string) string {
		m := bccRow.FindStringSubmatch(line)
		if m == nil {
			switch header := bccHeader.FindStringSubmatch(line); {
			case header != nil && title != "":
				f.start(title, unitIn(header[1]))
			case header != nil:
				f.start(header[1], unitIn(header[1]))
			case f.current != nil && looksLikeBccRow(line):
				return "is not a bin such as 128 -> 255 : 12"
			}
			if title = ""; strings.Contains(line, " = ") {
				title = line
			}
			return ""
		}
		if f.current == nil && m[2] == "" { // a time of day, say
			return ""
		} else if f.current == nil {
			f.start("", "")
		}
		b := reading.Bin{Lower: scaled(m[1]), Upper: scaled(m[1]), Count: scaled(m[3])}
		if m[2] != "" {
			b.Upper = scaled(m[2]) + 1
		} else if m[4] == "" {
			return ""
		}
		f.add(b)
		return ""
	})
}

// DetectBpftrace looks for a bin under the name of a map, or with a bar.
func DetectBpftrace(s *source.Source, _ reading.Options) bool {
	named := false
	return headHas(s, func(line string) bool {
		named = named || strings.HasPrefix(line, "@")
		return (named || strings.HasSuffix(line, "|")) && bpftraceRow.MatchString(line)
	})
}

// ReadBpftrace reads the maps that hist and lhist print. Their values are whole, so [1] is [1, 2).
func ReadBpftrace(s *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "bpftrace histogram"
	var f file
	return f.read(s, o, result, func(line string) string {
		m := bpftraceRow.FindStringSubmatch(line)
		if name := bpftraceMap.FindStringSubmatch(line); name != nil {
			variable, _, _ := strings.Cut(name[1], "[")
			f.start(name[1], unitIn(variable))
		}
		if m == nil && f.current != nil && strings.HasSuffix(line, "|") {
			return "is not a bin such as [512, 1K) 5"
		} else if m == nil {
			return ""
		}
		if f.current == nil {
			f.start("", "")
		}
		b := reading.Bin{Lower: scaled(m[1]), Upper: scaled(m[2]), Count: scaled(m[4])}
		if m[2] == "" {
			b.Upper = b.Lower
		}
		if m[1] == "..." {
			b.Lower = math.Inf(-1)
		}
		if m[3] == "]" {
			b.Upper++
		}
		if b.Count > 0 || !math.IsInf(b.Upper-b.Lower, 0) {
			f.add(b)
		}
		return ""
	})
}

// scaled reads digits with a suffix such as K, which is 1024. Anything else is infinite.
func scaled(text string) float64 {
	figure := strings.TrimRight(text, "KMGTPE")
	x, ok := parseAll([]string{figure})
	switch {
	case !ok:
		return math.Inf(1)
	case figure == text:
		return x[0]
	}
	return math.Ldexp(x[0], 10*(1+strings.Index("KMGTPE", text[len(figure):])))
}

func looksLikeBccRow(line string) bool {
	return strings.Contains(line, ":") && (strings.Contains(line, "->") || strings.HasSuffix(line, "|"))
}
