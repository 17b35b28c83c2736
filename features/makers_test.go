package features_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/tableforms"
)

const usDate = "1/2/2006 3:04:05 PM"

// layouts are the headers of the makers' exports, each with its row.
var layouts = map[string]struct {
	header string
	values func(r row) []any
}{
	"Arbin": {"Data_Point,Test_Time(s),Date_Time,Step_Time(s),Step_Index,Cycle_Index,Current(A),Voltage(V),Charge_Capacity(Ah),Discharge_Capacity(Ah),Aux_Temperature_1(C),",
		func(r row) []any {
			return []any{r.number, r.timeS, r.date(usDate), r.stepS, r.step, r.cycle, r.amps, r.volts, r.chargeAh, r.outputAh, 25}
		}},
	"Arbin without units": {"Test_Time,DateTime,Step_Index,Cycle_Index,Current,Voltage,Charge_Capacity,Discharge_Capacity,Temperature,",
		func(r row) []any {
			return []any{r.timeS, 1_500_000_000 + int(r.timeS), r.step, r.cycle, r.amps, r.volts, r.chargeAh, r.outputAh, 25}
		}},
	"Maccor, unsigned in minutes": {"Name:\tA7\n\nRec\tCycle P\tCycle C\tStep\tTestTime\tCap. [Ah]\tCurrent [A]\tVoltage [V]\tMd\tDPT Time\tTemp 1\t",
		func(r row) []any {
			return []any{r.number, 0, r.cycle, r.step, r.timeS / 60, r.stepAh, math.Abs(r.amps), r.volts, r.state("R", "C", "D"), r.date(usDate), 25}
		}},
	"Maccor, mA under Amps": {"Today''s Date\t01/31/2025\nRec#\tCyc#\tStep\tTestTime\tAmp-hr\tAmps\tVolts\tState\tLogTemp001\t",
		func(r row) []any {
			return []any{r.number, r.cycle, r.step, "  0d " + clock(r.timeS), r.stepAh, math.Abs(1000 * r.amps), r.volts, r.state("R", "C", "D"), 25}
		}},
	"Maccor CSV": {"Date of Test:,12-Jan-25\nRec,Cycle C,Step,Test Time (sec),Step Time (sec),Capacity,Current,Voltage,DPT Time,Temp 1,",
		func(r row) []any {
			return []any{r.number, r.cycle, r.step, r.timeS, r.stepS, r.stepAh, r.amps, r.volts, r.date("02-Jan-06 3:04:05 PM"), 25}
		}},
	"BioLogic with a long preamble": {"EC-Lab ASCII FILE\nNb header lines : 903\n" + strings.Repeat("Loop 0 from point number 0 to 9\n", 900) +
		"mode\tNs\ttime/s\t|I|/A\tEwe/V\t<I>/mA\tQ charge/discharge/mA.h\tcycle number\tTemperature/\xb0C\t",
		func(r row) []any {
			return []any{1, r.step, r.timeS, 0, r.volts, 1000 * r.amps, math.Copysign(1000*r.stepAh, r.amps), r.cycle, 25}
		}},
	"BioLogic without a current": {"Ns\ttime/s\tdq/mA.h\tcontrol/V/mA\tEwe/V\tTemperature/°C\t",
		func(r row) []any { return []any{r.step, r.timeS, 1000 * r.rowAh, 0, r.volts, 25} }},
	"BioLogic with dates for times": {"Ns;time/s;Ecell/V;I/mA;Q charge/mA.h;Q discharge/mA.h;Temperature/°C;",
		func(r row) []any {
			return []any{r.step, r.date("01/02/2006 15:04:05.000"), r.volts, 1000 * r.amps, 1000 * r.chargeAh, 1000 * r.outputAh, 25}
		}},
	"Neware": {"DataPoint,Cycle Index,Step Index,Step Type,Time,Total Time,Current(A),Voltage(V),Capacity(Ah),Date,T1(℃),",
		func(r row) []any {
			return []any{r.number, r.cycle, r.step, r.state("Rest", "CC Chg", "CC DChg"), clock(r.stepS), clock(r.timeS), r.amps, r.volts, r.stepAh, r.date(time.DateTime), 25}
		}},
	"Neware with only the step's time": {"Record Index,Status,Cycle,Step,Cur(mA),Vol(mV),CapaCity(mAh),Relative Time(h:min:s.ms),Absolute Time,Temperature,",
		func(r row) []any {
			return []any{r.number, r.state("Rest", "CC_Chg", "CC_DChg"), r.cycle, r.step, 1000 * r.amps, 1000 * r.volts, 1000 * r.stepAh, clock(r.stepS) + ".000", r.date(time.DateTime), 25}
		}},
	"Neware in Chinese": {"循环号,工步号,工步类型,时间,总时间,电流(A),电压(V),容量(Ah),温度(℃),",
		func(r row) []any {
			return []any{r.cycle, r.step, r.state("搁置", "恒流充电", "恒流放电"), clock(r.stepS), clock(r.timeS), math.Abs(r.amps), r.volts, r.stepAh, 25}
		}},
	"Neware, nested and unsigned": {"Cycle ID,Cap_Chg(mAh),Cap_DChg(mAh)\n,Step ID,Step Name,Step Time,Capacity(mAh),Capacitance_Chg(mAh),Capacitance_DChg(mAh)\n" +
		",,Record ID,Time(h:min:s.ms),Voltage(V),Current(mA),Capacity(mAh),Temperature(C),",
		func(r row) []any {
			above := ""
			if r.stepS == 60 {
				above = fmt.Sprintf(",%d,%s,1:00:00,9,9,9\n", r.step, r.state("Rest", "CC_Chg", "CC_DChg"))
			}
			if r.stepS == 60 && r.step == 1 {
				above = fmt.Sprintf("%d,9,9\n", r.cycle) + above
			}
			return []any{above, "", r.number, "\"\t" + clock(r.stepS) + "\"", r.volts, math.Abs(1000 * r.amps), 1000 * r.stepAh, 25}
		}},
	"Battery Archive": {"Date_Time,Test_Time (s),Cycle_Index,Current (A),Voltage (V),Charge_Capacity (Ah),Discharge_Capacity (Ah),Environment_Temperature (C),Cell_Temperature (C),",
		func(r row) []any {
			return []any{r.date(time.DateTime), r.timeS, fmt.Sprint(r.cycle, ".0"), r.amps, r.volts, r.chargeAh, r.outputAh, 20, 25}
		}},
	"Battery Archive with only the chamber's temperature": {"Test_Time (s),Cycle_Index,Current (A),Voltage (V),Environment_Temperature (C),Cell_Temperature (C),",
		func(r row) []any { return []any{r.timeS, r.cycle, r.amps, r.volts, 25, ""} }},
	"BDF labels": {"Test Time / h,Voltage / V,Current / A,Cycle Count / 1,Step Index / 1,Surface Temperature T1 / K,",
		func(r row) []any { return []any{r.timeS / 3600, r.volts, r.amps, r.cycle, r.step, 298.15} }},
	"BDF names": {"test_time_millisecond,current_ampere,voltage_volt,cycle_dimensionless,surface_temperature_celsius,",
		func(r row) []any { return []any{1000 * r.timeS, r.amps, r.volts, r.cycle, 25} }},
}

// wantProtocol holds three cycles to their closed forms.
func wantProtocol(t *testing.T, l loaded) {
	t.Helper()
	h := l.one(t)
	wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8)
	wantValues(t, "charge", h.ChargeAh, 1e-6, 2, 1.9, 1.8)
	wantValues(t, "duration", column(h, "discharge_duration_s"), 1e-6, 3600, 3420, 3240)
	wantValues(t, "current", column(h, "discharge_current_mean_a"), 1e-6, 2, 2, 2)
	wantValues(t, "energy", column(h, "discharged_wh"), 0.003, 2*3.55, 1.9*3.55, 1.8*3.55)
	wantValues(t, "variance", column(h, "discharge_voltage_variance_v2"), 0.001, 1.21/12, 1.21/12, 1.21/12)
	wantValues(t, "temperature", column(h, "temperature_mean_c"), 1e-6, 25, 25, 25)
	if h.Cycles[0] != 1 || h.Age() != 3 || strings.Contains(l.warnings, "line") {
		t.Errorf("cycles %v, warnings %q", h.Cycles, l.warnings)
	}
}

func TestEveryMakersLayoutGivesTheSameCycles(t *testing.T) {
	for name, layout := range layouts {
		t.Run(name, func(t *testing.T) { wantProtocol(t, loadText(t, export(layout.header, protocol(3), layout.values))) })
	}
}

func TestALogInEveryForm(t *testing.T) {
	layout := layouts["Battery Archive"]
	tableforms.Each(t, export(layout.header, protocol(3), layout.values), func(t *testing.T, path string) {
		wantProtocol(t, load(t, path, data.Options{}))
	})
}

func TestALogInAnotherCodePageAsksForIt(t *testing.T) {
	layout := layouts["Neware in Chinese"]
	text, err := simplifiedchinese.GBK.NewEncoder().String(export(layout.header, protocol(3), layout.values))
	if err != nil {
		t.Fatal(err)
	}
	dir := folder(t, "cell.csv", text)
	load(t, dir, data.Options{}).refused(t, "`Encoding`")
	wantProtocol(t, load(t, dir, data.Options{Encoding: "gbk"}))
}

// The summary of the steps has more known columns than the records, which go on on a second sheet.
func TestAWorkbookIsReadFromItsRecords(t *testing.T) {
	steps := data.Sheet{Name: "step", Rows: [][]any{{1, 1, 1, "Rest", "0:10:00", 9, 9, 9}},
		Header: []string{"Cycle Index", "Step Index", "Step Number", "Step Type", "Step Time", "Capacity(Ah)", "Chg. Cap.(Ah)", "DChg. Cap.(Ah)"}}
	header := []string{"Total Time", "Current(A)", "Voltage(V)", "T1"}
	records := []data.Sheet{{Name: "record", Header: header}, {Name: "record_1", Header: header}}
	for _, r := range protocol(3) {
		sheet := &records[min(r.cycle-1, 1)]
		sheet.Rows = append(sheet.Rows, []any{clock(r.timeS), r.amps, r.volts, 25})
	}
	var book bytes.Buffer
	if err := data.WriteXLSX(&book, steps, records[0], records[1]); err != nil {
		t.Fatal(err)
	}
	wantProtocol(t, load(t, folder(t, "cell.xlsx", book.String()), data.Options{}))
}

func TestColumnMapsNamesAndUnits(t *testing.T) {
	dir := folder(t, "cell.csv", export("t,U_cell,I_cell,theta,", protocol(3), func(r row) []any { return []any{r.timeS / 60, r.volts, 1000 * r.amps, 25} }))
	load(t, dir, data.Options{}).refused(t, `"U_cell"`, "`Columns` time=NAME,voltage=NAME,current=NAME")
	load(t, dir, data.Options{Columns: map[string]string{"time": "t", "voltage": "U_cell"}}).refused(t, `no column "current"`)
	load(t, dir, data.Options{Columns: map[string]string{"time": "t", "voltage": "U_cell", "current": "I_cell"}}).one(t, "read as amperes", "read as seconds")
	wantProtocol(t, load(t, dir, data.Options{Columns: map[string]string{"time_min": "t", "voltage": "U_cell", "current_mA": "I_cell", "temperature": "theta"}}))
}
