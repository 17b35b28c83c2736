package battery

// Aircraft is a regional aircraft with a swappable battery. A flight takes a
// fixed energy for take-off and climb, and more with each kilometre.
type Aircraft struct {
	CapacityKWh    float64 `json:"capacity_kwh"` // of a new battery
	Health         float64 `json:"health"`       // the share of that capacity left
	ChargeKW       float64 `json:"charge_kw"`
	TakeOffKWh     float64 `json:"take_off_kwh"`
	ReserveKWh     float64 `json:"reserve_kwh"` // on board at every landing
	CruiseKWhPerKm float64 `json:"cruise_kwh_per_km"`
}

// Alice returns an aircraft with the figures of the Eviation Alice: 820 kWh, of
// which all but take-off and reserve carries it 610 km.
func Alice() Aircraft {
	return Aircraft{
		CapacityKWh: 820, Health: 1, ChargeKW: 200,
		TakeOffKWh: 60, ReserveKWh: 120, CruiseKWhPerKm: (820 - 60 - 120) / 610.0,
	}
}

// Pack is the battery at its present health. It charges at a constant rate.
func (a Aircraft) Pack() Pack { return Linear(a.CapacityKWh, a.ChargeKW).Aged(a.Health) }

// FlightKWh is the energy of a flight over a great-circle distance.
func (a Aircraft) FlightKWh(km float64) float64 { return a.TakeOffKWh + a.CruiseKWhPerKm*km }

// RangeKm is the longest flight on a full battery that keeps the reserve.
func (a Aircraft) RangeKm() float64 {
	return (a.Pack().CapacityKWh - a.ReserveKWh - a.TakeOffKWh) / a.CruiseKWhPerKm
}

// WithRange returns the aircraft with a battery that flies km when new. The
// energy of a given flight stays the same.
func (a Aircraft) WithRange(km float64) Aircraft {
	a.CapacityKWh = a.FlightKWh(km) + a.ReserveKWh
	return a
}
