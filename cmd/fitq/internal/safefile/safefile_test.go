package safefile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writing(text string, result func() error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result())
	}
}

func succeed() error { return nil }

func wantOnly(t *testing.T, path, text string) {
	t.Helper()
	got, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if string(got) != text || len(entries) != 1 {
		t.Errorf("the file holds %q among %d files; want %q alone", got, len(entries), text)
	}
}

func TestExistingFileSurvivesFailureAndInterruption(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.json")
	if err := Write(t.Context(), path, writing("keep", succeed)); err != nil {
		t.Fatal(err)
	}
	broken := errors.New("broken")
	if err := Write(t.Context(), path, writing("half", func() error { return broken })); !errors.Is(err, broken) {
		t.Errorf("got %v, want the writer's error", err)
	}
	wantOnly(t, path, "keep")

	ctx, cancel := context.WithCancel(t.Context())
	interrupted := writing("half", func() error { cancel(); return nil })
	if err := Write(ctx, path, interrupted); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the interruption", err)
	}
	wantOnly(t, path, "keep")
}

func TestFollowsLinks(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "real"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink(path, link)); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	if err := Write(t.Context(), link, writing("new", succeed)); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, path, "new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestErrorsNameThePath(t *testing.T) {
	paths := []string{filepath.Join(t.TempDir(), "missing", "m.json"), t.TempDir()}
	if _, err := os.Stat("/dev/full"); err == nil {
		paths = append(paths, "/dev/full")
	}
	for _, path := range paths {
		err := Write(t.Context(), path, writing("x", succeed))
		if err == nil || !strings.Contains(err.Error(), "cannot write "+path+":") {
			t.Errorf("writing %s gave %v", path, err)
		}
	}
}
