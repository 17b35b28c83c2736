package features

import (
	"math"
	"slices"
)

// landingVoltage names the feature that holds a flight's lowest voltage under
// load at its end.
const landingVoltage = "landing_voltage_min_v"

// RecentFlights is how many landings [History.WorstLandingV] looks back on.
const RecentFlights = 10

// WorstLandingV is the lowest voltage under load in the last [RecentFlights]
// landings on record. It is not known for a battery without logged flights.
func (h History) WorstLandingV() (volts float64, known bool) {
	landingsV := slices.DeleteFunc(h.Series(landingVoltage), math.IsNaN)
	if len(landingsV) == 0 {
		return 0, false
	}
	return slices.Min(landingsV[max(len(landingsV)-RecentFlights, 0):]), true
}
