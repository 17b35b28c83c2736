package train

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/notice"
)

// ReadFolds reads a table with the columns fold and cell, a row for each test
// cell of each fold. Folds may overlap, and each trains on all other cells. Rows
// whose column role says train, as in a [FoldSheet], list no test cell.
func ReadFolds(path string, options data.Options, cells []features.Cell) (folds []Fold, warnings []string, err error) {
	folds, notices, err := ReadFoldsWithNotices(path, options, cells)
	return folds, notices.Messages(), err
}

// ReadFoldsWithNotices is [ReadFolds] with a code and a subject for each warning.
func ReadFoldsWithNotices(path string, options data.Options, cells []features.Cell) (folds []Fold, notices notice.List, err error) {
	table, err := data.ReadTable(path, options, "fold", "cell")
	if err != nil {
		return nil, nil, err
	}
	foldColumn, err := table.Require("fold")
	if err != nil {
		return nil, nil, err
	}
	cellColumn, err := table.Require("cell", cellAliases...)
	if err != nil {
		return nil, nil, err
	}
	known, tested := family.Names(cells), map[string][]string{}
	var absent []string
	role := table.Find("role")
	foldsAreNumbered := false
	if table.Len() > 0 {
		_, foldsAreNumbered = asNumber(foldColumn, 0)
	}
	for row := range table.Len() {
		fold, numbered := asNumber(foldColumn, row)
		switch cell := cellAt(cellColumn, row, known); {
		case fold == "":
			return nil, nil, foldColumn.Errorf(row, "the fold is empty")
		case numbered != foldsAreNumbered:
			return nil, nil, foldColumn.Errorf(row, "the folds %q and %q are not alike: number them all, or name them all", foldColumn.Text(0), fold)
		case cell == "":
			return nil, nil, cellColumn.Errorf(row, "the cell is empty")
		case strings.EqualFold(role.Text(row), "train"):
		case slices.Contains(known, cell):
			if tested[fold] == nil {
				folds = append(folds, Fold{Name: fold})
			}
			tested[fold] = append(tested[fold], cell)
		case !slices.Contains(absent, cell):
			absent = append(absent, cell)
		}
	}
	if len(folds) == 0 {
		return nil, nil, cellColumn.Errorf(-1, "it names none of the cells, such as %q", known[0])
	}
	for i, fold := range folds {
		folds[i] = holdOut(fold.Name, cells, tested[fold.Name])
	}
	notices = table.Notices()
	notices = append(notices, otherLabels(table, cellColumn, cells)...)
	if len(absent) > 0 {
		notices.Addf("folds-name-unknown-cells", path, "%s names cells that are not among those loaded: %s", path, strings.Join(absent, ", "))
	}
	return folds, notices, nil
}

// otherLabels warns of a [FoldSheet] whose test cells had other lives than they have now.
func otherLabels(table *data.Table, names *data.Column, cells []features.Cell) (notices notice.List) {
	const slack = 1 // for lives that were rounded
	role, lives, known := table.Find("role"), table.Find("life"), family.Names(cells)
	for row := 0; lives != nil && row < table.Len(); row++ {
		i := slices.Index(known, cellAt(names, row, known))
		if life, err := lives.Float(row); err == nil && i >= 0 && role.Text(row) == "test" && math.Abs(life-cells[i].Life) > slack {
			notices.Addf("folds-have-other-lives", table.File, "%s gives %s a life of %.0f cycles, and here it has %.0f, so a model that learned from those folds answers another question: give the `EOL` and `Rated` that they were written with, or write them again with `WriteFolds`", table.File, known[i], life, cells[i].Life)
			break
		}
	}
	return notices
}

var cellAliases = []string{"cell_id", "battery", "battery_id", "asset", "unit"}

// asNumber spells a number in one way, since a spreadsheet may save 7 as 7.0.
// Other text is returned as it is.
func asNumber(column *data.Column, row int) (text string, isNumber bool) {
	if number, err := column.Float(row); err == nil {
		return strconv.FormatFloat(number, 'f', -1, 64), true
	}
	return column.Text(row), false
}

// cellAt is the name in a row, spelled as among the known names if it is there.
func cellAt(column *data.Column, row int, known []string) string {
	if number, _ := asNumber(column, row); !slices.Contains(known, column.Text(row)) && slices.Contains(known, number) {
		return number
	}
	return column.Text(row)
}
