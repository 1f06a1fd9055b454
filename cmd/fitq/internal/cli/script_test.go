package cli

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"fitq": func() { os.Exit(Main()) }})
}

// TestScripts runs the command lines in testdata/script. Besides testscript's own commands there are:
//
//	exits STATUS fitq ...     run, and expect that exit status
//	json PATH WANT [REL]      check the JSON on stdout, as in: json fits.0.params.mean 2.5 1e-6
//
// FITQ_UPDATE=1 rewrites the golden files that cmp compares with.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("FITQ_UPDATE") != "",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exitsCommand, "json": jsonCommand,
		},
	})
}

func exitsCommand(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
		ts.Fatalf("exit status %d, want %s and no stack trace", status, args[0])
	}
}

func jsonCommand(ts *testscript.TestScript, negated bool, args []string) {
	var node any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &node))
	for key := range strings.SplitSeq(args[0], ".") {
		found := false
		switch parent := node.(type) {
		case map[string]any:
			node, found = parent[key]
		case []any:
			if i, err := strconv.Atoi(key); err == nil && i < len(parent) {
				node, found = parent[i], true
			}
		}
		if !found {
			ts.Fatalf("no %q in %s", key, args[0])
		}
	}
	text, err := json.Marshal(node)
	ts.Check(err)
	matches := string(text) == args[1] || node == args[1]
	if got, isNumber := node.(float64); isNumber {
		want, wantErr := strconv.ParseFloat(args[1], 64)
		rel := 1e-9
		if len(args) > 2 {
			rel, err = strconv.ParseFloat(args[2], 64)
			ts.Check(err)
		}
		matches = wantErr == nil && math.Abs(got-want) <= rel*math.Abs(want)
	}
	if matches == negated {
		ts.Fatalf("%s is %s", args[0], text)
	}
}
