package view

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/gocarina/gocsv"

	"github.com/fitq/fitq/simulate"
)

type recordRow struct {
	Source    string `csv:"source"`
	Arrival   string `csv:"arrival"`
	Start     string `csv:"start"`
	Departure string `csv:"departure"`
	Outcome   string `csv:"outcome"`
}

type snapshotRow struct {
	Time    string `csv:"time"`
	Station string `csv:"station"`
	Number  int    `csv:"number"`
}

// WriteRecords writes a CSV row for each customer of the run that observe makes.
func WriteRecords(w io.Writer, observe func(simulate.Observer) error) error {
	return streamRows(w, func(add func(recordRow) error) error {
		return observe(simulate.Observer{Record: func(r simulate.Record) error {
			return add(recordRow{
				Source:    cellText(r.Source),
				Arrival:   cellNumber(r.Arrival),
				Start:     cellNumber(r.Start),
				Departure: cellNumber(r.Departure),
				Outcome:   string(r.Outcome),
			})
		}})
	})
}

// WriteSnapshots writes a CSV row for each station, at every multiple of monitor in the run that observe makes.
func WriteSnapshots(w io.Writer, monitor float64, observe func(simulate.Observer) error) error {
	return streamRows(w, func(add func(snapshotRow) error) error {
		return observe(simulate.Observer{Monitor: monitor, Snapshot: func(shot simulate.Snapshot) error {
			// Fifteen digits turn 3 × 0.1 back into the 0.3 that was meant.
			return add(snapshotRow{strconv.FormatFloat(shot.Time, 'g', 15, 64), cellText(shot.Station), shot.Number})
		}})
	})
}

// streamRows writes a header and then the rows that produce adds, a batch at a time.
func streamRows[Row recordRow | snapshotRow](w io.Writer, produce func(add func(Row) error) error) error {
	out, batch := csv.NewWriter(w), make([]Row, 0, 1024)
	flush := func() error {
		defer func() { batch = batch[:0] }()
		return gocsv.MarshalCSVWithoutHeaders(batch, out)
	}
	if err := gocsv.MarshalCSV(batch, out); err != nil {
		return err
	}
	err := produce(func(row Row) error {
		if batch = append(batch, row); len(batch) < cap(batch) {
			return nil
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}
