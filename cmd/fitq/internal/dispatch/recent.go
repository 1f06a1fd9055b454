package dispatch

import (
	"slices"
	"sync"
)

// recent remembers the values that were last asked for. The zero value is empty.
type recent[K comparable, V any] struct {
	mu      sync.Mutex
	entries []entry[K, V] // the latest last
	bytes   int
}

type entry[K comparable, V any] struct {
	key   K
	value V
	size  int
}

// get returns the value of key, from create if need be. Other callers wait meanwhile, as most want the same.
func (r *recent[K, V]) get(key K, create func() (value V, size int, err error)) (V, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := r.find(key); i >= 0 {
		e := r.entries[i]
		r.entries = append(slices.Delete(r.entries, i, i+1), e)
		return e.value, nil
	}
	value, size, err := create()
	if err != nil {
		return value, err
	}
	r.entries, r.bytes = append(r.entries, entry[K, V]{key, value, size}), r.bytes+size
	for len(r.entries) > mostRecent || len(r.entries) > fewestRecent && r.bytes > mostRecentBytes {
		r.bytes -= r.entries[0].size
		r.entries = slices.Delete(r.entries, 0, 1)
	}
	return value, nil
}

// size is that of key's value, or 0 if it is not remembered.
func (r *recent[K, V]) size(key K) int {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := r.find(key); i >= 0 {
		return r.entries[i].size
	}
	return 0
}

func (r *recent[K, V]) find(key K) int {
	return slices.IndexFunc(r.entries, func(e entry[K, V]) bool { return e.key == key })
}
