package voltplan_test

import (
	"go/ast"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/notice"
)

// mayNameFlags are the files that hold the flags of pip and highs.
var mayNameFlags = regexp.MustCompile(`^plan/mip/(install\.go|miptest/)`)

func TestTheLibraryNamesNoFlags(t *testing.T) {
	flag := regexp.MustCompile(`(^|[ (])(--[a-z]|-o\b)`)
	for path, file := range fixture.Library(t) {
		for _, text := range fixture.Strings(file) {
			if flag.MatchString(text) && !mayNameFlags.MatchString(path) {
				t.Errorf("%s: %q names a flag: name the option's field between backquotes", path, text)
			}
		}
	}
}

func TestMessagesNameOptionsThatExist(t *testing.T) {
	library, known := fixture.Library(t), map[string]bool{}
	for _, file := range library {
		for node := range ast.Preorder(file) {
			switch n := node.(type) {
			case *ast.FuncDecl:
				known[file.Name.Name+"."+n.Name.Name] = true
			case *ast.Field:
				for _, name := range n.Names {
					known[name.Name] = true
				}
			}
		}
	}
	for path, file := range library {
		notice.Spell(strings.Join(fixture.Strings(file), "\n"), func(option string) string {
			if !known[option] {
				t.Errorf("%s names the option %s, and there is no such field or function", path, option)
			}
			return ""
		})
	}
}

// The manual's list is the promise of stable codes, so a code can be neither
// added nor dropped unawares.
func TestTheManualListsEveryNoticeCode(t *testing.T) {
	page, err := os.ReadFile("docs/notices.md")
	if err != nil {
		t.Fatal(err)
	}
	used := map[string]bool{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([a-z0-9-]+)` \\|").FindAllSubmatch(page, -1) {
		used[string(row[1])] = false
	}
	for path, file := range fixture.Library(t) {
		for _, code := range noticeCodes(file) {
			if _, listed := used[code]; !listed {
				t.Errorf("%s has the code %q, which docs/notices.md lacks", path, code)
			}
			used[code] = true
		}
	}
	for code, isUsed := range used {
		if !isUsed {
			t.Errorf("no notice has the code %q any more", code)
		}
	}
}

func noticeCodes(file *ast.File) (codes []string) {
	for node := range ast.Preorder(file) {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			continue
		}
		if name, ok := call.Fun.(*ast.Ident); ok && name.Name == "naming" {
			codes = append(codes, fixture.Strings(call.Args[0])...)
		}
		method, ok := call.Fun.(*ast.SelectorExpr)
		if ok && slices.Contains([]string{"Addf", "Aboutf", "Of", "notef", "Note", "Notef", "notice"}, method.Sel.Name) && len(call.Args) >= 2 {
			codes = append(codes, fixture.Strings(call.Args[0])...)
		}
	}
	return codes
}
