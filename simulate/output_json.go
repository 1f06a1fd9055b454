package simulate

import "github.com/fitq/fitq/internal/jsonform"

// MarshalJSON writes null for what is unknown.
func (e Estimate) MarshalJSON() ([]byte, error) {
	type fields Estimate
	return jsonform.Marshal(fields(e))
}

// MarshalJSON writes the result under the command's keys, with null for what is unknown.
func (r Result) MarshalJSON() ([]byte, error) {
	type fields Result
	return jsonform.Marshal(fields(r))
}

// MarshalJSON writes null for a figure that is not finite.
func (t Theory) MarshalJSON() ([]byte, error) {
	type fields Theory
	return jsonform.Marshal(fields(t))
}
