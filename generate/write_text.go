package generate

import (
	"io"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/datasets"
)

// A textEncoder writes the numbers of each row between fixed pieces of text.
// BenchmarkCSVBesideGocsv shows what gocsv, which allocates for each cell, would cost in its place.
type textEncoder struct {
	w                     io.Writer
	open, between, closed string // before, inside and after a row
	separator, footer     string // before every row but the first, and after the last
	started               bool
	buffer                []byte // starts as the header
}

func newCSVEncoder(w io.Writer, columns []string) *textEncoder {
	return &textEncoder{w: w, buffer: []byte(strings.Join(columns, ",") + "\n"), between: ",", closed: "\n"}
}

func newJSONEncoder(w io.Writer, columns []string, array bool) *textEncoder {
	e := &textEncoder{w: w, open: `{"` + columns[0] + `":`, between: `,"` + columns[len(columns)-1] + `":`,
		closed: "}\n"}
	if array {
		e.buffer, e.open, e.closed, e.separator, e.footer = []byte("["), "\n"+e.open, "}", ",", "\n]\n"
	}
	return e
}

func (e *textEncoder) rows(first, second []float64) error {
	text := e.buffer
	for i, x := range first {
		if e.started {
			text = appendPiece(text, e.separator)
		}
		e.started = true
		text = appendNumber(appendPiece(text, e.open), x)
		if second != nil {
			text = appendNumber(appendPiece(text, e.between), second[i])
		}
		text = appendPiece(text, e.closed)
	}
	e.buffer = text[:0]
	_, err := e.w.Write(text)
	return err
}

func (e *textEncoder) finish() ([]datasets.Warning, error) {
	_, err := e.w.Write(append(e.buffer, e.footer...))
	return nil, err
}

// appendPiece spares CSV's pieces, which are a byte at most, a call to copy them.
func appendPiece(text []byte, piece string) []byte {
	switch len(piece) {
	case 0:
		return text
	case 1:
		return append(text, piece[0])
	}
	return append(text, piece...)
}

// appendNumber writes the shortest digits that read back as x.
func appendNumber(text []byte, x float64) []byte {
	if whole := int64(x); float64(whole) == x && -1<<53 < whole && whole < 1<<53 {
		return strconv.AppendInt(text, whole, 10)
	}
	return jsontext.AppendFloat(text, x, 64)
}
