package life

import (
	"encoding/json"
	"errors"
	"slices"
)

// knots are a [Distribution] in a file: the points of its distribution function.
type knots struct {
	Cycles        []float64 `json:"cycles"`
	Probabilities []float64 `json:"probabilities"`
}

// MarshalJSON implements [json.Marshaler].
func (d Distribution) MarshalJSON() ([]byte, error) {
	return json.Marshal(knots{d.cycles, d.probabilities})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (d *Distribution) UnmarshalJSON(text []byte) error {
	var k knots
	if err := json.Unmarshal(text, &k); err != nil {
		return err
	}
	const rounding = 1e-9
	if n := len(k.Cycles); n != len(k.Probabilities) || n > 0 && (slices.Min(k.Probabilities) < -rounding || slices.Max(k.Probabilities) > 1+rounding) {
		return errors.New("a distribution of life is malformed")
	}
	*d = Distribution{k.Cycles, k.Probabilities}
	return nil
}
