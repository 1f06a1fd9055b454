package generate_test

import (
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

func TestUsersWhoseBusyHoursAreApartAreWarnedOf(t *testing.T) {
	busyThenIdle := func(idle string) string { return "sequence(values=[" + strings.Repeat("1, ", 99) + idle + "])" }
	for gaps, want := range map[string]bool{
		busyThenIdle("86301"):            true,
		busyThenIdle("60"):               false,
		"nhpp(rates=[1, 3], step=43200)": false, // whose users share the clock
		"86400":                          false, // which has no busy hour
	} {
		crowd := testkit.Must(generate.Users(trafficOfGaps(t, gaps), 5))
		if got := generate.UsersWarnings(crowd, 5); datasets.Warned(got, warn.Assumed) != want {
			t.Errorf("%s: the warnings are %v", gaps, got)
		}
	}
}
