package features_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/features"
)

func TestAShelfChangesNoTable(t *testing.T) {
	rows := protocol(3)
	dir := folder(t, "a.csv", counterLog(rows, "", byStep), "b.csv", counterLog(protocol(2), "", byStep),
		"tests.csv", "cell,cycle,capacity_ah,left\na,10,1.5,3\na,11,1.4,2\na,12,1.3,1\na,13,1.2,0\n")
	ctx, shelf := features.OpenShelf(t.Context())
	var tables [2]strings.Builder
	for i, options := range []features.LoadOptions{{}, {Shelf: shelf}} {
		histories, warnings, err := features.Load(ctx, []string{dir}, options)
		if err != nil || !strings.Contains(strings.Join(warnings, ""), "counts down") {
			t.Fatal(err, warnings)
		}
		if shelved := slices.ContainsFunc(histories, func(h features.History) bool { return h.Values == nil }); shelved != (options.Shelf != nil) {
			t.Errorf("with the shelf %v, features are away: %v", options.Shelf, shelved)
		}
		if err := features.StreamedSheet(histories).WriteCSV(&tables[i]); err != nil {
			t.Fatal(err)
		}
	}
	if err := shelf.Close(); err != nil || tables[0].String() != tables[1].String() {
		t.Errorf("got\n%s\nwant\n%s\n%v", &tables[1], &tables[0], err)
	}
}
