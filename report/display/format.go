package display

import (
	"math"

	"github.com/voltplan/voltplan/internal/words"
)

// Missing stands for a number that is not known.
const Missing = words.Missing

// Number formats x to a number of decimals. From five digits on, thousands are
// set apart with spaces.
func Number(x float64, decimals int) string { return words.Number(x, decimals) }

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
func Count(n int, noun string, plural ...string) string { return words.Count(n, noun, plural...) }

// Rounded keeps a sheet's numbers free of the noise of floating point.
func Rounded(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// Risk is a small chance in percent, which is never shown as none unless it is.
func Risk(chance float64) string {
	if chance > 0 && chance < 0.00005 {
		return "<0.01%"
	}
	return Percent(chance, 2)
}
