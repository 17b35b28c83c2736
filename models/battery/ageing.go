package battery

import "math"

// Ageing is how a cell loses capacity and gains resistance with wear. Wear is
// counted in missions of the usual severity; a harder mission adds more than one.
//
// The share of capacity lost is Fade·((1 + wear/SettlingMissions)^FadeExponent − 1):
// linear at first, then close to the square root of a growing surface film.
// Resistance grows by the share Growth·lost^GrowthExponent.
type Ageing struct {
	Fade, SettlingMissions, FadeExponent float64
	Growth, GrowthExponent               float64
}

// EVTOLAgeing is fitted to the capacity tests and pulse resistances of the
// eVTOL cells of Bills et al. (2023).
func EVTOLAgeing() Ageing {
	return Ageing{Fade: 0.05495, SettlingMissions: 35, FadeExponent: 0.4594, Growth: 24.4, GrowthExponent: 2.335}
}

// Health is the share of its first capacity that a cell has left after some wear.
func (a Ageing) Health(wear float64) float64 {
	return max(1-a.Fade*(math.Pow(1+wear/a.SettlingMissions, a.FadeExponent)-1), 0)
}

// WearAt is the wear at which health falls to a share. It inverts Health.
func (a Ageing) WearAt(health float64) float64 {
	return a.SettlingMissions * (math.Pow(1+(1-health)/a.Fade, 1/a.FadeExponent) - 1)
}

// Resistance is a cell's resistance at a state of health, over that when new.
func (a Ageing) Resistance(health float64) float64 {
	return 1 + a.Growth*math.Pow(max(1-health, 0), a.GrowthExponent)
}

// Aged returns a new cell as it is after some wear.
func (a Ageing) Aged(cell Circuit, wear float64) Circuit {
	health := a.Health(wear)
	return cell.Scaled(health, a.Resistance(health))
}
