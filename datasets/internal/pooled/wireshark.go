package pooled

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
)

var (
	lengthsTotal = regexp.MustCompile(`^(?:0[\s,]+)?Packet Lengths[\s,]+(\d+)`)
	lengthsBin   = regexp.MustCompile(`^(?:1[\s,]+Packet Lengths[\s,]+)?\d+(?:-\d*| and greater)[\s,](.*)`)
)

// DetectPacketLengths looks for the total row of Wireshark's Packet Lengths.
func DetectPacketLengths(s *source.Source, _ reading.Options) bool {
	return headHas(s, func(line string) bool {
		return strings.Contains(line, "Packet Lengths") && lengthsTotal.MatchString(unquoted(line))
	})
}

// ReadPacketLengths narrows each bin to the least and greatest length in it, and keeps its average.
func ReadPacketLengths(s *source.Source, o reading.Options, result *reading.Result) error {
	result.Format = "Wireshark Packet Lengths"
	var f file
	uncounted := 0.0
	err := f.read(s, o, result, func(line string) string {
		line = unquoted(line)
		if m := lengthsTotal.FindStringSubmatch(line); m != nil {
			f.start("packet lengths", "B")
			uncounted += scaled(m[1])
		}
		m := lengthsBin.FindStringSubmatch(line)
		if m == nil || f.current == nil {
			return ""
		}
		fields := append(fieldsOf(m[1]), "", "", "", "")
		row, ok := parseAll(fields[:4])
		if fields[0] == "0" {
			return ""
		} else if !ok || row[1] < row[2] || row[1] > row[3] {
			return "is not a bin with its count, average, least and greatest length"
		}
		f.add(reading.Bin{Count: row[0], Mean: &row[1], Lower: row[2], Upper: row[3]})
		uncounted -= row[0]
		return ""
	})
	if err == nil && uncounted != 0 && !o.SkipBad {
		return fmt.Errorf("the bins differ from the total by %v packets; "+
			"copy the table whole, or add Options.SkipBad=true", uncounted)
	}
	return err
}
