package view

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/fitq/fitq/internal/jsonform"
)

// proseKeys hold sentences of the library's, in which options become flags.
var proseKeys = []string{"advice", "message", "notes", "reason", "unfit", "verdict"}

// WriteJSON writes r as one indented object.
func WriteJSON(w io.Writer, r Result) error {
	document, err := jsonform.Marshal(r)
	if err != nil {
		return err
	}
	in, out := jsontext.NewDecoder(bytes.NewReader(document)), jsontext.NewEncoder(w, jsontext.WithIndent("  "))
	key := "" // the latest, which a list's items share
	for {
		token, err := in.ReadToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if token.Kind() == '"' {
			// An object's keys and values alternate, so a key makes the count of its tokens odd.
			if within, count := in.StackIndex(in.StackDepth()); within == '{' && count%2 == 1 {
				key = token.String()
			} else if slices.Contains(proseKeys, key) {
				token = jsontext.String(Reword(token.String()))
			}
		}
		if err := out.WriteToken(token); err != nil {
			return err
		}
	}
}
