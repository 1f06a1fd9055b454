package datasets_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// constantsOf returns the source of each constant's value in a file, by the constant's name.
func constantsOf(path string) map[string]string {
	constants := map[string]string{}
	ast.Inspect(testkit.Must(parser.ParseFile(token.NewFileSet(), path, nil, 0)), func(node ast.Node) bool {
		if spec, ok := node.(*ast.ValueSpec); ok {
			for i, value := range spec.Values {
				constants[spec.Names[i].Name] = types.ExprString(value)
			}
		}
		return true
	})
	return constants
}

func TestEveryWarningCodeIsOffered(t *testing.T) {
	codes, offered := constantsOf("../internal/warn/warn.go"), constantsOf("warning_codes.go")
	if len(codes) == 0 {
		t.Fatal("found no codes in internal/warn")
	}
	for name := range codes {
		if offered["Warn"+name] != "warn."+name {
			t.Errorf("warning_codes.go needs the line: Warn%s = warn.%[1]s", name)
		}
	}
}
