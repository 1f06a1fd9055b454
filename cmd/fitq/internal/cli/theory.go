package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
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
}

// timeFlags describe the gaps or the service times of a queue.
type timeFlags struct {
	role                      string
	meanFlag, modelFlag, name string // name is the first word of the flag of cv
	value                     float64
	cv                        float64
	model                     string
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
  M/D/1/K     embedded chain        G/G/m       approximately: Kingman, Allen-Cunneen

A scenario is solved if it is one of these, or an open Jackson network.`,
		Example: `  fitq theory M/M/12 --arrival-rate 200/h --service-mean 3min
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
	c := &theoryCommand{
		app: a, cmd: cmd, states: 10,
		arrivals: timeFlags{role: "gaps", meanFlag: "arrival-rate", modelFlag: "arrivals", name: "arrival"},
		served:   timeFlags{role: "service times", meanFlag: "service-mean", modelFlag: "service", name: "service"},
	}
	flags := cmd.Flags()
	flags.Var((*rateFlag)(&c.arrivals.value), "arrival-rate", "arrivals a second, or in another time, as in 200/h")
	flags.Var(positive(&c.served.value, units.Time), "service-mean", "the mean service time")
	for _, f := range []*timeFlags{&c.arrivals, &c.served} {
		flags.StringVar(&f.model, f.modelFlag, "", "the "+f.role+", as a `MODEL`: an expression, a model file or a data file")
		flags.Var(nonNegative(&f.cv), f.name+"-cv", "the standard deviation of the "+f.role+" over their mean, for a G that has no model")
	}
	flags.StringArrayVar(&c.classes, "class", nil, "a priority class of M/G/1, as `RATE:MODEL` of its arrivals and service; the first is served first")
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
	k, err := parseKendall(subject)
	if _, statErr := os.Stat(subject); err != nil && (statErr == nil || subject == "-" || strings.Contains(subject, ".y")) {
		return c.solveScenario(ctx, subject)
	}
	switch {
	case err != nil:
		return nil, err
	case len(c.classes) > 0:
		return c.solveClasses(ctx, k)
	case c.preemptive:
		return nil, usageError("--preemptive is about priorities, so give a --class for each")
	}
	return c.solveQueue(ctx, k)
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

func (c *theoryCommand) solveQueue(ctx context.Context, k kendall) (view.Result, error) {
	q := theory.Queue{Servers: k.servers, Limit: k.limit, Shared: k.shared}
	// The figures of these queues, but for the percentile, depend on the mean service time alone.
	insensitive := k.servers == theory.Unlimited || k.arrivals == "M" && (k.limit == k.servers || k.shared)
	var err error
	if q.Gaps, err = c.times(ctx, c.arrivals, k.arrivals, 1/c.arrivals.value, k.servers == theory.Unlimited); err != nil {
		return nil, err
	}
	if q.Service, err = c.times(ctx, c.served, k.service, c.served.value, insensitive); err != nil {
		return nil, err
	}
	solved, err := q.Solve()
	if err != nil {
		return nil, err
	}
	letters := strings.Split(solved.Model, "/")
	if err := errors.Join(c.arrivals.agree(k.arrivals, letters[0]), c.served.agree(k.service, letters[1])); err != nil {
		return nil, err
	}
	r := c.newResult(solved)
	r.Model, r.States, r.queue = k.text, solved.States(), q
	r.written = [2]string{cmp.Or(c.arrivals.model, generate.Model{Process: q.Gaps}.String()), cmp.Or(c.served.model, generate.Model{Process: q.Service}.String())}
	if k.service == "G" && c.served.model == "" {
		// A stand-in gave the service times their shape, so drop whatever depends on it.
		if r.SojournP99 = math.NaN(); !insensitive {
			r.States = nil
		}
	}
	return r, nil
}

// times is the distribution that a letter and its flags describe. With anyShape, a G needs no more than its mean.
func (c *theoryCommand) times(ctx context.Context, f timeFlags, letter string, mean float64, anyShape bool) (dist.Distribution, error) {
	if err := exactlyOne(c.cmd, "what the "+f.role+" are", f.meanFlag, f.modelFlag); err != nil {
		return nil, err
	}
	cvFlag := f.name + "-cv"
	switch hasCV := c.cmd.Flags().Changed(cvFlag); {
	case hasCV && (letter != "G" || f.model != ""):
		return nil, usageError(fmt.Sprintf("--%s goes with the letter G and --%s", cvFlag, f.meanFlag))
	case c.cmd.Flags().Changed(f.modelFlag) && letter[0] == 'E':
		return nil, usageError(fmt.Sprintf("%s takes --%s; write G for a model", letter, f.meanFlag))
	case c.cmd.Flags().Changed(f.modelFlag):
		return c.distribution(ctx, "--"+f.modelFlag, f.role, f.model)
	case letter == "G" && !hasCV && !anyShape:
		return nil, usageError(fmt.Sprintf("G needs more than the mean of the %s: give --%s MODEL in place of --%s, or add --%s", f.role, f.modelFlag, f.meanFlag, cvFlag))
	case letter == "D", hasCV && f.cv == 0:
		return dist.Constant(mean)
	case letter == "G":
		// A gamma stands in. With a shape of exactly 1, it would be taken for the M that it was not said to be.
		shape := math.Nextafter(math.Pow(cmp.Or(f.cv, 1), -2), 0)
		return dist.Gamma(shape, mean/shape)
	case letter[0] == 'E':
		phases, _ := strconv.ParseFloat(letter[1:], 64) // parseKendall lets only digits through
		return dist.Gamma(phases, mean/phases)
	}
	return dist.Exponential(mean)
}

// agree refuses a model that is not what its letter says.
func (f timeFlags) agree(letter, found string) error {
	if f.model == "" || letter == "G" || letter == found {
		return nil
	}
	return usageError(fmt.Sprintf("the %s of --%s are not %s: write %s in place of %s", f.role, f.modelFlag,
		map[string]string{"M": "exponential", "D": "constant"}[letter], found, letter))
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
		err = fmt.Errorf("there is %w for %s that depend on each other: simulate them instead", theory.ErrNoFormula, role)
	}
	return d, about(flag, err)
}

func (c *theoryCommand) solveClasses(ctx context.Context, k kendall) (view.Result, error) {
	if k.arrivals != "M" || k.service != "G" || k.servers != 1 || k.limit > 0 || k.shared {
		return nil, usageError("--class goes with M/G/1, whatever the models of service; other queues with priorities can only be simulated")
	}
	if err := c.only("each --class has its own arrivals and service", "class", "preemptive"); err != nil {
		return nil, err
	}
	classes := make([]theory.Class, len(c.classes))
	for i, text := range c.classes {
		rate, model, ok := strings.Cut(text, ":")
		if !ok || (*rateFlag)(&classes[i].ArrivalRate).Set(rate) != nil {
			return nil, usageError(fmt.Sprintf("--class is %q: give a rate of arrivals and a model of service, as in '0.3:exponential(mean=2)'", text))
		}
		var err error
		if classes[i].Service, err = c.distribution(ctx, "--class", c.served.role, model); err != nil {
			return nil, err
		}
	}
	whole, each, err := theory.Priority(classes, c.preemptive)
	r := c.newResult(whole)
	r.Classes = each
	return r, err
}

func (c *theoryCommand) solveScenario(ctx context.Context, path string) (view.Result, error) {
	if err := c.only("the scenario describes the queues", "states"); err != nil {
		return nil, err
	}
	s, err := c.scenario(ctx, c.models, path)
	if err != nil {
		return nil, err
	}
	t, err := s.Theory()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c.newScenarioResult(path, s, t), nil
}
