package cluster

import (
	"fmt"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
)

// watch calls the roll of workers at every beat, says when there are none, and
// ends the study if the server stays away.
func (s *Study) watch() {
	inbox := s.nats.NewInbox()
	call, err := json.Marshal(member{Name: s.id, Version: s.Version})
	if err == nil {
		_, err = s.nats.Subscribe(inbox, s.answered)
	}
	if err != nil {
		s.end(s.failure(err))
		return
	}
	waiting, away, patience := false, 0, s.beat
	for {
		_ = s.nats.PublishRequest(rollSubject, inbox, call) // it fails only while the server is away
		if !pause(s.ended, s.beat) {
			return
		}
		s.mu.Lock()
		alone, unseen := time.Since(s.lastSeen) > patience, s.lastSeen.IsZero()
		clear(s.present)
		s.mu.Unlock()
		if !unseen {
			patience = silentBeats * s.beat
		}

		if !s.nats.IsConnected() {
			if away++; away == outageBeats {
				s.end(fmt.Errorf("the cluster at %s has been unreachable for %v", s.address, outageBeats*s.beat))
			}
			continue
		}
		if alone && !waiting {
			s.say(fmt.Sprintf("waiting for a worker: start one of version %s with 'fitq worker --cluster %s'",
				s.Version, s.address))
		} else if waiting && !alone {
			s.say("a worker has joined")
		}
		waiting, away = alone, 0
	}
}

// answered takes a worker's answer to the roll call.
func (s *Study) answered(msg *nats.Msg) {
	var worker member
	if json.Unmarshal(msg.Data, &worker) != nil {
		return
	}
	if worker.Version != s.Version {
		s.sayOnce(fmt.Sprintf("the worker %s declines: it is fitq %s and this is %s, so their results could differ",
			worker.Name, worker.Version, s.Version))
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.present[worker.Name], s.lastSeen = min(worker.Slots, MaxOpen), time.Now()
	slots := 0
	for _, n := range s.present {
		slots += n
	}
	s.widen(slots)
}

// widen makes the window wide enough that no slot waits for its next task.
func (s *Study) widen(slots int) {
	if width := min(MaxOpen, 2*int64(slots)+4); width > s.width {
		s.window.Release(width - s.width)
		s.width = width
	}
}

// answer is a worker's side of the roll call.
func (w *worker) answer(msg *nats.Msg) {
	var study member
	if json.Unmarshal(msg.Data, &study) != nil {
		return
	}
	if study.Version != w.Version {
		w.sayOnce(fmt.Sprintf(
			"declining the study %.8s: it is from fitq %s and this is %s, so the results could differ",
			study.Name, study.Version, w.Version))
	}
	if self, err := json.Marshal(member{w.name, w.Version, w.slots}); err == nil {
		_ = msg.Respond(self) // the roll is called again at the next beat
	}
}
