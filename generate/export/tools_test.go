package export_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/generate/export"
	"github.com/fitq/fitq/internal/testkit"
)

// draws is how many values each tool gives for each model.
const draws = 10000

// A specimen is a model with its text for one target.
type specimen struct {
	name string
	law  dist.Distribution
	export.Result
}

// specimens has every family, as it is and shifted and scaled, and models made of others.
func specimens(t *testing.T, target string) (all []specimen) {
	if testing.Short() {
		t.Skip("skipped: runs another tool")
	}
	t.Parallel()
	expressions := []string{
		"exponential(mean=2ms)", "lognormal(mu=1, sigma=0.5) * 1ms", "10 - gamma(shape=2, scale=1)",
		"-2 * poisson(mean=3)",
		"gamma(shape=0.3, scale=1e-9)", "weibull(shape=0.6, scale=1e10)", "generalized_pareto(shape=-0.3, scale=2)",
		"generalized_pareto(shape=0, scale=2)", "triangular(min=-3, mode=-3, max=1)",
		"johnson_su(gamma=1, delta=3, location=-5, scale=2)",
		"bernoulli(p=1)", "geometric(p=1)", "poisson(mean=1e6)", "3 + binomial(n=1000, p=0.01)", "zipf(exponent=6)",
		"discrete_uniform(min=2e9, max=3e9)", "discrete(values=[0.5, 1.25, 7], weights=[1, 0, 3])",
		"truncated(of=normal(mean=1, sd=2) * 1ms, min=0)", "truncated(of=gamma(shape=2, scale=1), min=1, max=3)",
		"truncated(of=exponential(mean=1), min=10)", "truncated(of=poisson(mean=4), max=5)",
		"mixture(parts=[1, 2 + lognormal(mu=0, sigma=0.3), 100 + uniform(min=0, max=1)], weights=[2, 5, 1])",
		"mixture(parts=[mixture(parts=[0, 1]), truncated(of=normal(mean=5, sd=1), min=5)], weights=[1, 3])",
		"piecewise(values=[0, 1, 2, 102], cdf=[0, 0.5, 0.5, 1])", "piecewise(values=[0, 0, 0, 1, 2, 2, 5])",
		"piecewise(values=[6, 13, 100], cdf=[0.15, 0.2, 1]) * 1ms",
	}
	for _, family := range slices.Concat(dist.Families(), empirical.Families()) {
		expressions = append(expressions, family.Example, "3 + "+family.Example+" * 0.25")
	}
	add := func(name string, model generate.Model) {
		result, err := export.Code(model, target, export.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		all = append(all, specimen{name, testkit.Must(marginal(model)), result})
	}
	for _, expression := range expressions {
		add(expression, testkit.Must(generate.Parse(expression)))
	}
	add("a large empirical model", generate.Model{Process: largeEmpirical()})
	return all
}

func marginal(model generate.Model) (dist.Distribution, error) {
	law, _, err := model.Marginal()
	return law, err
}

// largeEmpirical has more knots than any table, and ties among them.
func largeEmpirical() dist.Distribution {
	values := make([]float64, 20000)
	testkit.Must(dist.Lognormal(0, 1)).Sampler(dist.NewStream(1, 0, "")).Fill(values[2000:])
	slices.Sort(values)
	return testkit.Must(empirical.Piecewise(values, nil))
}

// run runs a program on a file that holds source, and returns what it prints.
func run(t *testing.T, name, source string, program string, args ...string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	return output(t, testkit.Tool(t, program), append([]string{path}, args...)...)
}

func output(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s", program, err, &stderr)
	}
	return out
}

// compile builds and runs C++.
func compile(t *testing.T, source string, libraries ...string) []byte {
	t.Helper()
	program := filepath.Join(t.TempDir(), "program")
	run(t, "main.cc", source, "g++", append([]string{"-std=c++17", "-o", program}, libraries...)...)
	return output(t, program)
}

// judge compares a tool's draws, as raw float64s, with each specimen's mean, variance and CDF.
func judge(t *testing.T, all []specimen, raw []byte) {
	t.Helper()
	values := make([]float64, draws*len(all))
	if n, err := binary.Decode(raw, binary.NativeEndian, values); err != nil || n != len(raw) {
		t.Fatalf("got %d bytes, want %d", len(raw), 8*len(values))
	}
	for i, s := range all {
		x := values[i*draws : (i+1)*draws]
		mean, variance := stat.MeanVariance(x, nil)
		sd := math.Sqrt(s.law.Variance())
		testkit.Within(t, s.name+": mean", mean, s.law.Mean(), 4.5*sd/math.Sqrt(draws)+1e-9*math.Abs(mean))
		// Where the far tail carries the variance, no sample of this size shows it.
		if s.law.Quantile(1-1e-9)-mean < 100*sd || sd == 0 {
			spread := math.Sqrt(max(0, stat.Moment(4, x, nil)-variance*variance) / draws)
			testkit.Within(t, s.name+": variance", variance, s.law.Variance(), 5*spread+1e-3*variance+1e-18*mean*mean)
		}
		for _, p := range []float64{0.02, 0.25, 0.5, 0.75, 0.98} {
			cut, below := s.law.Quantile(p), 0.0
			cut += 1e-7*math.Abs(cut) + 1e-12*sd // a table may spread an atom this far
			for _, value := range x {
				if value <= cut {
					below++
				}
			}
			want := s.law.CDF(cut)
			testkit.Within(t, fmt.Sprintf("%s: share up to %v", s.name, cut), below/draws, want,
				4.5*math.Sqrt(want*(1-want)/draws)+1e-3)
		}
	}
}

func TestPython(t *testing.T) {
	all := specimens(t, "python")
	source := "import array, math, random, sys\nrandom.seed(1)\n"
	for _, s := range all {
		source += fmt.Sprintf("array.array('d', [%s for _ in range(%d)]).tofile(sys.stdout.buffer)\n", s.Text, draws)
	}
	judge(t, all, run(t, "draw.py", source, "python3"))
}

func TestR(t *testing.T) {
	all := specimens(t, "r")
	path := filepath.Join(t.TempDir(), "draws")
	source := fmt.Sprintf("options(warn = 2); set.seed(1); n <- %d; out <- file(%q, 'wb')\n", draws, path)
	for _, s := range all {
		source += "writeBin(as.double(" + s.Text + "), out)\n"
	}
	run(t, "draw.R", source+"close(out)\n", "Rscript")
	judge(t, all, testkit.Must(os.ReadFile(path)))
}

func TestSciPy(t *testing.T) {
	all := specimens(t, "scipy")
	const python = "/usr/bin/python3" // the one that Debian's SciPy is for
	if exec.Command(testkit.Tool(t, python), "-c", "import scipy").Run() != nil {
		testkit.Missing(t, "python3-scipy")
	}
	source := "import sys, numpy\nfrom scipy import stats\nmoments = []\n"
	for _, s := range all {
		source += fmt.Sprintf("d = %s\nassert d.dist\nmoments += [d.mean(), d.var()]\n"+
			"sys.stdout.buffer.write(d.rvs(size=%d, random_state=1).astype(float).tobytes())\n", s.Text, draws)
	}
	raw := run(t, "draw.py", source+"sys.stdout.buffer.write(numpy.array(moments, float).tobytes())\n", python)
	judge(t, all, raw[:8*draws*len(all)])

	moments := make([]float64, 2*len(all))
	testkit.Must(binary.Decode(raw[8*draws*len(all):], binary.NativeEndian, moments))
	for i, s := range all {
		rel := 1e-6 // SciPy integrates some moments numerically
		if len(s.Warnings) > 0 {
			rel = 0.01
		}
		testkit.Within(t, s.name+": exact mean", moments[2*i], s.law.Mean(),
			rel*(math.Abs(s.law.Mean())+math.Sqrt(s.law.Variance())))
		testkit.Near(t, s.name+": exact variance", moments[2*i+1], s.law.Variance(), rel)
	}
}

const emit = "for (int i = 0; i < %d; i++) { double x = %s; fwrite(&x, 8, 1, stdout); }\n"

func TestNS3(t *testing.T) {
	all := specimens(t, "ns3")
	if _, err := os.Stat("/usr/include/ns3/random-variable-stream.h"); err != nil {
		testkit.Missing(t, "libns3-dev")
	}
	source := "#include <cstdio>\n#include <ns3/boolean.h>\n#include <ns3/double.h>\n" +
		"#include <ns3/random-variable-stream.h>\nusing namespace ns3;\n"
	calls := ""
	for i, s := range all {
		source += fmt.Sprintf("void draw%d() {\n%s\n"+emit+"}\n", i, s.Text, draws, "model->GetValue()")
		calls += fmt.Sprintf("draw%d();", i)
	}
	judge(t, all, compile(t, source+"int main() {"+calls+"}\n", "-lns3-core"))
}

// Arena, AnyLogic and OMNeT++ cannot be installed here. Their expressions are
// also C++, so they run on stand-ins, which take the parameters as each tool's manual orders them.
func TestSimulatorsOnStandIns(t *testing.T) {
	standIns := string(testkit.Must(os.ReadFile("testdata/standins.h")))
	for _, target := range []string{"arena", "anylogic", "omnet"} {
		t.Run(target, func(t *testing.T) {
			all := specimens(t, target)
			source := standIns + "namespace " + target + " { void draw() {\n"
			for _, s := range all {
				source += fmt.Sprintf(emit, draws, strings.NewReplacer(" * 1s", "", " * 1B", "").Replace(s.Text))
			}
			judge(t, all, compile(t, source+"}}\nint main() { "+target+"::draw(); }\n"))
		})
	}
}

func TestCDFTables(t *testing.T) {
	for _, s := range specimens(t, "cdf") {
		var x, p []float64
		for row := range strings.Lines(s.Text) {
			cells := strings.Fields(row)
			x, p = append(x, testkit.Must(strconv.ParseFloat(cells[0], 64))),
				append(p, testkit.Must(strconv.ParseFloat(cells[1], 64)))
		}
		table, err := empirical.Piecewise(x, p)
		if err != nil || p[0] != 0 {
			t.Fatalf("%s: starts at %v: %v", s.name, p[0], err)
		}
		sd := math.Sqrt(s.law.Variance())
		testkit.Within(t, s.name+": mean", table.Mean(), s.law.Mean(), 1e-4*sd+1e-12*math.Abs(table.Mean()))
		testkit.Near(t, s.name+": sd", math.Sqrt(table.Variance()), sd, 0.02)
		for share := 0.005; share < 1; share += 0.01 {
			cut := s.law.Quantile(share) + 1e-9*sd
			testkit.Within(t, fmt.Sprintf("%s: CDF at %v", s.name, cut), table.CDF(cut), s.law.CDF(cut), 0.002)
		}
	}
}
