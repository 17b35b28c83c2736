package models

import (
	"errors"
	"slices"

	"github.com/voltplan/voltplan/internal/predictor"
)

// IsNeural tells whether the kind is a neural network.
func (k Kind) IsNeural() bool { return k == MDN || k == LSTM || k == LSTMMC || k == SPO }

// AsKind returns the model as another kind that is trained in the same way, if
// it is one: [LSTM] and [LSTMMC] differ only when they predict.
func (m *Model) AsKind(kind Kind) (*Model, bool) {
	if kind == m.Kind {
		return m, true
	}
	twins := []Kind{LSTM, LSTMMC}
	n, ok := m.Predictor.(*predictor.Neural)
	if !ok || !slices.Contains(twins, kind) || !slices.Contains(twins, m.Kind) {
		return nil, false
	}
	twin, network := *m, *n
	twin.Kind, network.Kind, twin.Predictor = kind, string(kind), &network
	return &twin, true
}

// checkNeural reports a network that answers another question than its model.
func (m *Model) checkNeural() error {
	n, ok := m.Predictor.(*predictor.Neural)
	if ok && (n.Kind != string(m.Kind) || m.Stakes != nil && n.Network.Shape.Outputs != m.Stakes.Window+1) {
		return errors.New("its network does not fit its kind or its window")
	}
	return nil
}
