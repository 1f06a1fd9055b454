package generate

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

func mustParse(expression string) Model { return testkit.Must(Parse(expression)) }

func TestParse(t *testing.T) {
	for _, c := range []struct{ text, want, unit string }{
		{"exponential(mean=2.5)", "exponential(mean=2.5)", ""},
		{" gamma ( scale = 3 ,\n shape = 2 , ) ", "gamma(shape=2, scale=3)", ""},
		{"exponential(mean=9ms)", "exponential(mean=0.009)", "s"},
		{"exponential(mean=1e3 µs)", "exponential(mean=0.001)", "s"},
		{"uniform(min=64B, max=1.5kB)", "uniform(min=64, max=1500)", "B"},
		{"uniform(min=-1e-3, max=+.5E+1)", "uniform(min=-0.001, max=5)", ""},
		{"bernoulli(p=5%)", "bernoulli(p=0.05)", ""},
		{"bernoulli(p=1/4)", "bernoulli(p=0.25)", ""},
		{"36 + exponential(mean=147)", "36 + exponential(mean=147)", ""},
		{"exponential(mean=1) * 2 + 3 * 4", "12 + exponential(mean=1) * 2", ""},
		{"2 * (exponential(mean=1) - 3) / 4", "-1.5 + exponential(mean=1) * 0.5", ""},
		{"10 - 2 - -exponential(mean=1)", "8 + exponential(mean=1)", ""},
		{"1 - exponential(mean=1)", "1 + exponential(mean=1) * -1", ""},
		{"lognormal(mu=1, sigma=0.5) * 1ms", "lognormal(mu=1, sigma=0.5) * 0.001", "s"},
		{"lognormal(mu=1, sigma=0.5) * min", "lognormal(mu=1, sigma=0.5) * 60", "s"},
		{"packet_mix() * 8 / 8Mbps", "packet_mix() * 1e-06", "s"},
		{"2ms", "constant(value=0.002)", "s"},
		{"1h + 30min", "constant(value=5400)", "s"},
		{"sequence(values=[1s, 2min, 3])", "sequence(values=[1, 120, 3])", "s"},
		{"mixture(parts=[0, exponential(mean=1), 2])",
			"mixture(parts=[constant(value=0), exponential(mean=1), constant(value=2)])", ""},
		{"mixture(parts=[1, 2])", "mixture(parts=[constant(value=1), constant(value=2)])", ""},
		{"truncated(of=1 + normal(mean=0, sd=1), min=0, max=inf)", "truncated(of=1 + normal(mean=0, sd=1), min=0)", ""},
		{"mmpp(rates=[60/min, 2], generator=[[-1, 1], [2, -2]])", "mmpp(rates=[1, 2], generator=[[-1, 1], [2, -2]])",
			"s"},
	} {
		m, err := Parse(c.text)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if got := m.Process.Spec().String(); got != c.want || m.Unit != c.unit {
			t.Errorf("%s = %s in %q, want %s in %q", c.text, got, m.Unit, c.want, c.unit)
		}
	}
	testkit.Near(t, "mean gap at 30 a minute", mustParse("exponential(rate=30/min)").Process.Mean(), 2, 1e-15)
}

// badExpressions gives each mistake with what its error must say.
var badExpressions = map[string][]string{
	"":                                         {"character 1", "ends"},
	"gama(shape=1, scale=2)":                   {"character 1", `"gama"`, `"gamma"`},
	"1 + exp(mean=1)":                          {"character 5", `"exponential"`},
	"Normal(mean=1, sd=1)":                     {`"normal"`},
	"qqqqqq(a=1)":                              {"generate.Families"},
	"exponential":                              {"brackets", "exponential(mean="},
	"gamma(shape=1, scael=2)":                  {"character 16", `"scale"`},
	"gamma(shape=1, shape=2)":                  {"character 16", "twice"},
	"gamma(2, 3)":                              {"character 7", "name", "gamma(shape="},
	"gamma(shape=2)":                           {"needs scale"},
	"gamma(shape=-1, scale=2)":                 {"shape", "-1"},
	"gamma(shape=2 scale=3)":                   {"character 15", `"scale"`, `","`},
	"gamma(shape=2, scale=3":                   {"character 23", "ends"},
	"gamma(shape=2, scale=3))":                 {"character 24", `")"`},
	"gamma(shape=[2], scale=3)":                {"shape must be a number"},
	"exponential(mean=1,5)":                    {"character 20", "name"},
	"exponential(mean=1.2.3)":                  {`"1.2.3"`},
	"exponential(mean=1e999)":                  {"1e999", "too large"},
	"exponential(mean=1e308d)":                 {"too large"},
	"exponential(mean=nan)":                    {`"nan"`},
	"exponential(mean=inf)":                    {"mean"},
	"exponential(mean=2µz)":                    {"character 19", "unit"},
	"exponential(mean=5m)":                     {`"m" is not a unit`, "5min"},
	"exponential(rate=2ms)":                    {"rate", "a time"},
	"exponential(rate=10Mbps)":                 {"rate", "a bit rate"},
	"lognormal(mu=1ms, sigma=1)":               {"mu", "* 1ms"},
	"uniform(min=1ms, max=1kB)":                {"character 18", "a size", "a time"},
	"exponential(mean=1ms) * 1ms":              {"twice"},
	"1500B / 10Mbps":                           {"factor of 8"},
	"exponential(mean=1) / 0":                  {"character 21", "divides by 0"},
	"exponential(mean=1) * 0":                  {"scale"},
	"1e300 * 1e300":                            {"finite"},
	"1 / exponential(mean=1)":                  {"divided"},
	"exponential(mean=1) + packet_mix()":       {"mixture"},
	"2 exponential(mean=1)":                    {"character 3", "*"},
	"[1, 2]":                                   {"sequence"},
	"sequence(values=[1, 2] * 3)":              {"list"},
	"sequence(values=[1, [2]])":                {"character 21", "mix"},
	"sequence(values=[[[1]]])":                 {"only numbers"},
	"sequence(values=[])":                      {"values"},
	"mixture(parts=[])":                        {"parts"},
	`truncated(of="m.json", min=0)`:            {"m.json", "cannot be used"},
	`truncated(of="m.json`:                     {"quote"},
	"exponential(mean=1)\x00":                  {"character 20"},
	"truncated(of=nhpp(rates=[1], step=1))":    {"nhpp"},
	strings.Repeat("(", 101):                   {"nested", "100"},
	strings.Repeat("[", 5000):                  {"nested", "100"},
	strings.Repeat("truncated(of=", 101) + "1": {"nested", "100"},
}

func TestParseErrors(t *testing.T) {
	for text, words := range badExpressions {
		_, err := Parse(text)
		testkit.Refuses(t, err, words...)
		if err != nil && len(err.Error()) > 500 {
			t.Errorf("the error is too long to read: %v", err)
		}
	}
}

func TestErrorPointsAtTheMistake(t *testing.T) {
	_, err := Parse("1µs + gamma(shap=1)")
	testkit.Refuses(t, err, "\n  1µs + gamma(shap=1)\n              ^")
}

func TestNestingUpToTheLimit(t *testing.T) {
	for _, layer := range [][2]string{{"truncated(of=", ", min=0)"}, {"mixture(parts=[", "])"}, {"(", ")"}} {
		m := mustParse(strings.Repeat(layer[0], 99) + "exponential(mean=2)" + strings.Repeat(layer[1], 99))
		testkit.Near(t, layer[0], m.Process.Mean(), 2, 1e-9)
	}
}

func TestEveryFamilyReadsBackWhatItWrites(t *testing.T) {
	for _, family := range Families() {
		written := mustParse(family.Example).Process.Spec().String()
		if again := mustParse(written).Process.Spec().String(); again != written ||
			!strings.HasPrefix(family.Example, family.Name+"(") {
			t.Errorf("%s is written %s, and then %s", family.Example, written, again)
		}
	}
}

func TestEveryProcessPrintsAsItsExpression(t *testing.T) {
	for _, family := range Families() {
		for _, text := range []string{family.Example, "1000 + 2 * " + family.Example} {
			processes := []dist.Process{mustParse(text).Process}
			if gaps, err := mustParse(text).Gaps(); err == nil { // which may wrap it
				processes = append(processes, gaps)
			}
			for _, p := range processes {
				if got, want := fmt.Sprint(p), p.Spec().String(); got != want {
					t.Errorf("%s prints as %s", want, got)
				}
			}
		}
	}
}

func TestModelString(t *testing.T) {
	for text, want := range map[string]string{
		"gamma(shape=1.23456789, scale=2)":               "gamma(shape=1.235, scale=2)",
		"1 + 2 * sequence(values=[1, 2, 3, 4, 5, 6, 7])": "1 + sequence(values=[7 numbers]) * 2",
		"mixture(parts=[1, 2, 3, 4])":                    "mixture(parts=[4 models])",
	} {
		if got := mustParse(text).String(); got != want {
			t.Errorf("%s is shown as %s, want %s", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, family := range Families() {
		f.Add("1ms + 2 * " + family.Example)
	}
	for text := range badExpressions {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Parse(text)
		if err != nil {
			return
		}
		written := m.Process.Spec().String()
		again, err := Parse(written)
		if err != nil || again.Process.Spec().String() != written {
			t.Fatalf("%q is written %s, which reads back as %v, %v", text, written, again, err)
		}
		_, _ = m.Gaps()
		_ = m.String()
	})
}

func BenchmarkParseList(b *testing.B) {
	for _, n := range []int{1e5, 1e6} {
		text := []byte("piecewise(values=[")
		for i := range n {
			text = append(strconv.AppendFloat(text, float64(i)/7, 'g', -1, 64), ", "...)
		}
		expression := string(text) + "])"
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				mustParse(expression)
			}
		})
	}
}
