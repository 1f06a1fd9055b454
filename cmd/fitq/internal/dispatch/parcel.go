package dispatch

import (
	"fmt"
	"reflect"

	"github.com/go-json-experiment/json"

	"github.com/fitq/fitq/cmd/fitq/internal/dispatch/cluster"
	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/simulate"
)

// A parcel is a scenario as data that needs no file. It holds only what a run
// depends on, so its hash does not change when files are moved or commented.
//
// One blob is the scenario's JSON. A large model is a blob of its own, which
// all the variants of a study share, and the Text of its Input is its hash.
type parcel struct {
	hash  string
	blobs map[string][]byte
}

// A law is the part of a model that a run depends on.
type law struct {
	process           dist.Process
	traffic           generate.Traffic
	unit, serviceUnit string
}

func (l law) model() generate.Model {
	return generate.Model{Process: l.process, Traffic: l.traffic, Unit: l.unit, ServiceUnit: l.serviceUnit}
}

type blob struct {
	hash string
	data []byte
}

// A packer makes parcels. It remembers the large models, as a long trace takes seconds to write.
type packer struct{ large recent[law, blob] }

func (p *packer) pack(s *simulate.Scenario) (parcel, error) {
	s = s.Clone()
	blobs := map[string][]byte{}
	for path, in := range s.Inputs() {
		l := law{in.Model.Process, in.Model.Traffic, in.Model.Unit, in.Model.ServiceUnit}
		b, err := p.write(l)
		if err != nil {
			return parcel{}, fmt.Errorf("%s: %w", path, err)
		}
		if in.Text, in.Model = "", l.model(); len(b.data) >= largeModel {
			in.Text, in.Model, blobs[b.hash] = b.hash, generate.Model{}, b.data
		}
	}
	data, err := json.Marshal(s, json.Deterministic(true))
	hash := cluster.Hash(data)
	blobs[hash] = data
	return parcel{hash, blobs}, err
}

func (p *packer) write(l law) (blob, error) {
	write := func() (blob, int, error) {
		data, err := l.model().MarshalJSON()
		return blob{cluster.Hash(data), data}, len(data), err
	}
	if reflect.ValueOf(l).Comparable() {
		return p.large.get(l, write)
	}
	b, _, err := write()
	return b, err
}

// An unpacker opens parcels, and remembers them for the next task. It takes all that it needs from fetch.
type unpacker struct {
	scenarios recent[string, *simulate.Scenario]
	models    recent[string, generate.Model]
}

func (u *unpacker) unpack(hash string, fetch func(hash string) ([]byte, error)) (*simulate.Scenario, error) {
	return u.scenarios.get(hash, func() (*simulate.Scenario, int, error) {
		s, size, err := decode[simulate.Scenario](hash, fetch)
		if err != nil {
			return nil, 0, err
		}
		for path, in := range s.Inputs() {
			if in.Text == "" {
				continue
			}
			in.Model, err = u.models.get(in.Text, func() (generate.Model, int, error) {
				return decode[generate.Model](in.Text, fetch)
			})
			if err != nil {
				return nil, 0, fmt.Errorf("%s: %w", path, err)
			}
			size += u.models.size(in.Text) // the scenario keeps it alive
		}
		return &s, size, nil
	})
}

func decode[T simulate.Scenario | generate.Model](
	hash string, fetch func(hash string) ([]byte, error),
) (value T, size int, err error) {
	data, err := fetch(hash)
	if err == nil {
		err = json.Unmarshal(data, &value, json.RejectUnknownMembers(true))
	}
	return value, len(data), err
}
