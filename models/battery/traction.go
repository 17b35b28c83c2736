package battery

const (
	gravityMPerS2 = 9.81
	joulesPerKWh  = 3.6e6
)

// Traction gives the energy that a vehicle needs to roll, alone or with an
// aircraft in tow. The force is Rolling·(1 + v/DoublingKmh) times the weight.
type Traction struct {
	Rolling     float64 `json:"rolling"`      // the resistance at a crawl, as a share of the weight
	DoublingKmh float64 `json:"doubling_kmh"` // the speed at which the resistance is twice that
}

// TaxiwayTraction is the resistance of tyres on a taxiway.
func TaxiwayTraction() Traction { return Traction{Rolling: 0.02, DoublingKmh: 41.16} }

// EnergyKWh is the energy to move a mass over a distance at a steady speed.
func (t Traction) EnergyKWh(massKg, distanceM, speedKmh float64) float64 {
	return t.Rolling * (1 + speedKmh/t.DoublingKmh) * massKg * gravityMPerS2 * distanceM / joulesPerKWh
}

// TowVehicleKg is the mass of a towing vehicle that carries a battery of a
// given size: a 12 t chassis, and cells of 160 Wh/kg.
func TowVehicleKg(capacityKWh float64) float64 { return 12_000 + 6.25*capacityKWh }
