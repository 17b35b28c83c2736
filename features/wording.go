package features

import (
	"fmt"
	"regexp"
	"strings"
)

// mostListed is how many names or values a message lists.
const mostListed = 40

var plainWord = regexp.MustCompile(`^[\pL\d_+=.:/-]+$`)

// quoted writes an option's value so that it can be pasted into a shell.
func quoted(value string) string {
	if plainWord.MatchString(value) {
		return value
	}
	return `"` + value + `"`
}

func inQuotes(name string) string { return fmt.Sprintf("%.60q", name) }

// listed writes `"a", "b"`.
func listed(names []string) string { return listOf(names, inQuotes) }

// tallied writes `3 "a", 1 "b"`, the commonest first.
func tallied(rows map[string]int) string {
	return listOf(byCount(rows), func(value string) string { return fmt.Sprintf("%d %s", rows[value], inQuotes(value)) })
}

func listOf(items []string, write func(string) string) string {
	var written []string
	for _, item := range head(items, mostListed) {
		written = append(written, write(item))
	}
	if len(items) > mostListed {
		written = append(written, fmt.Sprintf("and %d more", len(items)-mostListed))
	}
	return strings.Join(written, ", ")
}
