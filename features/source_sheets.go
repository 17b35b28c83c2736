package features

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/voltplan/voltplan/data"
)

// plainSheetName matches the name of a sheet that says nothing of its battery.
var plainSheetName = regexp.MustCompile(`(?i)^((sheet|tabelle|feuil|hoja|foglio|blad|工作表|data|cycles?|tests?|statistics?|summary|records?|page|part)[ _(-]*[\d-]*\)?|(19|20)\d\d)$`)

// sheet is a table of a file, with the name of its cell if no column gives one.
type sheet struct {
	*data.Table
	cell string
}

// readSheets reads a table or, of a workbook, every sheet that holds records like those of the best.
func readSheets(path, cell string, options data.Options) (sheets []sheet, others []string, err error) {
	first, names, err := readSheet(path, options)
	if err != nil {
		return nil, nil, err
	}
	sheets = []sheet{{first, cell}}
	for _, name := range names {
		options.Sheet = name
		columns, err := headerOf(path, options)
		if err != nil {
			return nil, nil, err
		}
		switch wanted := shapeOf(&first.Header); {
		case slices.Equal(columns.Names, first.Names) || shapeOf(columns) == wanted && wanted.readings:
			table, _, err := readSheet(path, options)
			if err != nil {
				return nil, nil, err
			}
			if table.Len()+table.LeftOut > 0 {
				sheets = append(sheets, sheet{table, cell})
			}
		case shapeOf(columns).readings:
			first.Notef("sheet-left-out", "the sheet %q has a capacity or a health too, in another kind of table than %q, and is left out; to read it, give `Sheet`", name, first.Sheet)
		default:
			others = append(others, name)
		}
	}
	if len(sheets) > 1 && !shapeOf(&first.Header).cells {
		nameAfterSheets(sheets)
	}
	return sheets, others, nil
}

// readSheet also returns the workbook's other sheets.
func readSheet(path string, options data.Options) (table *data.Table, others []string, err error) {
	scanner, err := data.Open(path, options, tableColumnNames()...)
	if err != nil {
		return nil, nil, err
	}
	others = slices.Concat(scanner.Sheets[min(len(scanner.Sheets), 1):], scanner.OtherSheets)
	scanner.Sheets = nil // they are not left out
	table, err = scanner.Table()
	return table, others, cmp.Or(err, scanner.Close())
}

func headerOf(path string, options data.Options) (*data.Header, error) {
	scanner, err := data.Open(path, options, tableColumnNames()...)
	if err != nil {
		return nil, err
	}
	return &scanner.Header, scanner.Close()
}

// shape is what kind of table of records a sheet is.
type shape struct{ cells, cycles, steps, readings bool }

func shapeOf(h *data.Header) shape {
	quiet := *h // looking for a column may warn
	quiet.Warnings = slices.Clone(h.Warnings)
	capacity, _ := quiet.Locate(capacityColumn)
	health, _ := quiet.Locate(healthColumn)
	return shape{quiet.Index(cellNames...) >= 0, quiet.Index(cycleNames...) >= 0, quiet.Index("step", "step_index", "工步号") >= 0, max(capacity, health) >= 0}
}

// nameAfterSheets makes each sheet a battery, unless their names are plain and the
// cycles or dates of each go on from the one before.
func nameAfterSheets(sheets []sheet) {
	goesOn := true
	for i, s := range sheets {
		goesOn = goesOn && plainSheetName.MatchString(s.Sheet) && (i == 0 || follows(sheets[i-1].Table, s.Table))
	}
	if goesOn {
		sheets[0].Notef("sheet-continues", "the sheets go on one from another, and are read as one battery; if each is its own, name the sheets after them")
		return
	}
	for i, s := range sheets {
		sheets[i].cell = s.Sheet
		if plainSheetName.MatchString(s.Sheet) {
			sheets[i].cell = s.cell + "/" + s.Sheet
		}
	}
}

func follows(before, after *data.Table) bool {
	if before.Len() == 0 || after.Len() == 0 {
		return false
	}
	if last, first := before.Find(cycleNames...), after.Find(cycleNames...); last != nil && first != nil {
		from, fromErr := last.Float(before.Len() - 1)
		to, toErr := first.Float(0)
		return fromErr == nil && toErr == nil && to > from
	}
	from, to := before.Times(before.Find(dateNames...).Text(before.Len()-1)), after.Times(after.Find(dateNames...).Text(0))
	return len(from) > 0 && len(to) > 0 && to[0].After(from[0])
}
