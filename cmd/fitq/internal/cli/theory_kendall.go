package cli

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/theory"
)

// A kendall is a queue in Kendall's notation.
type kendall struct {
	text              string
	arrivals, service string // M, D, G, or E with its number of phases
	servers, limit    int
	shared            bool
}

func parseKendall(text string) (kendall, error) {
	written := strings.NewReplacer(" ", "", "∞", "INF", "INFINITY", "INF", "GI", "G").Replace(strings.ToUpper(text))
	written = regexp.MustCompile(`^([MDG])([MDG])(\d+|INF)$`).ReplaceAllString(written, "$1/$2/$3") // as in mm1
	const letter = `(M|D|G|E[1-9]\d{0,5})`
	parts := regexp.MustCompile(`^` + letter + `/` + letter + `/(\w+?)(?:/(\w+?))??(?:[-/](PS|FCFS|FIFO))?$`).FindStringSubmatch(written)
	if parts == nil {
		return kendall{}, usageError(fmt.Sprintf("%q is neither a scenario file nor a queue such as M/M/1, M/D/1/10, M/G/1 or M/M/inf", text))
	}
	k := kendall{text: strings.ReplaceAll(written, "INF", "inf"), arrivals: parts[1], service: parts[2], servers: theory.Unlimited, shared: parts[5] == "PS"}
	for i, size := range []*int{&k.servers, &k.limit} {
		if part := parts[3+i]; part != "" && part != "INF" {
			n, err := units.ParseCount(part)
			if err != nil || n == 0 {
				return k, usageError(fmt.Sprintf("in %s, give the servers and any limit as numbers from 1 up, or inf, as in M/M/3 or M/M/3/10", text))
			}
			*size = int(n)
		}
	}
	return k, nil
}
