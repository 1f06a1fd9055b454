package export

import (
	"strings"

	"github.com/fitq/fitq/dist"
)

func cdf() Target {
	return Target{
		Name: "cdf", Title: "a CDF file", knots: fileKnots, write: writeCDF,
		Usage: "rows of a value and the share at or below it, to be joined by straight lines",
	}
}

func writeCDF(j *job, d dist.Distribution) (string, error) {
	t, err := j.tabulate(d)
	rows := make([]string, len(t.x))
	for i, x := range t.x {
		rows[i] = number(x) + " " + number(t.p[i])
	}
	return strings.Join(rows, "\n"), err
}
