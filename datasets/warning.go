package datasets

import (
	"fmt"
	"slices"
)

// A Warning is something that the user of a result should know. Warnings start
// with the data and travel with every result that is built on it.
type Warning struct {
	// Code is a fixed word for programs to test, such as [WarnSkippedRows].
	Code string `json:"code"`
	// Message says what was noticed and what would fix it.
	Message string `json:"message"`
}

// Warnf makes a warning, with its message formatted as by [fmt.Sprintf].
func Warnf(code, format string, args ...any) Warning {
	return Warning{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Warned reports whether one of warnings has the code.
func Warned(warnings []Warning, code string) bool {
	return slices.ContainsFunc(warnings, func(w Warning) bool { return w.Code == code })
}
