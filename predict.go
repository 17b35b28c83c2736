package voltplan

import (
	"cmp"
	"context"

	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// PredictResult is the life left in a fleet's batteries.
type PredictResult struct {
	Assets []Prediction `json:"assets"`
	Model  models.Kind  `json:"model"`

	Fleet []maintenance.Standing `json:"-"`
	Account
}

// Prediction is what is known of one battery.
type Prediction struct {
	Asset           string `json:"asset"`
	Aircraft        string `json:"aircraft"`
	Status          string `json:"status"` // installed, unlisted, spare, removed or scrapped
	Cycles          int    `json:"cycles"`
	Health          Number `json:"health"`
	PastEndOfLife   bool   `json:"past_end_of_life"`
	DoNotFly        bool   `json:"do_not_fly"`
	OutsideTraining bool   `json:"outside_training"`
	// Mean and LifeLeft are the cycles left at its last data.
	Mean Number `json:"rul_mean"`
	LifeLeft
	// LastData and DataAgeDays are unknown where its records have no dates.
	LastData       Date    `json:"last_data"`
	DataAgeDays    *int    `json:"data_age_days"`
	MissionsPerDay float64 `json:"missions_per_day"`
	// NowP05, NowP50 and NowP95 take off the missions flown since.
	NowP05            Number `json:"rul_now_p05"`
	NowP50            Number `json:"rul_now_p50"`
	NowP95            Number `json:"rul_now_p95"`
	LandingMarginV    Number `json:"landing_margin_v"`
	LandingMarginThin bool   `json:"landing_margin_thin"`
	// LimitDate is the first day on which a limit keeps it from flying, if that lies ahead.
	LimitDate Date `json:"limit_date"`
}

// LifeLeft is the median of a battery's cycles left, and their 90% interval.
type LifeLeft struct {
	P05 Number `json:"rul_p05"`
	P50 Number `json:"rul_p50"`
	P95 Number `json:"rul_p95"`
}

func lifeLeft(d life.Distribution) LifeLeft {
	low, high := d.Interval90()
	return LifeLeft{Number(low), Number(d.Quantile(0.5)), Number(high)}
}

// Predict gives each battery's remaining life. It ages and grounds the batteries
// just as [Schedule] does.
func Predict(ctx context.Context, o FleetOptions) (*PredictResult, error) {
	r := &PredictResult{Account: newAccount(o.Records, o.Model, o.Fleet, o.Register)}
	fleet, err := r.assess(ctx, o, false)
	if err != nil {
		return nil, err
	}
	standings, stale := fleet.request.Standings()
	r.Fleet, r.Assets, r.Model = standings, predictions(standings), fleet.model.Kind
	r.note(fleet.unkept(), fleet.ofSheet, stale, fleet.others)
	r.close()
	return r, nil
}

func predictions(fleet []maintenance.Standing) []Prediction {
	return mapped(fleet, func(b maintenance.Standing) Prediction {
		now := lifeLeft(b.Left)
		p := Prediction{
			Asset: b.Condition.Asset, Aircraft: b.Aircraft, Status: cmp.Or(string(b.Place), "installed"), Cycles: b.Cycles, Health: Number(b.Health),
			PastEndOfLife: b.Spent, DoNotFly: b.Barred(), OutsideTraining: b.Doubts != "",
			Mean: Number(b.Life.Mean()), LifeLeft: lifeLeft(b.Life), LastData: Date{b.LastSeen}, MissionsPerDay: b.MissionsPerDay,
			NowP05: now.P05, NowP50: now.P50, NowP95: now.P95, LandingMarginV: Number(b.Landing.MarginV()), LandingMarginThin: b.Landing.Thin(),
			LimitDate: Date{b.LimitDate},
		}
		if !b.LastSeen.IsZero() {
			p.DataAgeDays = &b.StaleDays
		}
		return p
	})
}
