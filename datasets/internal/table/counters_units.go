package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/fitq/fitq/datasets/internal/series"
	"github.com/fitq/fitq/internal/units"
)

// aSecond matches how the name of a rate ends.
const aSecond = `[ _]?(?:ps|/ ?s(?:ec|econd)?|per[ _]?s(?:ec|econd)?)(?:[^A-Za-z]|$)`

var (
	// perSecond matches the names of rates: pps, rxpck/s, bytes_per_second.
	perSecond = regexp.MustCompile(`(?i)(?:bits?|b|bytes?|octets?|p|pck|pkts?|packets?)` + aSecond)
	// amount finds the multiple and the unit in Mbps, rxkB/s, in_kbits or octets. A small b is a bit.
	amount = regexp.MustCompile(`(?:^|[^A-Za-z]|[rt]x|[Ii]n|[Oo]ut)((?i:[kmgt]i?|kilo|mega|giga)?)` +
		`((?i:bits?|bytes?|octets?|b))(?:(?i:` + aSecond + `)|[^A-Za-z]|$)`)
)

// byteColumn finds the unit of a column of bytes, in its cells or else in its header.
func byteColumn(n *numbers) (series.Column, error) {
	_, unit, err := n.finish()
	spelt := cmp.Or(n.scale.label, n.column.name)
	c := series.Column{Name: n.label(), Factor: 1, PerSecond: perSecond.MatchString(spelt)}
	switch parts := amount.FindStringSubmatch(spelt); {
	case err != nil:
	case unit.Dimension == units.Size:
		c.Factor = unit.ToBase(1)
	case parts != nil && (len(parts[2]) > 1 || parts[1] != "" || c.PerSecond): // a lone b is only a name
		c.Factor = multiple(parts[1])
		if parts[2] == "b" || strings.HasPrefix(strings.ToLower(parts[2]), "bit") {
			c.Factor /= 8
		}
	case unit.Symbol != "" || n.scale.label != "":
		err = fmt.Errorf("Options.Bytes: column %s is in %s, which is no amount of data; name another column",
			n.label(), unit.Symbol+n.scale.label)
	}
	if c.Factor != 1 {
		n.result.Note("%s taken as units of %s bytes", n.label(), units.Number(c.Factor))
	}
	return c, err
}

// multiple is the value of a prefix such as k, Mi or giga.
func multiple(prefix string) float64 {
	if prefix == "" {
		return 1
	}
	base := 1000.0
	if len(prefix) == 2 {
		base = 1024
	}
	return math.Pow(base, float64(1+strings.Index("kmgt", strings.ToLower(prefix[:1]))))
}

func packetColumn(n *numbers) (series.Column, error) {
	_, _, err := n.finish()
	return series.Column{
		Name: n.label(), Factor: 1, PerSecond: perSecond.MatchString(cmp.Or(n.scale.label, n.column.name)),
	}, err
}
