package features

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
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
	if len(paths) == 0 {
		return nil, data.Invalidf("give at least one file or folder")
	}
	var sources []Source
	var folders []string
	index, seen := map[[2]string]int{}, map[string]bool{}
	for _, path := range paths {
		files, err := tablesUnder(path, options.Table.Arrow)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			absolute, err := filepath.Abs(file)
			if err != nil {
				return nil, err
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
	tellApart(sources, folders)
	return sources, nil
}

func tablesUnder(root string, held data.ArrowTables) ([]string, error) {
	if _, inMemory := held[root]; inMemory {
		return []string{root}, nil
	}
	info, err := os.Stat(root)
	if err != nil {
		return nil, &data.Error{File: root, Cause: cmp.Or(errors.Unwrap(err), err).Error()}
	}
	if !info.IsDir() {
		return []string{root}, nil
	}
	var files []string
	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
			return err
		case entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case !entry.IsDir() && !notesFile.MatchString(entry.Name()) && tableExtension.MatchString(path):
			files = append(files, filepath.Join(root, path))
		}
		return nil
	})
	if err != nil {
		return nil, &data.Error{File: root, Cause: err.Error()}
	}
	if len(files) == 0 {
		return nil, &data.Error{File: root, Cause: "the folder holds no table (.csv, .txt, .xlsx, .parquet, .mpt or .bdf)"}
	}
	slices.SortStableFunc(files, byNumbersInName)
	return files, nil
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
