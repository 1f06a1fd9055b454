package main

import (
	"fmt"
	"slices"
	"strings"
)

// A sheet prints a Markdown table of ratios, a row for each trace, and sums up how far they lie from 1.
type sheet struct{ misses [][]float64 }

func newSheet(columns ...string) *sheet {
	printRow("trace", columns)
	fmt.Println("|---|" + strings.Repeat("--:|", len(columns)))
	return &sheet{make([][]float64, len(columns))}
}

// add prints a row, each cell of which is one or more ratios.
func (s *sheet) add(title string, cells ...[]float64) {
	var texts []string
	for column, ratios := range cells {
		var words []string
		for _, ratio := range ratios {
			words, s.misses[column] = append(words, number(ratio)), append(s.misses[column], miss(ratio))
		}
		texts = append(texts, strings.Join(words, ", "))
	}
	printRow(title, texts)
}

// finish prints the median and the worst miss of each column.
func (s *sheet) finish() {
	var medians, worst []string
	for _, misses := range s.misses {
		medians = append(medians, "**"+number(median(misses))+"×**")
		worst = append(worst, number(slices.Max(misses))+"×")
	}
	printRow("**median miss**", medians)
	printRow("worst miss", worst)
}

func printRow(title string, cells []string) {
	fmt.Printf("| %s | %s |\n", title, strings.Join(cells, " | "))
}

func number(x float64) string {
	if x >= 0.1 && x < 10 {
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

// miss is the factor by which a ratio is too high or too low.
func miss(ratio float64) float64 { return max(ratio, 1/ratio) }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
