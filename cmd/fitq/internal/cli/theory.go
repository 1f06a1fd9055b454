package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/theory"
)

type theoryCommand struct {
	*app
	cmd              *cobra.Command
	models           *models
	arrivals, served timeFlags
	classes          []string
	preemptive       bool
	states           int
	patience         float64
	asked            keyFlags // --within and --percentile
}

// timeFlags describe the gaps or the service times of a queue.
type timeFlags struct {
	role                        string
	meanFlag, modelFlag, cvFlag string
	value                       float64
	cv                          float64
	model                       string
}

func newTheoryCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "theory (KENDALL | SCENARIO.yaml)",
		Short: "Solve a queue or a network by formula",
		Long: `Give a queue's long-run figures by formula, with no simulation.

KENDALL is ARRIVALS/SERVICE/SERVERS, and perhaps /LIMIT, which counts everyone in the system. The
letters are M (exponential), D (constant), Ek (Erlang, as in E3) and G (any model).

  M/M/m       Erlang C              M/G/1       Pollaczek-Khinchine; priorities with --class
  M/G/m/m     Erlang B              M/G/m-PS    processor sharing
  M/M/m/K     birth-death chain     G/G/inf     unlimited servers
  M/D/1/K     embedded chain        G/M/m       embedded chain, given --arrivals
  G/G/m       approximately: Kingman, Allen-Cunneen

With --patience-mean, M/M/m and M/M/m/K are Erlang A: those who wait too long give up.
A scenario is solved if it is one of these, or an open Jackson network.`,
		Example: `  fitq theory M/M/12 --arrival-rate 200/h --service-mean 3min
  fitq theory M/M/10 --arrival-rate 200/h --service-mean 3min --patience-mean 2min --within 20s
  fitq theory M/G/1 --arrival-rate 0.5 --service 'uniform(min=0.5, max=1.5)'
  fitq theory G/G/2 --arrivals gaps.json --service-mean 2 --service-cv 0.5
  fitq theory M/G/1 --class '0.2:constant(value=1)' --class '0.3:exponential(mean=2)'
  fitq theory network.yaml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError("say what to solve: a queue such as M/M/2, or one scenario file")
			}
			return nil
		},
	}
	c := &theoryCommand{app: a, cmd: cmd, states: 10}
	c.arrivals = timeFlags{role: "gaps", meanFlag: "arrival-rate", modelFlag: "arrivals", cvFlag: "arrival-cv"}
	c.served = timeFlags{role: "service times", meanFlag: "service-mean", modelFlag: "service", cvFlag: "service-cv"}
	flags := cmd.Flags()
	flags.Var((*rateFlag)(&c.arrivals.value), "arrival-rate", "arrivals a second, or in another time, as in 200/h")
	flags.Var(positive(&c.served.value, units.Time), "service-mean", "the mean service time")
	for _, f := range []*timeFlags{&c.arrivals, &c.served} {
		flags.StringVar(&f.model, f.modelFlag, "",
			"the "+f.role+", as a `MODEL`: an expression, a model file or a data file")
		flags.Var(nonNegative(&f.cv), f.cvFlag,
			"the standard deviation of the "+f.role+" over their mean, for a G that has no model")
	}
	flags.Var(positive(&c.patience, units.Time), "patience-mean",
		"the mean of the exponential time after which a waiting customer gives up")
	c.asked.add(cmd, "within", "run.within",
		"also give the service level: the share whose service starts within this `time`")
	c.asked.add(cmd, "percentile", "run.percentiles",
		"also give this `list` of percentiles of the times, such as 95,99.9")
	flags.StringArrayVar(&c.classes, "class", nil,
		"a priority class of M/G/1, as `RATE:MODEL` of its arrivals and service; the first is served first")
	flags.BoolVar(&c.preemptive, "preemptive", false, "let a --class interrupt the later ones, which then resume")
	flags.Var(count(&c.states, 0), "states", "how many state probabilities to show; --json has them all")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		c.models = a.loader(nil)
		r, err := c.solve(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		return a.print(r)
	}
	return cmd
}

// rateFlag is a number a second, or in any unit of time after a slash.
type rateFlag float64

func (f *rateFlag) Set(text string) error {
	number, per, divided := strings.Cut(text, "/")
	x, err := units.Parse(number, units.Plain)
	if divided && err == nil {
		unit, known := units.Lookup(strings.TrimSpace(per))
		if x /= unit.ToBase(1); !known || unit.Dimension != units.Time {
			x = 0
		}
	}
	if err != nil || !(x > 0) {
		return usageError("give a rate above 0, such as 0.5 (a second), 30/min or 200/h")
	}
	*f = rateFlag(x)
	return nil
}

func (f *rateFlag) String() string { return fmt.Sprint(float64(*f)) }
func (f *rateFlag) Type() string   { return "rate" }

func (c *theoryCommand) solve(ctx context.Context, subject string) (view.Result, error) {
	k, err := theory.ParseKendall(subject)
	_, statErr := os.Stat(subject)
	namesFile := statErr == nil || subject == "-" || strings.Contains(subject, ".y")
	switch {
	case err != nil && namesFile:
		return c.solveScenario(ctx, subject)
	case errors.Is(err, theory.ErrNotKendall):
		return nil, usageError(fmt.Sprintf(
			"%q is neither a scenario file nor a queue such as M/M/1, M/D/1/10, M/G/1 or M/M/inf", subject))
	case err != nil:
		return nil, usageError(err.Error())
	case len(c.classes) > 0:
		return c.solveClasses(ctx, k)
	case c.preemptive:
		return nil, usageError("--preemptive is about priorities, so give a --class for each")
	}
	return c.solveQueue(ctx, k.WithPatience(c.patience))
}

// only refuses the command's own flags, but for those named.
func (c *theoryCommand) only(reason string, allowed ...string) (err error) {
	c.cmd.LocalNonPersistentFlags().VisitAll(func(f *pflag.Flag) {
		if f.Changed && !slices.Contains(allowed, f.Name) {
			err = usageError(fmt.Sprintf("leave out --%s: %s", f.Name, reason))
		}
	})
	return err
}

func (c *theoryCommand) page() view.TheoryPage {
	return view.TheoryPage{Notes: c.models.notes, States: c.states}
}

func (c *theoryCommand) solveQueue(ctx context.Context, k theory.Kendall) (view.Result, error) {
	gaps, err := c.times(ctx, c.arrivals, 1/c.arrivals.value)
	if err != nil {
		return nil, err
	}
	service, err := c.times(ctx, c.served, c.served.value)
	if err != nil {
		return nil, err
	}
	r := view.QueueTheory{Page: c.page(), Arrivals: c.arrivals.model, Service: c.served.model}
	if r.Result, err = k.Solve(gaps, service); err != nil {
		return nil, c.inFlags(err)
	}
	var asking simulate.Scenario
	if err := c.asked.apply(&asking); err != nil {
		return nil, err
	}
	r.Run = asking.Run
	percents, _ := metric.ParsePercents(r.Run.Percentiles) // the flag has checked them
	if r.Result = r.WithPercentiles(percents...); r.Run.Within != nil {
		r.Result = r.WithServiceLevel(*r.Run.Within)
	}
	r.Warnings = slices.Concat(c.models.warnings, r.Warnings)
	r.Queue, err = k.Queue(gaps, service)
	return r, err
}

// times reads the flags of the gaps or of the service times.
func (c *theoryCommand) times(ctx context.Context, f timeFlags, mean float64) (t theory.Times, err error) {
	if err := exactlyOne(c.cmd, "what the "+f.role+" are", f.meanFlag, f.modelFlag); err != nil {
		return t, err
	}
	if c.cmd.Flags().Changed(f.cvFlag) {
		t.CV = &f.cv
	}
	if c.cmd.Flags().Changed(f.modelFlag) {
		t.Model, err = c.distribution(ctx, "--"+f.modelFlag, f.role, f.model)
	} else {
		t.Mean = mean
	}
	return t, err
}

// inFlags names the flags in place of the fields, if err is that times do not suit their letter.
func (c *theoryCommand) inFlags(err error) error {
	e, ok := errors.AsType[*theory.LetterError](err)
	if !ok {
		return err
	}
	f := c.served
	if e.Role == c.arrivals.role {
		f = c.arrivals
	}
	switch {
	case e.Found != "":
		meaning := map[string]string{"M": "exponential", "D": "constant"}[e.Letter]
		return usageError(fmt.Sprintf("the %s of --%s are not %s: write %s in place of %s",
			f.role, f.modelFlag, meaning, e.Found, e.Letter))
	case e.Field == "Model":
		return usageError(fmt.Sprintf("%s takes --%s; write G for a model", e.Letter, f.meanFlag))
	case e.Field == "CV":
		return usageError(fmt.Sprintf("--%s goes with the letter G and --%s", f.cvFlag, f.meanFlag))
	}
	return usageError(fmt.Sprintf("G needs more than the mean of the %s: give --%s MODEL in place of --%s, or add --%s",
		f.role, f.modelFlag, f.meanFlag, f.cvFlag))
}

// distribution resolves a MODEL of independent times, in seconds.
func (c *theoryCommand) distribution(ctx context.Context, flag, role, text string) (dist.Distribution, error) {
	model, err := c.models.model(ctx, flag, text)
	if err != nil {
		return nil, err
	}
	var process dist.Process
	if role == c.arrivals.role {
		process, err = model.Gaps()
	} else {
		process, err = model.Durations(role)
	}
	d, independent := process.(dist.Distribution)
	if err == nil && !independent {
		err = fmt.Errorf("there is %w for %s that depend on each other: simulate them instead",
			theory.ErrNoFormula, role)
	}
	return d, about(flag, err)
}

func (c *theoryCommand) solveClasses(ctx context.Context, k theory.Kendall) (view.Result, error) {
	if !k.AllowsClasses() {
		return nil, usageError("--class goes with M/G/1, whatever the models of service; " +
			"other queues with priorities can only be simulated")
	}
	const reason = "each --class has its own arrivals and service, and the formula gives only means"
	if err := c.only(reason, "class", "preemptive"); err != nil {
		return nil, err
	}
	classes := make([]theory.Class, len(c.classes))
	for i, text := range c.classes {
		rate, model, ok := strings.Cut(text, ":")
		if !ok || (*rateFlag)(&classes[i].ArrivalRate).Set(rate) != nil {
			return nil, usageError(fmt.Sprintf(
				"--class is %q: give a rate of arrivals and a model of service, as in '0.3:exponential(mean=2)'", text))
		}
		var err error
		if classes[i].Service, err = c.distribution(ctx, "--class", c.served.role, model); err != nil {
			return nil, err
		}
	}
	whole, each, err := theory.Priority(classes, c.preemptive)
	whole.Warnings = slices.Concat(c.models.warnings, whole.Warnings)
	return view.QueueTheory{Result: whole, Classes: each, Page: c.page()}, err
}

func (c *theoryCommand) solveScenario(ctx context.Context, path string) (view.Result, error) {
	if err := c.only("the scenario describes the queues", "states", "within", "percentile"); err != nil {
		return nil, err
	}
	s, err := c.scenario(ctx, c.models, path)
	if err != nil {
		return nil, err
	}
	if err := c.asked.apply(s); err != nil {
		return nil, err
	}
	t, err := s.Theory()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	warnings := slices.Concat(c.models.warnings, t.Warnings())
	return view.ScenarioTheory{Theory: t, Warnings: warnings, Page: c.page(), File: path, Scenario: s}, nil
}
