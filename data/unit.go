package data

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	// unitSuffix matches "Voltage (V)", "Voltage [V]" and "Voltage / V".
	unitSuffix = regexp.MustCompile(`^(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|/\s*([^/]+))$`)
	// commonUnits are the keys of units that may stand in a row of their own.
	commonUnits = strings.Fields(`s ms sec min h hr d v mv a ma ua ah mah uah wh mwh kwh w mw kw c degc k f
		ohm mohm kg t g m km nm ft kt kgs deg eur usd eurmwh eurkwh pct cycles`)
)

// splitUnit splits a column name such as "Voltage (V)", "Voltage [V]" or
// "Voltage / V" into name and unit. The unit is "" where none is set off.
func splitUnit(name string) (base, unit string) {
	if !strings.ContainsAny(name, ")]/）］") {
		return name, ""
	}
	parts := unitSuffix.FindStringSubmatch(norm.NFKC.String(name))
	if parts == nil {
		return name, ""
	}
	return parts[1], parts[2] + parts[3] + parts[4]
}

func looksLikeUnit(field string) bool {
	bracketed := len(field) > 1 && (field[0] == '(' || field[0] == '[') && !isNumber(field)
	return bracketed || Key(field) == "" || slices.Contains(commonUnits, Key(field))
}
