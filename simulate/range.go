package simulate

import (
	"context"
	"errors"
	"math"

	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/parallel"
	"github.com/fitq/fitq/simulate/internal/spread"
)

// Ranges say where each metric should fall, nine times in ten, for another observation of the traffic that is as
// long as the one which its model was fitted to. An [Estimate]'s interval only says how well the simulation has
// pinned down the model's own figure.
//
// A key is a path as [Result.Lookup] takes it, and may end in one of the names of [Result.Link].
// A value is the low end and the high, which are NaN if they are unknown.
type Ranges map[string][2]float64

// ranges runs the scenario on each part of a few runs of its fitted traffic, and lays the parts' spread about the
// result's figures. It returns nil if no traffic was fitted to a trace.
//
// Each part is a scenario of its own that goes through run, so that a journal keeps it and a cluster shares it out.
func (s *Scenario) ranges(ctx context.Context, seed uint64, run Runner, result *Result) (Ranges, error) {
	observed := s.observations()
	if len(observed) == 0 {
		return nil, nil
	}
	p, err := s.compile()
	if err != nil {
		return nil, err
	}
	short, arrivals := s.shortened(p, observed)
	parts := make([][]Metrics, spread.Runs(arrivals))
	for i := range parts {
		scenarios, err := short.cut(observed, seed, i)
		if err != nil {
			return nil, err
		}
		parts[i] = make([]Metrics, len(scenarios))
		err = parallel.EachContext(ctx, len(scenarios), len(scenarios), func(ctx context.Context, k int) error {
			r, err := scenarios[k].Simulate(ctx, seed+uint64(1+i*spread.Parts+k), run)
			if err == nil {
				parts[i][k] = r.comparable(s.Run.Duration > 0)
			}
			return err
		})
		if errors.Is(err, ErrOverloaded) {
			parts = nil // a range that left out the worst part would mislead
			break
		} else if err != nil {
			return nil, err
		}
	}
	return p.rangesAbout(result.byPath(), parts), nil
}

// observations has what the traffic of each source was fitted to, by the source's index. A replay is no fit.
func (s *Scenario) observations() map[int]generate.Observation {
	observed := map[int]generate.Observation{}
	for i := range s.Sources {
		model := s.Sources[i].arrivalInput().Model
		_, replayed := generate.Length(model.Traffic)
		if o, ok := model.Observed(); ok && !replayed {
			observed[i] = o
		}
	}
	return observed
}

func (s *Source) arrivalInput() *Input {
	if s.Arrivals != nil {
		return s.Arrivals
	}
	return s.Traffic
}

// shortened returns the scenario with one run that is as long as a part of its longest observation,
// and how many arrivals it takes to draw and run all the parts of one.
func (s *Scenario) shortened(p *plan, observed map[int]generate.Observation) (_ *Scenario, arrivals float64) {
	var rate, duration, drawn float64
	for i, source := range p.sources {
		if r := source.traffic.Rate(); r <= math.MaxFloat64 {
			rate += r
		}
		slowing := orOne(source.arrivalInput().Factor) / orOne(source.Scale)
		duration, drawn = max(duration, observed[i].Duration*slowing), drawn+observed[i].Arrivals
	}
	short := s.Clone()
	r := &short.Run
	r.Customers = int64(min(max(1, math.Round(rate*duration/spread.Parts)), longestPart))
	r.Duration, r.Drain, r.Warmup, r.AutoWarmup, r.Spread, r.Detail = 0, false, 0, false, false, false
	r.Replications, r.Batches, r.Precision, r.Metric, r.MaxReplications = 1, 0, 0, "", 0
	return short, max(drawn, spread.Parts*float64(r.Customers))
}

// cut returns a scenario for each part of a run, in which the fitted sources send that part of their traffic.
func (s *Scenario) cut(observed map[int]generate.Observation, seed uint64, run int) ([]*Scenario, error) {
	scenarios := make([]*Scenario, spread.Parts)
	for k := range scenarios {
		scenarios[k] = s.Clone()
	}
	for i, o := range observed {
		model := s.Sources[i].arrivalInput().Model
		excerpts, err := spread.Excerpts(model.Traffic, o, seed, run*len(s.Sources)+i)
		if err != nil {
			return nil, err
		}
		for k, part := range scenarios {
			part.Sources[i].arrivalInput().Model = generate.Model{Traffic: excerpts[k], ServiceUnit: model.ServiceUnit}
		}
	}
	return scenarios, nil
}

// byPath lists every estimate of the result under the keys of [Ranges].
func (r *Result) byPath() Metrics {
	all := Metrics{}
	add := func(prefix string, metrics Metrics) {
		named := []Metrics{metrics}
		if _, onLinks := metrics[metric.ThroughputMbps]; onLinks {
			named = append(named, (&Result{Metrics: metrics}).Link().Metrics)
		}
		for _, metrics := range named {
			for name, e := range metrics {
				all[prefix+name] = e
			}
		}
	}
	add("", r.Metrics)
	for name, metrics := range r.Sources {
		add("sources."+name+".", metrics)
	}
	for name, metrics := range r.Stations {
		add("stations."+name+".", metrics)
	}
	return all
}

// comparable is byPath for a part, which ends at a count. If the whole ends at a time instead,
// it is the counts for each second that vary from one observation to the next, and not the time.
func (r *Result) comparable(byTime bool) Metrics {
	all := r.byPath()
	for path, e := range all {
		if byTime && isCount(path) {
			all[path] = Estimate{Mean: e.Mean / r.Metrics[metric.EndTime].Mean}
		}
	}
	return all
}
