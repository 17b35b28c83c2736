package voltplan

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// imports are the inputs of an import, read.
type imports struct {
	sheets    []*maintenance.Sheet
	calendar  *maintenance.Calendar
	histories []features.History
	model     *models.Model
	notices   notice.List
}

// read tells the files apart, and reads each as what it is.
func (o FleetImportOptions) read(ctx context.Context) (in imports, err error) {
	sheets, calendars, records := slices.DeleteFunc([]string{o.Fleet}, func(path string) bool { return path == "" }), slices.Clone(o.Calendars), o.Records
	records.Files = nil
	for _, path := range o.Files {
		file, columns := cmp.Or(o.Tables.Stored[path], path), columnsOf(path, o.Tables)
		switch {
		case Protect([]string{file}, o.Register) != nil:
		case filepath.Ext(path) == ".model" && o.Model == "":
			o.Model = file
		case maintenance.IsCalendar(columns):
			calendars = append(calendars, path)
		case maintenance.IsSheet(columns) && listsEachOnce(path, o.Tables):
			sheets = append(sheets, path)
		case len(maintenance.LimitColumns(columns)) > 0 && path != o.Fleet && readsAsSheet(path, o.Tables):
			return in, &notice.Error{File: path, Cause: "it has both readings and a fleet sheet's limits (" + strings.Join(maintenance.LimitColumns(columns), ", ") +
				"), and either would be lost: put the tests in a table of their own, with battery and cycle, and call a capacity when new new_capacity_ah"}
		default:
			records.Files = append(records.Files, path)
			if path != o.Fleet {
				in.notices = append(in.notices, unreadLimits(path, columns)...)
			}
		}
	}
	in.model = o.Trained
	if o.Model != "" {
		if in.model, err = models.Load(o.Model); err != nil {
			return in, err
		}
	}
	for _, path := range sheets {
		sheet, err := maintenance.ReadSheet(path, o.Tables)
		if err != nil {
			return in, err
		}
		in.sheets, in.notices = append(in.sheets, sheet), append(in.notices, sheet.Notices...)
	}
	for _, path := range calendars {
		in.calendar = cmp.Or(in.calendar, &maintenance.Calendar{})
		notices, err := in.calendar.ReadWithNotices(path, o.Tables)
		if err != nil {
			return in, err
		}
		in.notices = append(in.notices, notices...)
	}
	if len(records.Files) == 0 && (in.sheets != nil || in.calendar != nil || in.model != nil || o.Limit != Limit{}) {
		return in, nil
	}
	histories, notices, err := records.histories(ctx)
	in.histories, in.notices = histories, append(in.notices, notices...)
	return in, err
}

// columnsOf names a table's columns. If it is none, its reader will say why.
func columnsOf(path string, options data.Options) []string {
	if info, err := os.Stat(cmp.Or(options.Stored[path], path)); err == nil && !info.Mode().IsRegular() { // a pipe can be read only once
		return nil
	}
	scanner, err := data.Open(path, options)
	if err != nil {
		return nil
	}
	defer scanner.Close()
	return scanner.Names
}

// listsEachOnce tells a fleet sheet from a table of flights with the same columns.
func listsEachOnce(path string, options data.Options) bool {
	_, err := maintenance.ReadSheet(path, options)
	return err == nil || !strings.Contains(err.Error(), "is also on line") || !slices.ContainsFunc(columnsOf(path, options), func(name string) bool { return data.Key(name) == "date" })
}

func readsAsSheet(path string, options data.Options) bool {
	_, err := maintenance.ReadSheet(path, options)
	return err == nil
}

// unreadLimits warns of limits in a table of records.
func unreadLimits(path string, columns []string) (notices notice.List) {
	if limits := maintenance.LimitColumns(columns); len(limits) > 0 {
		notices.Aboutf("limits-unread", path, "limits are NOT kept from a table of records: give %s in a fleet sheet, with a row for each battery", strings.Join(limits, " and "))
	}
	return notices
}
