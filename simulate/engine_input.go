package simulate

import "github.com/fitq/fitq/dist"

// An origin says which input of a scenario some values are drawn from. A model's Support is checked before the run,
// but a user's own model may draw outside it, and one negative time would falsify a whole run in silence.
type origin struct {
	path string
	noun string // what one value is
}

// origins are those of all that a source draws.
type origins struct{ gaps, sizes origin }

func (s *sourcePlan) origins() origins {
	gaps := s.path("arrivals")
	if s.Arrivals == nil {
		gaps = s.path("traffic")
	}
	sizes := gaps
	if s.Sizes != nil {
		sizes = s.path("sizes")
	}
	return origins{origin{gaps, "gap"}, origin{sizes, "size"}}
}

func (st *stationPlan) serviceOrigin(source *sourcePlan) origin {
	if st.Service == nil {
		return origin{st.path("service." + source.Name), "service time"}
	}
	return origin{st.path("service"), "service time"}
}

func (st *stationPlan) stepOrigin(index int) origin {
	key, steps := st.stepsOfService()
	return origin{st.path(key + "." + exactly(steps[index].From)), "service time"}
}

func (st *stationPlan) patienceOrigin() origin { return origin{st.path("patience"), "patience"} }

// check refuses a batch in which a value is negative or NaN.
func (o origin) check(values []float64) error {
	for _, x := range skipValid(values) {
		if !(x >= 0) {
			return mistake(o.path, "the model drew a %s of %g, which must be 0 or more; "+
				"mend its sampler, or have its Support tell how low the values go", o.noun, x)
		}
	}
	return nil
}

// skipValid passes over values that are 0 or more, eight at a time, and returns the rest.
// It is written out because a loop over each would cost as much as the comparisons themselves.
func skipValid(v []float64) []float64 {
	for len(v) > 8 && v[0] >= 0 && v[1] >= 0 && v[2] >= 0 && v[3] >= 0 &&
		v[4] >= 0 && v[5] >= 0 && v[6] >= 0 && v[7] >= 0 {
		v = v[8:]
	}
	return v
}

// A checkedSampler ends a run on the engine at the first batch that its origin refuses.
type checkedSampler struct {
	sampler dist.Sampler
	origin  origin
	network *network
}

func (s *checkedSampler) Fill(out []float64) {
	s.sampler.Fill(out)
	s.network.check(s.origin, out)
}

// draws starts a series of checked values from a model.
func (n *network) draws(model dist.Process, s *dist.Stream, o origin) *dist.Draws {
	return dist.NewDraws(&checkedSampler{model.Sampler(s), o, n})
}

// check ends the run if o refuses the values. They then become zeros, with which the present event can end safely.
func (n *network) check(o origin, values []float64) {
	if err := o.check(values); err != nil {
		n.fail(err)
		clear(values)
	}
}
