package view

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/datasets"
)

// goOption matches a field as the library's messages name it, with or without a value:
// Options.SkipBad, Run.MaxWaiting, Options.Clock="m:ss", Options.Resolution=0.
var goOption = regexp.MustCompile(
	`\b(?:[a-z]+\.)?(?:[A-Z][a-z]+)?(?:Options|Run)\.([A-Z][A-Za-z]*)(?:=("(?:[^"\\]|\\.)*"|-?\w+(?:\.\d+)?))?`)

// flagsOf has the fields whose flag is not their name in small letters with dashes between the words.
var flagsOf = map[string]string{
	"Targets":     "--target",
	"AutoShift":   "--shift auto",
	"Exact":       "--resolution 0",
	"Families":    "--family",
	"Fixed":       "--fix",
	"Percentiles": "--percentile",
}

// phrases has the advice that differs between a Go program and the command line by more than an option's name:
// the library's words, and then the command's.
var phrases = strings.NewReplacer(
	"Set an option that names", "Add a flag that names",
	"the options that name columns", "the column flags",
	"name a column in Options.Column", "name a --column",
	"read the output of xz -dc FILE", "pipe it in: xz -dc FILE | fitq describe -",
	"read the output of lz4 -dc FILE", "pipe it in: lz4 -dc FILE | fitq describe -",
	"read the output of tar -xOf ARCHIVE FILE", "pipe one file in: tar -xOf ARCHIVE FILE | fitq describe -",
	"generate.Loader opens it", "fitq eval shows it, and fitq generate draws data from it",
	"drawn with package generate", "from 'fitq generate'",
	`empirical.Options.Mode="resample"`, "'fitq empirical --mode resample'",
	"Options.Tail.Share", "--tail-share",
	"value with empirical.Options.Tail", "value with 'fitq empirical --tail'",
	"build it with empirical.New", "build it with 'fitq empirical'",
	"Options.Step=3600", "--step 1h",
	"check it with traffic.Validate", "check it with 'fitq validate'",
	"generate.Families lists", "'fitq help models' lists",
	"generate.WholeBytes gives", "--whole-bytes gives",
	"use generate.Users", "use --users, or users in a scenario",
	"use fit.Distributions", "use 'fitq fit'",
	"traffic.Fit gives", "'fitq fit' gives",
)

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

// Reword puts the command's flags and names in place of the Go options and functions in a library's message.
func Reword(message string) string {
	return goOption.ReplaceAllStringFunc(phrases.Replace(message), func(option string) string {
		parts := goOption.FindStringSubmatch(option)
		field, value := parts[1], parts[2]
		flag, listed := flagsOf[field]
		if !listed {
			flag = "--" + strings.ToLower(wordStart.ReplaceAllString(field, "$1-$2"))
		}
		if value == "" || value == "true" {
			return flag
		}
		if text, err := strconv.Unquote(value); err == nil {
			value = text
		}
		return flag + " " + term.Quote(value)
	})
}

// Reworded returns warnings with each message reworded.
func Reworded(warnings []datasets.Warning) []datasets.Warning {
	reworded := make([]datasets.Warning, len(warnings))
	for i, w := range warnings {
		reworded[i] = datasets.Warning{Code: w.Code, Message: Reword(w.Message)}
	}
	return reworded
}
