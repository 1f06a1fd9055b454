package docs

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

const module = "github.com/fitq/fitq/"

// layers are the top-level folders, from the ground up. Each may import only itself and those before it.
var layers = []string{"internal", "datasets", "dist", "empirical", "generate", "simulate", "fit", "cmd"}

// onlyFor confines outside libraries to the folder whose job they do.
var onlyFor = map[string]string{
	"github.com/spf13/":   "cmd/fitq/internal/cli",
	"github.com/nats-io/": "cmd/fitq/internal/dispatch",
	"gonum.org/v1/plot":   "cmd/fitq/internal/report",
}

// eachImport visits every import of the source, leaving out the tests'.
func eachImport(t *testing.T, visit func(file, imported string)) {
	t.Helper()
	for _, layer := range layers {
		err := fs.WalkDir(os.DirFS(testkit.Root(".")), layer, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				return err
			}
			file := testkit.Must(parser.ParseFile(token.NewFileSet(), testkit.Root(name), nil, parser.ImportsOnly))
			for _, spec := range file.Imports {
				visit(name, testkit.Must(strconv.Unquote(spec.Path.Value)))
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func height(name string) int {
	top, _, _ := strings.Cut(name, "/")
	return slices.Index(layers, top)
}

func TestImportsRunOneWay(t *testing.T) {
	eachImport(t, func(file, imported string) {
		if ours, ok := strings.CutPrefix(imported, module); ok && height(ours) > height(file) {
			t.Errorf("%s imports %s, which is above it", file, ours)
		}
		if strings.HasPrefix(file, "dist/") && strings.HasPrefix(imported, module+"datasets") {
			t.Errorf("%s imports datasets; distributions know nothing of data", file)
		}
		for library, folder := range onlyFor {
			if strings.HasPrefix(imported, library) && !strings.HasPrefix(file, folder) {
				t.Errorf("%s imports %s, which is only for %s", file, imported, folder)
			}
		}
	})
}

func TestWhatOnlyTheProgramUsesIsUnderCmd(t *testing.T) {
	lowestUser := map[string]int{}
	eachImport(t, func(file, imported string) {
		if strings.HasPrefix(imported, module+"internal/") {
			if lowest, seen := lowestUser[imported]; !seen || height(file) < lowest {
				lowestUser[imported] = height(file)
			}
		}
	})
	for imported, lowest := range lowestUser {
		if layers[lowest] == "cmd" {
			t.Errorf("only the program uses %s; move it to cmd/fitq/internal", imported)
		}
	}
}
