package battery_test

import (
	"testing"
	"time"

	"github.com/voltplan/voltplan/models/battery"
)

func TestChargingEqualsASecondBySecondSum(t *testing.T) {
	for _, pack := range []battery.Pack{battery.Tapered(400, 100), battery.Linear(820, 200).Aged(0.85)} {
		for _, fromKWh := range []float64{0, 300, 370} {
			levelKWh := fromKWh
			for elapsed := time.Duration(0); levelKWh < pack.CapacityKWh; elapsed += time.Second {
				if elapsed%(10*time.Minute) == 0 {
					wantNear(t, "the charge", pack.Charged(fromKWh, elapsed), levelKWh, 0.06)
					wantNear(t, "the seconds", pack.ChargeTime(fromKWh, levelKWh).Seconds(), elapsed.Seconds(), 11)
				}
				powerKW := pack.ChargeKW
				if levelKWh >= pack.TaperFrom*pack.CapacityKWh {
					powerKW *= pack.TaperPower
				}
				levelKWh += powerKW / 3600
			}
			wantNear(t, "a day's charge", pack.Charged(fromKWh, 24*time.Hour), pack.CapacityKWh, 0)
		}
	}
}

// At the doubling speed, 100 t meet 4% of their weight: 39.24 kN, or 39.24 MJ in a kilometre.
func TestTowingEnergyIsForceTimesDistance(t *testing.T) {
	wantNear(t, "the energy", battery.TaxiwayTraction().EnergyKWh(100_000, 1000, 41.16), 39.24/3.6, 1e-9)
	wantNear(t, "a vehicle with 400 kWh", battery.TowVehicleKg(400), 12_000+400/0.160, 1e-9)
}
