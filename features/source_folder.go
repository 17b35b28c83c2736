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
	"github.com/voltplan/voltplan/data/cycling"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// Omission is a file in a folder that is not read.
type Omission struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
	// MayHoldData says that a battery may be missing for it.
	MayHoldData bool `json:"may_hold_data"`
}

// Omissions are the files that [Survey] left out.
type Omissions []Omission

// Notices name every file that may hold data, with one notice for each reason.
func (all Omissions) Notices() (notices notice.List) {
	files := map[string][]string{}
	var reasons []string
	for _, o := range all {
		if !o.MayHoldData {
			continue
		}
		if files[o.Reason] == nil {
			reasons = append(reasons, o.Reason)
		}
		files[o.Reason] = append(files[o.Reason], o.File)
	}
	for _, reason := range reasons {
		likewise := ""
		if rest := files[reason][1:]; len(rest) > 0 {
			likewise = ". Likewise " + words.First(30, rest)
		}
		notices.Aboutf("file-left-out", files[reason][0], "left out: %s%s", reason, likewise)
	}
	return notices
}

var (
	// noData matches the endings of what holds no table.
	noData = regexp.MustCompile(`(?i)\.(md|rst|pdf|docx?|pptx?|html?|png|jpe?g|gif|svg|tiff?|py|ipynb|r|m|go|sh|toml|ya?ml|ini|cfg|ics|model|part|mps|sdu|sdx|lnk)$|(^|/)(thumbs\.db|plan\.json)$`)
	// An export's companions are named after its log, and hold its settings, its steps or its cycles.
	settingsName = regexp.MustCompile(`(?i)^(.+?)[ _.-]+(global[ _]?info|(test|channel)?[ _]?info|settings|schedule|protocol|statistics?[ _]?by[ _]?step|steps?([ _]?(data|layer|stats))?)$`)
	summaryName  = regexp.MustCompile(`(?i)^(.+?)[ _.-]*(statistics?([ _]?by[ _]?cycle)?|\[stats\]|[ _.-](stats|summary|cycles?([ _]?(layer|stats|summary))?))$`)
	numberedName = regexp.MustCompile(`^(.+?)[ _.-]+\(?\d{1,3}\)?$`)
)

// tablesUnder lists a file itself, or what a folder holds.
func tablesUnder(root string, options data.Options) (files []string, omitted Omissions, err error) {
	if _, inMemory := options.Arrow[root]; inMemory || options.Stored[root] != "" {
		return []string{root}, nil, nil
	}
	info, err := os.Stat(root)
	if err != nil {
		return nil, nil, &data.Error{File: root, Cause: cmp.Or(errors.Unwrap(err), err).Error()}
	}
	if !info.IsDir() {
		return []string{root}, nil, nil
	}
	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		file := filepath.Join(root, path)
		switch {
		case err != nil || path == ".":
			return err
		case entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			omitted = append(omitted, Omission{File: file, Reason: "a hidden folder"})
			return fs.SkipDir
		case entry.IsDir():
		case notesFile.MatchString(entry.Name()) || noData.MatchString(path):
			omitted = append(omitted, Omission{File: file, Reason: "by its name it holds no records"})
		case tableExtension.MatchString(path):
			files = append(files, file)
		default:
			if reason := whyNoLog(file, options); reason != "" {
				omitted = append(omitted, Omission{file, reason, true})
			} else {
				files = append(files, file)
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, &data.Error{File: root, Cause: err.Error()}
	}
	if len(files) == 0 {
		cause := "the folder holds no table (.csv, .txt, .xlsx, .parquet, .mpt or .bdf)"
		return nil, nil, &data.Error{File: root, Cause: strings.Join(append([]string{cause}, omitted.Notices().Messages()...), "\n  ")}
	}
	slices.SortStableFunc(files, byNumbersInName)
	exported := map[string]bool{}
	for _, file := range files {
		exported[withoutExtension(file)] = true
	}
	for i, o := range omitted {
		if o.MayHoldData && exported[withoutExtension(o.File)] {
			omitted[i] = Omission{File: o.File, Reason: "a table of the same name is read"}
		}
	}
	return files, omitted, nil
}

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// whyNoLog judges a file by its content, where its name does not tell.
func whyNoLog(path string, options data.Options) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "it is a link to a folder, or no plain file; name it to read it"
	}
	if foreign := data.Foreign(path); foreign != "" {
		return foreign
	}
	if isLog, err := cycling.IsLog(path, options); err != nil || !isLog {
		return "it does not end like a table, and is no raw log; if it holds records, name it, or end its name in .csv"
	}
	return ""
}

// joinCompanions gives to a log's source the files that its export wrote beside
// it: the rest of the log, and its summary. Those of its settings and steps are left out.
func joinCompanions(sources []Source, folders []string, options data.Options) (kept []Source, keptFolders []string, omitted Omissions) {
	index, joined := map[[2]string]int{}, map[int]bool{}
	for i, s := range sources {
		index[[2]string{folders[i], s.Cell}] = i
	}
	logNamed := func(pattern *regexp.Regexp, i int) (int, bool) {
		groups := pattern.FindStringSubmatch(sources[i].Cell)
		if groups == nil {
			return 0, false
		}
		at, found := index[[2]string{folders[i], groups[1]}]
		return at, found && hasLog(sources[at], options)
	}
	summaries := map[int][]string{}
	for i, s := range sources {
		if _, found := logNamed(settingsName, i); found && (!hasLog(s, options) || strings.HasSuffix(data.Key(s.Cell), "bystep")) {
			joined[i], omitted = true, append(omitted, Omission{File: s.Files[0], Reason: "it holds the settings or the steps of the log beside it"})
		} else if at, found := logNamed(summaryName, i); found && !hasLog(s, options) {
			joined[i], summaries[at] = true, append(summaries[at], s.Files...)
		} else if groups := numberedName.FindStringSubmatch(s.Cell); groups != nil {
			key := [2]string{folders[i], groups[1]}
			if at, found := index[key]; found && cycling.Continues(sources[at].Files[len(sources[at].Files)-1], s.Files[0], options) {
				joined[i], sources[at].Files = true, append(sources[at].Files, s.Files...)
			} else {
				index[key] = i // the next number may go on from this one
			}
		}
	}
	for i, s := range sources {
		if !joined[i] {
			s.Files = append(s.Files, summaries[i]...)
			kept, keptFolders = append(kept, s), append(keptFolders, folders[i])
		}
	}
	return kept, keptFolders, omitted
}

func hasLog(s Source, options data.Options) bool {
	return slices.ContainsFunc(s.Files, func(path string) bool {
		isLog, err := cycling.IsLog(path, options)
		return isLog && err == nil
	})
}
