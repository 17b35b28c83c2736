package xlsx

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// Style is what a cell's number stands for.
type Style uint8

// The styles. A date and a clock are counts of days.
const (
	Plain Style = iota
	Date
	Clock
)

var (
	elapsedCode = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	// literalCode matches what a format shows as it stands, its colours and its locale.
	literalCode = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm`)
)

func (b *Book) readStyles(part string) error {
	own := map[string]Style{}
	return b.elements(part, func(parent string, e xml.StartElement) {
		id := attribute(e, "numFmtId")
		switch parent {
		case "numFmts":
			own[id] = styleOfCode(attribute(e, "formatCode"))
		case "cellXfs":
			style, defined := own[id]
			if !defined {
				style = builtInStyle(id)
			}
			b.styles = append(b.styles, style)
		}
	})
}

// builtInStyle follows ECMA-376, part 1, 18.8.30, with its East Asian formats.
func builtInStyle(id string) Style {
	switch n, _ := strconv.Atoi(id); { // 0, which is plain, if it is no number
	case n >= 18 && n <= 21, n >= 45 && n <= 47, n == 32, n == 33:
		return Clock
	case n >= 14 && n <= 22, n >= 27 && n <= 36, n >= 50 && n <= 58:
		return Date
	}
	return Plain
}

func styleOfCode(code string) Style {
	code, _, _ = strings.Cut(strings.ToLower(code), ";")
	switch parts := literalCode.ReplaceAllString(code, ""); {
	case elapsedCode.MatchString(code):
		return Clock
	case strings.Contains(parts, "y"):
		return Date
	case strings.ContainsAny(parts, "hs"):
		return Clock
	case strings.ContainsAny(parts, "dm") && !strings.ContainsAny(parts, "0#?"):
		return Date
	}
	return Plain
}
