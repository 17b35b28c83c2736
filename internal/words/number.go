package words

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
