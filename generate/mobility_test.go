package generate

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/testkit"
)

func TestMobilityFollowsItsModel(t *testing.T) {
	node := Mobility{Speed: 5, SpeedSD: 1, Direction: 2, DirectionSD: 0.5, Alpha: 0.7, Step: 0.5}
	var speeds, directions []float64
	var last Position
	for p := range testkit.Must(node.Path(dist.NewStream(1, 0, "test"))) {
		if math.Hypot(p.X-last.X-0.5*last.Speed*math.Cos(last.Direction),
			p.Y-last.Y-0.5*last.Speed*math.Sin(last.Direction)) > 1e-9 {
			t.Fatalf("%+v does not follow from %+v", p, last)
		}
		if speeds, directions, last = append(speeds, p.Speed), append(directions, p.Direction),
			p; len(speeds) == 100_000 {
			break
		}
	}
	testkit.Near(t, "mean speed", stat.Mean(speeds, nil), 5, 0.01)
	testkit.Near(t, "sd of speed", stat.StdDev(speeds, nil), 1, 0.02)
	testkit.Near(t, "sd of direction", stat.StdDev(directions, nil), 0.5, 0.02)
	testkit.Within(t, "memory of speed", lagged(speeds, 1), 0.7, 0.01)
	testkit.Within(t, "memory of direction", lagged(directions, 1), 0.7, 0.01)
	testkit.Within(t, "speed against direction", stat.Correlation(speeds, directions, nil), 0, 0.02)
	// E cos θ = cos(mean)·e^(−sd²/2) for a normal θ.
	testkit.Near(t, "drift along x", last.X/last.Time, 5*math.Cos(2)*math.Exp(-0.125), 0.03)
}

func TestStraightPathInEachFormat(t *testing.T) {
	node := Mobility{Speed: 3, SpeedSD: 1, DirectionSD: 1, Alpha: 1, Step: 2}
	const first, second = `{"time":0,"x":0,"y":0,"speed":3,"direction":0}`,
		`{"time":2,"x":6,"y":0,"speed":3,"direction":0}`
	for format, want := range map[Format]string{
		CSV:       "time,x,y,speed,direction\n0,0,0,3,0\n2,6,0,3,0\n",
		JSONLines: first + "\n" + second + "\n",
		JSON:      "[\n" + first + ",\n" + second + "\n]\n",
	} {
		var text strings.Builder
		testkit.Must(node.Write(t.Context(), &text, dist.NewStream(1, 0, "test"),
			WriteOptions{Format: format, Duration: 4}))
		if text.String() != want {
			t.Errorf("%s is\n%s", format, &text)
		}
	}
}

func TestMobilityRefusals(t *testing.T) {
	testkit.Refuses(t, Mobility{Alpha: 1.5, Step: 1}.Check(), "alpha")
	testkit.Refuses(t, Mobility{Direction: math.NaN(), Step: 1}.Check(), "finite")
	testkit.Refuses(t, Mobility{}.Check(), "step")
	_, err := Mobility{Step: 1}.Write(t.Context(), new(strings.Builder), dist.NewStream(1, 0, "test"), WriteOptions{})
	testkit.Refuses(t, err, "never ends")
}
