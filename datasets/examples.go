package datasets

import (
	"embed"
	"encoding/csv"
	"fmt"
	"strings"

	"github.com/gocarina/gocsv"

	"github.com/fitq/fitq/internal/suggest"
)

//go:embed examples/*.csv
var exampleFiles embed.FS

// catalogue has a row for each file in exampleFiles.
//
//go:embed examples.csv
var catalogue string

const examplePrefix = "example:"

// An Example is a small set of measurements that comes with fitq.
// ReadFile reads it as "example:" and its name, and it needs no options.
type Example struct {
	Name    string `json:"name" csv:"name"`
	Kind    Kind   `json:"kind" csv:"kind"`
	About   string `json:"about" csv:"about"`
	Origin  string `json:"origin" csv:"origin"`
	Licence string `json:"licence" csv:"licence"`
}

// Examples lists the bundled examples.
func Examples() []Example {
	var examples []Example
	if err := gocsv.UnmarshalCSV(csv.NewReader(strings.NewReader(catalogue)), &examples); err != nil {
		panic("datasets: the embedded examples.csv is damaged: " + err.Error())
	}
	return examples
}

// IsExample reports whether path names a bundled example rather than a file.
func IsExample(path string) bool { return strings.HasPrefix(path, examplePrefix) }

// FindExample returns the example of a name, which may start with "example:".
func FindExample(name string) (Example, error) {
	name = strings.TrimPrefix(name, examplePrefix)
	var names []string
	for _, example := range Examples() {
		if example.Name == name {
			return example, nil
		}
		names = append(names, example.Name)
	}
	return Example{}, fmt.Errorf("there is no example %q; %s", name, suggest.Name(name, names))
}

// Path returns the name by which ReadFile reads the example.
func (e Example) Path() string { return examplePrefix + e.Name }

// CSV returns the example as a file, or nil if e is not one of Examples.
func (e Example) CSV() []byte {
	content, _ := exampleFiles.ReadFile("examples/" + e.Name + ".csv")
	return content
}
