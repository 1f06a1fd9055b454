package empirical_test

import (
	"encoding/json"
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/testkit"
)

func TestAModelMarshalsWithItsUnknownsAsNull(t *testing.T) {
	shares := &datasets.Histogram{Bins: []datasets.Bin{{Lower: 2, Upper: 4, Count: 1}}, Shares: true}
	shares.Warnings = []datasets.Warning{{Code: datasets.WarnAssumed, Message: "a guess"}}
	got := string(testkit.Must(json.Marshal(testkit.Must(empirical.New(shares, empirical.Options{})))))
	want := `{"input":[{"name":"","format":"","column":"","unit":"","rows":0,"skipped":0,"reading":""}],` +
		`"mode":"linear","model":"piecewise(values=[2, 4], cdf=[0, 1])","unit":"","n":null,"mean":3,` +
		`"data_mean":null,"min":2,"max":4,"thinning_error":0,"warnings":[{"code":"assumed","message":"a guess"}]}`
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestRoundingIsWarnedOfOnlyWhenStated(t *testing.T) {
	sample := &datasets.Sample{Values: []float64{1, 2, 3}}
	for resolution, want := range map[float64]bool{0: false, 1: true} {
		model := testkit.Must(empirical.New(sample, empirical.Options{Resolution: resolution}))
		if datasets.Warned(model.Warnings, datasets.WarnRounded) != want {
			t.Errorf("a resolution of %v warns %v", resolution, model.Warnings)
		}
	}
}
