package voltplan

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/train"
)

// CompareResult is what each way of planning costs.
type CompareResult struct {
	// Policies are those of the first number of slots, with the oracle first.
	Policies []PolicyCost `json:"policies"`
	BySlots  []SlotsCost  `json:"by_slots"`
	Cells    int          `json:"cells"` // the different ones that were drawn
	// Saw says what the models that were trained here read, such as "capacity tests only".
	Saw string `json:"saw"`
	// Verdicts are the [maintenance.Comparison]'s, and Verdict is the first or nil.
	Verdict      *PolicyVerdict   `json:"verdict"`
	Verdicts     []PolicyVerdict  `json:"verdicts"`
	ByTrainCells []TrainCellsCost `json:"by_train_cells,omitempty"`
	LossGrid     []LossCost       `json:"loss_grid,omitempty"`

	Fleets []*maintenance.Comparison `json:"-"` // one for each number of slots
	// CountsTests says that the tests were chosen or priced.
	CountsTests bool `json:"-"`
	Account

	split   []train.Fold
	kinds   []models.Kind
	routine maintenance.Routine
}

// SlotsCost is the policies' costs with one number of slots.
type SlotsCost struct {
	Slots    int          `json:"slots"`
	Policies []PolicyCost `json:"policies"`
}

// PolicyCost is a [maintenance.Outcome].
type PolicyCost struct {
	Policy       maintenance.Policy   `json:"policy"`
	Cost         float64              `json:"cost"`
	Replacements float64              `json:"replacements"`
	Failures     float64              `json:"failures"`
	TestCount    float64              `json:"test_count"`
	LifeUsed     Number               `json:"life_used"`
	Regret       Number               `json:"regret"`
	RegretP05    Number               `json:"regret_p05"`
	RegretP95    Number               `json:"regret_p95"`
	Ties         []maintenance.Policy `json:"ties"`
	FailedCells  []CellFailures       `json:"failed_cells"`
}

// PolicyVerdict is a [maintenance.Verdict].
type PolicyVerdict struct {
	Policy     maintenance.Policy `json:"policy"`
	Against    maintenance.Policy `json:"against"`
	Difference Number             `json:"difference"`
	P05        Number             `json:"p05"`
	P95        Number             `json:"p95"`
	Cheaper    maintenance.Policy `json:"cheaper"`
}

func policyVerdictOf(v maintenance.Verdict) PolicyVerdict {
	return PolicyVerdict{v.Policy, v.Against, Number(v.Difference), Number(v.Low), Number(v.High), v.Cheaper}
}

// CellFailures is how often one cell failed in a run, on average.
type CellFailures struct {
	Cell     string  `json:"cell"`
	Failures float64 `json:"failures"`
}

// Accuracy scores the models behind the policies, which takes a while.
func (r *CompareResult) Accuracy(ctx context.Context) (*train.Evaluation, error) {
	return train.Evaluate(ctx, r.split, r.kinds)
}

func policyCostOf(o maintenance.Outcome) PolicyCost {
	return PolicyCost{
		Policy: o.Policy, Cost: o.Cost, Replacements: o.Replacements, Failures: o.Failures, TestCount: o.Tests, LifeUsed: Number(o.LifeUsed),
		Regret: Number(o.Regret), RegretP05: Number(o.RegretLow), RegretP95: Number(o.RegretHigh), Ties: listOf(o.Ties),
		FailedCells: mapped(o.FailedCells, func(c maintenance.CellFailures) CellFailures { return CellFailures{c.Cell, c.Failures} }),
	}
}

// sight says in a few words what the models that were trained here could read.
// It is empty if there are none.
func sight(folds []train.Fold) string {
	var read []string
	var cells []features.Cell
	for _, fold := range folds {
		for kind, m := range fold.Models {
			if kind.Family() != nil && !kind.Traits().Baseline {
				read, cells = append(read, m.Features...), fold.Train
			}
		}
	}
	if cells == nil {
		return ""
	}
	count, health := len(distinct(read)), ""
	if low, high := features.Extent(cells, features.CapacitySource); !slices.ContainsFunc(cells, func(c features.Cell) bool { return !c.Reported() }) {
		health = "reported health"
	} else if low < high {
		health = "capacity tests"
	}
	switch {
	case count == 0 && health == "":
		return "age only"
	case count == 0:
		return health + " only"
	case health == "":
		return words.Count(count, "feature")
	}
	return health + " and " + words.Count(count, "feature")
}
