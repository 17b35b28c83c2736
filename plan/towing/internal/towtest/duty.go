package towtest

import (
	"cmp"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// FeasibleSets tells, for each set of a day's tows as a bit mask, whether one
// vehicle can do them all at the given timings. It follows the rules as the
// manual states them, and shares no code with the planners.
func FeasibleSets(day *towing.Day, timings []towing.Timing) []bool {
	return FeasibleFrom(day, timings, day.Chargers)
}

// FeasibleFrom is [FeasibleSets] for a vehicle that starts at one of some chargers.
func FeasibleFrom(day *towing.Day, timings []towing.Timing, starts []int) []bool {
	w := walker{Day: day, roadsM: day.RoadsM(), class: day.Tows[0].Class}
	feasible := make([]bool, 1<<len(day.Tows))
	for set := range feasible {
		var tasks []towing.Task
		for i, tow := range day.Tows {
			if set>>i&1 == 1 {
				tasks = append(tasks, day.Task(tow, timings[i]))
			}
		}
		slices.SortFunc(tasks, func(a, b towing.Task) int { return cmp.Compare(a.StartS, b.StartS) })
		feasible[set] = slices.ContainsFunc(starts, func(start int) bool { return w.does(start, tasks) })
	}
	return feasible
}

type walker struct {
	*towing.Day
	roadsM [][]float64
	class  int
}

func (w walker) drive(from, to int) (seconds, kWh float64) {
	s := w.Settings
	return w.roadsM[from][to] / s.DriveKmh * 3.6, s.DriveKWh(w.class, w.roadsM[from][to])
}

func (w walker) does(start int, tasks []towing.Task) bool {
	pack := w.Settings.Pack(w.class)
	at, freeS, kWh := start, math.Inf(-1), pack.CapacityKWh
	for i, task := range tasks {
		driveS, driveKWh := w.drive(at, task.From)
		reachKWh := kWh - driveKWh
		if i > 0 {
			reachKWh = max(reachKWh, w.byCharger(at, task.From, task.StartS-freeS, kWh))
		}
		if freeS+driveS > task.StartS || reachKWh < task.EnergyKWh+w.Settings.ReserveKWh(w.class) {
			return false
		}
		at, freeS, kWh = task.To, task.EndS, reachKWh-task.EnergyKWh
	}
	return slices.ContainsFunc(w.Chargers, func(home int) bool {
		homeS, homeKWh := w.drive(at, home)
		return kWh >= homeKWh+w.Settings.ReserveKWh(w.class) && freeS+homeS+pack.ChargeTime(kWh-homeKWh, pack.CapacityKWh).Seconds() <= w.DeadlineS()
	})
}

// byCharger is the charge after a gap that is spent at the charger with the least detour.
func (w walker) byCharger(from, to int, gapS, kWh float64) float64 {
	charger := slices.MinFunc(w.Chargers, func(a, b int) int {
		return cmp.Compare(math.Round(1e3*(w.roadsM[from][a]+w.roadsM[a][to])), math.Round(1e3*(w.roadsM[from][b]+w.roadsM[b][to])))
	})
	toS, toKWh := w.drive(from, charger)
	fromS, fromKWh := w.drive(charger, to)
	pack := w.Settings.Pack(w.class)
	leastS := map[towing.Charging]float64{
		towing.Night: math.Inf(1), towing.Full: pack.CapacityKWh / pack.ChargeKW * 3600, towing.Partial: w.Settings.MinChargeS,
	}[w.Settings.Charging]
	if kWh < toKWh+w.Settings.ReserveKWh(w.class) || gapS-toS-fromS < leastS {
		return math.Inf(-1)
	}
	return pack.Charged(kWh-toKWh, towing.Duration(gapS-toS-fromS)) - fromKWh
}
