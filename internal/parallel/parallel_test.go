package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestEachDoesAllTheWork(t *testing.T) {
	for _, jobs := range []int{0, 1, 3} {
		squares := make([]int, 5)
		err := Each(t.Context(), jobs, len(squares), func(i int) error { squares[i] = i * i; return nil })
		if err != nil || !slices.Equal(squares, []int{0, 1, 4, 9, 16}) {
			t.Errorf("%d jobs give %v, %v", jobs, squares, err)
		}
	}
}

func TestEachStopsEarly(t *testing.T) {
	failure, started := errors.New("failed"), 0
	fail := func(int) error { started++; return failure }
	if err := Each(t.Context(), 1, 1000, fail); !errors.Is(err, failure) || started > 2 {
		t.Errorf("after a failure: %v, with %d started", err, started)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := Each(ctx, 1, 1000, func(int) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended: %v", err)
	}
}
