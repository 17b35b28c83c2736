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
// All of them are written, or none: none if one fails or would replace an input.
func Save(ctx context.Context, dir string, result voltplan.Result) (names []string, err error) {
	r, err := Saved(ctx, dir, result)
	if err != nil {
		return nil, err
	}
	return r.Names(), nil
}

// Saved does as [Save], and returns the report, which can be slow to compose again.
func Saved(ctx context.Context, dir string, result voltplan.Result) (*Report, error) {
	if week, ok := result.(*voltplan.ScheduleResult); ok {
		week.Supersede(dir)
	}
	r, err := New(ctx, result)
	if err != nil {
		return nil, err
	}
	var outputs []data.Output
	for _, file := range r.Files {
		path := filepath.Join(dir, file.Name)
		if err := voltplan.Protect(result.Remarked().Inputs, path); err != nil {
			return nil, err
		}
		outputs = append(outputs, data.Output{Path: path, Write: file.Write})
	}
	if err := data.WriteFiles(ctx, outputs...); err != nil {
		return nil, err
	}
	return r, nil
}
