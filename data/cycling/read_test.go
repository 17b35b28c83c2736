package cycling

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/voltplan/voltplan/data"
)

func TestCountersBecomeIncrements(t *testing.T) {
	for name, c := range map[string][2][]float64{
		"never reset":            {{5, 6, 8, 8}, {0, 1, 2, 0}},
		"reset at a step":        {{0, 4, 1, 2}, {0, 4, 1, 1}},
		"negative":               {{0, -1, -3}, {0, 1, 2}},
		"one row reads zero":     {{4, 5, 0, 7}, {0, 1, 0, 2}},
		"one row is empty":       {{4, math.NaN(), 7}, {0, 0, 3}},
		"rounded down, no reset": {{100, 99, 101}, {0, 0, 1}},
	} {
		var count counter
		var got []float64
		for _, reading := range c[0] {
			got = append(got, count.advance(reading))
		}
		if !slices.Equal(got, c[1]) {
			t.Errorf("%s: %v gives %v, want %v", name, c[0], got, c[1])
		}
	}
}

func TestTimesBecomeIntervals(t *testing.T) {
	for name, c := range map[string]struct {
		times, steps, want []float64
		faults             int
	}{
		"one row slips":         {[]float64{10, 20, 0, 30}, []float64{1, 1, 2, 2}, []float64{0, 10, 0, 10}, 1},
		"the clock is set back": {[]float64{50, 60, 5, 15}, []float64{1, 1, 1, 1}, []float64{0, 10, 0, 10}, 1},
		"a gap":                 {[]float64{0, 10, 9000, 9010}, []float64{1, 1, 1, 1}, []float64{0, 10, 0, 10}, 1},
		"each step from zero":   {[]float64{10, 90, 10, 20, 5, 8, 10, 20}, []float64{1, 1, 2, 2, 3, 3, 4, 4}, []float64{0, 80, 10, 10, 5, 3, 10, 10}, 0},
	} {
		k := clock{gapS: secondsPerHour, perStep: restartsWithSteps(c.times, c.steps)}
		var got []float64
		for row, timeS := range c.times {
			got = append(got, k.advance(timeS, c.steps[row], float64(row+2)))
		}
		if faults := k.backwards.rows + k.stalled.rows + k.gaps.rows; !slices.Equal(got, c.want) || faults != c.faults {
			t.Errorf("%s: %v with %d faults, want %v with %d", name, got, faults, c.want, c.faults)
		}
	}
}

// FuzzRead asks that any file gives possible samples or a located error.
func FuzzRead(f *testing.F) {
	f.Add("Test_Time,DateTime,Cycle_Index,Current,Voltage,Charge_Capacity,Discharge_Capacity\n0,1499006353,1,0,3.3,0,0\n360,1499006713,1,1,3.4,0.1,0\n")
	f.Add("Rec#\tTestTime\tmAmp-hr\tmAmps\tVolts\tState\tDPt Time\n1\t0d 00:00:00\t0\t0\t3800\tR\t1/2/2021 6:04 PM\n2\t0d 00:06:00\t1\t10\t3700\tD\t1/2/2021 6:10 PM\n")
	f.Add("Cycle ID,Cap\n,Step ID,Step Name\n,,Time,Voltage(V),Current(mA),T1\n1,9\n,1,CC_DChg\n,,0:00:00,4,9,300\n,,0:00:09,3.9,9,301\n")
	f.Add("time/s;Ewe/V;dq/mA.h;Ns\n01/02/2024 11:38:41,7;3,5;0;0\n01/02/2024 11:39:41,7;3,6;1,5E-001;1\n")
	path := filepath.Join(f.TempDir(), "log.csv")
	f.Fuzz(func(t *testing.T, content string) {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		impossible := -1
		_, err := Read(t.Context(), []string{path}, data.Options{}, func(_ string, record arrow.Record) error {
			s := SamplesOf(record)
			for row, line := range s.Line {
				sum := s.IntervalS[row] + s.VoltageV[row] + s.CurrentA[row] + s.ChargeAh[row] + s.DischargeAh[row]
				if math.IsNaN(sum) || math.IsInf(sum, 0) || min(s.IntervalS[row], s.ChargeAh[row], s.DischargeAh[row]) < 0 || math.Abs(s.VoltageV[row]) > 2*highestPackV {
					impossible = int(line)
				}
			}
			return nil
		})
		if fault, ok := errors.AsType[*data.Error](err); err != nil && (!ok || fault.File != path) {
			t.Errorf("%v is not located", err)
		} else if err == nil && impossible >= 0 {
			t.Errorf("line %d gives an impossible sample", impossible)
		}
	})
}
