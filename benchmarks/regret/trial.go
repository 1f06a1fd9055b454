package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/fit"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/warn"
)

// load is the utilisation that the true law gives the queue.
const load = 0.8

// A regret is how far a model's mean, 99th percentile and mean wait are from the truth's: |log(model/truth)|.
type regret [3]float64

func regretOf(model, truth dist.Distribution) regret {
	rate := load / truth.Mean()
	wait := func(d dist.Distribution) float64 { // Pollaczek and Khinchine's
		return rate * (d.Variance() + d.Mean()*d.Mean()) / (2 * max(0, 1-rate*d.Mean()))
	}
	r := regret{model.Mean() / truth.Mean(), model.Quantile(0.99) / truth.Quantile(0.99), wait(model) / wait(truth)}
	for i, ratio := range r {
		if r[i] = math.Abs(math.Log(ratio)); math.IsNaN(r[i]) {
			r[i] = math.Inf(1)
		}
	}
	return r
}

// A trial is one sample, with the regret of each way of modelling it.
type trial struct {
	Truth                  string
	N                      int
	Chosen, Empirical, Old regret
	// Result and the regret of each of its fits are what it takes to try another score without fitting again.
	Result *fit.Result
	Fits   []regret
}

func parse(expression string) (dist.Distribution, error) {
	return distributionOf(generate.Parse(expression))
}

func distributionOf(m generate.Model, err error) (dist.Distribution, error) {
	d, ok := m.Process.(dist.Distribution)
	if err == nil && !ok {
		err = errors.New("the model is not a distribution")
	}
	return d, err
}

// try draws n values, and models them. old is the path of another fitq, or empty.
func try(ctx context.Context, t truth, n int, s *dist.Stream, old string) (trial, error) {
	out := trial{Truth: t.expression + ", " + t.way.name, N: n}
	law, err := parse(t.expression)
	if err != nil {
		return out, err
	}
	values := make([]float64, n)
	law.Sampler(s.Child("values")).Fill(values)
	data := t.way.observe(values, s)

	if out.Result, err = fit.Distributions(ctx, fit.Options{Bootstrap: fit.NoBootstrap, Jobs: 1}, data); err != nil {
		return out, err
	}
	out.Chosen = regretOf(out.Result.Distribution, law)
	for _, f := range out.Result.Fits {
		out.Fits = append(out.Fits, regretOf(f.Usable, law))
	}
	var o empirical.Options
	if law.Discrete() {
		o.Mode = empirical.Resample
	}
	plain, err := empirical.New(data, o)
	if err != nil {
		return out, err
	}
	out.Empirical = regretOf(plain.Distribution, law)
	if old == "" {
		return out, nil
	}
	model, err := chosenBy(ctx, old, data)
	if err == nil {
		out.Old = regretOf(model, law)
	}
	return out, err
}

// chosenBy is the model that the fitq at that path chooses.
func chosenBy(ctx context.Context, fitq string, data datasets.Data) (dist.Distribution, error) {
	folder, err := os.MkdirTemp("", "regret")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // it holds nothing of value
	input, saved := filepath.Join(folder, "data.csv"), filepath.Join(folder, "model.json")
	text, flags := asFile(data)
	if err := os.WriteFile(input, []byte(text), 0o600); err != nil {
		return nil, err
	}
	args := append([]string{"fit", input, "--json", "--bootstrap", "0", "--jobs", "1"}, flags...)
	printed, err := exec.CommandContext(ctx, fitq, args...).Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", fitq, err)
	}
	var result struct {
		Chosen   string
		Fits     []struct{ Family, Expression string }
		Warnings []datasets.Warning
	}
	if err := json.Unmarshal(printed, &result); err != nil {
		return nil, err
	}
	// Saving a family means refitting it many times, so its expression is taken where that is the whole model.
	for _, f := range result.Fits {
		if f.Family == result.Chosen && !datasets.Warned(result.Warnings, warn.Truncated) {
			return parse(f.Expression)
		}
	}
	if err := exec.CommandContext(ctx, fitq, slices.Concat(args, []string{"-o", saved})...).Run(); err != nil {
		return nil, fmt.Errorf("%s: %w", fitq, err)
	}
	file, err := os.ReadFile(saved)
	if err != nil {
		return nil, err
	}
	return distributionOf(generate.Unmarshal(file))
}
