package voltplan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/notice"
)

// maxHealthsTried bounds how often a day is planned for one list of packs.
const maxHealthsTried = 6

// PackOptions give each pack's own health, from one of two sources.
type PackOptions struct {
	// Register is the file of a fleet's register.
	Register string
	// Predictions is the predictions.csv of [Predict], or any table of asset and health.
	Predictions string
}

// packList sorts packs into those that may be used, the best first, and the rest.
// Both are nil without a source.
type packList struct{ usable, unfit []battery.Unit }

// packs reads the source. A pack on which a table gives no verdict is spent at spentHealth.
func (o PackOptions) packs(ctx context.Context, tables data.Options, spentHealth float64, r *Remarks) (list packList, err error) {
	var packs []battery.Unit
	path := cmp.Or(o.Register, o.Predictions)
	switch {
	case path == "":
		return list, nil
	case o.Register != "" && o.Predictions != "":
		return list, notice.Invalidf("give `Register` or `Predictions`, not both")
	case o.Register != "":
		packs, err = registeredPacks(ctx, path, r)
	default:
		packs, err = predictedPacks(path, tables, spentHealth, r)
	}
	if err != nil {
		return list, err
	}
	r.Inputs = append(r.Inputs, path)
	for _, pack := range packs {
		if pack.Health > 0 {
			pack.Health = min(pack.Health, 1)
			list.usable = append(list.usable, pack)
		} else {
			list.unfit = append(list.unfit, pack)
		}
	}
	if len(list.usable) == 0 {
		return list, &notice.Error{File: path, Cause: fmt.Sprintf("no pack here may be used: each is grounded, of unknown health or spent, as at a health of %g or less", spentHealth)}
	}
	if unfit := mapped(list.unfit, func(pack battery.Unit) string { return pack.Name }); len(unfit) > 0 {
		r.notef("packs-left-out", path, "%s: the plan does without %s, as spent, grounded or of unknown health: %s", path, words.Count(len(unfit), "pack"), words.FirstFew(unfit))
	}
	slices.SortStableFunc(list.usable, func(a, b battery.Unit) int { return cmp.Compare(b.Health, a.Health) })
	return list, nil
}

// registeredPacks gives no health to a pack that a schedule would ground.
func registeredPacks(ctx context.Context, path string, r *Remarks) (packs []battery.Unit, err error) {
	fleet, err := FleetShow(ctx, path)
	if err != nil {
		return nil, err
	}
	grounded := map[string]bool{}
	predicted, err := Predict(ctx, FleetOptions{Register: path})
	if err != nil {
		if ctx.Err() != nil {
			return nil, err
		}
		r.notef("packs-without-forecast", path, "%s: packs go by their last reading of health alone, and none is held to its limits, since there is no forecast: %v", path, err)
	} else {
		for _, p := range predicted.Assets {
			grounded[p.Asset] = p.DoNotFly || p.PastEndOfLife
		}
	}
	for _, b := range fleet.Batteries {
		if b.Status == "removed" || b.Status == "scrapped" {
			continue
		}
		pack := battery.Unit{Name: b.Battery, Aircraft: b.Aircraft, Health: float64(b.Health)}
		if grounded[b.Battery] || predicted == nil && pack.Health <= fleet.EOL {
			pack.Health = math.NaN()
		}
		packs = append(packs, pack)
	}
	return packs, nil
}

// predictedPacks gives no health to a pack that must not fly.
func predictedPacks(path string, options data.Options, spentHealth float64, r *Remarks) (packs []battery.Unit, err error) {
	const mostHealth = 1.2
	table, err := data.ReadTable(path, options, "asset", "battery", "pack", "health")
	if err != nil {
		return nil, err
	}
	names, nameErr := table.Require("asset", "battery", "pack", "cell")
	healths, err := table.Require("health", "soh")
	if err = cmp.Or(nameErr, err); err != nil {
		return nil, err
	}
	aircraft, seen, spent := table.Find("aircraft", "tail", "vehicle"), map[string]bool{}, 0
	for row := range table.Len() {
		pack := battery.Unit{Name: names.Text(row), Aircraft: aircraft.Text(row)}
		pack.Health, err = healths.FloatOrNaN(row)
		switch {
		case err != nil:
			return nil, err
		case pack.Health > mostHealth || pack.Health < 0:
			return nil, healths.Errorf(row, "%g is no share of the capacity, such as 0.92", pack.Health)
		case pack.Name == "" || seen[strings.ToUpper(pack.Name)]:
			return nil, names.Errorf(row, "each pack needs a name of its own, and this one is %q", pack.Name)
		}
		seen[strings.ToUpper(pack.Name)] = true
		grounded, judged, err := verdictOf(table, row)
		if err != nil {
			return nil, err
		}
		if !judged && pack.Health <= spentHealth {
			grounded, spent = true, spent+1
		}
		if grounded {
			pack.Health = math.NaN()
		}
		packs = append(packs, pack)
	}
	r.note(table.Notices())
	if spent > 0 {
		r.notef("packs-taken-as-spent", path, "%s: a health of %g or less counts as spent, for %s; false in a column do_not_fly says otherwise", path, spentHealth, words.Count(spent, "pack"))
	}
	return packs, nil
}

// verdictOf tells whether a row grounds its pack, and whether it says either way.
func verdictOf(table *data.Table, row int) (grounded, judged bool, err error) {
	for _, column := range []*data.Column{table.Find("do_not_fly"), table.Find("past_end_of_life")} {
		if column.Empty(row) {
			continue
		}
		yes, err := column.Bool(row)
		if err != nil {
			return false, false, err
		}
		grounded, judged = grounded || yes, true
	}
	return grounded, judged, nil
}

// healthsToTry are some of the packs' healths, from the best down to the weakest.
func healthsToTry(packs []battery.Unit) []float64 {
	healths := make([]float64, maxHealthsTried)
	for i := range healths {
		healths[i] = packs[i*(len(packs)-1)/(maxHealthsTried-1)].Health
	}
	return slices.Compact(healths)
}

// noteUnlisted says that a plan takes more packs than the list has.
func noteUnlisted(r *Remarks, unlisted int, what string, packs []battery.Unit) {
	if unlisted > 0 {
		r.notef("packs-unlisted", "", "for %s the list has no pack, and one like its weakest is assumed, with a health of %.3f", words.Count(unlisted, what), packs[len(packs)-1].Health)
	}
}
