package cli

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/internal/units"
)

// quantityFlag is a flag that takes a number with a unit.
type quantityFlag struct {
	value     *float64
	dimension units.Dimension
	zeroOK    bool
}

// positive makes a flag for a quantity above 0, whose default is *value.
func positive(value *float64, dimension units.Dimension) *quantityFlag {
	return &quantityFlag{value: value, dimension: dimension}
}

// nonNegative makes a flag for a plain number from 0 up, whose default is *value.
func nonNegative(value *float64) *quantityFlag {
	return &quantityFlag{value: value, dimension: units.Plain, zeroOK: true}
}

func (f *quantityFlag) Set(text string) error {
	x, err := units.Parse(text, f.dimension)
	switch {
	case err != nil:
		return usageError("give " + f.dimension.Example())
	case x < 0:
		return usageError("it cannot be negative")
	case x == 0 && !f.zeroOK:
		return usageError("it must be above 0")
	}
	*f.value = x
	return nil
}

func (f *quantityFlag) String() string { return strconv.FormatFloat(*f.value, 'g', -1, 64) }

func (f *quantityFlag) Type() string {
	return [...]string{
		units.Plain: "number", units.Time: "time", units.Size: "size", units.BitRate: "rate", units.Share: "share",
	}[f.dimension]
}

// countFlag is a flag that takes a whole number, which may be written 1e6.
type countFlag[N int | int64] struct {
	value *N
	least N
}

// count makes a flag for a whole number no smaller than least, whose default is *value.
func count[N int | int64](value *N, least N) *countFlag[N] {
	return &countFlag[N]{value: value, least: least}
}

func (f *countFlag[N]) Set(text string) error {
	n, err := units.ParseCount(text)
	if err != nil || N(n) < f.least {
		return usageError(fmt.Sprintf("give a whole number from %d up, such as 20 or 1e6", f.least))
	}
	*f.value = N(n)
	return nil
}

func (f *countFlag[N]) String() string { return fmt.Sprint(*f.value) }
func (f *countFlag[N]) Type() string   { return "count" }

// completeWith makes the shell offer choices for one of cmd's flags.
func completeWith(cmd *cobra.Command, flag string, choices []string) {
	// This fails only for a flag that is missing or has a function already.
	_ = cmd.RegisterFlagCompletionFunc(flag, completeWords(choices))
}

// completeWords makes the shell offer choices, and no files, as a command's arguments.
func completeWords(choices []string) cobra.CompletionFunc {
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

// completeScenarios makes the shell offer scenario files as a command's arguments.
func completeScenarios() cobra.CompletionFunc {
	return cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt)
}
