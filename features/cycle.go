package features

// CycleNames lists the features of a cycle that is not a flight.
func CycleNames() []string {
	return []string{
		"cc_duration_s", "cv_duration_s", "rest_duration_s", "discharge_duration_s",
		"charged_ah", "discharged_ah", "charged_wh", "discharged_wh", "coulombic_efficiency",
		"charge_voltage_mean_v", "charge_voltage_max_v",
		"discharge_voltage_max_v", "discharge_voltage_min_v", "discharge_voltage_mean_v", "discharge_voltage_variance_v2",
		"discharge_current_mean_a", "temperature_mean_c", "temperature_max_c", "resistance_ohm",
	}
}

// cycle is a charge and a discharge, in either order.
type cycle struct {
	first              stage // with current
	charge, discharge  totals
	restS              float64 // between its first current and its last
	ccS, resistanceOhm float64
	topV               float64 // the highest voltage since the discharge before
	regainedAh         float64 // charged in the course of the discharge
	lostAh             float64 // discharged in the course of the charge
	precharged         bool    // the log shows a charge before the discharge
	heldShare          float64 // of that charge's time, at its top voltage
	end                float64 // the place of its last current
	mayBeFlight        bool
	endsLog            bool // the log stops during the discharge
}

func (c *cycle) features() []float64 {
	charged, discharged := c.charge.voltage.known, c.discharge.voltage.known
	temperature := c.charge.temperature
	temperature.merge(c.discharge.temperature)
	return []float64{
		knownIf(charged, c.ccS), knownIf(charged, max(c.charge.durationS-c.ccS, 0)), c.restS, knownIf(discharged, c.discharge.durationS),
		knownIf(charged, c.charge.ah), knownIf(discharged, c.discharge.ah), knownIf(charged, c.charge.wh), knownIf(discharged, c.discharge.wh),
		knownIf(c.charge.ah > 0 && discharged, c.discharge.ah/c.charge.ah),
		c.charge.voltage.mean(), c.charge.voltage.max(),
		c.discharge.voltage.max(), c.discharge.voltage.min(), c.discharge.voltage.mean(), c.discharge.voltage.variance(),
		knownIf(c.discharge.durationS > 0, c.discharge.ah*3600/c.discharge.durationS), temperature.mean(), temperature.max(),
		knownIf(discharged, c.resistanceOhm),
	}
}
