package words

import (
	"math"
	"strings"
	"testing"
)

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{Number(9999.4, 0), "9999"},
		{Number(9999.5, 0), "10 000"},
		{Number(-1234567.891, 2), "-1 234 567.89"},
		{Number(-0.001, 1), "0.0"},
		{Number(math.NaN(), 1), Missing},
		{Count(0, "tow"), "0 tows"},
		{Count(1, "battery", "batteries"), "1 battery"},
		{Count(12000, "battery", "batteries"), "12 000 batteries"},
		{List([]string{"a", "b"}, Quoted), `"a", "b"`},
		{List(strings.Split(strings.Repeat("a", 42), ""), strings.ToUpper), strings.Repeat("A, ", 40) + "and 2 more"},
		{FirstFew(strings.Fields("a b c d e")), "a, b, c, d, e"},
		{FirstFew(strings.Fields("a b c d e f g")), "a, b, c, d, e and 2 more"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
