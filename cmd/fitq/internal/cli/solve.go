package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

func newSolveCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve SCENARIO --vary PATH=lo..hi --target 'METRIC<X'",
		Short: "Find the cheapest setting that meets a target",
		Long: `Find the least capacity, buffer or number of servers, or the most traffic, that meets a target.
The answer goes by the metric's mean, to within 1%. Where noise leaves it in doubt, the cheapest
setting whose whole interval meets the target is given too. The metric must rise or fall steadily
over the range: sweep it first if you are not sure.

` + pathHelp,
		Example: `  fitq solve link.yaml --vary stations.link.capacity=5Mbps..100Mbps --target 'sojourn_p99<20ms'
  fitq solve link.yaml --vary 'sources.*.scale=0.1..10' --target 'loss_percent<0.1'
  fitq solve desk.yaml --vary stations.desk.servers=1..50 \
      --target 'wait_mean<20s' --target 'abandon_percent<2'`,
	}
	c, f := newStudyCommand(a, cmd), &solveFlags{}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.vary, "vary", nil, "the `PATH=lo..hi` to search")
	flags.StringArrayVar(&f.targets, "target", nil, "a `METRIC<X` or METRIC>X to meet, in quotes; repeat it to meet several")
	flags.BoolVar(&f.most, "most", false, "find the greatest value that will do, such as the largest buffer within a delay")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		within, targets, err := f.parse()
		if err != nil {
			return err
		}
		r := &solveResult{Path: within.Path, within: within, targets: targets}
		var metrics []string
		for _, t := range targets {
			metrics, r.Targets = append(metrics, t.Metric), append(r.Targets, t.String())
		}
		ctx := cmd.Context()
		s, m, err := c.load(ctx, args[0], "--target", metrics...)
		if err != nil {
			return err
		}
		question := append([]string{"solve", within.Path, fmt.Sprint(within.Low, within.High, within.Most)}, r.Targets...)
		err = c.dispatch.perform(ctx, a, m, s, question, func(o study.Options) (err error) {
			r.solution, err = study.Solve(ctx, s, within, targets, o)
			return err
		})
		if err != nil {
			return err
		}
		r.complete(c.about(args[0], s, m, r.solution.Confidence, r.solution.Warnings))
		return c.reports.print(ctx, a, r)
	}
	return cmd
}

type solveFlags struct {
	vary, targets []string
	most          bool
}

func (f *solveFlags) parse() (within study.Range, targets []study.Target, err error) {
	if len(f.vary) != 1 {
		return within, nil, usageError("give one --vary, as in --vary stations.uplink.capacity=10Mbps..100Mbps; sweep takes several")
	}
	if len(f.targets) == 0 {
		return within, nil, usageError("say what to meet, as in --target 'loss_percent<0.1'")
	}
	if within, err = study.ParseRange(f.vary[0]); err != nil {
		return within, nil, usageError("--vary: " + err.Error())
	}
	within.Most = f.most
	for _, text := range f.targets {
		target, err := study.ParseTarget(text)
		if err != nil {
			return within, nil, usageError("--target: " + err.Error())
		}
		targets = append(targets, target)
	}
	return within, targets, nil
}

type solveResult struct {
	Path    string   `json:"path"`
	Targets []string `json:"targets"`
	// Value is the cheapest setting whose means meet the targets, and SafeValue
	// the cheapest whose intervals do. Either is NaN if there is none.
	Value     float64          `json:"value"`
	Clears    bool             `json:"clears"`
	SafeValue float64          `json:"safe_value"`
	Metrics   simulate.Metrics `json:"metrics"` // those of the targets, at Value
	Trials    []study.Trial    `json:"trials"`
	studied

	within   study.Range
	targets  []study.Target
	solution *study.Solution
}

func (r *solveResult) complete(about studied) {
	r.studied, r.Trials, r.Value, r.SafeValue = about, r.solution.Trials, math.NaN(), math.NaN()
	if best := r.solution.Best; best != nil {
		r.Value, r.Clears, r.Metrics = best.Value, best.Clears, best.Metrics
	}
	if safe := r.solution.Safe; safe != nil {
		r.SafeValue = safe.Value
	}
}

// goal puts the targets in words: "loss under 0.1%".
func (r *solveResult) goal() string {
	words := make([]string, len(r.targets))
	for i, t := range r.targets {
		relation := map[[2]bool]string{{false, false}: "under", {false, true}: "at most", {true, false}: "over", {true, true}: "at least"}
		words[i] = metricTitle(t.Metric) + " " + relation[[2]bool{t.Above, t.OrEqual}] + " " + metric.Of(t.Metric).Text(t.Bound)
	}
	return strings.Join(words, " and ")
}

func (r *solveResult) extreme() string {
	if r.solution.Most {
		return "greatest"
	}
	return "least"
}

func (r *solveResult) Show(page *term.Page) {
	r.begin(page, fmt.Sprintf("%s: the %s %s for %s", r.file, r.extreme(), shortPath(r.Path), r.goal()), "trial")
	header := []string{shortPath(r.Path)}
	for _, t := range r.targets {
		header = append(header, metricTitle(t.Metric))
	}
	var rows [][]string
	for _, trial := range r.Trials {
		row := []string{trial.Text}
		for _, t := range r.targets {
			row = append(row, plusMinus(t.Metric, trial.Metrics[t.Metric]))
		}
		rows = append(rows, append(row, r.judge(trial)))
	}
	page.Table("l"+strings.Repeat("r", len(r.targets))+"l", append(header, "meets it"), rows)
	page.Blank()
	page.Verdict(r.verdict())
	page.Next(r.next()...)
}

func (r *solveResult) judge(trial study.Trial) string {
	switch {
	case trial.Clears:
		return "yes"
	case trial.Meets:
		return "by the mean only"
	case slices.ContainsFunc(r.targets, func(t study.Target) bool { return math.IsNaN(trial.Metrics[t.Metric].Mean) }):
		return "no: overloaded, or nobody served"
	}
	return "no"
}

func (r *solveResult) verdict() string {
	best, safe := r.solution.Best, r.solution.Safe
	if best == nil {
		return fmt.Sprintf("Nothing in the range will do: no %s that was tried gives %s.", shortPath(r.Path), r.goal())
	}
	text := fmt.Sprintf("The %s %s that meets the target is %s.", r.extreme(), shortPath(r.Path), best.Text)
	if r.solution.Most && best.Value == r.within.High || !r.solution.Most && best.Value == r.within.Low {
		text += " That is the end of the range, so a wider one may do better."
	}
	switch {
	case slices.ContainsFunc(r.Warnings, func(w datasets.Warning) bool { return w.Code == "unstable" }):
		return text + " But a queue is overloaded there: see the warning before you rely on it."
	case !r.scenario.Random():
		return text
	case best.Clears:
		return text + " Its whole " + units.Format(r.Confidence, units.Share) + " interval clears the target too."
	case safe != nil:
		return text + " Its interval does not clear the target; to allow for the noise, take " + safe.Text + "."
	case r.Replications == 1:
		return text + " One replication gives no interval, so the noise is unknown."
	}
	return text + " No interval in the range clears the target: lengthen the run, or add replications."
}

// next suggests a look at the whole range, or at all the metrics of the answer.
func (r *solveResult) next() []string {
	if best := r.solution.Best; best != nil {
		return []string{"sweep", r.file, "--vary", r.Path + "=" + best.Text}
	}
	return []string{"sensitivity", r.file, "--metric", r.targets[0].Metric}
}
