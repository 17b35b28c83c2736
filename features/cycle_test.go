package features_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

// changed is three cycles with each row edited.
func changed(edit func(r *row)) []row {
	rows := protocol(3)
	for i := range rows {
		edit(&rows[i])
	}
	return rows
}

func TestWhatHasOneMeaningIsRepairedAloud(t *testing.T) {
	for warning, edit := range map[string]func(r *row){
		"its sign was reversed": func(r *row) { r.amps = -r.amps },
		"read as millivolts":    func(r *row) { r.volts *= 1000 },
		"voltage is impossible on line 151": func(r *row) {
			if r.number == 150 {
				r.volts = 65.535
			}
		},
		"time runs backwards on line 151": func(r *row) {
			if r.number == 150 {
				r.timeS = 0
			}
		},
		"impossible or missing on line 161": func(r *row) {
			if r.number == 160 {
				r.amps = 9.9e37
			}
		},
		"missing on line 151": func(r *row) {
			if r.number == 150 {
				r.amps = math.NaN()
			}
		},
	} {
		t.Run(warning, func(t *testing.T) {
			h := loadText(t, plainLog(changed(edit))).one(t, warning)
			wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8)
			wantValues(t, "lowest voltage", column(h, "discharge_voltage_min_v"), 1e-6, 3, 3, 3)
		})
	}
}

func TestWhatCannotBeRightIsRefused(t *testing.T) {
	for cause, edit := range map[string]func(r *row){
		"never changes sign":      func(r *row) { r.amps = math.Abs(r.amps) },
		"impossible duration":     func(r *row) { r.timeS *= 3600 },
		"voltages are impossible": func(r *row) { r.volts *= 1e6 },
		"no charge or discharge":  func(r *row) { r.amps = 0 },
	} {
		t.Run(cause, func(t *testing.T) { loadText(t, plainLog(changed(edit))).refused(t, "cell.csv", cause) })
	}
	arbin := layouts["Arbin"]
	loadText(t, export(arbin.header, changed(func(r *row) { r.amps *= 1000 }), arbin.values)).refused(t, "the cycler counted 11.4 Ah")
	loadText(t, plainLog(protocol(1))+"12000,3.1 V,0\n").refused(t, `line 193, column "Voltage / V": "3.1 V" is not a number`)
}

func TestAnUnlikelyUnitIsDoubted(t *testing.T) {
	loadText(t, plainLog(changed(func(r *row) { r.timeS *= 1000 }))).one(t, "over 10 days long")
	loadText(t, plainLog(changed(func(r *row) { r.amps *= 1000 }))).one(t, "over 1000 Ah")
	h := loadText(t, plainLog(changed(func(r *row) { r.timeS /= 3600 }))).one(t, "impossible duration")
	wantValues(t, "capacity", h.CapacityAh, 0, unknown, unknown, unknown)
}

func TestAPartialCycleIsNoCapacity(t *testing.T) {
	for name, c := range map[string]struct {
		dropped func(r row) bool
		want    []float64
	}{
		"the log ends in a discharge":   {func(r row) bool { return r.cycle == 4 && r.step == 4 && r.volts < 3.3 }, []float64{2, 1.9, 1.8, unknown}},
		"the log begins in a discharge": {func(r row) bool { return r.cycle == 1 && (r.step < 4 || r.volts > 3.8) }, []float64{unknown, 1.9, 1.8, 1.7}},
		"a discharge is broken off":     {func(r row) bool { return r.cycle == 2 && r.step == 4 && r.volts < 3.5 }, []float64{2, unknown, 1.8, 1.7}},
		"a charge is broken off":        {func(r row) bool { return r.cycle == 3 && r.volts > 3.8 }, []float64{2, 1.9, unknown, 1.7}},
	} {
		t.Run(name, func(t *testing.T) {
			rows := slices.DeleteFunc(protocol(4), c.dropped)
			for i := range rows {
				rows[i].timeS = 60 * float64(i)
			}
			wantValues(t, "capacity", loadText(t, plainLog(rows)).one(t, "partial").CapacityAh, 1e-6, c.want...)
		})
	}
}

func TestCyclesAreFoundWhereTheCyclersNumberStandsStill(t *testing.T) {
	layout := layouts["BDF labels"]
	h := loadText(t, export(layout.header, changed(func(r *row) { r.cycle = 1 }), layout.values)).one(t, "stood still")
	wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8)

	// This cycler begins its cycles with the discharge, and stops counting at 2.
	rows := protocol(4)[131:]
	for i, r := range rows {
		rows[i].cycle = min(r.cycle-1+r.step/4, 2)
	}
	h = loadText(t, export(layout.header, rows, layout.values)).one(t, "stood still")
	wantValues(t, "charge", h.ChargeAh, 1e-6, 1.9, 1.8, 1.7, 0)
	wantValues(t, "discharge", h.DischargeAh[1:], 1e-6, 1.9, 1.8, 1.7)
}

// part is one cycle as a test of its own, some days after the first.
func part(cycle, days int, dateLayout string) string {
	rows := slices.DeleteFunc(protocol(cycle), func(r row) bool { return r.cycle != cycle })
	startS := rows[0].timeS
	return export("Date_Time,Test_Time(s),Cycle_Index,Current(A),Voltage(V),", rows, func(r row) []any {
		timeS := r.timeS - startS
		r.timeS = timeS + float64(days)*86400
		return []any{r.date(dateLayout), timeS, 1, r.amps, r.volts}
	})
}

func TestACellsFilesAreJoined(t *testing.T) {
	const rest = "EC-Lab ASCII FILE\nNb header lines : 4\nOpen Circuit Voltage\ntime/s\tEwe/V\n0\t3.3\n1\t3.3\n"
	undated := func(cycle int) string {
		return plainLog(slices.DeleteFunc(protocol(cycle), func(r row) bool { return r.cycle != cycle }))
	}
	for name, files := range map[string][]string{
		"by number": {"A7_part1.csv", undated(1), "A7_part2.csv", undated(2), "A7_part10.csv", undated(3)},
		"by date":   {"A7_Wb_3.csv", part(1, 0, time.DateTime), "A7_Wb_1.csv", part(2, 1, time.DateTime), "A7_Wb_2.csv", part(3, 2, time.DateTime)},
		// Only the 13th shows that the month comes first.
		"by dates of which one is clear": {"A7_part3.csv", part(1, 0, usDate), "A7_part2.csv", part(2, 1, usDate), "A7_part1.csv", part(3, 20, usDate)},
		"BioLogic":                       {"A7_01_OCV_C01.mpt", rest, "A7_02_GCPL_C01.mpt", plainLog(protocol(2)), "A7_03_MB_C01.mpt", undated(3)},
		"BDF":                            {"Lab__A7__20250112_001.bdf.csv", plainLog(protocol(2)), "Lab__A7__20250114_001.bdf.csv", undated(3)},
		"tables":                         {"A7 part 1.csv", "capacity,x\n2,1\n", "A7 part 2.csv", "capacity,x\n1.9,1\n", "A7 part 3.csv", "capacity,x\n1.8,1\n"},
	} {
		t.Run(name, func(t *testing.T) {
			h := load(t, folder(t, files...), data.Options{}).one(t)
			wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8)
			if h.Age() != 3 {
				t.Errorf("cycles %v", h.Cycles)
			}
		})
	}
}

func TestFilesThatMayNotBeJoined(t *testing.T) {
	same := part(1, 0, time.DateTime)
	load(t, folder(t, "A7_part1.csv", same, "A7_part2.csv", same), data.Options{}).refused(t, "begins before that ends")

	// These are 1/12 and 2/1: January 12th and February 1st, or the other way round.
	dir := folder(t, "A7/spring.csv", part(2, 20, usDate), "A7/winter.csv", part(1, 0, usDate))
	options := features.LoadOptions{CellPerFolder: true}
	_, _, err := features.Load(t.Context(), []string{dir}, options)
	loaded{err: err}.refused(t, "`DateOrder`")
	options.Table.DateOrder = "mdy"
	cells, _, err := features.Load(t.Context(), []string{dir}, options)
	wantValues(t, "capacity", loaded{cells: cells, err: err}.one(t).CapacityAh, 1e-6, 2, 1.9)
}

func TestChargeThatFlowsBackBetweenSamplesIsNoCapacity(t *testing.T) {
	layout := layouts["Arbin"]
	regenerating := changed(func(r *row) { r.chargeAh, r.outputAh = r.chargeAh+0.01*r.outputAh, 1.01*r.outputAh })
	h := loadText(t, export(layout.header, regenerating, layout.values)).one(t)
	wantValues(t, "discharge", h.DischargeAh, 1e-6, 2.02, 1.919, 1.818)
	wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8)
}
