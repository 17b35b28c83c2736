package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	lib "github.com/voltplan/voltplan"
)

func recordsFolder(t *testing.T) string {
	dir := t.TempDir()
	putText(t, filepath.Join(dir, "a.csv"), "Bench 4\ncycle,capacity_mAh,note\n0,3000,x\n50,2950,x\n100,1900,x\n150,2860,x\n200,2820,x\n")
	putText(t, filepath.Join(dir, "b.csv"), "cycle,capacity_mAh\n0,3000\n50,2900\n")
	return dir
}

func TestInspectAccountsForEveryFile(t *testing.T) {
	dir, out := recordsFolder(t), t.TempDir()
	putText(t, filepath.Join(dir, "c.mpr"), "BIO-LOGIC MODULAR FILE\x00")
	putText(t, filepath.Join(dir, "prices.csv"), "hour,price\n1,30\n")
	r := answerOf[lib.InspectResult](t, "inspect", dir, "-o", out)
	if len(r.Files) != 3 || len(r.LeftOut) != 1 || r.Refused != 1 || len(r.Batteries) != 2 {
		t.Fatalf("got %+v", r)
	}
	a := r.Files[0]
	if c := a.Columns[1]; c.Role != "capacity" || c.Unit != "mAh" || a.Columns[2].Role != "" || a.Rows != 5 || a.LeftOut[0] != "1 row above the header" {
		t.Errorf("got %+v", a)
	}
	if rejected := r.Batteries[0].Rejected; len(rejected) != 1 || rejected[0] != (lib.InspectedReading{Cycle: 100, Value: 1.9}) {
		t.Errorf("rejected %v, want the slip at cycle 100", rejected)
	}
	if page := textOf(t, filepath.Join(out, "report.html")); !strings.Contains(page, "<svg") || !strings.Contains(page, "EC-Lab") {
		t.Error("the page lacks its charts, or the file that was left out")
	}
	refuses(t, exitBadInput, "inspect "+filepath.Join(dir, "c.mpr"), "BioLogic")
}

func TestAMergeRefusesPartsOfOtherData(t *testing.T) {
	dir, parts := recordsFolder(t), t.TempDir()
	line := "features " + dir + " --shard-dir " + parts
	voltplan(t, exitDone, line+" --shard 1/2")
	voltplan(t, exitDone, line+" --shard 2/2")
	editText(t, filepath.Join(dir, "b.csv"), func(text string) string { return strings.Replace(text, "2900", "2100", 1) })
	refuses(t, exitBadInput, line+" --merge 2", "--shard 2/2")
	voltplan(t, exitDone, line+" --shard 2/2")
	if r := answerOf[lib.FeaturesResult](t, line+" --merge 2"); r.Cells[1].LastAh != 2.1 {
		t.Errorf("got %+v", r.Cells)
	}
	saved, err := os.ReadDir(parts)
	if err != nil {
		t.Fatal(err)
	}
	editText(t, filepath.Join(parts, saved[0].Name()), func(text string) string { return strings.Replace(text, "a.csv", "z.csv", 1) })
	refuses(t, exitBadInput, line+" --merge 2", "checksum")
}

func TestAnUnwritableOutputIsFoundBeforeTheWork(t *testing.T) {
	dir := recordsFolder(t)
	refuses(t, exitBadInput, "inspect no-such-input -o "+filepath.Join(dir, "a.csv", "out"), "nothing can be written")
}

func TestAQuotedSettingsVersionIsRead(t *testing.T) {
	settings := filepath.Join(t.TempDir(), "settings.toml")
	putText(t, settings, `version = "1"`)
	voltplan(t, exitDone, "inspect "+recordsFolder(t)+" --config "+settings)
}
