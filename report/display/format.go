package display

import (
	"math"
	"strconv"
	"strings"
)

// Missing stands for a number that is not known.
const Missing = "–"

// Number formats x to a number of decimals. From five digits on, thousands are
// set apart with spaces.
func Number(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Missing
	}
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	if whole, _, _ := strings.Cut(text, "."); len(whole) > 4 {
		for i := len(whole) - 3; i > 0; i -= 3 {
			text = text[:i] + " " + text[i:]
		}
	}
	if x < 0 && strings.ContainsAny(text, "123456789") {
		return "-" + text
	}
	return text
}

// Int formats a whole number as [Number] does.
func Int(n int) string { return Number(float64(n), 0) }

// Percent formats a fraction as a percentage.
func Percent(fraction float64, decimals int) string {
	text := Number(100*fraction, decimals)
	if text == Missing {
		return text
	}
	return text + "%"
}

// Count is "1 tow" or "3 tows". Give the plural where it is not the noun and an s.
func Count(n int, noun string, plural ...string) string {
	switch {
	case n == 1:
	case len(plural) > 0:
		noun = plural[0]
	default:
		noun += "s"
	}
	return Int(n) + " " + noun
}
