package dist

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// A reference is one member of a family, with values from outside. A nil moment is infinite.
type reference struct {
	Family         string
	Args           map[string]float64
	Mean, Variance *float64
	Points         [][4]float64 // x, log density, CDF, survival

	d Distribution
}

func familyNamed(name string) Family {
	families := Families()
	return families[slices.IndexFunc(families, func(f Family) bool { return f.Name == name })]
}

// references are those that testdata/reference.py works out, and the compound ones.
func references(t testing.TB) []reference {
	t.Helper()
	var all []reference
	if err := json.Unmarshal(testkit.Must(os.ReadFile("testdata/reference.json")), &all); err != nil {
		t.Fatal(err)
	}
	for i, r := range all {
		var args Args
		for name, x := range r.Args {
			args = append(args, Arg{name, Number(x)})
		}
		all[i].d = testkit.Must(familyNamed(r.Family).New(args)).(Distribution)
	}
	return append(all, compounds()...)
}

func forEachReference(t *testing.T, check func(*testing.T, reference)) {
	for _, r := range references(t) {
		t.Run(fmt.Sprintf("%.90s", r.d.Spec()), func(t *testing.T) { check(t, r) })
	}
}

func TestEveryFamilyIsInTheBattery(t *testing.T) {
	all := references(t)
	for _, f := range Families() {
		if !slices.ContainsFunc(all, func(r reference) bool {
			return r.d.Spec().Family == f.Name && len(r.Points) > 0
		}) {
			t.Errorf("%s has no reference values", f.Name)
		}
	}
}

func TestValuesMatchReferences(t *testing.T) {
	orInfinite := func(x *float64) float64 {
		if x == nil {
			return math.Inf(1)
		}
		return *x
	}
	forEachReference(t, func(t *testing.T, r reference) {
		mean, variance := orInfinite(r.Mean), orInfinite(r.Variance)
		spread := 0.0 // a mean of 0 is known only to the rounding error of the values
		if r.Variance != nil {
			spread = 1e-5 * math.Sqrt(variance)
		}
		testkit.Within(t, "mean", r.d.Mean(), mean, 1e-9*max(math.Abs(mean), spread))
		testkit.Near(t, "variance", r.d.Variance(), variance, 1e-9)
		for _, point := range r.Points {
			x, at := point[0], fmt.Sprintf("(%v)", point[0])
			testkit.Within(t, "LogDensity"+at, r.d.LogDensity(x), point[1], 1e-9)
			testkit.Near(t, "CDF"+at, r.d.CDF(x), point[2], 1e-9)
			testkit.Near(t, "Survival"+at, r.d.Survival(x), point[3], 1e-9)
		}
	})
}

func TestQuantileInvertsTheReferenceCDF(t *testing.T) {
	forEachReference(t, func(t *testing.T, r reference) {
		for _, point := range r.Points {
			x, density, p, q := point[0], math.Exp(point[1]), point[2], point[3]
			switch {
			case density == 0:
			case r.d.Discrete() && density > 1e-12*p:
				testkit.Near(t, "Quantile in mid-step", r.d.Quantile(p-density/2), x, 0)
			case !r.d.Discrete():
				// An error of 1e-9 in the smaller tail moves x by this much.
				testkit.Within(t, fmt.Sprintf("the quantile at 1 - %v", q), quantileOf(r.d, p, q), x,
					1e-9*min(p, q)/density+1e-14*math.Abs(x))
			}
		}
	})
}

func TestEdges(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	forEachReference(t, func(t *testing.T, r reference) {
		d := r.d
		low, high := d.Support()
		before, after := math.Nextafter(low, -inf)-1e-9*(1+math.Abs(low)),
			math.Nextafter(high, inf)+1e-9*(1+math.Abs(high))
		got := []float64{
			d.CDF(-inf), d.CDF(before), d.CDF(after), d.CDF(inf), d.CDF(nan),
			d.Survival(-inf), d.Survival(before), d.Survival(after), d.Survival(inf), d.Survival(nan),
			d.LogDensity(-inf), d.LogDensity(before), d.LogDensity(after), d.LogDensity(inf), d.LogDensity(nan),
			d.Quantile(0), d.Quantile(1), d.Quantile(-0.1), d.Quantile(1.1), d.Quantile(nan),
		}
		for i, want := range []float64{0, 0, 1, 1, nan, 1, 1, 0, 0, nan, -inf, -inf, -inf, -inf, nan, low, high, nan,
			nan, nan} {
			testkit.Within(t, fmt.Sprint("edge ", i), got[i], want, 0)
		}
		for _, x := range []float64{low, high, 0, 5e-324, 1e-300, 1e300, math.MaxFloat64, -math.MaxFloat64} {
			if below, above := d.CDF(x), d.Survival(x); !(below >= 0 && above >= 0 &&
				math.Abs(below+above-1) < 1e-10) || math.IsNaN(d.LogDensity(x)) {
				t.Errorf("at %v the tails are %v and %v, and the log density %v", x, below, above, d.LogDensity(x))
			}
		}
		last := low
		for _, p := range []float64{1e-300, 1e-18, 1e-6, 0.01, 0.25, 0.5, 0.75, 0.99, 1 - 1e-6, 1 - 1e-15} {
			x := d.Quantile(p)
			if !(x >= last && x <= high) {
				t.Errorf("Quantile(%v) = %v, after %v", p, x, last)
			}
			last = x
		}
	})
}

func TestSpecRebuildsTheDistribution(t *testing.T) {
	forEachReference(t, func(t *testing.T, r reference) {
		spec := r.d.Spec()
		var again Process
		if spec.Family == affineFamily {
			again = testkit.Must(Affine(spec.Args.Part("of"), spec.Args.Number("scale"), spec.Args.Number("shift")))
		} else {
			again = testkit.Must(familyNamed(spec.Family).New(spec.Args))
		}
		if again.Spec().String() != spec.String() || !slices.Equal(draw(again, 1, 50), draw(r.d, 1, 50)) {
			t.Errorf("it comes back as %v", again.Spec())
		}
	})
}

func TestEveryDistributionPrintsAsItsExpression(t *testing.T) {
	forEachReference(t, func(t *testing.T, r reference) {
		if got, want := fmt.Sprint(r.d), r.d.Spec().String(); got != want {
			t.Errorf("it prints as %s, want %s", got, want)
		}
	})
}

// Every number of every family is spoilt in turn.
func TestBadParametersAreRefusedByName(t *testing.T) {
	forEachReference(t, func(t *testing.T, r reference) {
		spec := r.d.Spec()
		for i, arg := range spec.Args {
			if spec.Family == affineFamily || (arg.Value.Kind() != KindNumber && arg.Value.Kind() != KindList) {
				continue
			}
			args := slices.Clone(spec.Args)
			if args[i].Value = Number(math.NaN()); arg.Value.Kind() == KindList {
				args[i].Value = append(List{math.NaN()}, spec.Args.List(arg.Name)[1:]...)
			}
			_, err := familyNamed(spec.Family).New(args)
			testkit.Refuses(t, err, spec.Family, arg.Name, "NaN")
		}
	})
}
