package flights

import (
	"path"
	"slices"
	"strings"
)

// wanted applies the options' filters.
func (r *legReader) wanted(row int) bool {
	passes := func(filters []string, matches func(row int, filter string) bool) bool {
		return slices.ContainsFunc(filters, func(filter string) bool { return matches(row, filter) })
	}
	return !passes(r.options.Exclude, r.isNamed) && (len(r.options.Airlines) == 0 || passes(r.options.Airlines, r.isOfAirline))
}

// isNamed tells whether a leg's tail or flight fits a pattern that openLegs has checked.
func (r *legReader) isNamed(row int, pattern string) bool {
	isTail, _ := path.Match(strings.ToUpper(pattern), strings.ToUpper(r.tail.Text(row)))
	isFlight, _ := path.Match(strings.ToUpper(pattern), strings.ToUpper(r.flight.Text(row)))
	isName, _ := path.Match(strings.ToUpper(pattern), strings.ToUpper(r.name(row)))
	return isTail || isFlight || isName
}

func (r *legReader) isOfAirline(row int, code string) bool {
	number, ok := strings.CutPrefix(strings.ToUpper(r.flight.Text(row)), strings.ToUpper(code))
	number = strings.TrimLeft(number, " -")
	return strings.EqualFold(r.airline.Text(row), code) || ok && number != "" && number[0] >= '0' && number[0] <= '9'
}

// warnOfIdleFilters names each filter that matches no row, and so may be mistyped.
func (r *legReader) warnOfIdleFilters() {
	warn := func(option string, filters []string, matches func(row int, filter string) bool) {
		for _, filter := range filters {
			row := 0
			for row < r.table.Len() && !matches(row, filter) {
				row++
			}
			if row == r.table.Len() {
				r.notices.Aboutf("filter-matches-nothing", r.table.File, "%s %s matches no leg", option, filter)
			}
		}
	}
	warn("`Airlines`", r.options.Airlines, r.isOfAirline)
	warn("`Exclude`", r.options.Exclude, r.isNamed)
}
