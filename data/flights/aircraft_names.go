package flights

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

var (
	aircraftWord = regexp.MustCompile(`[A-Z]+|\d+`)
	// aircraftRewrites bring the ways of writing a model, in words, to one.
	aircraftRewrites = []struct {
		pattern *regexp.Regexp
		with    string
	}{
		{regexp.MustCompile(`^(?:AIRBUS(?: INDUSTRIE)? )(?:A )?`), "A "},
		{regexp.MustCompile(`^(?:BOEING )?(?:B )?(7\d7)`), "B $1"},
		{regexp.MustCompile(`^(?:(?:EMBRAER|EMB|ERJ|E) )+`), "E "},
		{regexp.MustCompile(`^(?:(?:BOMBARDIER|CANADAIR|MITSUBISHI|DE HAVILLAND|CANADA|MCDONNELL|DOUGLAS|BOEING|AEROSPATIALE|ALENIA) )+`), ""},
		{regexp.MustCompile(`^REGIONAL JET`), "CRJ"},
		{regexp.MustCompile(`^BEECH `), "BEECHCRAFT "},
		{regexp.MustCompile(`^(?:DHC 8(?: DASH 8)?|DASH 8)(?: Q)?|^Q\b`), "DASH 8"},
		{regexp.MustCompile(`^(B 737) (7|8|9|10) MAX`), "$1 MAX $2"},
		{regexp.MustCompile(`^(A 3(?:19|20|21)) \d{3} NX?\b`), "$1 NEO"},
		// The last figures of a series name a customer or an engine, as in 737-8K2 and A330-343.
		{regexp.MustCompile(`^(B 7[2-7]7|A [23]\d0|DASH 8|ATR \d2) (\d)(?:\d\d|\d [A-Z]| [A-Z] \d| [A-Z]{2})\b`), "$1 ${2}00"},
		{regexp.MustCompile(`^(DC 9 \d)\d`), "${1}0"},
	}
)

// modelWords is a name's runs of letters and of digits, in one spelling.
func modelWords(name string) []string {
	text := strings.Join(aircraftWord.FindAllString(strings.ToUpper(name), -1), " ")
	for _, rewrite := range aircraftRewrites {
		text = rewrite.pattern.ReplaceAllString(text, rewrite.with)
	}
	return strings.Fields(text)
}

// named finds an aircraft by the words of its name. It drops words from the end,
// such as "winglets", until the rest is a name, or the start of some. Of those it
// takes the heaviest, so that no tow is made out lighter than it is.
func (t AircraftTable) named(name string) (Aircraft, bool) {
	if aircraft, ok := t[strings.Join(aircraftWord.FindAllString(strings.ToUpper(name), -1), "")]; ok {
		return aircraft, true
	}
	wanted, names := modelWords(name), map[Aircraft][]string{}
	for _, aircraft := range t {
		if _, done := names[aircraft]; !done && len(wanted) > 1 {
			names[aircraft] = modelWords(aircraft.Name)
		}
	}
	for ; len(wanted) > 1; wanted = wanted[:len(wanted)-1] {
		var whole, begun []Aircraft
		for aircraft, words := range names {
			if slices.Equal(words, wanted) {
				whole = append(whole, aircraft)
			} else if len(words) > len(wanted) && slices.Equal(words[:len(wanted)], wanted) {
				begun = append(begun, aircraft)
			}
		}
		if whole == nil {
			whole = begun
		}
		if whole != nil && slices.ContainsFunc(wanted, func(word string) bool { return word[0] <= '9' }) || len(whole) == 1 && len(names[whole[0]]) == len(wanted) {
			return slices.MaxFunc(whole, func(a, b Aircraft) int {
				return cmp.Or(cmp.Compare(a.TakeOffKg, b.TakeOffKg), strings.Compare(b.Type, a.Type))
			}), true
		}
	}
	return Aircraft{}, false
}
