package report

import (
	"context"
	"io"
	"path/filepath"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
)

// File is one file of a saved report.
type File struct {
	Name  string
	Write func(io.Writer) error
}

func pageAndSheets(r *Report) []File {
	files := []File{{"report.html", r.Page.Write}}
	for _, sheet := range r.Sheets {
		files = append(files, File{sheet.Name + ".csv", sheet.WriteCSV})
	}
	return files
}

// Save writes a result's report into dir, and returns the names of the files.
// Each is written whole or not at all, and none if one would replace an input.
func Save(ctx context.Context, dir string, result voltplan.Result) (names []string, err error) {
	if week, ok := result.(*voltplan.ScheduleResult); ok {
		week.Supersede(dir)
	}
	r, err := New(ctx, result)
	if err != nil {
		return nil, err
	}
	for _, file := range r.Files {
		if err := voltplan.Protect(result.Remarked().Inputs, filepath.Join(dir, file.Name)); err != nil {
			return nil, err
		}
	}
	for _, file := range r.Files {
		if err := data.WriteFile(ctx, filepath.Join(dir, file.Name), file.Write); err != nil {
			return names, err
		}
		names = append(names, file.Name)
	}
	return names, nil
}
