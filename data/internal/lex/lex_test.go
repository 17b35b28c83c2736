package lex

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var plain = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?$`)

// check holds the vector and the portable code to strings.Split and strconv.
func check(t *testing.T, text string) {
	text += "\n"
	wantEnds, wantAll := []int32{-1}, true
	var want []uint64
	for field := range strings.SplitSeq(strings.ReplaceAll(text[:len(text)-1], "\n", ";"), ";") {
		value, err := strconv.ParseFloat(field, 64)
		if err != nil || !plain.MatchString(field) {
			value, wantAll = math.NaN(), false
		}
		want, wantEnds = append(want, math.Float64bits(value)), append(wantEnds, wantEnds[len(want)]+int32(len(field))+1)
	}
	defer func(was bool) { vectorised = was }(vectorised)
	for _, vectorised = range []bool{vectorised, false} {
		ends := append([]int32{-1}, make([]int32, len(text)+Slack)...)
		ends = ends[:1+Ends(ends[1:], []byte(text), ';')]
		if !slices.Equal(ends, wantEnds) {
			t.Fatalf("vectorised %t: the fields of %q end at %v", vectorised, text, ends)
		}
		values := make([]float64, len(want))
		if all := Column(values, []byte(text), ends, 1, '.'); all != wantAll {
			t.Errorf("vectorised %t: all is %t for %.80q", vectorised, all, text)
		}
		for i, value := range values {
			if math.Float64bits(value) != want[i] {
				t.Fatalf("vectorised %t: %q is %v", vectorised, text[ends[i]+1:ends[i+1]], value)
			}
		}
	}
}

func TestNumbersEqualStrconvToTheBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	fields := make([]string, 30_000)
	for i := range fields {
		fields[i] = strconv.FormatFloat(rng.NormFloat64()*math.Pow(10, float64(rng.IntN(22)-5)), "ffge"[rng.IntN(4)], rng.IntN(19), 64)
	}
	check(t, strings.Join(fields, ";"))
}

func FuzzFields(f *testing.F) {
	f.Add("137888.845119744;3.9363515;-0.0;9007199254740993;.5;1.;.;-;;1.2.3;1-2;--1\n1e5;2e;0.00708397515190972;\xb5;:;/")
	f.Add(strings.Repeat(";", 200))
	f.Add("a long first field;5;5;-5;-5;15;5\n5;1234567;1234567;01234567;-123456;-123456;0.0;0.0")
	f.Fuzz(check)
}
