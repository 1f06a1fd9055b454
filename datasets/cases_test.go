package datasets_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding/unicode"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

// A fixture is a small file of testdata/*.txtar. Below its content, each line
// "$ FLAGS" reads it, and the lines "= WHAT EXPECTED" after that check the result:
//
//	values, counts, censored, times, gaps, sizes, services, periods, mean, means   numbers
//	weights, truncation   numbers
//	ranges    where each value lies, lower and upper, with a comma after each
//	bins      lower, upper and count, with a comma after each bin
//	intervals length, bytes and packets, with a comma after each
//	missing   seconds; and falls, the wraps and the resets
//	unit, shares, starts   the field
//	warns     the codes of all the warnings; there must be none without this line
//	says      a part of the line on how the file was read, or of a warning
//	refuses   a part of the error
type fixture struct {
	name, content string
	runs          []run
}

type run struct {
	flags  string
	checks []string
}

func fixtures(t testing.TB, pattern string) []fixture {
	var all []fixture
	for _, path := range testkit.Must(filepath.Glob("testdata/" + pattern + ".txtar")) {
		for _, file := range testkit.Must(txtar.ParseFile(path)).Files {
			content, script, _ := strings.Cut(string(file.Data), "\n$")
			f := fixture{name: strings.TrimSuffix(filepath.Base(path), "txtar") + file.Name, content: content + "\n"}
			for text := range strings.SplitSeq(strings.TrimSpace(script)+"\n", "\n$") {
				flags, checks, found := strings.Cut("\n"+text, "\n= ")
				if strings.HasPrefix(text, "= ") {
					flags = ""
				} else if !found {
					t.Fatalf("%s checks nothing", f.name)
				}
				f.runs = append(f.runs, run{strings.TrimSpace(flags), strings.Split(strings.TrimSpace(checks), "\n= ")})
			}
			all = append(all, f)
		}
	}
	return all
}

// options takes flags as the command line does, but with no quotes around a value.
func options(flags string) datasets.Options {
	var o datasets.Options
	texts := map[string]*string{
		"column": &o.Column, "time": &o.Time, "gap": &o.Gap, "size": &o.Size, "count": &o.Count,
		"censored": &o.Censored, "event": &o.Event, "lower": &o.Lower, "upper": &o.Upper, "weight": &o.Weight,
		"truncated": &o.Truncated, "rounding": &o.Rounding,
		"split": &o.Split, "unit": &o.Unit, "sheet": &o.Sheet, "series": &o.Series, "format": &o.Format,
		"delimiter": &o.Delimiter, "decimal": &o.Decimal, "dates": &o.Dates, "clock": &o.Clock,
		"bytes": &o.Bytes, "counters": &o.Counters,
	}
	for _, flag := range strings.Split(" "+flags, " --")[1:] {
		switch name, value, _ := strings.Cut(flag, " "); {
		case name == "where":
			o.Where = append(o.Where, value)
		case name == "unfinished":
			o.Unfinished = true
		case name == "skip-bad":
			o.SkipBad = true
		case name == "mtu":
			o.MTU, _ = strconv.Atoi(value)
		case name == "max-rows":
			o.MaxRows, _ = strconv.Atoi(value)
		case texts[name] != nil:
			*texts[name] = value
		}
	}
	return o
}

func read(content []byte, flags string) (datasets.Data, error) {
	return datasets.Read(context.Background(), bytes.NewReader(content), "file", options(flags))
}

func TestFixtures(t *testing.T) {
	for _, f := range fixtures(t, "*") {
		t.Run(f.name, func(t *testing.T) {
			for _, r := range f.runs {
				expect(t, []byte(f.content), r.flags, r.checks...)
			}
		})
	}
}

// However a fixture is saved, its numbers stay the same.
func TestTwins(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: reads every fixture five times")
	}
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	for name, save := range map[string]func(string) string{
		"CR":                func(text string) string { return strings.ReplaceAll(text, "\n", "\r") },
		"no last line end":  func(text string) string { return strings.TrimSuffix(text, "\n") },
		"blank lines below": func(text string) string { return text + "\n\n" },
		"UTF-8 mark, CRLF":  func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"UTF-16":            func(text string) string { return testkit.Must(utf16.String(text)) },
	} {
		for _, f := range fixtures(t, "*") {
			t.Run(name+"/"+f.name, func(t *testing.T) {
				for _, r := range f.runs {
					expect(t, []byte(save(f.content)), r.flags, slices.DeleteFunc(r.checks, func(c string) bool {
						return strings.HasPrefix(c, "says")
					})...)
				}
			})
		}
	}
}

// commandLine matches what only a user of the command could act on.
var commandLine = regexp.MustCompile(` --[a-z]+|\bfitq [a-z]+|\ba flag\b`)

// expect reads content and makes the checks of a fixture.
func expect(t *testing.T, content []byte, flags string, checks ...string) {
	t.Helper()
	data, err := read(content, flags)
	fields, said := map[string]string{"refuses": fmt.Sprint(err)}, fmt.Sprint(err)
	if err == nil {
		checkPromises(t, data)
		fields = describe(data)
		said = fields["says"]
	}
	if advice := commandLine.FindString(said); advice != "" {
		t.Errorf("[%s] the library speaks of %q: %s", flags, advice, said)
	}
	refuses := func(check string) bool { return strings.HasPrefix(check, "refuses") }
	if refused := err != nil; refused != slices.ContainsFunc(checks, refuses) {
		t.Errorf("[%s] want %q, got: %s %s", flags, checks, said, fields["values"]+fields["gaps"]+fields["bins"])
		return
	}
	warns := func(check string) bool { return strings.HasPrefix(check, "warns") }
	if err == nil && !slices.ContainsFunc(checks, warns) {
		checks = append(slices.Clip(checks), "warns")
	}
	for _, check := range checks {
		what, want, _ := strings.Cut(check, " ")
		got, known := fields[what]
		partial := what == "says" || what == "refuses"
		if holds := (partial && strings.Contains(got, want)) || sameWords(got, want); !known || !holds {
			t.Errorf("[%s] %s: want %q, got %q; %s", flags, what, want, got, strings.TrimPrefix(said, got))
		}
	}
}

// sameWords compares word by word, and numbers to within rounding.
func sameWords(got, want string) bool {
	words := func(text string) []string { return strings.Fields(strings.ReplaceAll(text, ",", " ")) }
	return slices.EqualFunc(words(got), words(want), func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return a == b || (errX == nil && errY == nil && (x == y || math.Abs(x-y) < 1e-12*math.Abs(y)))
	})
}

func describe(data datasets.Data) map[string]string {
	list := func(values any) string { return strings.Trim(fmt.Sprint(values), "[]") }
	origin := data.From()
	fields := map[string]string{"unit": origin.Unit, "says": origin.String(), "warns": ""}
	for _, w := range origin.Warnings {
		fields["warns"] += w.Code + " "
		fields["says"] += "\n" + w.Message
	}
	switch d := data.(type) {
	case *datasets.Sample:
		fields["values"], fields["counts"] = list(d.Values), list(d.Counts)
		fields["censored"], fields["periods"] = list(d.Censored), list(d.Periods)
		fields["weights"], fields["truncation"] = list(d.Weights), ""
		for i := range d.Values {
			fields["ranges"] += fmt.Sprintf("%v %v, ", d.Range(i).Lower, d.Range(i).Upper)
		}
		if t := d.Truncation; t != nil {
			fields["truncation"] = fmt.Sprint(t.Lower, t.Upper)
		}
	case *datasets.Trace:
		fields["times"], fields["gaps"] = list(d.Times), list(d.Gaps)
		fields["sizes"], fields["periods"] = list(d.Sizes), list(d.Periods)
		fields["services"], fields["starts"] = list(d.Services()), ""
		for _, start := range d.Starts {
			fields["starts"] += start.Format(time.RFC3339Nano) + " "
		}
	case *datasets.Counters:
		for _, in := range d.Intervals {
			fields["intervals"] += fmt.Sprintln(in.Length, in.Bytes, in.Packets)
		}
		fields["missing"], fields["falls"] = fmt.Sprint(d.Missing), fmt.Sprint(d.Wraps, d.Resets)
	case *datasets.Histogram:
		fields["shares"], fields["mean"], fields["means"] = fmt.Sprint(d.Shares), "", ""
		for _, b := range d.Bins {
			fields["bins"] += fmt.Sprintf("%v %v %v, ", b.Lower, b.Upper, b.Count)
			if b.Mean != nil {
				fields["means"] += fmt.Sprint(*b.Mean, " ")
			}
		}
		if d.Mean != nil {
			fields["mean"] = fmt.Sprint(*d.Mean)
		}
	}
	return fields
}
