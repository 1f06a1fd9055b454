package simulate

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate/internal/yamlnode"
)

func (s *Source) fields() fields {
	return fields{
		textField("name", &s.Name),
		inputField("arrivals", &s.Arrivals),
		inputField("traffic", &s.Traffic),
		readingFields(&s.Read).group("read", func() { s.Read = datasets.Options{} }),
		inputField("sizes", &s.Sizes),
		positiveField("scale", &s.Scale, units.Plain),
		countField("users", &s.Users),
		scalar("priority", &s.Priority, parsePriority, strconv.Itoa),
		positiveField("weight", &s.Weight, units.Plain),
		textField("to", &s.To),
		listField("route", &s.Route),
	}
}

func parsePriority(text string) (int, error) {
	x, err := units.Parse(text, units.Plain)
	if err != nil || x != math.Trunc(x) || math.Abs(x) > math.MaxInt32 {
		return 0, fmt.Errorf("%q is not a whole number; the lower goes first", text)
	}
	return int(x), nil
}

// readingFields are the options with which a trace is read, named as the reading flags are.
func readingFields(o *datasets.Options) fields {
	return fields{
		textField("time", &o.Time),
		textField("gap", &o.Gap),
		textField("size", &o.Size),
		textField("count", &o.Count),
		textField("bytes", &o.Bytes),
		textField("counters", &o.Counters),
		countField("mtu", &o.MTU),
		textField("unit", &o.Unit),
		listField("where", &o.Where),
		textField("split", &o.Split),
		textField("sheet", &o.Sheet),
		textField("series", &o.Series),
		textField("format", &o.Format),
		textField("delimiter", &o.Delimiter),
		textField("decimal", &o.Decimal),
		textField("dates", &o.Dates),
		textField("clock", &o.Clock),
		scalar("skip_bad", &o.SkipBad, parseBool, strconv.FormatBool),
		countField("max_rows", &o.MaxRows),
	}
}

func parseBool(text string) (bool, error) {
	is, err := strconv.ParseBool(text)
	if err != nil {
		return false, fmt.Errorf("%q is neither true nor false", text)
	}
	return is, nil
}

func (st *Station) fields() fields {
	return fields{
		textField("name", &st.Name),
		scalar("servers", &st.Servers, orUnlimited(Unlimited, parseCount[int]), formatServers),
		positiveField("capacity", &st.Capacity, units.BitRate),
		st.serviceField(),
		stepsField("service_by_time", &st.ServiceByTime, units.Time),
		positiveField("period", &st.Period, units.Time),
		stepsField("service_by_queue", &st.ServiceByQueue, units.Plain),
		scalar("limit", &st.Limit, orUnlimited(0, parseCount[int]), strconv.Itoa),
		scalar("buffer", &st.Buffer, orUnlimited(nil, parseBuffer), formatBuffer),
		inputField("patience", &st.Patience),
		textField("discipline", &st.Discipline),
		scalar("quantum", &st.Quantum, st.parseQuantum, withUnit(st.quantumIn)),
		amountField("processing", &st.Processing, units.Time),
		amountField("propagation", &st.Propagation, units.Time),
		amountField("error_rate", &st.ErrorRate, units.Share),
		st.nextField(),
	}
}

func formatServers(n int) string {
	if n == Unlimited {
		return "inf"
	}
	return strconv.Itoa(n)
}

func formatBuffer(bytes *float64) string { return withUnit(units.Size)(*bytes) }

func parseBuffer(text string) (*float64, error) {
	bytes, err := units.Parse(text, units.Size)
	return &bytes, err
}

func (st *Station) parseQuantum(text string) (quantum float64, err error) {
	quantum, st.quantumIn, err = units.Quantity(text)
	if err != nil || st.quantumIn != units.Plain && st.quantumIn != units.Time && st.quantumIn != units.Size {
		return 0, fmt.Errorf("%q is neither a time such as 10ms nor a size such as 1500B", text)
	}
	return quantum, aboveZero(text, quantum)
}

// serviceField is one model, or one for each source.
func (st *Station) serviceField() field {
	one, each := inputField("service", &st.Service), mapField("service", &st.ServiceBySource, inputField)
	return field{
		key:   "service",
		clear: func() { st.Service, st.ServiceBySource = nil, nil },
		read:  one.read,
		entry: each.entry,
		write: func() *yaml.Node { return cmp.Or(one.write(), each.write()) },
	}
}

// nextField is the chance of each station, or the name of the one to which everybody goes.
func (st *Station) nextField() field {
	chanceField := func(name string, chance *float64) field { return amountField(name, chance, units.Share) }
	f := mapField("next", &st.Next, chanceField)
	f.read = func(v yamlnode.Value) error {
		if v.Kind != yaml.ScalarNode {
			return v.Errorf("give one station, or each with its chance: {a: 0.3, b: 0.5}")
		}
		st.Next = map[string]float64{v.Value: 1}
		return nil
	}
	return f
}

func (r *Run) fields() fields {
	return fields{
		positiveField("duration", &r.Duration, units.Time),
		countField("customers", &r.Customers),
		r.warmupField(),
		countField("replications", &r.Replications),
		countField("batches", &r.Batches),
		positiveField("confidence", &r.Confidence, units.Share),
		positiveField("precision", &r.Precision, units.Share),
		textField("metric", &r.Metric),
		countField("max_replications", &r.MaxReplications),
		countField("max_waiting", &r.MaxWaiting),
		scalar("drain", &r.Drain, parseBool, strconv.FormatBool),
		r.percentilesField(),
		scalar("within", &r.Within, parseWithin, func(time *float64) string { return withUnit(units.Time)(*time) }),
	}
}

func parseWithin(text string) (*float64, error) {
	time, err := units.Parse(text, units.Time)
	return &time, err
}

// percentilesField is a list, or one value that may have commas.
func (r *Run) percentilesField() field {
	return field{
		key:   "percentiles",
		clear: func() { r.Percentiles = "" },
		read: func(v yamlnode.Value) error {
			var items []string
			if err := listField("", &items).read(v); err != nil {
				return err
			}
			r.Percentiles = strings.Join(items, ",")
			if _, err := metric.ParsePercents(r.Percentiles); err != nil {
				return v.Errorf("%w", err)
			}
			return nil
		},
		write: func() *yaml.Node {
			return listField("", new(strings.Fields(strings.ReplaceAll(r.Percentiles, ",", " ")))).write()
		},
	}
}

func (r *Run) warmupField() field {
	time := amountField("warmup", &r.Warmup, units.Time)
	return field{
		key:   "warmup",
		clear: func() { r.Warmup, r.AutoWarmup = 0, false },
		read: func(v yamlnode.Value) error {
			r.AutoWarmup = strings.EqualFold(v.Value, "auto")
			if r.AutoWarmup || v.Value == "none" || time.read(v) == nil {
				return nil
			}
			return v.Errorf("%q is neither auto nor %s", v.Value, units.Time.Example())
		},
		write: func() *yaml.Node {
			if r.AutoWarmup {
				return yamlnode.Plain("auto")
			}
			return time.write()
		},
	}
}
