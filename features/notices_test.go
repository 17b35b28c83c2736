package features_test

import (
	"path/filepath"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/notice"
)

func TestWarningsHaveCodesAndSubjects(t *testing.T) {
	dir := folder(t, "a.csv", "cycle,capacity_ah\n1,-3\n2,-2.9\n",
		"b.csv", "time_s,voltage_v,current_a\n0,4.2,-2\n600,4,-2\n1200,3.8,\n1800,3.6,-2\n2400,3.4,-2\n3000,3,-2\n")
	options := features.LoadOptions{}
	options.Table.Ignore = []string{"remark"}
	_, notices, err := features.LoadWithNotices(t.Context(), []string{dir}, options)
	if err != nil {
		t.Fatal(err)
	}
	subjects := map[notice.Code]string{}
	for _, n := range notices {
		subjects[n.Code] = n.Subject
	}
	for code, want := range map[notice.Code]string{
		"option-matches-nothing": "", "sign-reversed": filepath.Join(dir, "a.csv"), "samples-dropped": filepath.Join(dir, "b.csv"),
	} {
		if got, found := subjects[code]; !found || got != want {
			t.Errorf("no %s about %q in %v", code, want, notices)
		}
	}
}

func TestMergeKeepsTheWarningsOfACallersPart(t *testing.T) {
	_, warnings, err := features.Merge([]features.Part{{File: "mine", Warnings: []string{"mine: said"}}})
	if err != nil || len(warnings) != 1 || warnings[0] != "mine: said" {
		t.Errorf("got %q, %v", warnings, err)
	}
}
