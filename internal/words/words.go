// Package words puts numbers, counts and lists of names into messages.
package words

import (
	"fmt"
	"strings"
)

// Count is "1 tow" or "3 tows". Give the plural where it is not the noun and an s.
func Count(n int, noun string, plural ...string) string {
	switch {
	case n == 1:
	case len(plural) > 0:
		noun = plural[0]
	default:
		noun += "s"
	}
	return Number(float64(n), 0) + " " + noun
}

// Quoted is a name in quotes, cut short if it is very long.
func Quoted(name string) string { return fmt.Sprintf("%.60q", name) }

// List writes up to 40 items with commas between them, and counts the rest.
func List(items []string, write func(string) string) string {
	const shown = 40
	var written []string
	for _, item := range items[:min(len(items), shown)] {
		written = append(written, write(item))
	}
	if len(items) > shown {
		written = append(written, fmt.Sprintf("and %d more", len(items)-shown))
	}
	return strings.Join(written, ", ")
}

// FirstFew lists up to five names, and counts the rest.
func FirstFew(names []string) string { return First(5, names) }

// First lists up to so many names, and counts the rest.
func First(shown int, names []string) string {
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}
