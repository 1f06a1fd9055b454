// Package cli is the fitq command line: a file for each command, which reads
// flags, calls the library and lays out the result. It holds no statistics.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/term"
	"github.com/fitq/fitq/cmd/fitq/internal/view"
)

// The exit statuses.
const (
	statusDone        = 0
	statusFailed      = 1 // bad data or a bad model
	statusUsage       = 2
	statusInterrupted = 130
)

// grace is how long a command may take to wind up after Ctrl-C. One that is
// blocked on a read never would.
const grace = 700 * time.Millisecond

// Main runs fitq as a process and returns its exit status.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	defer context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		os.Exit(statusInterrupted)
	})()
	return Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// Run carries out one command line and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{args: args, stdin: stdin, stdout: stdout, stderr: stderr}
	root := newRoot(a)
	root.SetArgs(shieldExpressions(args))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)

	started := false
	noteStart(root, &started)
	cmd, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE):
		return statusDone
	case ctx.Err() != nil:
		complain(stderr, "interrupted")
		return statusInterrupted
	case misused || !started:
		complain(stderr, fmt.Sprintf("%s\nSee '%s --help'.", strings.TrimSpace(err.Error()), cmd.CommandPath()))
		return statusUsage
	}
	complain(stderr, err.Error()+view.ModelAdvice(err))
	return statusFailed
}

// shieldExpressions puts a space before a model such as "-2 + poisson(mean=2)", which
// would be taken for flags. Its result is never nil, given which cobra would read os.Args.
func shieldExpressions(args []string) []string {
	shielded := make([]string, len(args))
	for i, arg := range args {
		if shielded[i] = arg; negativeModel.MatchString(arg) {
			shielded[i] = " " + arg
		}
	}
	return shielded
}

var negativeModel = regexp.MustCompile(`^-[0-9.( ].*\(`)

// noteStart makes every command set *started when its own code begins. An
// error before that is cobra's, about flags or arguments.
func noteStart(cmd *cobra.Command, started *bool) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		noteStart(sub, started)
	}
}

// complain leaves long lines unwrapped, so that a search finds any phrase in them.
func complain(stderr io.Writer, message string) {
	page := term.NewPage(stderr)
	for line := range strings.SplitSeq("fitq: "+view.Reword(message), "\n") {
		page.Verbatim(strings.ReplaceAll(line, "\t", "  "))
	}
	_ = page.Flush() // there is nowhere left to report a failure
}

// A usageError is a mistake in the flags or arguments, rather than in the data or the model.
type usageError string

func (e usageError) Error() string { return string(e) }
