package flights

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/voltplan/voltplan/data"
)

// The words by which a column of yes and no says that a flight did not take place, or did.
var (
	markedWords   = strings.Fields("TRUE T YES Y X C J JA OUI O SI SÍ SÌ SIM KYLLÄ TAK WAHR WAAR VRAI VERDADERO VERO ✓ ✔")
	unmarkedWords = strings.Fields("FALSE F NO N NEIN NEE NEJ NEI NON NÃO NAO EI NIE FALSCH ONWAAR FAUX FALSO - OK OPERATED FLOWN ACTIVE SCHEDULED")
)

// The codes, and the starts of the words, by which a status says so.
var (
	cancelledCodes = strings.Fields("CNX CNL CNCL CNCLD CX CXL CXX CXLD CAN CANX CANC XLD NOOP")
	cancelledStems = strings.Fields("CANCEL ANNUL ANULAD ANULAT GEANNUL GESTRICHEN STORN INNSTILT KANSELL INSTÄLLD AFLYST PERUTTU ODWOŁAN")
	divertedCodes  = strings.Fields("DIV DVT DV DVRT")
	divertedStems  = strings.Fields("DIVERT DIVERS UMGELEITET UITGEWEKEN DÉROUT DEROUT DESVIAD")
)

// says tells whether a text has one of some codes as a word, or a word with one
// of some stems, that no "not" stands before.
func says(text string, codes, stems []string) bool {
	words := strings.FieldsFunc(strings.ToUpper(text), func(r rune) bool { return !unicode.IsLetter(r) })
	for i, word := range words {
		denied := i > 0 && slices.Contains([]string{"NOT", "NO", "NON", "NICHT", "NIET"}, words[i-1])
		if !denied && (slices.Contains(codes, word) || slices.ContainsFunc(stems, func(stem string) bool { return strings.HasPrefix(word, stem) })) {
			return true
		}
	}
	return false
}

// marked reads an optional column, such as cancelled, that says yes or no.
func marked(column *data.Column, row int) (bool, error) {
	if column.Empty(row) {
		return false, nil
	}
	text := strings.ToUpper(column.Text(row))
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	switch {
	case err == nil && (number == 0 || number == 1 || number == -1): // some databases write yes as -1
		return number != 0, nil
	case slices.Contains(markedWords, text) || says(text, cancelledCodes, cancelledStems) || says(text, divertedCodes, divertedStems):
		return true, nil
	case slices.Contains(unmarkedWords, text) || strings.HasPrefix(text, "NOT CANCEL") || strings.HasPrefix(text, "NOT DIVERT"):
		return false, nil
	}
	return false, column.Errorf(row, "%q is neither yes nor no: write 1 or 0, or leave it blank", column.Text(row))
}

// isCancelled tells whether a row's movement did not take place here. A diverted
// flight did leave its origin, and may have landed here after all.
func (c *movementColumns) isCancelled(row int, arrival bool) (bool, error) {
	cancelled, err := marked(c.cancelled, row)
	if err != nil {
		return false, err
	}
	diverted, err := marked(c.diverted, row)
	status := c.status.Text(row)
	if diverted || says(status, divertedCodes, divertedStems) {
		cancelled = cancelled || arrival && c.landed.Empty(row) || !arrival && c.left.Empty(row) && !diverted
	}
	return cancelled || says(status, cancelledCodes, cancelledStems) || strings.EqualFold(status, "C") || strings.EqualFold(status, "X"), err
}
