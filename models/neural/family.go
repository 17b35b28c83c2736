// Package neural has the life models that are a network on a window of a
// battery's history. Package network has the layers and their training.
package neural

import "github.com/voltplan/voltplan/models/family"

// The family's kinds.
const (
	MDN    = "mdn"
	LSTM   = "lstm"
	LSTMMC = "lstm-mc"
	SPO    = "spo"
)

// Family fits a [Predictor].
type Family struct{}

// Kinds implements [family.Family].
func (Family) Kinds() []family.Traits {
	return []family.Traits{
		{Name: MDN, Network: settle(MDN)},
		{Name: LSTM, Network: settle(LSTM), Gives: family.Point},
		{Name: LSTMMC, Network: settle(LSTMMC), TrainedAs: LSTM},
		{Name: SPO, Network: settle(SPO), Gives: family.Costs},
	}
}

// Empty implements [family.Family].
func (Family) Empty(string, int) family.Predictor { return &Predictor{} }
