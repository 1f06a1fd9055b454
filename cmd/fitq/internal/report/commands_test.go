package report_test

import (
	"fmt"
	"html"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fitq/fitq/cmd/fitq/internal/cli"
	"github.com/fitq/fitq/internal/testkit"
)

func run(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, complaints strings.Builder
	status = cli.Run(t.Context(), args, strings.NewReader(""), &out, &complaints)
	return status, out.String(), complaints.String()
}

// page runs a command, and returns its report once that has passed the checks that all must.
func page(t *testing.T, args ...string) string {
	t.Helper()
	status, page, stderr := run(t, append(args, "--report", "-")...)
	if status != 0 {
		t.Fatalf("%v: status %d: %s", args, status, stderr)
	}
	if len(page) >= 2e6 || !strings.Contains(page, `class="verdict"`) {
		t.Errorf("%v: %d bytes, or no verdict", args, len(page))
	}
	for _, wrong := range []string{"NaN", "+Inf", "-Inf", "%!", "ZgotmplZ"} {
		if before, _, found := strings.Cut(page, wrong); found {
			t.Errorf("%v: %q follows %q", args, wrong, before[max(0, len(before)-80):])
		}
	}
	return page
}

func file(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// table is a header and n rows.
func table(header string, n int, row func(i int, r *rand.Rand) string) string {
	r, lines := rand.New(rand.NewPCG(1, 2)), []string{header}
	for i := range n {
		lines = append(lines, row(i, r))
	}
	return strings.Join(lines, "\n") + "\n"
}

func TestDegenerateDataHasAReportIfItHasAResult(t *testing.T) {
	for name, text := range map[string]string{
		"one value": "x\n5", "two values": "x\n1\n2", "zeros": "x\n0\n0\n0",
		"the same": "x\n-3\n-3\n-3", "negative": "x\n-1\n-5.5\n-2\n-40",
		"tiny": "x\n1e-300\n3e-300\n2e-300", "subnormal": "x\n0\n5e-324\n1e-323",
		"vast": "x\n1e300\n-1e300\n3e299", "far apart": "x\n1e-200\n1\n1e200",
		"close": "x\n1e15\n1000000000000001\n1000000000000002", "one ulp": "x\n1\n1.0000000000000002\n1",
		"one bin": "lower,upper,count\n0,10,5", "one open bin": "lower,upper,count\n3,inf,5",
		"all open":   "lower,upper,count\n,0,5\n0,,7",
		"empty bins": "lower,upper,count\n0,1,0\n1,2,9\n2,3,0",
		"holes":      "lower,upper,count\n0,1,4\n50,51,9\n1e6,2e6,1", "vast counts": "value,count\n1,1e15\n2,3\n9,0",
		"one arrival": "time,size\n1,100", "two arrivals": "time,size\n1,100\n2,0",
		"one instant":  "time,size\n1,0\n1,0\n1,0",
		"a clock":      table("time,size", 60, func(i int, _ *rand.Rand) string { return fmt.Sprint(i, ",64") }),
		"all censored": "x,censored\n1,1\n2,1\n4,1", "one uncensored": "x,censored\n1,0\n2,1\n4,1",
	} {
		t.Run(name, func(t *testing.T) {
			args := []string{file(t, "data.csv", text)}
			if strings.Contains(name, "censored") {
				args = append(args, "--column", "x", "--censored", "censored")
			}
			commands := [][]string{{"describe"}, {"fit", "--bootstrap", "0"}, {"validate"}}
			if testing.Short() {
				commands = commands[:1]
			}
			for _, command := range commands {
				command = append(command, args...)
				if status, _, _ := run(t, command...); status == 0 {
					page(t, command...)
				}
			}
		})
	}
}

func TestDegenerateRunsHaveAReport(t *testing.T) {
	for _, flags := range [][]string{
		{"--arrivals", "2", "--service", "1", "--customers", "50"},
		{"--arrivals", "2", "--service", "0", "--customers", "1"},
		{"--arrivals", "100", "--service", "1", "--duration", "1"},
		{"--arrivals", "1", "--service", "1000", "--duration", "10", "--warmup", "5"},
		{"--arrivals", "exponential(mean=1)", "--service", "exponential(mean=5)",
			"--customers", "100", "--replications", "2"},
		{"--arrivals", "exponential(mean=1)", "--service", "pareto(shape=0.2, min=1e-30)",
			"--customers", "500", "--batches", "5"},
	} {
		page(t, append([]string{"simulate", "queue"}, flags...)...)
	}
}

func TestAFitsPageIsSmallWhateverTheData(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: slow")
	}
	time := 0.0
	for _, data := range [][]string{
		{table("lower,upper,count", 5000, func(i int, r *rand.Rand) string {
			return fmt.Sprint(i, ",", i+1, ",", 10+r.IntN(100))
		}), "--family", "gamma,uniform,normal"},
		{table("time,size", 50_000, func(_ int, r *rand.Rand) string {
			time += math.Exp(r.NormFloat64()) + float64(20*r.IntN(3))
			return fmt.Sprint(time, ",", 40+r.IntN(9000))
		}), "--process", "independent"},
	} {
		args := append([]string{"fit", file(t, "data.csv", data[0]), "--bootstrap", "0"}, data[1:]...)
		if size := len(page(t, args...)); size > 1.6e6 {
			t.Errorf("%d bytes leave too little room for words", size)
		}
	}
}

// The sample's mean is 4 min, and so is that of each of these fits.
func TestTheCodeToCopyIsTheModel(t *testing.T) {
	text := page(t, "fit", file(t, "data.csv", "x\n2\n7\n3\n4.5\n3.5"),
		"--unit", "min", "--resolution", "0", "--shift", "1", "--family", "exponential,gamma")
	found := regexp.MustCompile(`<dt>fitq</dt><dd><div class="code"><pre>(.*?)</pre>`).FindAllStringSubmatch(text, -1)
	if len(found) != 2 || strings.Count(text, "<dt>") != 2*10 {
		t.Fatalf("want code for fitq and nine other tools, for two fits; got %v", found)
	}
	for _, match := range found {
		_, stdout, stderr := run(t, "eval", html.UnescapeString(match[1]), "--json")
		var seconds float64
		mean := regexp.MustCompile(`"mean": (.*)`).FindStringSubmatch(stdout)[1]
		if _, err := fmt.Sscan(strings.Trim(mean, ","), &seconds); err != nil {
			t.Fatal(err, stderr)
		}
		testkit.Near(t, match[1], seconds, 240, 1e-6)
	}
}
