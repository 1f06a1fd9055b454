package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/internal/metric"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
	"github.com/fitq/fitq/simulate/study"
)

func newSensitivityCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sensitivity SCENARIO --metric METRIC",
		Short: "Find which inputs a metric depends on most",
		Long: `Multiply each model's values and each capacity, one at a time, by 1 + change, and see how far a
metric moves. Gaps lengthen, even when they are given by a rate. The elasticity is the metric's
relative change over the input's, and its size gives the verdict:

  low            under 0.5    the input's accuracy hardly matters; there may be spare capacity
  proportional   0.5 to 1.5   an error in the input is about the same error in the answer
  high           over 1.5     an error in the input is magnified: measure it better

With --alternatives, each input that came from data is also replaced by the next-best fitted
families and by its empirical model, to show whether the choice of family matters.`,
		Example: `  fitq sensitivity desk.yaml --metric wait_mean
  fitq sensitivity link.yaml --metric sources.voice.sojourn_p99 --change -10% --alternatives`,
	}
	c, probe, change := newStudyCommand(a, cmd), study.Probe{}, ""
	flags := cmd.Flags()
	flags.StringVar(&probe.Metric, "metric", "sojourn_mean", "the `METRIC` to watch, such as wait_mean or stations.desk.loss_percent")
	flags.StringVar(&change, "change", "5%", "the `share` by which each input grows; it may be negative")
	flags.BoolVar(&probe.Alternatives, "alternatives", false, "also try other fitted families, and the empirical model, for each input")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if probe.Change, err = parseChange(change); err != nil {
			return err
		}
		ctx := cmd.Context()
		s, m, err := c.load(ctx, args[0], "--metric", probe.Metric)
		if err != nil {
			return err
		}
		var found *study.Influence
		question := []string{"sensitivity", fmt.Sprint(probe.Change, probe.Alternatives)}
		err = c.dispatch.perform(ctx, a, m, s, question, func(o study.Options) (err error) {
			found, err = study.Sensitivity(ctx, s, probe, o)
			return err
		})
		if err != nil {
			return err
		}
		return c.reports.print(ctx, a, &sensitivityResult{
			Metric: probe.Metric, Change: probe.Change, Base: found.Base, Inputs: asInputRows(found.Inputs), Alternatives: found.Swaps,
			studied: c.about(args[0], s, m, found.Confidence, found.Warnings),
		})
	}
	return cmd
}

func parseChange(text string) (float64, error) {
	x, dimension, err := units.Quantity(text)
	switch {
	case err != nil || dimension != units.Share && dimension != units.Plain || x <= -1 || x == 0:
		return 0, usageError(fmt.Sprintf("--change is %q: give a share such as 5%% or -10%%, above -100%% and not 0", text))
	case dimension == units.Plain && x >= 1:
		return 0, usageError(fmt.Sprintf("--change is %s: write %[1]s%%, or %g%% if so much is meant", text, 100*x))
	}
	return x, nil
}

type sensitivityResult struct {
	Metric       string            `json:"metric"`
	Change       float64           `json:"change"`
	Base         simulate.Estimate `json:"base"`
	Inputs       []inputRow        `json:"inputs"`
	Alternatives []study.Swap      `json:"alternatives"`
	studied
}

// An inputRow gives an effect's elasticity as a plain number, and its interval apart.
type inputRow struct {
	study.Effect
	Elasticity float64    `json:"elasticity"`
	Interval   [2]float64 `json:"elasticity_interval"`
}

func asInputRows(effects []study.Effect) (rows []inputRow) {
	for _, e := range effects {
		rows = append(rows, inputRow{e, e.Elasticity.Mean, [2]float64{e.Elasticity.Low, e.Elasticity.High}})
	}
	return rows
}

func percentChange(x float64) string { return signed(units.Format(x, units.Share), x) }

// span writes the ends of an interval, or nothing if it has none.
func span(e simulate.Estimate, write func(float64) string) string {
	if math.IsNaN(e.Low) {
		return ""
	}
	return write(e.Low) + " to " + write(e.High)
}

func (r *sensitivityResult) Show(page *term.Page) {
	title := metricTitle(r.Metric)
	r.begin(page, fmt.Sprintf("%s: %s when each input changes by %s", r.file, title, percentChange(r.Change)), "variant")
	rows := [][]string{{"nothing changed", metric.Of(r.Metric).Text(r.Base.Mean), "", "", "", ""}}
	for _, in := range r.Inputs {
		verdict := string(in.Verdict)
		if !in.Certain {
			verdict += "?"
		}
		rows = append(rows, []string{
			in.Input, metric.Of(r.Metric).Text(in.Value.Mean), percentChange(in.Change.Mean),
			units.Number(in.Elasticity), span(in.Effect.Elasticity, units.Number), verdict,
		})
	}
	page.Table("lrrrrl", []string{"input", metric.Of(r.Metric).Label, "change", "elasticity", "interval", "verdict"}, rows)
	if slices.ContainsFunc(r.Inputs, func(in inputRow) bool { return !in.Certain }) {
		page.Styled(term.Faint, "A ? marks a verdict that the noise leaves open.")
	}
	if len(r.Alternatives) > 0 {
		page.Blank()
		r.showAlternatives(page)
	}
	page.Blank()
	r.showVerdicts(page)
	page.Next(r.next()...)
}

func (r *sensitivityResult) showAlternatives(page *term.Page) {
	page.Heading("With other models of the same data")
	var rows [][]string
	for _, swap := range r.Alternatives {
		family, _, _ := strings.Cut(swap.Model, "(")
		rows = append(rows, []string{
			swap.Input, family, metric.Of(r.Metric).Text(swap.Value.Mean), percentChange(swap.Change.Mean), span(swap.Change, percentChange),
		})
	}
	page.Table("llrrr", []string{"input", "model", metric.Of(r.Metric).Label, "change", "interval"}, rows)
}

// showVerdicts says what each verdict that occurs means.
func (r *sensitivityResult) showVerdicts(page *term.Page) {
	change := units.Format(math.Abs(r.Change), units.Share)
	for _, v := range []struct {
		verdict study.Verdict
		meaning string
	}{
		{study.High, "High: the answer moves by far more than %s with %s. Errors there are magnified, so measure better."},
		{study.Proportional, "Proportional: the answer moves by about %s with %s. It is as accurate as the input, so take care."},
		{study.Low, "Low: the answer moves by well under %s with %s. Accuracy there hardly matters, and there may be spare capacity."},
	} {
		var inputs []string
		for _, in := range r.Inputs {
			if in.Verdict == v.verdict {
				inputs = append(inputs, shortPath(in.Input))
			}
		}
		if inputs != nil {
			page.Verdict(fmt.Sprintf(v.meaning, change, firstFew(inputs)))
		}
	}
	var matter []string
	for _, swap := range r.Alternatives {
		if swap.Matters {
			matter = append(matter, shortPath(swap.Input))
		}
	}
	if matter != nil {
		page.Verdict(fmt.Sprintf("The choice of family matters for %s: another moves the answer by more than %s.", firstFew(slices.Compact(matter)), change))
	} else if len(r.Alternatives) > 0 {
		page.Verdict(fmt.Sprintf("The choice of family hardly matters: no other clearly moves the answer by more than %s.", change))
	}
}

// firstFew lists names in a sentence.
func firstFew(names []string) string {
	const most = 4
	if len(names) > most {
		names = append(names[:most-1:most-1], units.Count(len(names)-most+1)+" more")
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// next suggests a sweep of the model that matters most.
func (r *sensitivityResult) next() []string {
	top := r.Inputs[slices.IndexFunc(r.Inputs, func(in inputRow) bool { return !strings.HasSuffix(in.Input, ".capacity") })]
	return []string{"sweep", r.file, "--vary", top.Input + ".factor=0.9..1.1:0.05", "--metric", r.Metric}
}
