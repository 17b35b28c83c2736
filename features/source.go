package features

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// Source is a table of cells, or the files that together hold one cell.
type Source struct {
	// Cell is the name that the cell gets unless its files have a cell column.
	Cell  string
	Files []string
}

var (
	// tableExtension matches the endings of tables. Maccor's are channel numbers.
	tableExtension = regexp.MustCompile(`(?i)(\.bdf)?\.(csv|tsv|txt|dat|xlsx|xlsm|parquet|pq|mpt|bdf|(\d{3}))(\.gz)?$`)
	wordExtension  = regexp.MustCompile(`(?i)\.(log|asc|dta|out|prn|tab)$`)
	notesFile      = regexp.MustCompile(`(?i)^([.~]|readme|licen[cs]e)|[_.]metadata\.\w+$`)
	// partNames match the names that cyclers and people give to the files of
	// one cell. The groups make up the cell's name.
	partNames = []*regexp.Regexp{
		regexp.MustCompile(`^(.+__.+)__\d{8}_\d{3}$`),                        // Battery Data Format
		regexp.MustCompile(`(?i)^(.+)_(?:timeseries|cycle_data)(?:_data)?$`), // Battery Archive
		regexp.MustCompile(`^(.+)_\d\d_[A-Za-z]+(_C[A-Z]?\d+)$`),             // BioLogic
		regexp.MustCompile(`(?i)^(.+?)[ _.-]+(?:wb|part)[ _-]?\d+$`),         // Arbin, and by hand
	}
	digitRuns = regexp.MustCompile(`\d+`)
)

// Sources lists the files under paths, with those of one cell put together.
// Folders are searched to any depth for files that end like a table. A name in
// [data.Options.Arrow] counts as a file.
func Sources(paths []string, options LoadOptions) ([]Source, error) {
	sources, _, err := Survey(paths, options)
	return sources, err
}

// Survey is [Sources] with the files that it leaves out. A file in a folder that
// does not end like a table is read if it is a raw log.
func Survey(paths []string, options LoadOptions) (sources []Source, omitted Omissions, err error) {
	if len(paths) == 0 {
		return nil, nil, data.Invalidf("give at least one file or folder")
	}
	var folders []string
	index, seen := map[[2]string]int{}, map[string]bool{}
	for _, path := range paths {
		files, more, err := tablesUnder(path, options.Table)
		if err != nil {
			return nil, nil, err
		}
		omitted = append(omitted, more...)
		for _, file := range files {
			absolute, err := filepath.Abs(file)
			if err != nil {
				return nil, nil, err
			}
			if seen[absolute] {
				continue
			}
			seen[absolute] = true
			folder, cell := filepath.Dir(absolute), cellOfFile(filepath.Base(file))
			if options.CellPerFolder {
				folder, cell = filepath.Dir(folder), filepath.Base(folder)
			}
			i, known := index[[2]string{folder, cell}]
			if !known {
				i, index[[2]string{folder, cell}] = len(sources), len(sources)
				sources, folders = append(sources, Source{Cell: cell}), append(folders, folder)
			}
			sources[i].Files = append(sources[i].Files, file)
		}
	}
	for _, source := range sources {
		slices.SortStableFunc(source.Files, byNumbersInName)
	}
	omitted = slices.DeleteFunc(omitted, func(o Omission) bool {
		absolute, err := filepath.Abs(o.File)
		return err == nil && seen[absolute] // it was named too
	})
	sources, folders, companions := joinCompanions(sources, folders, options.Table)
	tellApart(sources, folders)
	return sources, append(omitted, companions...), nil
}

// byNumbersInName orders "part2" before "part10".
func byNumbersInName(a, b string) int {
	const digits = 20
	pad := func(run string) string { return strings.Repeat("0", max(digits-len(run), 0)) + run }
	return strings.Compare(digitRuns.ReplaceAllStringFunc(a, pad), digitRuns.ReplaceAllStringFunc(b, pad))
}

func cellOfFile(name string) string {
	if ending := tableExtension.FindStringSubmatch(name); ending != nil && ending[0] != name {
		name = strings.TrimSuffix(name, ending[0])
		if channel := ending[3]; channel != "" {
			name += "." + channel
		}
	} else if ending := wordExtension.FindString(name); ending != name {
		name = strings.TrimSuffix(name, ending)
	}
	for _, pattern := range partNames {
		if groups := pattern.FindStringSubmatch(name); groups != nil {
			return strings.Join(groups[1:], "")
		}
	}
	return name
}

// tellApart puts folder names before the names of cells that would be equal.
func tellApart(sources []Source, folders []string) {
	for changed := true; changed; {
		changed = false
		count := map[string]int{}
		for _, source := range sources {
			count[source.Cell]++
		}
		for i, source := range sources {
			if parent := filepath.Dir(folders[i]); count[source.Cell] > 1 && parent != folders[i] {
				sources[i].Cell = filepath.Base(folders[i]) + "/" + source.Cell
				folders[i], changed = parent, true
			}
		}
	}
}
