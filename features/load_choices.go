package features

import (
	"maps"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Choices is what the options that choose rows and columns met in one file.
// [Merge] adds them up, since an option need only fit some of the files.
type Choices struct {
	File    string
	Columns []string
	// Tallies, Kept and LeftOut are the outcome of [data.Options.Where].
	Tallies       []data.Tally
	Kept, LeftOut int
	// Unignored are the entries of [data.Options.Ignore] that name no column here.
	Unignored []string
	// Group is [LoadOptions.Group], and Grouped tells whether the file has it.
	Group   string
	Grouped bool
}

func choicesIn(h *data.Header, kept int, options data.Options) Choices {
	return Choices{
		File: h.File, Columns: h.Names, Tallies: h.Tallies, Kept: kept, LeftOut: h.LeftOut, Group: h.Given(groupRole),
		Unignored: slices.DeleteFunc(slices.Clone(options.Ignore), func(name string) bool { return slices.Contains(h.Ignored, name) }),
	}
}

// checkChoices refuses an option that fits no file, and says what was left out.
func checkChoices(files []Choices) (notices notice.List, err error) {
	if len(files) == 0 {
		return nil, nil
	}
	first := files[0]
	for _, tally := range first.Tallies {
		more, err := checkCondition(tally, files)
		if err != nil {
			return nil, err
		}
		notices = append(notices, more...)
	}
	if !slices.ContainsFunc(files, func(c Choices) bool { return c.Kept > 0 || c.LeftOut == 0 }) {
		return nil, data.Invalidf("no row meets every `Where` at once")
	}
	for _, name := range first.Unignored {
		if !slices.ContainsFunc(files, func(c Choices) bool { return !slices.Contains(c.Unignored, name) }) {
			notices.Addf("option-matches-nothing", "", "`Ignore` %s: no file has such a column", name)
		}
	}
	if first.Group != "" && !slices.ContainsFunc(files, func(c Choices) bool { return c.Grouped }) {
		return nil, data.Invalidf("`Group` %s: no table of records has such a column; %s has %s", first.Group, first.File, listed(first.Columns))
	}
	for _, c := range files {
		if c.Group != "" && !c.Grouped {
			notices.Aboutf("option-skips-file", c.File, "there is no column %q, so `Group` does not apply to it", c.Group)
		}
	}
	return notices, nil
}

// checkCondition adds up the tallies of one column.
func checkCondition(condition data.Tally, files []Choices) (notices notice.List, err error) {
	rows, found := map[string]int{}, false
	for _, c := range files {
		i := slices.IndexFunc(c.Tallies, func(t data.Tally) bool { return t.Found && data.Key(t.Column) == data.Key(condition.Column) })
		if i < 0 {
			notices.Aboutf("option-skips-file", c.File, "there is no column %q, so `Where` keeps all its rows", condition.Column)
			continue
		}
		found = true
		for value, n := range c.Tallies[i].Rows {
			rows[value] += n
		}
	}
	if !found {
		return nil, data.Invalidf("`Where` %s=%s: no file has such a column; %s has %s", condition.Column, condition.Wanted[0], files[0].File, listed(files[0].Columns))
	}
	for _, wanted := range condition.Wanted {
		if !slices.ContainsFunc(byCount(rows), func(value string) bool { return data.SameValue(value, wanted) }) {
			return nil, data.Invalidf("`Where` %s=%s keeps no row; the rows have %s", condition.Column, wanted, tallied(rows))
		}
	}
	maps.DeleteFunc(rows, func(value string, _ int) bool { return condition.Keeps(value) })
	if len(rows) > 0 {
		notices.Addf("rows-left-out", "", "`Where` left out the rows with another %q: %s", condition.Column, tallied(rows))
	}
	return notices, nil
}
