package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/fitq/fitq/cmd/fitq/internal/cli"
	"github.com/fitq/fitq/internal/testkit"
)

// TestMain puts fitq on the PATH.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"fitq": func() { os.Exit(cli.Main()) }})
}

// skipped stands, in a page, for any number of lines of output.
const skipped = "…"

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n.*?^```$")
	// An exchange is a command, which a backslash continues, and the lines that it prints.
	exchange = regexp.MustCompile("(?m)^\\$ ((?:.*\\\\\n)*.*)\n((?:(?:[^$`\n].*)?\n)*)")
	figure   = regexp.MustCompile(`[-+]?[0-9][0-9.,]*(e[-+]?[0-9]+)?|[▏▎▍▌▋▊▉█]+`)
)

// TestConsoleBlocks runs the commands in each page's console blocks, in order, in a folder
// that starts with only examples/ in it. What they print must be what the page shows.
// FITQ_UPDATE=1 writes what they print into the page.
func TestConsoleBlocks(t *testing.T) {
	shell := testkit.Tool(t, "sh")
	for _, page := range testkit.Pages() {
		text := string(testkit.Must(os.ReadFile(page)))
		if !consoleBlock.MatchString(text) {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			c := console{t: t, shell: shell, folder: t.TempDir(), update: os.Getenv("FITQ_UPDATE") != ""}
			if err := os.CopyFS(filepath.Join(c.folder, "examples"), os.DirFS(testkit.Root("examples"))); err != nil {
				t.Fatal(err)
			}
			updated := consoleBlock.ReplaceAllStringFunc(text, func(block string) string {
				return exchange.ReplaceAllStringFunc(block, c.replay)
			})
			if c.update && updated != text {
				if err := os.WriteFile(page, []byte(updated), 0o666); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

type console struct {
	t             *testing.T
	shell, folder string
	update        bool
}

// replay runs one exchange and returns it as it should now read.
func (c console) replay(text string) string {
	parts := exchange.FindStringSubmatch(text)
	command, shown := parts[1], lines(parts[2])
	cmd := exec.Command(c.shell, "-c", strings.Replace(command, "go run ./cmd/fitq", "fitq", 1))
	cmd.Dir = c.folder
	output, err := cmd.CombinedOutput()
	if err != nil && !strings.Contains(parts[2], "fitq: ") {
		c.t.Fatalf("$ %s\n%s%v", command, output, err)
	}
	// The pages were made on amd64. Other processors round differently, and a simulation magnifies that.
	same := sameButForFigures
	if runtime.GOARCH == "amd64" && !c.update {
		same = func(a, b string) bool { return a == b }
	}
	printed, ok := align(shown, lines(string(output)), same)
	switch {
	case !ok && c.update && !strings.Contains(parts[2], skipped+"\n"):
		printed = lines(string(output))
	case !ok:
		c.t.Errorf("$ %s\nprints\n%s\nand the page shows\n%s", command, output, parts[2])
		return text
	}
	return strings.Join(append([]string{"$ " + command}, printed...), "\n") + "\n"
}

func lines(text string) (all []string) {
	for line := range strings.Lines(text) {
		all = append(all, strings.TrimRight(line, " \r\n"))
	}
	return all
}

func sameButForFigures(a, b string) bool {
	words := func(line string) string { return strings.Join(strings.Fields(figure.ReplaceAllString(line, " ")), " ") }
	return words(a) == words(b)
}

// align finds the printed line for each one that is shown.
func align(shown, printed []string, same func(a, b string) bool) (matched []string, ok bool) {
	if len(shown) == 0 {
		return nil, len(printed) == 0
	}
	if shown[0] == skipped {
		for i := range len(printed) + 1 {
			if rest, ok := align(shown[1:], printed[i:], same); ok {
				return append([]string{skipped}, rest...), true
			}
		}
		return nil, false
	}
	if len(printed) == 0 || !same(shown[0], printed[0]) {
		return nil, false
	}
	rest, ok := align(shown[1:], printed[1:], same)
	return append(printed[:1:1], rest...), ok
}
