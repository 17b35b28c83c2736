package features

import (
	"fmt"
	"regexp"

	"github.com/voltplan/voltplan/internal/words"
)

var plainWord = regexp.MustCompile(`^[\pL\d_+=.:/-]+$`)

// quoted writes an option's value so that it can be pasted into a shell.
func quoted(value string) string {
	if plainWord.MatchString(value) {
		return value
	}
	return `"` + value + `"`
}

// listed writes `"a", "b"`.
func listed(names []string) string { return words.List(names, words.Quoted) }

// tallied writes `3 "a", 1 "b"`, the commonest first.
func tallied(rows map[string]int) string {
	return words.List(byCount(rows), func(value string) string { return fmt.Sprintf("%d %s", rows[value], words.Quoted(value)) })
}
