// Package testkit has what the tests of several packages share.
package testkit

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Near fails the test unless got is within rel·|want| of want. Equal infinities and two NaNs match.
func Near(t testing.TB, what string, got, want, rel float64) {
	t.Helper()
	Within(t, what, got, want, rel*math.Abs(want))
}

// Within fails the test unless got is within tolerance of want. Equal infinities and two NaNs match.
func Within(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if got == want || (math.IsNaN(got) && math.IsNaN(want)) {
		return
	}
	if math.IsInf(want, 0) || !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %v, want %v ± %.3g", what, got, want, tolerance)
	}
}

// Must returns value, and panics on an error, for setting a test up.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Refuses fails the test unless err is an error whose message holds all of words.
func Refuses(t testing.TB, err error, words ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error; want one that names %q", words)
		return
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("the error does not name %q: %v", word, err)
		}
	}
}

// Root returns the path of a file in the repository.
func Root(name string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", filepath.FromSlash(name))
}

// Pages lists the manual and the pages at the top of the repository.
func Pages() []string {
	return append(Must(filepath.Glob(Root("docs/*.md"))), Must(filepath.Glob(Root("*.md")))...)
}

// Measured returns the path of a file of other people's measurements, in the
// folder that FITQ_DATA names. The test skips without it.
func Measured(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("FITQ_DATA")
	path := filepath.Join(folder, filepath.FromSlash(name))
	if _, err := os.Stat(path); folder == "" || err != nil {
		t.Skipf("skipped: needs %s in the folder that FITQ_DATA names; see docs/measurements.md", name)
	}
	return path
}

// Tool returns the path of an outside program. Without it the test skips, or fails in CI.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}

// Missing skips the test for want of an outside tool, or fails it in CI, which installs them all.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("needs %s: add its package to .ci/packages", what)
	}
	t.Skipf("skipped: needs %s", what)
}
