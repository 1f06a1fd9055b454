package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fitq/fitq/simulate"
)

// A keyFlag is a flag that stands for a key of a scenario, and takes what the key takes.
type keyFlag struct {
	name, path string
	text       string
	given      bool
}

// Set tries the value on a blank scenario, so that a mistake shows before any file is read.
func (f *keyFlag) Set(text string) error {
	_, name, _ := strings.Cut(f.path[:strings.LastIndexByte(f.path, '.')], ".")
	blank := simulate.Scenario{Sources: []simulate.Source{{Name: name}}, Stations: []simulate.Station{{Name: name}}}
	if strings.TrimSpace(text) == "" {
		return usageError("it needs a value")
	}
	if at, ok := errors.AsType[*simulate.PathError](blank.Set(f.path, text)); ok {
		return usageError(at.Err.Error())
	}
	if f.given && f.path == "run.percentiles" { // a list may be given in parts
		text = f.text + "," + text
	}
	f.text, f.given = text, true
	return nil
}

func (f *keyFlag) String() string { return f.text }

// Type tells the help which flags take no value.
func (f *keyFlag) Type() string {
	if f.path == "run.drain" {
		return "bool"
	}
	return "value"
}

// keyFlags are the flags of a command that write into its scenario.
type keyFlags []*keyFlag

func (fs *keyFlags) add(cmd *cobra.Command, name, path, usage string) {
	f := &keyFlag{name: name, path: path}
	*fs = append(*fs, f)
	cmd.Flags().Var(f, name, usage)
}

// at returns the flag for a path, which is a blank one if there is none.
func (fs keyFlags) at(path string) *keyFlag {
	if i := slices.IndexFunc(fs, func(f *keyFlag) bool { return f.path == path }); i >= 0 {
		return fs[i]
	}
	return &keyFlag{}
}

func (fs keyFlags) apply(s *simulate.Scenario) error {
	for _, f := range fs {
		if !f.given {
			continue
		}
		if err := s.Set(f.path, f.text); err != nil {
			return err
		}
	}
	return nil
}

// reword names the flag in place of the path, in an error about a value that no file gave.
func (fs keyFlags) reword(err error) (ofFlag bool, reworded error) {
	if at, ok := errors.AsType[*simulate.PathError](err); ok && at.File == "" && fs.at(at.Path).name != "" {
		return true, fmt.Errorf("--%s: %w", fs.at(at.Path).name, at.Err)
	}
	return false, err
}

// runFlags override the run of a scenario.
type runFlags struct{ keyFlags }

// addRunFlags registers the flags that every simulation and study takes.
func addRunFlags(cmd *cobra.Command) *runFlags {
	// The user of a link comes here by --save-scenario, with --packets in mind.
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "packets" {
			return "customers"
		}
		return pflag.NormalizedName(name)
	})
	return addRunFlagsCounting(cmd, "customers", "stop at this `count` of departures from the network; also --packets")
}

func addRunFlagsCounting(cmd *cobra.Command, countFlag, usage string) *runFlags {
	f := &runFlags{}
	f.add(cmd, countFlag, "run.customers", usage+" (default 1e5, or what the inputs need, or the end of a replay)")
	f.add(cmd, "duration", "run.duration", "stop at this simulated `time`")
	f.add(cmd, "drain", "run.drain", "stop the arrivals at --duration, and run on until the last has left")
	cmd.Flags().Lookup("drain").NoOptDefVal = "true"
	f.add(cmd, "percentile", "run.percentiles", "also give this `list` of percentiles of the times, such as 95,99.9")
	f.add(cmd, "within", "run.within", "also give the service level: the share whose service starts within this `time`")
	f.add(cmd, "warmup", "run.warmup", "measure nothing before this `time`, or auto to find it (default none)")
	f.add(cmd, "replications", "run.replications",
		"the `count` of independent runs (default 20, or 1 where nothing is random)")
	f.add(cmd, "confidence", "run.confidence", "the `level` of the intervals (default 0.95)")
	f.add(cmd, "max-waiting", "run.max_waiting", "give up once this `count` of customers is waiting (default 2e6)")
	return f
}

// apply writes the flags that were given into s, in place of what its file said.
func (f *runFlags) apply(s *simulate.Scenario) error {
	customers, duration := f.at("run.customers"), f.at("run.duration")
	if customers.given && duration.given {
		return usageError(fmt.Sprintf("give --%s or --duration, not both", customers.name))
	}
	if customers.given || duration.given {
		s.Run.Customers, s.Run.Duration = 0, 0
	}
	if customers.given { // a file's drain goes with its duration
		s.Run.Drain = false
	}
	if f.at("run.batches").given {
		s.Run.Replications, s.Run.Precision = 0, 0
	}
	if f.at("run.replications").given || f.at("run.precision").given {
		s.Run.Batches = 0
	}
	if err := f.keyFlags.apply(s); err != nil {
		return err
	}
	metric := f.at("run.metric")
	err := s.CheckMetric(simulate.MetricSojournMean) // which every scenario has, so this checks the rest
	if err == nil && metric.given {
		if err := s.CheckMetric(metric.text); err != nil {
			return usageError("--metric: " + err.Error())
		}
	}
	if ofFlag, err := f.reword(err); ofFlag {
		return usageError(err.Error())
	}
	return err
}

// exactlyOne refuses a command line that has none of some flags, or several.
func exactlyOne(cmd *cobra.Command, purpose string, names ...string) error {
	given := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !cmd.Flags().Changed(name) })
	switch {
	case len(given) == 0:
		last := len(names) - 1
		return usageError(fmt.Sprintf("give --%s or --%s, to say %s",
			strings.Join(names[:last], ", --"), names[last], purpose))
	case len(given) > 1:
		return usageError(fmt.Sprintf("give --%s or --%s, not both", given[0], given[1]))
	}
	return nil
}
