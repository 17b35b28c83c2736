package features_test

import (
	"fmt"
	"testing"
)

func TestTheWorstLandingIsOfTheLastTen(t *testing.T) {
	table := "cycle,capacity_ah,landing_voltage_min_v\n0,3,\n1,,2.1\n2,,2.6\n"
	for flight := 3; flight <= 11; flight++ {
		table += fmt.Sprintf("%d,,2.9\n", flight)
	}
	h := loadText(t, table+"12,2.9,\n").one(t) // the last flight was not logged to its end
	for cycle, want := range map[int]float64{0: 0, 10: 2.1, 11: 2.6, 12: 2.6} {
		if got, known := h.Until(cycle).WorstLandingV(); got != want || known != (want > 0) {
			t.Errorf("after flight %d: got %v, %v, want %v", cycle, got, known, want)
		}
	}
	if got, known := loadText(t, plainLog(protocol(3))).one(t).WorstLandingV(); known {
		t.Errorf("a cell that never flew landed at %v V", got)
	}
}
