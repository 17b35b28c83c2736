package features_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func healthTable(name, values string) string {
	text := "cell,cycle," + name + "\n"
	for i, value := range strings.Fields(values) {
		text += fmt.Sprintf("A,%d,%s\n", 300+50*i, value)
	}
	return text
}

func TestAHealthKeepsItsMakersScale(t *testing.T) {
	for _, c := range []struct{ name, values, want string }{
		{"soh", "90.8 84.6", "[0.908 0.846]"},
		{"SoH", "90.8% 84.6% 1%", "[0.908 0.846 0.01]"},
		{"health", "0.908 NA 0.846", "[0.908 NaN 0.846]"},
		{"State of health (%)", "102 45 0", "[1.02 0.45 0]"},
		{"soh", "9 4 1 1 0", "[0.09 0.04 0.01 0.01 0]"},
		{"soh", "0.09 0.04 0", "[0.09 0.04 0]"},
		{"soh_pct", "2.1 1.4 0.9 0.5", "[0.021 0.014 0.009 0.005]"},
		{"soh", "0.9 84.6%", "[0.9 0.846]"},
	} {
		l := loadText(t, healthTable(c.name, c.values))
		if h := l.one(t); fmt.Sprint(h.Health) != c.want || l.warnings != "" || strings.Trim(fmt.Sprint(h.CapacityAh), "[Na ]") != "" {
			t.Errorf("%s %s: health %v, capacity %v, warnings %q", c.name, c.values, h.Health, h.CapacityAh, l.warnings)
		}
	}
	low := folder(t, "a.csv", healthTable("soh_pct", "1 0.8"))
	loadWith(t, "", low).want(t, "A@[300 350][0.01 0.008]", "`Columns` health_share=soh_pct")
	loadWith(t, "`Columns` health_share=soh_pct", low).want(t, "A@[300 350][1 0.8]")
	other := folder(t, "a.csv", healthTable("bms_soh", "90 85"))
	loadWith(t, "`Columns` soh=bms_soh", other).want(t, "A@[300 350][0.9 0.85]")
	loadWith(t, "`Columns` capacity=bms_soh", other).want(t, "A@[300 350][0.9 0.85]", "not as a capacity")
}

func TestAnImpossibleHealthIsRefusedWithItsPlace(t *testing.T) {
	for values, want := range map[string]string{
		"95 -1 93":          `line 3, column "soh": -1 would be a health of -1%`,
		"95 94 846":         `line 4, column "soh": 846 would be a health of 846%`,
		"95 0.94 93":        `line 3, column "soh": 0.94 is not on the scale`,
		"0.95 94 0.93":      `line 3, column "soh": 94 is not on the scale`,
		"0.95 0.94 9.3 0.9": `line 4, column "soh": 9.3 is not on the scale`,
		"1 1 0":             "only 0 and 1",
		"95 good":           `line 3, column "soh": "good" is not a number`,
	} {
		loadText(t, healthTable("soh", values)).refused(t, want)
	}
}

func TestCapacityAndHealthAreBothKept(t *testing.T) {
	l := loadText(t, "cell,cycle,capacity_mAh,soh,new_capacity\nA,0,3000,,3060\nB,0,,84.4,\nC,0,2900,97,\n")
	l.want(t, "A@[0][] B@[0][0.844] C@[0][0.97]")
	if got := fmt.Sprint(l.cells[0].CapacityAh, l.cells[1].CapacityAh, l.cells[2].CapacityAh, l.cells[0].NewCapacityAh); got != "[3] [NaN] [2.9] 3.06" {
		t.Errorf("the capacities are %s", got)
	}
	if !slices.Equal(l.cells[2].Names, []string{"soh"}) {
		t.Errorf("a stored model may read soh, but the features are %q", l.cells[2].Names)
	}
	loadText(t, "cell,cycle,capacity,pack_soh\nA,0,3,\nB,0,,84.4\n").refused(t, "`Columns` health=pack_soh")
	loadText(t, "cell,cycle,capacity,health\nA,0,3,good\n").want(t, "A@[0][]")
}
