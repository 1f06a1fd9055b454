package dist

import (
	"errors"
	"fmt"
)

// HyperErlang is the [Mixture] of Erlangs with ks[i] phases of mean scales[i].
func HyperErlang(ks, scales, weights []float64) (Distribution, error) {
	const family = "hyper_erlang"
	err := errors.Join(checkList(family, "ks", ks, phases), checkList(family, "scales", scales, positive))
	if err != nil {
		return nil, err
	}
	if len(scales) != len(ks) {
		return nil, fmt.Errorf("%s: there are %d scales for %d ks; give one for each", family, len(scales), len(ks))
	}
	parts := make([]Distribution, len(ks))
	for i, k := range ks {
		parts[i], _ = Erlang(k, scales[i]) // checked above
	}
	spec := withWeights(family, weights, Arg{"ks", listOf(ks)}, Arg{"scales", listOf(scales)})
	return newMixture(spec, parts, weights)
}

func hyperErlangFamily() Family {
	return Family{
		Name:    "hyper_erlang",
		Summary: "One of several Erlangs, by relative weight: a phase-type law",
		Example: "hyper_erlang(ks=[2, 5], scales=[1, 4], weights=[3, 1])",
		Params:  []Param{{Name: "ks", Kind: KindList}, {Name: "scales", Kind: KindList}, optional("weights", KindList)},
		Build: func(a Args) (Process, error) {
			return HyperErlang(a.List("ks"), a.List("scales"), a.List("weights"))
		},
	}
}
