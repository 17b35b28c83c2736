package models

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/auto"
	"github.com/voltplan/voltplan/models/fade"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/neural"
	"github.com/voltplan/voltplan/models/paired"
)

// families are all that there are, in the order in which their kinds are listed.
var families = []family.Family{
	auto.Family{},
	neural.Family{},
	age.Family{},
	fade.Family{},
	paired.Family{},
}

// member is a kind with its family.
type member struct {
	family family.Family
	traits family.Traits
}

var members = func() (all []member) {
	for _, f := range families {
		for _, traits := range f.Kinds() {
			all = append(all, member{f, traits})
		}
	}
	return all
}()

// Kind names a way of modelling life.
type Kind string

// The kinds of model.
const (
	Auto   Kind = auto.Kind     // a calibrated blend of small models, chosen by cross-validation
	MDN    Kind = neural.MDN    // a mixture density network
	LSTM   Kind = neural.LSTM   // an LSTM that predicts one life
	LSTMMC Kind = neural.LSTMMC // the same, sampled with dropout left on
	SPO    Kind = neural.SPO    // an LSTM that predicts costs, trained end to end with SPO+
	Fade   Kind = fade.Kind     // the path of health, which needs no failure to learn from
	Age    Kind = age.Kind      // the baseline, which knows only a battery's age

	TwoStage Kind = paired.TwoStage // networks on a battery's trends that predict its life
	EndToEnd Kind = paired.EndToEnd // the same networks, trained on the decision
)

// Kinds lists every kind of model.
func Kinds() []Kind {
	kinds := make([]Kind, len(members))
	for i, m := range members {
		kinds[i] = Kind(m.traits.Name)
	}
	return kinds
}

// ParseKind returns the kind of a name.
func ParseKind(name string) (Kind, error) {
	if !slices.Contains(Kinds(), Kind(name)) {
		return "", data.Invalidf("there is no model %q: choose from %s", name, strings.Trim(fmt.Sprint(Kinds()), "[]"))
	}
	return Kind(name), nil
}

func (k Kind) member() member {
	for _, m := range members {
		if m.traits.Name == string(k) {
			return m
		}
	}
	return member{}
}

// Family is the one that fits and reads the kind, or nil if there is no such kind.
func (k Kind) Family() family.Family { return k.member().family }

// Traits describe the kind. They are zero if there is no such kind.
func (k Kind) Traits() family.Traits { return k.member().traits }

// IsNeural tells whether the kind is a neural network.
func (k Kind) IsNeural() bool { return k.Traits().Network != nil }

// TrainedAs is the kind whose training this one shares, which is mostly itself.
func (k Kind) TrainedAs() Kind { return cmp.Or(Kind(k.Traits().TrainedAs), k) }

// AsKind returns the model as another kind that is trained in the same way, if
// it is one: [LSTM] and [LSTMMC] differ only when they predict.
func (m *Model) AsKind(kind Kind) (*Model, bool) {
	if kind == m.Kind {
		return m, true
	}
	p, ok := m.Predictor.(family.Twin)
	if !ok || kind.TrainedAs() != m.Kind.TrainedAs() {
		return nil, false
	}
	twin := *m
	twin.Kind, twin.Predictor = kind, p.As(string(kind))
	return &twin, true
}
