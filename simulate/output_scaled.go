package simulate

import (
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
)

// warnOfScaledBursts speaks of the first source whose Scale may have been meant as a number of users.
func (p *plan) warnOfScaledBursts() []datasets.Warning {
	for _, source := range p.sources {
		if warnings := generate.ScaleWarnings(source.traffic, source.Scale); warnings != nil && source.Users == 0 {
			return warnings
		}
	}
	return nil
}
