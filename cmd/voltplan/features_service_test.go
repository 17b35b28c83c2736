package main

import (
	"strings"
	"testing"
)

const serviceFlags = " --where kind=flight --ignore heat --group base --column cell=ship+slot,aircraft=ship,health=gauge"

func inServiceFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	const head = "ship,slot,base,date,kind,gauge,heat\n"
	putText(t, "a.csv", head+"7,1,north,2025-03-01,flight,99,30\n7,1,north,2025-03-02,charge,99,20\n7,1,north,2025-03-05,flight,97,31\n")
	putText(t, "b.csv", head+"7,1,north,2025-03-03,flight,98,30\n8,1,south,2025-03-04,flight,60,33\n")
}

func TestFeaturesOfServiceRecordsSurviveShards(t *testing.T) {
	inServiceFolder(t)
	const want = `cell,cycle,capacity_ah,charge_ah,discharge_ah,date,health_share,aircraft,fold_group
7-1,1,,,,2025-03-01T00:00:00Z,0.99,7,north
7-1,2,,,,2025-03-03T00:00:00Z,0.98,7,north
7-1,3,,,,2025-03-05T00:00:00Z,0.97,7,north
8-1,1,,,,2025-03-04T00:00:00Z,0.6,8,south
`
	line := "a.csv b.csv -o out.csv" + serviceFlags
	runFeatures(t, exitDone, line+" --shard 1/2")
	runFeatures(t, exitDone, line+" --shard 2/2")
	for _, ending := range []string{" --merge 2", ""} {
		stdout, stderr := runFeatures(t, exitDone, line+ending)
		if got := textOf(t, "out.csv"); got != want || !strings.Contains(stdout, "4 health readings") || !strings.Contains(stderr, `1 "charge"`) {
			t.Errorf("%q writes\n%s\nand prints\n%s%s", ending, got, stdout, stderr)
		}
	}
}
