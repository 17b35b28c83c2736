package battery

import "math"

// Chemistry is how one kind of cell loses capacity: by a power of its age, at a
// pace set by temperature and charge, plus a power of its equivalent full cycles,
// at a pace set by temperature, depth and rate.
//
// The forms and coefficients are those of NREL's BLAST-Lite 1.1.1, which fits
// them to the tests in https://doi.org/10.1016/j.est.2023.109042.
type Chemistry struct {
	Name string
	// The cells were cycled at these temperatures, and charged at up to so many
	// capacities an hour.
	ColdestC, WarmestC, FastestCharge float64

	// The loss after one day, and after one cycle. The rate is the mean over a
	// spell, rests included, in capacities an hour.
	calendar                          func(kelvin, anodeV float64) float64
	cycling                           func(kelvin, depth, rate float64) float64
	calendarExponent, cyclingExponent float64
}

// NMC is a 50 Ah pouch cell of nickel-manganese-cobalt oxide and graphite, made
// for fast charging: BLAST-Lite's NMC_Gr_50Ah_B1.
func NMC() Chemistry {
	const referenceK, referenceV, byDays, byCycles = 308.15, 0.123, 0.708, 0.467
	perDay, perCycle := math.Pow(1e-4, byDays), math.Pow(1e-5, byCycles)
	warmth := func(kelvin float64) float64 { return kelvin * kelvin * kelvin / (referenceK * referenceK * referenceK) }
	return Chemistry{
		Name: "nmc", ColdestC: 10, WarmestC: 45, FastestCharge: 1.75, calendarExponent: byDays, cyclingExponent: byCycles,
		calendar: func(kelvin, anodeV float64) float64 {
			return perDay * 36.2 * math.Exp(-4.4*math.Cbrt(anodeV/referenceV)/warmth(kelvin))
		},
		cycling: func(kelvin, depth, rate float64) float64 {
			return perCycle * 0.844 * math.Pow(depth*depth*warmth(kelvin)*math.Sqrt(rate), 0.458)
		},
	}
}

// LFP is a 250 Ah prismatic cell of lithium iron phosphate and graphite:
// BLAST-Lite's Lfp_Gr_250AhPrismatic.
func LFP() Chemistry {
	return Chemistry{
		Name: "lfp", ColdestC: 10, WarmestC: 45, FastestCharge: 0.65, calendarExponent: 0.526, cyclingExponent: 0.828,
		calendar: func(kelvin, anodeV float64) float64 { return 8.37e4 * math.Exp(-(5210+3560*anodeV)/kelvin) },
		cycling: func(kelvin, depth, rate float64) float64 {
			return (4.38e-8 + 1.55e-8*depth + 1.68e-7*rate) * math.Exp(2190/kelvin)
		},
	}
}

// Chemistries lists those that are built in.
func Chemistries() []Chemistry { return []Chemistry{NMC(), LFP()} }

// graphiteV is the anode's potential against lithium at a state of charge, by the
// fit of Safari and Delacourt (2011) that BLAST-Lite uses.
func graphiteV(charge float64) float64 {
	x := 0.0085 + (0.78-0.0085)*charge
	volts := 0.6379 + 0.5416*math.Exp(-305.5309*x)
	for _, step := range [][3]float64{{0.044, 0.1958, 0.1088}, {0.1978, 1.0571, 0.0854}, {0.6875, -0.0117, 0.0529}, {0.0175, 0.5692, 0.0875}} {
		volts -= step[0] * math.Tanh((x-step[1])/step[2])
	}
	return volts
}
