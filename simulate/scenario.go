package simulate

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/suggest"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/theory"
)

// Unlimited is the number of servers that gives every customer a server at once.
const Unlimited = theory.Unlimited

// A Scenario describes a network of queues and how to run it. It is plain
// data, whose JSON holds its models whole. Methods that do not say otherwise
// leave it unchanged and may be called from several goroutines.
//
// A path names one of its values as the YAML file does:
// "stations.uplink.capacity", "sources.voice.arrivals", "run.duration".
type Scenario struct {
	Sources  []Source  `json:"sources"`
	Stations []Station `json:"stations"`
	Run      Run       `json:"run"`

	file  string
	lines map[string]int // where each path stands in the file
	// chosen is set once the length has been chosen for the run.
	chosen *Length
}

// An Input is a model that drives a simulation. [From] makes one of a distribution.
type Input struct {
	// Text is the expression or the file that [Scenario.Resolve] turns into Model, if that is empty.
	Text  string         `json:"text,omitzero"`
	Model generate.Model `json:"model,omitzero"`
	// Factor multiplies the values that are drawn, or the gaps of traffic. 0 means 1.
	Factor float64 `json:"factor,omitzero"`
}

// A Source is a stream of customers or packets. It needs Arrivals or Traffic, and To or Route.
type Source struct {
	Name string `json:"name"`
	// Arrivals gives the gaps between arrivals.
	Arrivals *Input `json:"arrivals,omitzero"`
	// Traffic is a traffic model or a trace to replay, which Read says how to read.
	Traffic *Input           `json:"traffic,omitzero"`
	Read    datasets.Options `json:"-"`
	// Sizes are bytes on a link, where they default to the packet mix, and
	// service times at a station that has neither a capacity nor a service.
	Sizes *Input `json:"sizes,omitzero"`
	// Scale multiplies the number of arrivals a second. 0 means 1.
	Scale float64 `json:"scale,omitzero"`
	// Users is how many independent copies of the source there are, as [generate.Users] makes them. 0 means 1.
	Users int `json:"users,omitzero"`
	// Priority counts under the disciplines priority and preemptive. The lower goes first.
	Priority int `json:"priority,omitzero"`
	// Weight is the source's share under gps, wfq and drr. 0 means 1.
	Weight float64 `json:"weight,omitzero"`
	// To is the first station, after which each station's Next decides.
	To string `json:"to,omitzero"`
	// Route lists the stations to visit before leaving, whatever their Next.
	Route []string `json:"route,omitzero"`
}

// A Station is a queue with its servers. With a Capacity it is a link.
type Station struct {
	Name string `json:"name"`
	// Servers is 1 if left at 0, and may be Unlimited.
	Servers int `json:"servers,omitzero"`
	// Capacity is the bit rate of each server.
	Capacity float64 `json:"capacity,omitzero"`

	// At most one of the four kinds of service may be given, and none for a link.
	Service *Input `json:"service,omitzero"`
	// ServiceBySource has a model for each source that comes here.
	ServiceBySource map[string]*Input `json:"service_by_source,omitzero"`
	// ServiceByTime goes by the time at which service starts, modulo Period, which is a day if left at 0.
	ServiceByTime []Step  `json:"service_by_time,omitzero"`
	Period        float64 `json:"period,omitzero"`
	// ServiceByQueue goes by how many others are waiting when service starts.
	ServiceByQueue []Step `json:"service_by_queue,omitzero"`

	// Limit is the most customers, waiting or in service. 0 means no limit.
	Limit int `json:"limit,omitzero"`
	// Buffer is the most bytes that may wait for a link. nil means no limit.
	Buffer *float64 `json:"buffer,omitzero"`
	// Patience is how long a customer waits before giving up.
	Patience *Input `json:"patience,omitzero"`

	// Discipline is one of [Disciplines]. It is "fcfs" if left empty.
	Discipline string `json:"discipline,omitzero"`
	// Quantum is a time under rr and tdm. Under drr it is bytes on a link, by default 1500, and a time elsewhere.
	Quantum float64 `json:"quantum,omitzero"`

	// Processing comes before the queue and Propagation after the service. Neither holds a server.
	Processing  float64 `json:"processing,omitzero"`
	Propagation float64 `json:"propagation,omitzero"`
	// ErrorRate is the chance of being lost at the end of service.
	ErrorRate float64 `json:"error_rate,omitzero"`
	// Next gives the chance of going on to each station. The rest leave.
	Next map[string]float64 `json:"next,omitzero"`

	quantumIn units.Dimension // as it was written, to be checked against the discipline
}

// A Step is a service time that holds from a time, or from a length of queue,
// until the next Step. Steps rise, and the first is from 0.
type Step struct {
	From    float64 `json:"from"`
	Service *Input  `json:"service"`
}

// Run says how long and how often to simulate. The zero value is 20 replications of the whole of a replay, or else
// of a length that follows from the inputs: 100,000 customers where that is enough. See [Scenario.Length].
type Run struct {
	// Duration and Customers, which counts those who leave the network served, end a run; whichever comes first.
	Duration  float64 `json:"duration,omitzero"`
	Customers int64   `json:"customers,omitzero"`
	// Warmup is the time before which nothing is measured. AutoWarmup finds it by MSER-5 instead.
	Warmup     float64 `json:"warmup,omitzero"`
	AutoWarmup bool    `json:"auto_warmup,omitzero"`
	// Effort multiplies the computing that a chosen length may take, a few seconds of one core. 0 means 1.
	// However small it is, a replication has [DefaultCustomers].
	Effort float64 `json:"-"`
	// Spread starts each replication at another instant of the inputs' period, and in their long-run state.
	// A chosen length sets it where whole periods would take too long.
	Spread bool `json:"spread,omitzero"`
	// Replications is 20 if left at 0, or 1 where nothing is random.
	Replications int `json:"replications,omitzero"`
	// Batches, if above 0, takes the intervals from that many parts of one long run.
	Batches int `json:"batches,omitzero"`
	// Confidence is the level of the intervals, 0.95 if left at 0.
	Confidence float64 `json:"confidence,omitzero"`
	// Precision, if above 0, adds replications until the interval of Metric
	// (by default sojourn_mean) reaches no further than that share of its mean
	// either way, or until there are MaxReplications (by default 10,000).
	Precision       float64 `json:"precision,omitzero"`
	Metric          string  `json:"metric,omitzero"`
	MaxReplications int     `json:"max_replications,omitzero"`
	// MaxWaiting is the most customers that one run holds in memory, 2,000,000 if left at 0.
	MaxWaiting int `json:"max_waiting,omitzero"`
	// Drain stops the arrivals at Duration, and ends the run when the last customer has left.
	Drain bool `json:"drain,omitzero"`
	// Percentiles is a list such as "95,99.9". It adds those of the wait and of the sojourn to the
	// Metrics, as wait_p95 and sojourn_p99.9. It is text so that a Run can be compared.
	Percentiles string `json:"percentiles,omitzero"`
	// Within adds service_level_percent, the share of arrivals whose service starts within that time, which may be 0.
	Within *float64 `json:"within,omitzero"`
	// Detail adds Sojourns and Timeline to the Result, for figures.
	Detail bool `json:"detail,omitzero"`
}

// Clone returns a copy that can be changed freely. The two share only their models, which never change.
func (s *Scenario) Clone() *Scenario {
	clone := *s
	clone.Run.Within = copyOf(s.Run.Within)
	clone.Sources, clone.Stations, clone.lines = slices.Clone(s.Sources), slices.Clone(s.Stations), maps.Clone(s.lines)
	for i := range clone.Sources {
		source := &clone.Sources[i]
		source.Arrivals, source.Traffic = copyOf(source.Arrivals), copyOf(source.Traffic)
		source.Sizes, source.Route = copyOf(source.Sizes), slices.Clone(source.Route)
	}
	for i := range clone.Stations {
		st := &clone.Stations[i]
		st.Service, st.Patience, st.Buffer = copyOf(st.Service), copyOf(st.Patience), copyOf(st.Buffer)
		st.Next, st.ServiceBySource = maps.Clone(st.Next), maps.Clone(st.ServiceBySource)
		for name, in := range st.ServiceBySource {
			st.ServiceBySource[name] = copyOf(in)
		}
		st.ServiceByTime, st.ServiceByQueue = copySteps(st.ServiceByTime), copySteps(st.ServiceByQueue)
	}
	return &clone
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func copySteps(steps []Step) []Step {
	steps = slices.Clone(steps)
	for i := range steps {
		steps[i].Service = copyOf(steps[i].Service)
	}
	return steps
}

// Inputs yields every model of the scenario with its path, the sources' first.
// Writing to an Input changes the scenario.
func (s *Scenario) Inputs() iter.Seq2[string, *Input] {
	return func(yield func(string, *Input) bool) {
		more := true
		visit := func(path string, in *Input) { more = more && (in == nil || yield(path, in)) }
		for _, source := range s.Sources {
			visit(source.path("arrivals"), source.Arrivals)
			visit(source.path("traffic"), source.Traffic)
			visit(source.path("sizes"), source.Sizes)
		}
		for _, st := range s.Stations {
			visit(st.path("service"), st.Service)
			for _, name := range slices.Sorted(maps.Keys(st.ServiceBySource)) {
				visit(st.path("service."+name), st.ServiceBySource[name])
			}
			for _, step := range st.ServiceByTime {
				visit(st.path("service_by_time."+exactly(step.From)), step.Service)
			}
			for _, step := range st.ServiceByQueue {
				visit(st.path("service_by_queue."+exactly(step.From)), step.Service)
			}
			visit(st.path("patience"), st.Patience)
		}
	}
}

// Scale changes the scenario: it multiplies the values drawn from the input
// at path, the gaps of the traffic there, or the capacity there. Sizes that
// are left to the packet mix become an Input.
func (s *Scenario) Scale(path string, factor float64) error {
	if !(factor > 0) || math.IsInf(factor, 0) {
		return fmt.Errorf("cannot scale %s by %g: the factor must be finite and above 0", path, factor)
	}
	for i := range s.Sources {
		if source := &s.Sources[i]; path == source.path("sizes") && s.sendsPacketMix(i) {
			source.Sizes = &Input{Text: "packet_mix()", Model: generate.Model{Process: dist.PacketMix()}}
		}
	}
	var paths []string
	for at, in := range s.Inputs() {
		if paths = append(paths, at); at == path {
			in.Factor = orOne(in.Factor) * factor
			return nil
		}
	}
	for i, st := range s.Stations {
		if st.Capacity == 0 {
			continue
		}
		if paths = append(paths, st.path("capacity")); st.path("capacity") == path {
			s.Stations[i].Capacity *= factor
			return nil
		}
	}
	return fmt.Errorf("%q is neither a model nor a capacity; %s", path, suggest.Name(path, paths))
}

// sendsPacketMix reports whether the source of that index reaches a link with no sizes of its own.
func (s *Scenario) sendsPacketMix(index int) bool {
	source := s.Sources[index]
	in := cmp.Or(source.Arrivals, source.Traffic)
	if source.Sizes != nil || in == nil || !in.resolved() {
		return false
	}
	if traffic := in.Model.Traffic; traffic != nil && !math.IsNaN(traffic.MeanSize()) {
		return false
	}
	p, err := s.layout()
	return err == nil && p.sources[index].scope().hasLink()
}

func (s *Source) path(key string) string   { return "sources." + s.Name + "." + key }
func (st *Station) path(key string) string { return "stations." + st.Name + "." + key }

func orOne(x float64) float64 {
	if x == 0 {
		return 1
	}
	return x
}

// exactly writes a number so that it reads back the same.
func exactly(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
