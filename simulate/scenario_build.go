package simulate

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/generate"
	"github.com/fitq/fitq/internal/units"
)

// Single returns the scenario in which one source feeds one station. If they have no names,
// they are "packets" and "link" where the station has a Capacity, and otherwise "customers" and "queue".
func Single(source Source, station Station) *Scenario {
	who, where := "customers", "queue"
	if station.Capacity > 0 {
		who, where = "packets", "link"
	}
	source.Name, station.Name = cmp.Or(source.Name, who), cmp.Or(station.Name, where)
	source.To = station.Name
	return &Scenario{Sources: []Source{source}, Stations: []Station{station}}
}

// SetLoad changes the scenario: it makes the named station a link with the capacity at which
// the traffic, before any source's Scale, is that load. The capacity is the mean bit rate over the load.
func (s *Scenario) SetLoad(station string, load float64) error {
	if !(load > 0) || math.IsInf(load, 0) {
		return fmt.Errorf("a load must be finite and above 0, not %g", load)
	}
	var names []string
	for _, st := range s.Stations {
		names = append(names, st.Name)
	}
	at := slices.Index(names, station)
	if at < 0 {
		return unknown("station", station, names)
	}
	const byteASecond = 8 // at this capacity, the load is the traffic's bytes a second
	trial := s.Clone()
	trial.Stations[at].Capacity = byteASecond
	for i := range trial.Sources {
		trial.Sources[i].Scale = 0
	}
	loads, err := trial.Loads()
	if err != nil {
		return err
	}
	bitRate := byteASecond * loads[station]
	capacity := bitRate / load
	if !(capacity > 0) || math.IsInf(capacity, 0) {
		return fmt.Errorf("the traffic's mean bit rate is %s, from which no capacity follows", units.Number(bitRate))
	}
	s.Stations[at].Capacity = capacity
	return nil
}

// Relocated returns a copy for [Scenario.WriteYAML] to save in the folder dir. The files that it names,
// which must be found from the working folder, start from dir. A model that has no such name is spelled out.
func (s *Scenario) Relocated(dir string) (*Scenario, error) {
	from, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	moved := s.Clone()
	for _, in := range moved.Inputs() {
		info, statErr := os.Stat(in.Text)
		_, parseErr := generate.Parse(in.Text)
		switch {
		case statErr == nil && info.Mode().IsRegular():
			if in.Text, err = relative(in.Text, from); err != nil {
				return nil, err
			}
		case parseErr != nil && !datasets.IsExample(in.Text):
			in.Text = ""
		}
	}
	return moved, nil
}

func relative(path, from string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.Rel(from, path)
	}
	return filepath.ToSlash(path), err
}
