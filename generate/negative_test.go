package generate

import (
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

func TestALawWithNoExpressionIsToldToTruncateInGo(t *testing.T) {
	_, err := NonNegative(testkit.Must(dist.Adapt(distuv.Normal{Mu: 1, Sigma: 1})), "gaps")
	testkit.Refuses(t, err, "dist.Truncated(")
	_, err = NonNegative(mustParse("normal(mean=1, sd=1)").Process, "gaps")
	testkit.Refuses(t, err, "truncated(of=normal(mean=1, sd=1), min=0)")
}
