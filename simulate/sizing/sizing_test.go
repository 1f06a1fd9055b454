package sizing

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/internal/spread"
	"github.com/fitq/fitq/simulate/study"
)

func model(expression string) generate.Model { return testkit.Must(generate.Parse(expression)) }

func meeting(sizes string, targets ...string) Options {
	o := Options{Sizes: model(sizes), Seed: 1}
	for _, text := range targets {
		o.Targets = append(o.Targets, testkit.Must(study.ParseTarget(text)))
	}
	return o
}

// bursts is ten arrivals at one instant, every second.
const bursts = "sequence(values=[1, 0, 0, 0, 0, 0, 0, 0, 0, 0])"

func TestCapacitiesOfMM1(t *testing.T) {
	// With 1,000 packets a second and μ served, the delay is exponential with the rate μ − 1,000.
	const bits = 8000
	for target, mu := range map[string]float64{
		"delay_mean_ms<2":    1500,
		"delay_p99.9_ms<10":  1000 + math.Log(1000)/0.01,
		"queueing_mean_ms<1": 500 + math.Sqrt(500*500+1e6), // λ/(μ(μ − λ))
	} {
		r := testkit.Must(Link(t.Context(), model("exponential(rate=1000)"), meeting("exponential(mean=1000)", target)))
		testkit.Near(t, target, r.Capacity, bits*mu, 0.015)
		if r.Range[0] > r.Capacity || r.Range[1] < r.Capacity || r.Range[1] > 1.05*r.Range[0] || r.Warnings != nil {
			t.Errorf("%s: %v in %v, with %v", target, r.Capacity, r.Range, r.Warnings)
		}
	}
}

// With no buffer, the loss is Erlang's ρ/(1 + ρ).
func TestALossThatIsSeenAndOneThatIsNot(t *testing.T) {
	for _, percent := range []float64{10, 1e-6} {
		o := meeting("100")
		o.Targets, o.Buffer, o.Users = []study.Target{{Metric: "loss_percent", Bound: percent}}, new(0.0), 10
		r, want := testkit.Must(Link(t.Context(), model("exponential(rate=1)"), o)), 8000*(100/percent-1)
		rare := percent < 1
		if r.Extrapolated != rare || datasets.Warned(r.Warnings, warn.Unseen) != rare {
			t.Errorf("%v%%: the warnings are %v", percent, r.Warnings)
		}
		if rare && (want < r.Range[0] || want > r.Range[1]) {
			t.Errorf("%v is outside %v", want, r.Range)
		} else if !rare {
			testkit.Near(t, "capacity", r.Capacity, want, 0.01)
		}
	}
}

func TestBurstsWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		targets        []string
		given          float64
		capacity, room float64
	}{
		{[]string{"delay_max_ms<100"}, 0, 80_000, 0},
		{[]string{"delay_max_ms<100", "delay_mean_ms<11"}, 0, 400_000, 0}, // the mean waits for 5.5 packets
		{[]string{"utilization<0.5", "sojourn_p50<10s"}, 0, 16_000, 0},
		{[]string{"delay_max_ms<1e5"}, 0, 8000 / 0.99, 0}, // never at or below the mean
		{[]string{"loss_percent<=0"}, 80_000, 80_000, 900},
		{[]string{"loss_percent<25", "delay_max_ms<85"}, 80_000, 80_000, 700},
		{[]string{"delay_max_ms<55"}, 80_000, 80_000, 499}, // a fifth waiting packet would take 60 ms
		{[]string{"delay_max_ms<500"}, 80_000, 80_000, 0},  // any buffer
	} {
		o := meeting("100", c.targets...)
		o.Capacity = c.given
		r := testkit.Must(Link(t.Context(), model(bursts), o))
		testkit.Near(t, strings.Join(c.targets, " "), r.Capacity, c.capacity, 0.003)
		if (r.Buffer == nil) != (c.room == 0) || r.Buffer != nil && math.Abs(*r.Buffer-c.room) > 2 {
			t.Errorf("%v: got %s, want a buffer of %v", c.targets, testkit.Must(json.Marshal(r)), c.room)
		}
	}
}

func TestWhatCannotBeAnsweredIsRefused(t *testing.T) {
	for want, change := range map[string]func(*Options){
		"say what the link must meet": func(o *Options) { o.Targets = nil },
		"loses nothing":               func(o *Options) { *o = meeting("100", "loss_percent<1") },
		"lower bound":                 func(o *Options) { *o = meeting("100", "delay_mean_ms>1") },
		"finite bound above 0":        func(o *Options) { *o = meeting("100", "delay_mean_ms<0") },
		"delay_p99_ms":                func(o *Options) { *o = meeting("100", "delay_p99<1") },
		"not by \"end_time\"":         func(o *Options) { *o = meeting("100", "end_time<1") },
		"below 100%":                  func(o *Options) { *o = meeting("100", "utilization<80") },
		"not both":                    func(o *Options) { o.Buffer, o.Capacity = new(1.0), 1e6 },
		"overloaded":                  func(o *Options) { o.Capacity = 8000 },
		"takes 50 ms to send":         func(o *Options) { o.Capacity = 16_000 },
		"finite and above 0":          func(o *Options) { o.Sizes = model("0") },
		"no buffer meets every": func(o *Options) {
			*o = meeting("100", "loss_percent<1", "delay_max_ms<50")
			o.Capacity = 80_000
		},
		"at one instant": func(o *Options) {
			*o = meeting("100", "loss_percent<1")
			o.Buffer = new(100.0)
		},
	} {
		o := meeting("100", "delay_mean_ms<10")
		change(&o)
		if _, err := Link(t.Context(), model(bursts), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Nothing waits, so each quarter needs a capacity in proportion to its one size. Their logarithms differ by ln 2.
func TestTheRangeFollowsTheQuartersWhateverTheThreads(t *testing.T) {
	traffic := testkit.Must(model("100").Arrivals(model("sequence(values=[100, 100, 100, 400])").Process))
	fitted := generate.Model{Traffic: traffic, Origin: generate.Origin{Data: []datasets.Origin{{Rows: 4}}}}
	o := meeting("1", "delay_mean_ms<1")
	o.Sizes, o.Jobs = generate.Model{}, 1
	r, factor := testkit.Must(Link(t.Context(), fitted, o)), math.Exp(math.Hypot(2.25*math.Ln2, 0.1))
	testkit.Near(t, "capacity", r.Capacity, 8*175/1e-3, 0.003)
	testkit.Near(t, "low", r.Range[0], r.Capacity/factor, 0.03)
	testkit.Near(t, "high", r.Range[1], r.Capacity*factor, 0.03)
	o.Jobs = 3
	one, three := testkit.Must(json.Marshal(r)), testkit.Must(json.Marshal(testkit.Must(Link(t.Context(), fitted, o))))
	if string(one) != string(three) {
		t.Errorf("one thread gives %s, and three %s", one, three)
	}
}

// Half of the day is at 3,000 packets a second. No link below that rate keeps up, and one just above it does.
func TestADayTooLongToDrawIsSizedForItsBusyHours(t *testing.T) {
	day := model("nhpp(rates=[1000, 3000], step=43200)")
	r := testkit.Must(Link(t.Context(), day, meeting("100", "delay_p99_ms<50")))
	testkit.Near(t, "capacity", r.Capacity, 800*3040, 0.02)
}

func TestWhatIsDrawnIsBounded(t *testing.T) {
	for _, gaps := range []string{"exponential(rate=1e6)", "weibull(shape=0.5, scale=0.001)", bursts} {
		for _, users := range []int{1, 100, 10_000} {
			for _, target := range []string{"delay_p99_ms<0.001", "delay_p99.9999_ms<10", "delay_mean_ms<1e6"} {
				o := meeting("100", target)
				o.Users = users
				z := testkit.Must(newSizer(model(gaps), o))
				l := z.layOut()
				drawn := float64(l.runs) * l.duration * z.traffic.Rate()
				if drawn > 1.001*mostDrawn || drawn/float64(l.bundle) > 1.001*mostHeld || drawn < shortestRun {
					t.Errorf("%s, %d users, %s: %+v draws %v", gaps, users, target, l, drawn)
				}
			}
		}
	}
}

func TestDoubtsAboutBurstsDoNotTakeTheRangeBelowTheMean(t *testing.T) {
	z := testkit.Must(newSizer(model("0.001"), meeting("100", "delay_p99_ms<20")))
	s := sample{runs: []*recording{{bytes: 1e5}}}
	r := &Result{Capacity: 1e6, Mean: 8e5, CounterInterval: 60, Observed: &generate.Observation{Arrivals: 1e6, Duration: 1e3}}
	a := answer{setting: 1e6, interval: [2]float64{1e6, 1e6}}
	got := a.rangeFrom(spread.Figures{{1e6, 1e6, 1e6, 1e6}}, z.doubts(layout{runs: 1, duration: 1, whole: true}, s, a, r))
	testkit.Near(t, "low", got[0], 8e5, 1e-9)
	testkit.Near(t, "high", got[1], 1e6*math.Exp(math.Hypot(1.5, 0.1)), 1e-9)
}

// At 8 kbps, a byte takes 1 ms.
func TestTheLongestDelayIsThatOfAllTheRuns(t *testing.T) {
	lone := func(size float32) *recording {
		return &recording{gaps: []float32{1}, sizes: []float32{size}, duration: 1, bytes: float64(size)}
	}
	s := sample{runs: []*recording{lone(100), lone(300)}, mean: 1600}
	got := testkit.Must(s.send(t.Context(), simulate.Station{Capacity: 8000}, []string{"delay_max_ms", "sojourn_max"}))
	testkit.Near(t, "in ms", got["delay_max_ms"].Mean, 300, 1e-9)
	testkit.Near(t, "in s", got["sojourn_max"].Mean, 0.3, 1e-9)
}
