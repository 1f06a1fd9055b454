package simulate

import (
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
)

// warnOfCrowds speaks of the first source whose Scale may have been meant as a number of users,
// or whose Users may have been meant to share their busy hours.
func (p *plan) warnOfCrowds() []datasets.Warning {
	for _, source := range p.sources {
		if warnings := generate.ScaleWarnings(source.traffic, source.Scale); warnings != nil && source.Users == 0 {
			return warnings
		}
		if warnings := generate.UsersWarnings(source.traffic, source.Users); warnings != nil {
			return warnings
		}
	}
	return nil
}
