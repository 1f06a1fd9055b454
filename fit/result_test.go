package fit_test

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
	"github.com/fitq/fitq/internal/warn"
)

func TestAResultMarshalsToTheCommandsKeys(t *testing.T) {
	data := sampleOf(bearings()...)
	data.Name, data.Unit = "lives.csv", "h"
	data.Warnings = []datasets.Warning{datasets.Warnf(warn.SkippedRows, "a row was skipped")}
	document := testkit.Must(json.Marshal(*run(t, exactly("exponential"), data)))

	var top map[string]json.RawMessage
	if err := json.Unmarshal(document, &top); err != nil {
		t.Fatal(err)
	}
	keys := strings.Join(slices.Sorted(maps.Keys(top)), " ")
	if keys != "chosen fits input n resolution skipped unit verdict warnings" {
		t.Errorf("the keys are %s", keys)
	}
	says(t, string(top["input"]), `"name":"lives.csv"`)
	says(t, string(top["warnings"]), `[{"code":"skipped-rows"`, `"code":"sorted"`)
	says(t, string(top["fits"]),
		`"expression":"exponential(mean=72.22`, `"params":{"mean":72.22`, `"intervals":{"mean":[`, `"p":null`)
}

func TestAMixturesParametersMarshalAsLists(t *testing.T) {
	data := sampleOf(ideal("mixture(parts=[normal(mean=10, sd=1), normal(mean=30, sd=1)])", 200)...)
	document := testkit.Must(json.Marshal(run(t, only("normal_mixture"), data).Fits[0]))
	says(t, string(document), `"means":[`, `"means[2]":[`)
}
