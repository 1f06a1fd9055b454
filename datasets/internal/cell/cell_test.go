package cell

import (
	"math"
	"math/big"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestKinds(t *testing.T) {
	for kind, texts := range map[Kind][]string{
		Missing: {"", "NA", "n/a", "NaN", "-", "null"},
		Text: {"wait", "p99", "12b", "192.0.2.1", "192.168.100.200", "1,2.5", "0x10", "1e999", "2026 results",
			"10:61", "P1M"},
		Numeric: {"1", "-1.5e3", "1,5", "1 250,5", "12 ms", "$3", "12%", "1h 5min"},
		Clock:   {"10:01", "0:01:30.5", "07.41.14", "1:00 PM"},
		Dated:   {"2026-01-31", "31/01/26 10:00", "Jan 31, 2026", "2024-02-29"},
		Binned:  {"0-5", "[0, 5)", "<5", "20+", "5 to 10", "10:00-11:00"},
	} {
		for _, text := range texts {
			if got := KindOf(text); got != kind {
				t.Errorf("KindOf(%q) = %d, want %d", text, got, kind)
			}
		}
	}
}

func TestStampsAgreeWithPackageTime(t *testing.T) {
	layouts := []string{
		time.RFC3339Nano, time.RFC1123Z, time.DateTime, time.ANSIC, "02/Jan/2006:15:04:05 -0700",
		"January 2, 2006 3:04:05.000 PM", "20060102T150405Z0700",
	}
	rapid.Check(t, func(t *rapid.T) {
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "quarters"))
		layout := rapid.SampledFrom(layouts).Draw(t, "layout")
		text := time.Unix(rapid.Int64Range(0, 4e9).Draw(t, "seconds"),
			rapid.Int64Range(0, 1e9-1).Draw(t, "nanoseconds")).In(zone).Format(layout)
		want, _ := time.Parse(layout, text)
		stamp, ok := ParseStamp(text, Style{})
		if got := stamp.Time.Add(Instant{Whole: stamp.Date.Midnight(YearFirst).Unix() - stamp.Offset}); !ok ||
			got != InstantOf(want) {
			t.Fatalf("%q is read as %v, not %v", text, got, InstantOf(want))
		}
	})
}

// FuzzNumber holds Plain to strconv and ParseInstant to exact arithmetic.
func FuzzNumber(f *testing.F) {
	for _, text := range []string{
		"0", "-1.5", "1.234", "1790000000.000000100", "0E-9", "1e22", "9007199254740993",
		"1.003,75", "12 ms", "1 day 02:00:00", "PT1M30S", "+-8",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if x, _, ok := Plain(text); ok {
			if want, err := strconv.ParseFloat(text, 64); err != nil || x != want {
				t.Errorf("Plain(%q) = %v, but strconv gives %v, %v", text, x, want, err)
			}
		}
		if n, ok := ParseNumber(text); ok && (math.IsNaN(n.Value) || math.IsInf(n.Value, 0)) {
			t.Errorf("ParseNumber(%q) = %v", text, n.Value)
		}
		if at, ok := ParseInstant(text); ok {
			off, exact := new(big.Rat).SetString(text)
			if !exact {
				t.Fatalf("ParseInstant takes %q, which is no number", text)
			}
			off.Sub(off, big.NewRat(at.Whole, 1)).Sub(off, big.NewRat(at.Fraction, one))
			if off.Abs(off).Cmp(big.NewRat(1, one)) >= 0 || at.Fraction < 0 || at.Fraction >= one {
				t.Errorf("ParseInstant(%q) = %v", text, at)
			}
		}
	})
}

// FuzzStamp holds the quick way through ISO 8601 to the general one.
func FuzzStamp(f *testing.F) {
	for _, text := range []string{
		"2026-01-31T23:59:30.5Z", "2024-02-29 00:00:00", "31/01/26 11:59 PM",
		"20260131T235930+0100", "2026/1/31 下午1:00:10", "07.41.14",
	} {
		f.Add(text, false)
	}
	f.Fuzz(func(t *testing.T, text string, dotted bool) {
		style := Style{DottedPair: dotted, DottedDate: dotted}
		if quick, ok := isoStamp(text); ok {
			if general, ok := scanStamp(text, style); !ok || quick != general {
				t.Errorf("%q is read both as %+v and as %+v", text, quick, general)
			}
		}
		if stamp, ok := ParseStamp(text, style); ok &&
			(stamp.Time.Whole < 0 || (stamp.Date.Orders != 0 && stamp.Time.Whole > secondsADay)) {
			t.Errorf("%q has the time of day %v", text, stamp.Time)
		}
	})
}

func FuzzLabel(f *testing.F) {
	for _, text := range []string{"0-5", "[0, 5)", "-10--5", "≥ 20 min", "0 <= x < 5", "20 or more", "wait_ms (p99)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ParseHeader(text)
		if l, ok := ParseLabel(text); ok && (math.IsNaN(l.Lower.Value) || math.IsNaN(l.Upper.Value) ||
			(math.IsInf(l.Lower.Value, 0) && math.IsInf(l.Upper.Value, 0))) {
			t.Errorf("ParseLabel(%q) = %+v", text, l)
		}
	})
}
