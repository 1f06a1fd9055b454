package simulate

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

const unitService = "exponential(mean=1)"

// driven is a source of those gaps, whose services have a mean of 1.
func driven(arrivals string) string {
	return fmt.Sprintf(`{name: a, arrivals: "%s", sizes: "%s", to: s}`, arrivals, unitService)
}

func TestPlainLengthWhereItIsEnough(t *testing.T) {
	for name, s := range map[string]*Scenario{
		"a load of 0.95": oneStation(t, "", "", poisson("a", 0.95, unitService, "")),
		"a small room":   oneStation(t, "limit: 10", "", poisson("a", 0.999, unitService, "")),
		"patience": oneStation(t, "patience: exponential(mean=20)", "",
			poisson("a", 0.999, unitService, "")),
		"no long run":         oneStation(t, "", "", poisson("a", 1.001, unitService, "")),
		"clockwork":           oneStation(t, "service: 0.9999", "", `{name: a, arrivals: 1, to: s}`),
		"a very short period": oneStation(t, "", "", driven("nhpp(rates=[0.2,0.8], step=10)")),
		"quick switches":      oneStation(t, "", "", driven("mmpp(rates=[0.2,0.8], generator=[[-1,1],[1,-1]])")),
	} {
		if got, want := s.Length(), (Length{Customers: DefaultCustomers, Chosen: true}); got != want {
			t.Errorf("%s: the length is %+v", name, got)
		}
		if s.withLength() != s {
			t.Errorf("%s: the scenario was rewritten, so a journal would not know it", name)
		}
	}
}

func TestChosenLengths(t *testing.T) {
	for name, c := range map[string]struct {
		station, source string
		span            float64 // at least, and up to a tenth more by rounding
		warmup          bool
		reason          string
	}{
		// 100 × 0.99 × 2/0.01² seconds
		"a loaded queue":  {"", poisson("a", 0.99, unitService, ""), 1.98e6, false, "at a load of 0.99"},
		"half the noise":  {"", poisson("a", 0.99, "1", ""), 0.99e6, false, "at a load of 0.99"},
		"a large room":    {"limit: 200", poisson("a", 1, unitService, ""), 100 * 200 * 200 / 2, false, "to forget"},
		"a room to fill":  {"limit: 500", poisson("a", 2, unitService, ""), 5e4, true, "to fill"},
		"servers to fill": {"servers: inf", poisson("a", 1000, unitService, ""), 100, true, "to fill"},
		// 50 × (0.95 × 2/1000)/0.05² seconds, over Halfin and Whitt's 0.0712 at β = 0.05·√1000
		"few who wait":   {"servers: 1000", poisson("a", 950, unitService, ""), 533, true, "spell of waiting"},
		"a busy hour":    {"limit: 9", driven("nhpp(rates=[0.1,0.9], step=3e5)"), 6e5, false, "repeats every"},
		"a lasting rush": {"", driven("nhpp(rates=[0.1,1.5], step=3e5)"), 6e5, true, "repeats every"},
		"slow switches": {"limit: 9", driven("mmpp(rates=[0.1,0.9], generator=[[-1e-4,1e-4],[1e-4,-1e-4]])"),
			50 * 2e4, false, "go through its states"},
		"a rare source": {"", poisson("a", 0.5, unitService, "") + "," + poisson("b", 1e-4, unitService, ""),
			100 / 1e-4, false, "b sends only once"},
	} {
		l := oneStation(t, c.station, "", c.source).Length()
		span := l.Duration - l.Warmup
		if span < c.span || span > 1.1*c.span || l.Warmup > 0 != c.warmup ||
			l.Short || !strings.Contains(l.Reason, c.reason) {
			t.Errorf("%s: the length is %+v, want a span of %g", name, l, c.span)
		}
	}
}

func TestPeriodsThatDifferEndTogether(t *testing.T) {
	l := oneStation(t, "limit: 3, period: 3e5, service_by_time: {0: 1, 1e5: 2}", "",
		`{name: a, arrivals: "nhpp(rates=[0.1,0.4], step=1e5)", to: s}`).Length()
	if l.Period != 6e5 || l.Duration != 6e5 {
		t.Errorf("the length is %+v", l)
	}
}

func TestBeyondTheBudget(t *testing.T) {
	day := "nhpp(rates=[0.1,0.9], step=%g)"
	few := oneStation(t, "limit: 9", "", driven(fmt.Sprintf(day, 1e7)))
	if l := few.Length(); l.Duration != 2e7 || few.Replications() != 10 {
		t.Errorf("a period of ten million arrivals has %d replications of %+v", few.Replications(), l)
	}
	if l := oneStation(t, "limit: 9", "", driven(fmt.Sprintf(day, 1e9))).Length(); !l.Spread || l.Short {
		t.Errorf("a period of a billion arrivals has %+v", l)
	}
	for name, s := range map[string]*Scenario{
		"a rush that no stretch can show": oneStation(t, "", "", driven("nhpp(rates=[0.1,1.5], step=1e9)")),
		"a load of 0.9999":                oneStation(t, "", "", poisson("a", 0.9999, unitService, "")),
		"a state that hardly ever comes": oneStation(t, "limit: 9", "",
			driven("mmpp(rates=[0.1,0.9], generator=[[-1e-11,1e-11],[1e-9,-1e-9]])")),
	} {
		l := s.Length()
		arrivals := l.Duration * float64(s.Replications()) * testkit.Must(s.compile()).needs().rate
		if !l.Short || arrivals > 1.1*budgetSteps {
			t.Errorf("%s: %g arrivals, in replications of %+v", name, arrivals, l)
		}
	}
}

// A server that is idle by day and full by night is busy half of the time, which no replication sees by itself.
func TestSpreadReplicationsSeeThePeriodEvenly(t *testing.T) {
	for name, s := range map[string]*Scenario{
		"arrivals": oneStation(t, "limit: 1", "duration: 500",
			`{name: a, arrivals: "nhpp(rates=[0,3], step=1e9)", sizes: 1, to: s}`),
		"service": oneStation(t, "limit: 1, period: 2e9, service_by_time: {0: 0, 1e9: 1}", "duration: 500",
			`{name: a, arrivals: exponential(rate=3), to: s}`),
	} {
		s.Run.Spread, s.Run.Replications = true, 233
		e := simulated(t, s).Metrics[MetricUtilization]
		// Independent instants would give an interval 0.1 wide.
		if want := 0.75 / 2; e.Low > want || e.High < want || e.High-e.Low > 0.02 {
			t.Errorf("%s: the utilization is %v, want %g", name, e, want)
		}
	}
}

func TestALengthThatIsGivenMayBeShort(t *testing.T) {
	loaded, rush := poisson("a", 0.99, unitService, ""), driven("nhpp(rates=[0.1,0.9], step=12h)")
	many, brief := "servers: 1000", "duration: 35, warmup: 5"
	shifts, sizeless := "service_by_time: {0: 1, 3h: 1.5}", `{name: a, arrivals: exponential(rate=0.5), to: s}`
	for name, c := range map[string]struct {
		station, run, source string
		short                bool
	}{
		"a count before settling":      {"", "customers: 1e5", loaded, true},
		"too few spells of waiting":    {many, brief, poisson("a", 950, unitService, ""), true},
		"no waiting to speak of":       {many, brief, poisson("a", 800, unitService, ""), false},
		"a count after it":             {"", "customers: 1e6", loaded, false},
		"a day that starts empty":      {"", "duration: 8h", loaded, false},
		"a day after a warm-up":        {"", "duration: 8h, warmup: 1h", loaded, true},
		"a brief look at a quick one":  {"", "duration: 100", poisson("a", 0.8, unitService, ""), false},
		"a brief look at a slow one":   {"", "duration: 100", loaded, true},
		"the morning":                  {"", "duration: 10h", rush, true},
		"the whole day":                {"", "duration: 1d", rush, false},
		"a day and a half, by a count": {"", "customers: 65000", rush, true},
		"opening hours":                {shifts, "duration: 8h", sizeless, false},
		"before the change of shift":   {shifts, "duration: 2h", sizeless, true},
		"a case worked by hand":        {"", "duration: 10", fixed("a", "1, 1", "2", ""), false},
	} {
		if l := oneStation(t, c.station, c.run, c.source).Length(); l.Short != c.short || l.Chosen {
			t.Errorf("%s: the length is %+v", name, l)
		}
	}
	r := simulated(t, oneStation(t, "", "customers: 1000", rush))
	if text := warning(r, warn.ShortRun); !strings.Contains(text, "period of sources.a.arrivals") {
		t.Errorf("the warning is %q", text)
	}
}

func TestLeastEffortKeepsThePlainLength(t *testing.T) {
	s := oneStation(t, "", "", poisson("a", 0.99, unitService, ""))
	s.Run.Effort = math.SmallestNonzeroFloat64
	if l := s.Length(); l.Customers != DefaultCustomers || !l.Short {
		t.Errorf("the length is %+v", l)
	}
}

func TestShareLength(t *testing.T) {
	at := func(rate float64) *Scenario { return oneStation(t, "", "", poisson("a", rate, unitService, "")) }
	light, heavy, overloaded := at(0.5), at(0.99), at(1.1)
	daily := oneStation(t, "", "", driven("nhpp(rates=[0.1,0.5], step=3e5)"))
	want := heavy.Length().Duration
	ShareLength(light, heavy, overloaded, daily)
	if light.Length().Duration != want || heavy.Length().Duration != want {
		t.Errorf("the lengths are %+v and %+v, want %g", light.Length(), heavy.Length(), want)
	}
	if overloaded.Length().Customers != DefaultCustomers || daily.Length().Duration != 6e5 {
		t.Errorf("those that it does not suit have %+v and %+v", overloaded.Length(), daily.Length())
	}
}

func TestRecordsHaveTheChosenLength(t *testing.T) {
	s := oneStation(t, "", "", driven("nhpp(rates=[0.01,0.02], step=5e6)"))
	last := 0.0
	testkit.Must(0, s.Observe(context.Background(), 1, 0, Observer{Record: func(r Record) error {
		last = r.Arrival
		return nil
	}}))
	testkit.Near(t, "the last arrival", last, 1e7, 1e-3)
}
