package cluster

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/nats-io/nats.go/jetstream"
)

// A shelf is a study's object store, with the blobs that are believed to be in it.
type shelf struct {
	trusted atomic.Bool

	mu     sync.Mutex
	store  jetstream.ObjectStore
	holds  map[string]bool
	closed bool
}

// doubt makes the next stock check everything with the server.
func (f *shelf) doubt() { f.trusted.Store(false) }

// stock makes sure that the server has the queue, the store and the blobs.
func (f *shelf) stock(ctx context.Context, s *Study, blobs map[string][]byte) (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return errors.New("the study is closed")
	}
	if !f.trusted.Swap(true) || f.store == nil {
		f.store, f.holds = nil, map[string]bool{}
		if _, err := s.queue(ctx); err != nil {
			return err
		}
		config := jetstream.ObjectStoreConfig{
			Bucket: storePrefix + s.id, Description: "the models and traces of a fitq study",
		}
		if f.store, err = s.js.CreateObjectStore(ctx, config); err != nil {
			return err
		}
	}
	for hash, blob := range blobs {
		if !f.holds[hash] {
			if err := s.upload(ctx, f.store, hash, blob); err != nil {
				return err
			}
			f.holds[hash] = true
		}
	}
	return nil
}

// close waits for any upload to end, and lets no other begin.
func (f *shelf) close() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
}
