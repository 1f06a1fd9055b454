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
	"AutoShift": "--shift auto",
	"Exact":     "--resolution 0",
	"Families":  "--family",
	"Fixed":     "--fix",
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

// Reword puts the command's flags in place of the Go options that a message of the library's names.
func Reword(message string) string {
	return goOption.ReplaceAllStringFunc(message, func(option string) string {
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
