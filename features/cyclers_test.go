package features_test

import (
	"encoding/csv"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/fixture"
)

// ownCounter says where a cycler's export has its own count of the discharge.
type ownCounter struct {
	column string
	toAh   float64
	// state, for a counter that runs both ways, is the column that says D in discharge.
	state string
	sheet string
}

// realExports lists every export with its counter, or with what must be said of it.
var realExports = map[string]struct {
	ownCounter
	defect string
}{
	"arbin_example.csv":     {ownCounter: ownCounter{column: "Discharge_Capacity", toAh: 1}},
	"bs542_004":             {ownCounter: ownCounter{column: "Discharge_Capacity(Ah)", toAh: 1, sheet: "Channel_11_1"}},
	"sample_data_arbin.csv": {ownCounter: ownCounter{column: "Discharge Capacity (Ah)", toAh: 1}},
	"CALCE_CX2-33_prism_LCO_25C_0-100_0.5-0.5C_d_cycle_data": {ownCounter: ownCounter{column: "Discharge_Capacity (Ah)", toAh: 1}},
	"CALCE_CX2-33_prism_LCO_25C_0-100_0.5-0.5C_d_timeseries": {ownCounter: ownCounter{column: "Discharge_Capacity (Ah)", toAh: 1}},
	"DLR":                    {defect: "3600 times too large"},
	"SINTEF":                 {defect: "time runs backwards"},
	"faraday":                {defect: "never negative"},
	"Sample_data_biologic":   {ownCounter: ownCounter{column: "Q discharge/mA.h", toAh: 1e-3}},
	"gcpl":                   {ownCounter: ownCounter{column: "Q discharge/mA.h", toAh: 1e-3}},
	"maccor_002":             {ownCounter: ownCounter{column: "Cap. [Ah]", toAh: 1, state: "Md"}},
	"maccor_three":           {ownCounter{column: "mAmp-hr", toAh: 1e-3, state: "State"}, "millivolts"},
	"xTESLADIAG":             {ownCounter: ownCounter{column: "Amp-hr", toAh: 1, state: "State"}},
	"neware_uio":             {ownCounter: ownCounter{column: "DChg. Cap.(Ah)", toAh: 1}},
	"nw_regular_export":      {ownCounter: ownCounter{column: "DChg. Cap.(Ah)", toAh: 1}},
	"sample_data_neware.xls": {ownCounter: ownCounter{column: "DChg. Cap.(mAh)", toAh: 1e-3, sheet: "record"}},
}

func TestRealExportsAgreeWithTheCyclersOwnCounter(t *testing.T) {
	paths, err := fs.Glob(os.DirFS(fixture.Real(t, "cyclers")), "*/*")
	if err != nil || len(paths) == 0 {
		t.Fatal(paths, err)
	}
	for _, name := range paths {
		t.Run(name, func(t *testing.T) {
			path := fixture.Real(t, "cyclers/"+name)
			for prefix, export := range realExports {
				if !strings.HasPrefix(filepath.Base(name), prefix) {
					continue
				}
				l := load(t, path, data.Options{})
				if export.column == "" && l.err != nil {
					l.refused(t, export.defect)
				} else if h := l.one(t, export.defect); export.column != "" {
					compareDischarges(t, h.DischargeAh, export.discharges(t, path))
				}
				return
			}
			t.Skip("the test does not know this file's counter")
		})
	}
}

// compareDischarges lets a cycle's discharge be the sum of several of the
// cycler's counts, since some makers count each step from zero.
func compareDischarges(t *testing.T, cyclesAh, countsAh []float64) {
	worst := 0.0
	for i, gotAh := range cyclesAh {
		wantAh := 0.0
		for len(countsAh) > 0 && wantAh+countsAh[0] <= 1.01*gotAh {
			wantAh, countsAh = wantAh+countsAh[0], countsAh[1:]
		}
		if gotAh != wantAh {
			worst = max(worst, math.Abs(gotAh/wantAh-1))
		}
		if worst > 0.01 {
			t.Fatalf("cycle %d of the file discharges %g Ah; the cycler counted %g and then %g", i+1, gotAh, wantAh, countsAh)
		}
	}
	t.Logf("%d cycles, at most %.4f%% off", len(cyclesAh), 100*worst)
	if len(countsAh) > 0 {
		t.Errorf("no cycle has the discharges of %g Ah", countsAh)
	}
}

// discharges returns how far the counter rose in each unbroken rise. It shares
// no code with the readers.
func (c ownCounter) discharges(t *testing.T, path string) (countsAh []float64) {
	rows := c.rows(t, path)
	header := slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, c.column) })
	at, state := slices.Index(rows[header], c.column), slices.Index(rows[header], c.state)
	summary := strings.Contains(path, "cycle_data") || strings.Contains(path, "nw_regular") // a row for each cycle
	lastAh, still := 0.0, math.MaxInt32
	for _, row := range rows[header+1:] {
		if len(row) <= at || summary && row[0] == "" {
			continue
		}
		ah, err := strconv.ParseFloat(strings.Replace(row[at], ",", ".", 1), 64)
		if err != nil {
			t.Fatal(err)
		}
		ah *= c.toAh
		if c.state != "" && row[state] != "D" || ah < 1e-9 {
			ah = 0
		}
		if ah < lastAh || summary {
			lastAh, still = 0, math.MaxInt32
		}
		still++
		if ah > lastAh {
			if still > 100 { // a counter that is never reset stands still between discharges
				countsAh = append(countsAh, 0)
			}
			countsAh[len(countsAh)-1] += ah - lastAh
			lastAh, still = ah, 0
		}
	}
	return countsAh
}

func (c ownCounter) rows(t *testing.T, path string) (rows [][]string) {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if c.sheet != "" {
		var book *excelize.File
		if book, err = excelize.OpenReader(strings.NewReader(string(content))); err == nil {
			rows, err = book.GetRows(c.sheet, excelize.Options{RawCellValue: true})
		}
	} else {
		in := csv.NewReader(strings.NewReader(string(content)))
		in.FieldsPerRecord, in.LazyQuotes = -1, true
		if !strings.HasSuffix(path, ".csv") {
			in.Comma = '\t'
		}
		rows, err = in.ReadAll()
	}
	if err != nil {
		t.Fatal(err)
	}
	return rows
}
