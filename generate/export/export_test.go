package export_test

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/testkit"
)

func ExampleCode() {
	model, _ := generate.Parse("36 + gamma(shape=2, scale=3)")
	for _, target := range []string{"scipy", "arena", "omnet"} {
		result, _ := export.Code(model, target, export.Options{})
		fmt.Println(result.Text)
	}
	// Output:
	// stats.gamma(2, loc=36, scale=3)
	// 36 + GAMM(3, 2)
	// (36 + gamma_d(2, 3)) * 1s
}

func parse(expression string) generate.Model { return testkit.Must(generate.Parse(expression)) }

func codes(result export.Result) string {
	var codes []string
	for _, warning := range result.Warnings {
		codes = append(codes, warning.Code)
	}
	return strings.Join(codes, " ")
}

// The texts are written out by hand from each tool's order of parameters.
func TestParameterOrder(t *testing.T) {
	for expression, want := range map[string][3]string{
		"exponential(mean=4)":               {"EXPO(4)", "exponential(0.25, 0)", "exponential(4) * 1s"},
		"1 + exponential(mean=4)":           {"1 + EXPO(4)", "exponential(0.25, 1)", "(1 + exponential(4)) * 1s"},
		"gamma(shape=2, scale=3) * 1ms":     {"GAMM(0.003, 2)", "gamma(2, 0.003, 0)", "gamma_d(2, 0.003) * 1s"},
		"weibull(shape=2, scale=3)":         {"WEIB(3, 2)", "weibull(2, 3, 0)", "weibull(3, 2) * 1s"},
		"normal(mean=5, sd=2)":              {"NORM(5, 2)", "normal(2, 5)", "normal(5, 2) * 1s"},
		"triangular(min=1, mode=3, max=10)": {"TRIA(1, 3, 10)", "triangular(1, 10, 3)", "triang(1, 3, 10) * 1s"},
		"poisson(mean=3)":                   {"POIS(3)", "poisson(3)", "poisson(3)"},
		"discrete_uniform(min=1, max=2) * 3": {"3 * DISC(0.5, 1, 1, 2)", "3 * Math.floor(uniform(1, 3))",
			"3 * intuniform(1, 2)"},
		"piecewise(values=[10, 20, 40], cdf=[0, 0.25, 1])": {
			"CONT(0, 10, 0.25, 20, 1, 40)", "(uniform(0, 1) < 0.25 ? uniform(10, 20) : uniform(20, 40))",
			"(uniform(0, 1) < 0.25 ? uniform(10, 20) : uniform(20, 40)) * 1s",
		},
	} {
		for i, target := range []string{"arena", "anylogic", "omnet"} {
			if got := testkit.Must(export.Code(parse(expression), target, export.Options{})); got.Text != want[i] ||
				got.Warnings != nil {
				t.Errorf("%s for %s = %v, want %s", expression, target, got, want[i])
			}
		}
	}
}

func TestAResultMarshalsToTheCommandsKeys(t *testing.T) {
	result := testkit.Must(export.Code(parse("exponential(mean=4)"), "arena", export.Options{}))
	want := `{"target":"arena","text":"EXPO(4)","unit":"",` +
		`"usage":"an expression; set the module's time unit to the model's","warnings":[]}`
	if got := string(testkit.Must(json.Marshal(result))); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestUnits(t *testing.T) {
	model := parse("exponential(mean=90)")
	model.Unit = "min"
	for _, c := range []struct{ target, unit, want, codes string }{
		{"arena", "", "EXPO(90)", "unit"},
		{"arena", "h", "EXPO(1.5)", ""},
		{"scipy", "s", "stats.expon(scale=5400)", ""},
		{"omnet", "", "exponential(5400) * 1s", ""},
	} {
		if got := testkit.Must(export.Code(model, c.target, export.Options{Unit: c.unit})); got.Text != c.want ||
			codes(got) != c.codes {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

func TestSizesAreTimesOnlyOnRequest(t *testing.T) {
	model := generate.Model{Traffic: testkit.Must(parse("1").Arrivals(parse("500").Process)), ServiceUnit: "ms"}
	for unit, want := range map[string]string{"": "500 * 1B", "s": "0.5 * 1s"} {
		if got := testkit.Must(export.Code(model, "omnet", export.Options{Sizes: true, Unit: unit})); got.Text != want {
			t.Errorf("in %q: got %v, want %s", unit, got, want)
		}
	}
}

func TestWhatIsLostIsSaid(t *testing.T) {
	sized := generate.Model{Traffic: testkit.Must(parse("exponential(rate=10)").Arrivals(dist.PacketMix()))}
	replay := generate.Model{Traffic: testkit.Must(generate.Replay(&datasets.Trace{
		Times: []float64{0, 1, 4}, Gaps: []float64{1, 3},
	}))}
	for _, c := range []struct {
		model         generate.Model
		target, codes string
		sizes         bool
	}{
		{parse("burr(c=2, k=3, scale=1)"), "arena", "table", false},
		{parse("1 + exponential(mean=1)"), "ns3", "table", false},
		{parse("sequence(values=[1, 2])"), "python", "dependence", false},
		{parse("sequence(values=[1, 2])"), "r", "", false},
		{parse("gauss_markov(mean=10, sd=2, alpha=0.8)"), "scipy", "dependence", false},
		{parse("mmpp(rates=[1, 21], generator=[[-1, 1], [1, -1]])"), "r", "estimated dependence table", false},
		{parse("normal(mean=1ms, sd=1ms)"), "netem", "negative", false},
		{parse("exponential(mean=20)"), "netem", "range", false},
		{parse("pareto(shape=1.1, min=1ms)"), "netem", "table", false},
		{sized, "python", "gaps-only", false},
		{sized, "python", "", true},
		{replay, "arena", "dependence", false},
	} {
		if got := testkit.Must(export.Code(c.model, c.target, export.Options{Sizes: c.sizes})); codes(got) != c.codes {
			t.Errorf("%s for %s warns %v, want %q", c.model, c.target, got.Warnings, c.codes)
		}
	}
}

func TestKnots(t *testing.T) {
	for _, knots := range []int{3, 20, 1000} {
		got := testkit.Must(export.Code(parse("gamma(shape=2, scale=3)"), "cdf", export.Options{Knots: knots}))
		if rows := strings.Count(got.Text, "\n") + 1; rows > knots || rows < knots/2 {
			t.Errorf("%d rows for %d knots", rows, knots)
		}
	}
}

func TestNetem(t *testing.T) {
	text := testkit.Must(export.Code(parse("10ms + exponential(mean=5ms)"), "netem", export.Options{})).Text
	command := regexp.MustCompile(`tc qdisc add dev eth0 root netem delay (\d+)us (\d+)us distribution fitq\n`)
	line := command.FindStringSubmatchIndex(text)
	number := func(text string) float64 { return testkit.Must(strconv.ParseFloat(text, 64)) }
	mu, sigma, entries := number(text[line[2]:line[3]]), number(text[line[4]:line[5]]), strings.Fields(text[line[1]:])
	if len(entries) != 4096 {
		t.Fatalf("%d entries", len(entries))
	}
	for i, entry := range entries {
		quantile := 10000 - 5000*math.Log(1-(float64(i)+0.5)/4096)
		testkit.Within(t, "delay", mu+sigma*float64(testkit.Must(strconv.ParseInt(entry, 10, 16)))/8192, quantile,
			sigma/8192)
	}
}

func TestAwkwardModelsGiveFiniteText(t *testing.T) {
	unfinished := regexp.MustCompile(`NaN|Inf|\{1`)
	for _, expression := range []string{
		"pareto(shape=0.5, min=1)", "lognormal(mu=0, sigma=40)", "zipf(exponent=2)", "gamma(shape=0.001, scale=1)", "0",
		"beta(alpha=0.001, beta=0.001)", "1e15 + uniform(min=0, max=1)", "lomax(shape=0.01, scale=1)",
		"binomial(n=1e8, p=0.5)",
	} {
		for _, target := range export.Targets() {
			got, err := export.Code(parse(expression), target.Name, export.Options{})
			if err != nil && target.Name != "netem" || unfinished.MatchString(got.Text) {
				t.Errorf("%s for %s: %v: %.200s", expression, target.Name, err, got.Text)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	refusal := func(target string, o export.Options) error {
		_, err := export.Code(parse("exponential(mean=1)"), target, o)
		return err
	}
	testkit.Refuses(t, refusal("scypi", export.Options{}), "scypi", `"scipy"`)
	testkit.Refuses(t, refusal("r", export.Options{Sizes: true}), "sizes")
	testkit.Refuses(t, refusal("r", export.Options{Unit: "Mbps"}), "Mbps")
	testkit.Refuses(t, refusal("ns3", export.Options{Unit: "ms"}), "ns-3")
	testkit.Refuses(t, refusal("cdf", export.Options{Knots: 1e6}), "100,000")
}
