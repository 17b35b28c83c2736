package data

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

var (
	// grouped matches digits in groups of three, then perhaps a fraction.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+)(?:([.,])\d*)?$`)
	// typography maps what word processors put into numbers to ASCII.
	typography = strings.NewReplacer("\u2212", "-", "\u2013", "-", "\u202f", " ", "\u2009", " ", "\u2019", "'")
)

// numeral is a number as written.
type numeral struct {
	value float64 // if open, with the mark taken as a decimal mark
	mark  byte    // the decimal mark that the spelling shows or implies, or 0
	open  bool    // as in 1,234 and 1.234: the mark may also set off thousands
}

// parseNumeral reads a finite number in any common spelling.
func parseNumeral(text string) (numeral, bool) {
	if n, ok := parseUngrouped(text); ok || !strings.ContainsAny(text, "0123456789０１２３４５６７８９") {
		return n, ok
	}
	text = typography.Replace(width.Narrow.String(text))
	if digits, ok := strings.CutSuffix(text, "-"); ok {
		text = "-" + digits
	} else if len(text) > 2 && text[0] == '(' && text[len(text)-1] == ')' {
		text = "-" + text[1:len(text)-1]
	}
	if n, ok := parseUngrouped(text); ok {
		return n, true
	}
	parts := grouped.FindStringSubmatch(text)
	if parts == nil || parts[1][:1] == parts[2] {
		return numeral{}, false
	}
	n, ok := parseUngrouped(strings.ReplaceAll(text, parts[1][:1], ""))
	n.open = false
	switch parts[1][0] {
	case ',':
		n.mark = '.'
	case '.':
		n.mark = ','
	}
	return n, ok
}

func parseUngrouped(text string) (numeral, bool) {
	var n numeral
	markAt := -1
	for i := range len(text) {
		switch c := text[i]; {
		case (c == '.' || c == ',') && markAt < 0:
			n.mark, markAt = c, i
		case !isDigit(c) && c != '-' && c != '+' && c != 'e' && c != 'E':
			return numeral{}, false
		}
	}
	if n.mark == ',' {
		text = text[:markAt] + "." + text[markAt+1:]
	}
	var err error
	if n.value, err = strconv.ParseFloat(text, 64); err != nil {
		return numeral{}, false
	}
	if markAt > 0 && markAt == len(text)-len(".000") && !strings.ContainsAny(text, "eE") {
		whole := strings.TrimLeft(text[:markAt], "+-")
		n.open = len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0'
	}
	return n, true
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isNumber(text string) bool {
	_, ok := parseNumeral(text)
	return ok
}

func isMissing(text string) bool {
	if len(text) > len("<null>") {
		return false
	}
	switch strings.ToLower(text) {
	case "", "nan", "-nan", "nat", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "<null>", "none", "-", "--", "\u2013", "\u2014":
		return true
	}
	return false
}

// isNotFinite knows the results of a failed calculation.
func isNotFinite(text string) bool {
	switch strings.ToLower(strings.TrimLeft(text, "+-")) {
	case "inf", "infinity", "∞", "#div/0!", "#num!", "#value!", "#ref!", "#name?", "#null!":
		return true
	}
	return false
}

// number reads a value, NaN if it is missing. It calls usualMark, for the
// decimal mark of the values around it, only if the spelling leaves that open.
func (h *Header) number(text string, usualMark func() byte) (float64, error) {
	n, ok := parseNumeral(text)
	mark := h.settings.decimal
	switch {
	case !ok && (isMissing(text) || isNotFinite(text)):
		return math.NaN(), nil
	case !ok:
		return 0, fmt.Errorf("%.60q is not a number", text)
	case !n.open && mark != 0 && n.mark != 0 && n.mark != mark && !h.typed:
		return 0, fmt.Errorf("%.60q does not have the decimal mark that `Decimal` gives", text)
	case !n.open:
		return n.value, nil
	case mark == 0 || h.typed && n.mark == '.':
		mark = usualMark()
	}
	if mark == 0 && n.mark == ',' {
		return 0, fmt.Errorf("the comma in %q may mark decimals or thousands; give `Decimal` comma or `Decimal` point", text)
	}
	if mark == 0 || mark == n.mark {
		return n.value, nil
	}
	return math.Round(n.value * 1000), nil
}

// markEvidence records which decimal marks some values show beyond doubt.
type markEvidence struct{ point, comma bool }

func (e *markEvidence) add(text string) {
	if n, ok := parseNumeral(text); ok && !n.open {
		e.merge(markEvidence{point: n.mark == '.', comma: n.mark == ','})
	}
}

func (e *markEvidence) merge(other markEvidence) {
	e.point, e.comma = e.point || other.point, e.comma || other.comma
}

// mark is the one decimal mark seen, or 0.
func (e *markEvidence) mark() byte {
	switch {
	case e.point == e.comma:
		return 0
	case e.point:
		return '.'
	}
	return ','
}
