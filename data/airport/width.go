package airport

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// codeSpanM is the wingspan up to which each of ICAO's code letters reaches.
var codeSpanM = map[string]float64{"A": 15, "B": 24, "C": 36, "D": 52, "E": 65, "F": 80}

// Fits tells whether an aircraft of some wingspan may use the link.
func (l Link) Fits(spanM float64) bool { return l.MaxSpanM == 0 || spanM <= l.MaxSpanM }

// maxSpanM is the limit on wingspan that a taxiway's tags state, or else the one
// that narrow pavement implies. It is zero for none.
func (b *osmBuilder) maxSpanM(f feature) float64 {
	if text := cmp.Or(f.tags["maxspan"], f.tags["maxwingspan"], f.tags["max_wingspan"], f.tags["wingspan"]); text != "" {
		if spanM := cmp.Or(codeSpanM[strings.ToUpper(text)], parseMetres(text)); spanM > 0 {
			return spanM
		}
		b.Repairs = append(b.Repairs, Repair{"wingspan limit ignored", f.name(), fmt.Sprintf("%q is not a length", text)})
	}
	switch widthM := parseMetres(f.tags["width"]); {
	case widthM == 0 || widthM >= 18:
		return 0
	case widthM >= 15:
		return codeSpanM["C"]
	case widthM >= 10:
		return codeSpanM["B"]
	}
	return codeSpanM["A"]
}

// parseMetres reads "36", "36,5 m", "118 ft" or "118'", and gives zero for anything else.
func parseMetres(text string) float64 {
	number := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz' ")
	factor := map[string]float64{"": 1, "m": 1, "ft": 0.3048, "feet": 0.3048, "'": 0.3048}[strings.TrimSpace(text[len(number):])]
	value, err := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
	if err != nil || !(value > 0) || math.IsInf(value, 0) {
		return 0
	}
	return value * factor
}
