package units

import (
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		text string
		d    Dimension
		want float64
	}{
		{"500us", Time, 0.0005}, {"9ms", Time, 0.009}, {"5min", Time, 300},
		{"1d", Time, 86400}, {"2 Hours", Time, 7200},
		{"1e-3", Time, 0.001}, {"1e3ms", Time, 1}, {"10kB", Size, 10000}, {"1MiB", Size, 1048576},
		{"10Mbps", BitRate, 1e7}, {"1 Gbit/s", BitRate, 1e9}, {"5%", Share, 0.05}, {"-2.5", Plain, -2.5},
	} {
		if got, err := Parse(c.text, c.d); err != nil || got != c.want {
			t.Errorf("Parse(%q) = %v, %v; want %v", c.text, got, err, c.want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, d := range map[string]Dimension{
		"fast": BitRate, "10MB": BitRate, "10Mb": Size, "": Time, "inf": Time, "NaN": Plain, "1e999": Plain,
		"0x10": Plain, "1_000": Plain, "1,5": Plain, "1e308d": Time, "5m": Time, "3s": Plain,
	} {
		if got, err := Parse(text, d); err == nil {
			t.Errorf("Parse(%q) = %v, want an error", text, got)
		}
	}
}

func TestParseCount(t *testing.T) {
	if n, err := ParseCount("1e6"); n != 1000000 || err != nil {
		t.Errorf("1e6 = %v, %v", n, err)
	}
	for _, text := range []string{"-1", "1.5", "1e30", "many"} {
		if _, err := ParseCount(text); err == nil {
			t.Errorf("%q passes for a count", text)
		}
	}
}

func TestFormat(t *testing.T) {
	for _, c := range [][2]string{
		{Number(1234.56), "1235"}, {Number(0.000123456), "0.0001235"},
		{Number(1.5e-7), "1.5e-7"}, {Number(2e12), "2e12"},
		{Number(math.NaN()), "-"}, {Number(math.Inf(1)), "inf"}, {Count(-123456), "-123,456"}, {Count(1000.0), "1,000"},
		{Format(0.002521, Time), "2.521 ms"}, {Format(90, Time), "90 s"}, {Format(600, Time), "10 min"},
		{Format(0.00099999999, Time), "1 ms"}, {Format(999.9, Size), "999.9 B"},
		{Format(0, Time), "0 s"}, {Format(1.473e6, BitRate), "1.473 Mbps"},
		{Format(0.05, Share), "5%"}, {Format(7, Plain), "7"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
