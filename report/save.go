package report

import (
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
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
	r, err := New(ctx, result)
	if err != nil {
		return nil, err
	}
	for _, file := range r.Files {
		if err := Protect(result.Remarked().Inputs, filepath.Join(dir, file.Name)); err != nil {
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

// Protect refuses an output that is one of the input files, under any name.
func Protect(inputs []string, output string) error {
	target, err := os.Stat(output)
	if err != nil || target.IsDir() {
		return nil // there is no file to lose
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
			return &notice.Error{File: output, Cause: "this is one of the inputs, and would be overwritten: write somewhere else"}
		}
	}
	return nil
}
