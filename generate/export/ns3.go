package export

import (
	"fmt"
	"strings"

	"github.com/fitq/fitq/dist"
)

func ns3() Target {
	return Target{
		Name: "ns3", Title: "ns-3", base: true, knots: fileKnots, write: writeNS3,
		Usage: `C++ that makes the random variable "model", given "using namespace ns3", in seconds`,
	}
}

// ns3Families gives each class, and then its attributes.
func ns3Families() templates {
	return templates{
		"exponential": "Exponential Mean={unit}",
		"gamma":       "Gamma Alpha={shape} Beta={unit}",
		"weibull":     "Weibull Scale={unit} Shape={shape}",
		"lognormal":   "LogNormal Mu={mu} Sigma={sigma}",
		"pareto":      "Pareto Scale={unit} Shape={shape}",
		"uniform":     "Uniform Min={loc} Max={max}",
		"triangular":  "Triangular Min={loc} Max={max} Mean={mean}",
		"normal":      "Normal Mean={loc} Variance={variance}",
		"constant":    "Constant Constant={loc}",
	}
}

// writeNS3 always makes one object, which an application can take as an
// attribute. A shift that the class has no attribute for so needs a table.
func writeNS3(j *job, d dist.Distribution) (string, error) {
	declare := func(class string) string {
		return fmt.Sprintf("Ptr<%sRandomVariable> model = CreateObject<%[1]sRandomVariable>();", class)
	}
	if c, ok := ns3Families().call(d, number); ok && c.scale == 1 && c.shift == 0 {
		words := strings.Fields(c.text)
		lines := []string{declare(words[0])}
		for _, attribute := range words[1:] {
			name, value, _ := strings.Cut(attribute, "=")
			lines = append(lines, fmt.Sprintf("model->SetAttribute(%q, DoubleValue(%s));", name, value))
		}
		return strings.Join(lines, "\n"), nil
	}
	t, err := j.tabulate(d)
	if err != nil {
		return "", err
	}
	// It samples in steps unless told otherwise, and keeps only one point for each probability.
	lines := []string{declare("Empirical"), `model->SetAttribute("Interpolate", BooleanValue(true));`}
	for i, p := range rising(t.p) {
		lines = append(lines, "model->CDF("+numbers([]float64{t.x[i], p})+");")
	}
	return strings.Join(lines, "\n"), nil
}
