package voltplan_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
)

// scripts/api cannot see through the alias, so this holds the released fields of data.Error.
var _ error = (*data.Error)(&struct {
	File   string
	Line   int
	Column string
	Cause  string
}{})

func TestSmallPackagesLinkNoTableReaders(t *testing.T) {
	readers := []string{"github.com/apache/arrow", "github.com/xuri/excelize"}
	for pkg, want := range map[string]bool{"./plan/mip": false, "./models/life": false, "./models/battery": false, "./data": true} {
		linked, err := exec.CommandContext(t.Context(), "go", "list", "-deps", pkg).Output()
		if err != nil {
			t.Fatalf("go list %s: %v", pkg, err)
		}
		for _, reader := range readers {
			if got := strings.Contains(string(linked), reader); got != want {
				t.Errorf("%s links %s: %v, want %v", pkg, reader, got, want)
			}
		}
	}
}
