package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/suggest"
)

// A Process is a kind of model of how arrivals follow each other.
type Process string

// The processes.
const (
	// Auto chooses among Independent, NHPP, MMPP and Cascade by their delays on a link.
	Auto Process = "auto"
	// Independent draws each gap and each size afresh.
	Independent Process = "independent"
	// NHPP is Poisson arrivals at a rate that follows the clock.
	NHPP Process = "nhpp"
	// MMPP is Poisson arrivals at a rate that switches at random among two to four values.
	MMPP Process = "mmpp"
	// Cascade is a compact model of gaps and sizes together on every time scale.
	Cascade Process = "cascade"
	// Blocks resamples stretches of the trace, and holds all of it.
	Blocks Process = "blocks"
	// Counters sends the bytes that were counted in each interval. It is the only process for counters.
	Counters Process = "counters"
	// GaussMarkov is normal values, each correlated with the last.
	GaussMarkov Process = "gauss_markov"
)

// Processes lists the names of the processes.
func Processes() []string {
	return []string{
		string(Auto), string(Independent), string(NHPP), string(MMPP), string(Cascade), string(Blocks),
		string(Counters), string(GaussMarkov),
	}
}

// Options adjust [Fit]. The zero value leaves every choice to the data.
type Options struct {
	// Process is the kind of model. If it is empty, the first of these rules that holds chooses it:
	//   - Block asks for Blocks;
	//   - Period or Step asks for NHPP;
	//   - a family, a fixed parameter, a shift, the method of moments or a target in Gaps asks for Independent;
	//   - counters, or Sizes, ask for Counters;
	//   - a trace of counts per interval is NHPP;
	//   - anything else is Auto.
	Process Process
	// Period is the seconds after which an NHPP's rate repeats, and Step those
	// for which it holds. Either is chosen from the data if it is 0.
	Period, Step float64
	// Block is the mean number of arrivals in one of Blocks' stretches; 0 is a tenth of the trace.
	Block float64
	// Sizes says what the packets of counters look like, as in [generate.WithPackets].
	// [generate.Loader.Packets] reads it from a histogram or a short capture.
	Sizes generate.Model
	// Gaps is how the distribution of the gaps is fitted. Its Seed, Jobs and Progress serve the whole fit.
	Gaps fit.Options
}

// Check finds what is wrong with the options, whatever the data.
func (o Options) Check() error {
	process := o.processFor()
	switch {
	case !slices.Contains(Processes(), string(process)):
		return fmt.Errorf("there is no process %q; %s", process, suggest.Name(string(process), Processes()))
	case !(min(o.Period, o.Step, o.Block) >= 0) || math.IsInf(max(o.Period, o.Step, o.Block), 1):
		return errors.New("a period, a step and a block's length must be finite and above 0")
	case max(o.Period, o.Step) > 0 && process != NHPP && process != Auto:
		return fmt.Errorf("a period and a step apply to the process nhpp, not to %s", process)
	case o.Gaps.For != "" && process != Independent:
		return fmt.Errorf("fit.Options.For chooses a law of independent values, not the process %s", process)
	case o.Block > 0 && process != Blocks:
		return fmt.Errorf("a block's length applies to the process blocks, not to %s", process)
	case o.hasSizes() && process != Counters:
		return fmt.Errorf("Options.Sizes applies to counters, not to the process %s", process)
	case o.Period > 0 && o.Step > 0:
		_, err := stepsIn(o.Period, o.Step)
		return err
	}
	return nil
}

// Applies reports whether data are to be fitted as a process, by [Fit]. If not, they are single values for
// [fit.Distributions] with o.Gaps: there is a sample or a histogram among them, and nothing asks for more.
func (o Options) Applies(data ...datasets.Data) bool {
	if process := o.processFor(data...); process != Auto && process != Independent {
		return true
	}
	return !slices.ContainsFunc(data, func(d datasets.Data) bool {
		return d.Kind() != datasets.KindTrace && !isCounters(d)
	})
}

// processFor is the process that was named, or else the one that the other options and the data ask for.
func (o Options) processFor(data ...datasets.Data) Process {
	gaps := o.Gaps
	shifted := gaps.Shift != 0 || gaps.AutoShift
	ofCounters := o.hasSizes() || slices.ContainsFunc(data, isCounters)
	switch {
	case o.Process == Auto && ofCounters:
		return Counters
	case o.Process != "":
		return o.Process
	case o.Block > 0:
		return Blocks
	case max(o.Period, o.Step) > 0:
		return NHPP
	case gaps.Families != nil || len(gaps.Fixed) > 0 || shifted || gaps.Method == fit.Moments || gaps.For != "":
		return Independent
	case ofCounters:
		return Counters
	case slices.ContainsFunc(data, counted): // the other processes would take each interval's arrivals for a batch
		return NHPP
	}
	return Auto
}

func counted(d datasets.Data) bool {
	t, ok := d.(*datasets.Trace)
	return ok && t.Counted
}

// onTheSpot spares the bootstrap, unless it was asked for, in a fit whose p-values nobody will read.
func (o Options) onTheSpot() Options {
	o.Gaps.Bootstrap = cmp.Or(o.Gaps.Bootstrap, fit.NoBootstrap)
	return o
}
