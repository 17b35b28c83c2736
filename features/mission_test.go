package features_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/synth"
)

func TestTheRealMission(t *testing.T) {
	h := load(t, fixture.Real(t, "evtol/VAH01_one_mission.csv"), data.Options{}).one(t)
	for name, want := range map[string][2]float64{ // the value, and half of its last digit
		"takeoff_duration_s": {75, 0.5}, "takeoff_voltage_min_v": {3.6275, 5e-5}, "cruise_duration_s": {800, 0.5}, "landing_duration_s": {105, 0.5},
		"landing_voltage_min_v": {3.0514, 5e-5}, "landing_temperature_max_c": {44.17, 5e-3}, "landing_discharged_max_ah": {1.739, 5e-4},
	} {
		wantValues(t, name, column(h, name), want[1]/want[0], want[0])
	}
	wantValues(t, "discharge", h.DischargeAh, 3e-4, 1.739)
	wantValues(t, "the charge that the file lacks", h.Values[0][:5], 0, unknown, unknown, unknown, unknown, unknown)
}

// The columns of an eVTOL log.
const (
	timeS, cellV, currentMA, dischargedMAh, celsius, cycleNumber, ns = 0, 1, 2, 6, 7, 8, 9

	evtolHeader = "time_s,Ecell_V,I_mA,EnergyCharge_W_h,QCharge_mA_h,EnergyDischarge_W_h,QDischarge_mA_h,Temperature__C,cycleNumber,Ns"
)

// evtolLog is a log without faults, in which a test can make one.
type evtolLog [][]float64

func simulate(t *testing.T, log synth.CellLog) (rows evtolLog) {
	var text strings.Builder
	if _, err := log.Write(t.Context(), &text); err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(text.String())[1:] {
		var row []float64
		for field := range strings.SplitSeq(line, ",") {
			value, _ := strconv.ParseFloat(field, 64)
			row = append(row, value)
		}
		rows = append(rows, row)
	}
	return rows
}

func (l evtolLog) load(t *testing.T) loaded {
	text := []byte(evtolHeader)
	for _, row := range l {
		for i, value := range row {
			text = strconv.AppendFloat(append(text, "\n,"[min(i, 1)]), value, 'g', -1, 64)
		}
	}
	return loadText(t, string(text)+"\n")
}

// phase is the first and the last row of a step of a flight. Its cycle number is one less.
func (l evtolLog) phase(flight, step int) (first, last int) {
	in := func(row []float64) bool {
		return row[cycleNumber] == float64(flight-1) && row[ns] == float64(step) && row[currentMA] < -1000
	}
	first = slices.IndexFunc(l, in)
	for last = first; in(l[last+1]); last++ {
	}
	return first, last
}

func (l evtolLog) delay(from int, seconds float64) {
	for _, row := range l[from:] {
		row[timeS] += seconds
	}
}

// No trait of the real files may move a feature of any flight.
func TestTraitsOfTheRealLogs(t *testing.T) {
	whole := simulate(t, synth.CellLog{Seed: 2, Missions: 3})
	tested, _ := whole.phase(1, 4)
	// Every twentieth row will do for the long capacity test.
	sparse := slices.DeleteFunc(whole[:tested], func(row []float64) bool { return int(row[timeS])%20 > 0 && row[cellV] > 2.6 && row[currentMA] < -500 })
	clean := slices.Concat(sparse, whole[tested:])
	want := clean.load(t).one(t)
	wantValues(t, "cycles", []float64{float64(want.Cycles[0]), float64(want.Age())}, 0, 0, 3)
	peakMAh := slices.MaxFunc(clean, func(a, b []float64) int { return int(math.Copysign(1, a[dischargedMAh]-b[dischargedMAh])) })[dischargedMAh]
	wantValues(t, "capacity", want.CapacityAh, 1e-6, peakMAh/1000, unknown, unknown, unknown)
	cruise, cruiseEnd := clean.phase(2, 5)
	takeOff, _ := clean.phase(2, 4)
	for name, trait := range map[string]struct {
		warning string
		edit    func(l evtolLog) evtolLog
	}{
		"step and cycle numbers say nothing": {edit: func(l evtolLog) evtolLog {
			for _, row := range l {
				row[cycleNumber], row[ns] = 249, 3
			}
			return l
		}},
		"step and cycle numbers flicker": {edit: func(l evtolLog) evtolLog {
			for i := 0; i < len(l); i += 3 {
				l[i][cycleNumber], l[i][ns] = float64(i%250), float64(i%10)
			}
			return l
		}},
		"half of the cruise is sampled ten times as densely": {edit: func(l evtolLog) evtolLog {
			var dense evtolLog
			for i := cruise; i < (cruise+cruiseEnd)/2; i++ {
				for share := 0.0; share < 0.95; share += 0.1 {
					dense = append(dense, floats.AddScaledTo(make([]float64, 10), l[i], share, floats.SubTo(make([]float64, 10), l[i+1], l[i])))
				}
			}
			return slices.Concat(l[:cruise], dense, l[(cruise+cruiseEnd)/2:])
		}},
		"a step's first sample has the last step's current": {edit: func(l evtolLog) evtolLog {
			l[takeOff][currentMA], l[cruise][currentMA], l[cruiseEnd+1][currentMA] = 0, l[cruise-1][currentMA], l[cruiseEnd][currentMA]
			return l
		}},
		"time stands still": {"stands still", func(l evtolLog) evtolLog { l[cruise+9][timeS] = l[cruise+8][timeS]; return l }},
		"time runs back":    {"backwards", func(l evtolLog) evtolLog { l[cruise+9][timeS] -= 500; return l }},
		"a gap in a cruise": {"gap", func(l evtolLog) evtolLog { l.delay(cruise+9, 25238); return l }},
		"79 rows at 7 V": {"impossible in 79 rows", func(l evtolLog) evtolLog {
			for i := range 79 {
				l[cruise+100+3*i][cellV] = 5.3 + 0.024*float64(i)
			}
			return l
		}},
	} {
		t.Run(name, func(t *testing.T) {
			got := trait.edit(clone(clean)).load(t).one(t, trait.warning)
			wantValues(t, "capacity", got.CapacityAh, 1e-6, want.CapacityAh...)
			for _, feature := range want.Names {
				share := 0.005
				if strings.Contains(feature, "voltage_max") { // which may be a sample from between two phases
					share = 0.05
				}
				wantValues(t, feature, column(got, feature), share, column(want, feature)...)
			}
		})
	}
	t.Run("a cell at 70 °C", func(t *testing.T) {
		hot := clone(clean)
		hot[cruise+9][celsius] = 70
		wantValues(t, "hottest", column(hot.load(t).one(t), "cruise_temperature_max_c")[2:3], 0, 70)
	})
	_, landed := clean.phase(2, 6)
	landingS := column(want, "landing_duration_s")[1]
	t.Run("a flight stops half-way", func(t *testing.T) {
		stopped := clone(slices.Concat(clean[:cruise+100], clean[landed+1:]))
		for _, row := range stopped[cruise+100:] {
			if row[cycleNumber] == 1 {
				row[dischargedMAh] = stopped[cruise+99][dischargedMAh]
			}
		}
		wantValues(t, "landings", column(stopped.load(t).one(t, "take-off to landing"), "landing_duration_s"), 1e-6, unknown, landingS, unknown, landingS)
	})
	t.Run("a flight is paused", func(t *testing.T) {
		paused := clone(clean)
		for _, row := range paused[cruise+100 : cruise+110] {
			row[currentMA] = 0
		}
		wantValues(t, "discharge", paused.load(t).one(t, "take-off to landing").DischargeAh, 0.02, want.DischargeAh...)
	})
	t.Run("the file begins in a cruise", func(t *testing.T) {
		h := clean[cruise+100:].load(t).one(t, "no capacity test comes before")
		wantValues(t, "landings", column(h, "landing_duration_s"), 1e-6, unknown, landingS)
	})
}

func clone(l evtolLog) (copied evtolLog) {
	for _, row := range l {
		copied = append(copied, slices.Clone(row))
	}
	return copied
}

// A row is the same whether or not the log goes on after its mission.
func TestFeaturesNeverLookAhead(t *testing.T) {
	log := simulate(t, synth.CellLog{Seed: 5, Missions: 103, Coarse: true})
	whole := log.load(t).one(t)
	if !slices.Equal(whole.Names, features.MissionNames()) || len(whole.Names) != 32 {
		t.Fatalf("features %q", whole.Names)
	}
	flights := 0
	for i := range log[1:] {
		if log[i][ns] != 6 || log[i+1][ns] != 7 || log[i][currentMA] > -1000 {
			continue
		}
		flights++
		if flights%25 > 1 {
			continue
		}
		cut := log[:i+2].load(t).one(t)
		for row, values := range cut.Values {
			wantValues(t, "after flight "+strconv.Itoa(flights), values, 0, whole.Values[row]...)
		}
	}
	// The test after flight 50 stands on that flight's row, and is a feature from the next on.
	wantValues(t, "last capacity", column(whole, "last_capacity_ah")[50:52], 0, whole.CapacityAh[0], whole.CapacityAh[50])
	if flights != 103 {
		t.Errorf("the test found %d flights", flights)
	}
	cycles := loadText(t, plainLog(protocol(4))).one(t)
	for row, values := range loadText(t, plainLog(protocol(2))).one(t).Values {
		wantValues(t, "a cycle that is no flight", values, 0, cycles.Values[row]...)
	}
}
