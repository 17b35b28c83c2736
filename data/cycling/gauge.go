package cycling

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// gauge reads the state of charge that a battery reports.
type gauge struct {
	full       float64 // 1 or 100, or 0 while no reading has told
	impossible tally

	lastText  string
	lastValue float64
}

// parse takes what is no number as unknown, since a log can be read without it.
func (g *gauge) parse(text string) (float64, error) {
	if text == "" {
		return math.NaN(), nil
	}
	if text != g.lastText {
		g.lastText, g.lastValue = text, number(strings.TrimRight(text, "% "))
	}
	return g.lastValue, nil
}

// number reads a plain number with either decimal mark, and else gives NaN.
func number(text string) float64 {
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// convertAll turns readings into shares. The first above zero tell shares from percent.
func (g *gauge) convertAll(readings, lines []float64) {
	const overFull = 1.05
	if g.full == 0 && slices.ContainsFunc(readings, func(reading float64) bool { return reading > 0 }) {
		g.full = 1
		if quantile(readings, 0.99) > overFull {
			g.full = 100
		}
	}
	for row, reading := range readings {
		share := reading / max(g.full, 1)
		if share > overFull {
			g.impossible.add(lines[row])
		}
		if share < 0 || share > overFull { // -1 is a common code for no reading
			share = math.NaN()
		}
		readings[row] = share
	}
}

// gaugeAgreement is positive if the state of charge mostly rises with a positive
// current, negative if it falls, and 0 if it does not tell.
func gaugeAgreement(shares, currents []float64) float64 {
	const fewestChanges, clearShare = 3, 0.5
	last, sum, changes := math.NaN(), 0.0, 0.0
	for row, share := range shares {
		if product := (share - last) * currents[row]; math.Abs(product) > 0 {
			sum, changes = sum+math.Copysign(1, product), changes+1
		}
		if !math.IsNaN(share) {
			last = share
		}
	}
	if changes < fewestChanges || math.Abs(sum) < clearShare*changes {
		return 0
	}
	return sum
}
