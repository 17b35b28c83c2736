package voltplan

import (
	"fmt"
	"strings"

	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/saved"
)

func checkTowing(path string, content []byte) (string, error) {
	days, err := saved.Parse(path, content)
	if err != nil {
		return "", err
	}
	tows, vehicles, replays := 0, 0, 0
	for _, plans := range days {
		if err := plans.Check(); err != nil {
			return "", err
		}
		tows += len(plans.Day.Tows)
		if plans.Fleet != nil {
			vehicles = max(vehicles, len(plans.Fleet.Vehicles))
		}
		if plans.Dispatch != nil {
			replays += len(plans.Dispatch.Replays) + len(plans.Dispatch.Coverages)
		}
	}
	day, kept := days[0].Day, "clearance, speeds and turns"
	if day.Version1 {
		kept = "separation, order and speeds"
	}
	summary := fmt.Sprintf("The towing plan holds: %s keep their %s", words.Count(tows, "tow"), kept)
	switch {
	case days[0].Route == nil:
		summary = fmt.Sprintf("The dispatch holds: in %s no battery runs empty, no vehicle is in two places, no frozen departure changes, and the outcome is as stated",
			words.Count(replays, "replay"))
	case vehicles > 0 && len(days) > 1:
		summary += fmt.Sprintf(", and on each of %d days a fleet of up to %d does each once without running empty", len(days), vehicles)
	case vehicles > 0:
		summary += fmt.Sprintf(", and a fleet of %d does each once without running empty", vehicles)
	}
	return summary + "." + towingRules(day, vehicles+replays > 0), nil
}

// towingRules says which rules a plan was held to, where that is not plain.
func towingRules(day *towing.Day, charges bool) string {
	if day.Version1 {
		return " It was held to the rules of version 1: separation only at shared nodes, and no limits on bends, widths, one-way roads, reserve, plugs or power."
	}
	if !charges {
		return " It was held to the rules of version 2."
	}
	s, limits := day.Settings, []string{"no reserve", "no limit on plugs", "no limit on power"}
	if s.ReserveShare > 0 {
		limits[0] = fmt.Sprintf("a reserve of %.4g%%", 100*s.ReserveShare)
	}
	if s.Plugs > 0 {
		limits[1] = words.Count(s.Plugs, "plug") + " at each charger"
	}
	if s.SiteKW > 0 {
		limits[2] = words.Number(s.SiteKW, 0) + " kW for the site"
	}
	return fmt.Sprintf(" It was held to the rules of version 2, with %s and %s.", strings.Join(limits[:2], ", "), limits[2])
}
