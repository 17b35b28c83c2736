package train

import (
	"math"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

func TestEveryLayoutOfForecastsGivesTheSame(t *testing.T) {
	for _, table := range []string{
		"cell,cycle,p25,p50,p75\na,0,80,100,130\n",
		"battery;cycle;q0.75;q0.5;q0.25\na;0;130;100;80\n",
		"cell,cycle,rul_p25,rul_p50,rul_p75\na,0,100,80,130\n", // crossed
		"cell,cycle,25%,50%,75%\na,0,80,100,130\n",
		"cell,cycle,quantile,rul\na,0,0.5,100\na,0,0.25,80\na,0,0.75,130\n",
		"cell,cycle,sample_1,sample_2,sample_3\na,0,130,80,100\n",
		"cell,cycle,rul\na,0,130\na,0,80\na,0,100\n",
	} {
		f, _, err := ReadForecasts(tableFile(t, table), data.Options{}, nil)
		if err != nil {
			t.Fatal(table, err)
		}
		left, behind, err := f.Now(features.History{Cell: "a", Cycles: []int{0, 10}})
		if err != nil || behind != 10 || math.Abs(left.Quantile(0.25)-70)+math.Abs(left.Quantile(0.75)-120) > 1e-9 || !(left.Below(40) > 0.01) {
			t.Errorf("%q gives the quartiles %v and %v (error %v)", table, left.Quantile(0.25), left.Quantile(0.75), err)
		}
	}
}

func TestUnsoundForecastsAreRefusedWithTheReason(t *testing.T) {
	cell := lived("a", 100, true)
	cell.Cycles = []int{0, 50, 99, 120}
	const head, whole = "cell,cycle,p05,p95\n", "a,0,90,110\na,50,40,60\na,99,0,5\n"
	for table, want := range map[string]string{
		head + whole:                            "",
		head + "b,0,90,110\n":                   "no forecast for these test cells of fold 1: a",
		head + "a,0,90,110\na,50,40,60\n":       "from cycle 51 to 99",
		head + "a,50,40,60\na,99,0,5\n":         "needed from cycle 0",
		head + whole + "a,50,41,61\n":           "a second forecast at cycle 50",
		head + "a,0,110,90\n":                   "fall as their level rises",
		head + "a,0,,110\n":                     "p05",
		"cell,cycle,rul\na,0,100\n":             "says nothing of the risk",
		"cell,cycle,q025,q975\na,0,1,2\n":       "level is unclear",
		"cell,cycle,guess\na,0,1\n":             "it has no forecast",
		"fold,cell,cycle,p05,p95\n2,a,0,9,11\n": "of fold 1",
	} {
		f, _, err := ReadForecasts(tableFile(t, table), data.Options{}, nil)
		if err == nil {
			_, err = f.Enter([]Fold{{Name: "1", Train: []features.Cell{lived("t", 9, true)}, Test: []features.Cell{cell}}})
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives the error %v, want %q", table, err, want)
		}
	}
}
