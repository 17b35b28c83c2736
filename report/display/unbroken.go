package display

import (
	"bytes"
	"regexp"
)

var (
	grouped = regexp.MustCompile(`\b\d{1,3}( \d{3})+\b`)
	// verbatim starts an element whose text is code, or a form's value.
	verbatim = regexp.MustCompile(`^<(style|textarea|option)\b`)
)

// Unbroken keeps each [Number] in the text of some HTML on one line. The HTML
// must be escaped as package html/template does it.
func Unbroken(html []byte) []byte {
	out := make([]byte, 0, len(html))
	for len(html) > 0 {
		end := len(html)
		if next := bytes.IndexByte(html[1:], '<'); next >= 0 {
			end = next + 1
		}
		tag := 0
		if html[0] == '<' {
			tag = bytes.IndexByte(html[:end], '>') + 1
		}
		text := html[tag:end]
		if bytes.IndexByte(text, ' ') >= 0 && !verbatim.Match(html[:tag]) {
			text = grouped.ReplaceAllFunc(text, func(number []byte) []byte { return bytes.ReplaceAll(number, []byte(" "), []byte("\u00a0")) })
		}
		out, html = append(append(out, html[:tag]...), text...), html[end:]
	}
	return out
}
