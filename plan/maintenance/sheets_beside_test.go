package maintenance_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

func TestTheRecordsColumnsDoNotTroubleTheFleetSheet(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fleet.csv")
	if err := os.WriteFile(path, []byte("battery,aircraft,missions_per_day\n166-1,E1,2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	assets := maintenance.Assets([]life.Condition{{Asset: "166-1"}})
	options := data.Options{Where: []string{"kind=flight"}, Columns: map[string]string{"cell": "ship+slot", "aircraft": "ship"}}
	if warnings, err := maintenance.ReadFleet(path, options, assets); err != nil || len(warnings) > 0 || assets[0].Aircraft != "E1" {
		t.Errorf("got the aircraft %q, %q and %v", assets[0].Aircraft, warnings, err)
	}
}
