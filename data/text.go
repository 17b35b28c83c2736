package data

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
)

// separators in order of preference, where several fit equally well. The
// comma comes late because it may be a decimal mark.
var separators = []byte{'\t', ';', '|', ',', ' '}

// separatorHint is the first line by which a file tells Excel its separator.
var separatorHint = regexp.MustCompile(`^"?(?i:sep)=([[:ascii:]])"?\n`)

// preambleHint is how BioLogic's exports say on which line their header stands.
var preambleHint = regexp.MustCompile(`^.*ASCII FILE.*\nNb header lines : *(\d{1,7})`)

// startText finds the separator and the header of delimited text.
func (s *Scanner) startText(r *bufio.Reader, wanted wantedNames) error {
	lines := &lineReader{r: decoded(r, s.settings.encoding)}
	if err := lines.fill(firstReadBytes); err != nil {
		return err
	}
	if isBinary(lines.unread) {
		return errors.New("this is not text, XLSX or Parquet; export it as a table, or name its encoding with `Encoding`")
	}
	if err := skipLongPreamble(lines); err != nil {
		return err
	}
	candidates := separators
	if hint := separatorHint.FindSubmatch(lines.unread); hint != nil {
		candidates = []byte{hint[1][0]}
		lines.unread, lines.line = lines.unread[len(hint[0]):], 1
	}
	if s.settings.separator != 0 {
		candidates = []byte{s.settings.separator}
	}
	source, best := bestSplit(lines, candidates, wanted, false)
	if best.hits < 2 && bytes.Contains(lines.unread, []byte("\"\n\"")) {
		if inside, found := bestSplit(lines, candidates, wanted, true); found.hits >= 2 {
			source, best = inside, found
		}
	}
	s.Format = fmt.Sprintf("text, separated by %q", string(source.separator))
	if source.wrapped {
		s.Format += ", with whole lines in quotes"
	}
	return s.begin(source, best)
}

// bestSplit tries each separator on the first rows.
func bestSplit(lines *lineReader, candidates []byte, wanted wantedNames, wrapped bool) (source *delimited, best layout) {
	source = &delimited{lines: lines, wrapped: wrapped}
	for i, separator := range candidates {
		if i > 0 && bytes.IndexByte(lines.unread, separator) < 0 {
			continue
		}
		start := &lineReader{unread: lines.unread, line: lines.line, done: true}
		found := findLayout(sampleRows(&delimited{lines: start, separator: separator, wrapped: wrapped}), wanted)
		if i == 0 || found.splitsBetter(best, separator) {
			best, source.separator = found, separator
		}
	}
	return source, best
}

// skipLongPreamble moves close to a header that lies too far down to be found.
// It stops short, since a file that was saved again may have lost empty lines.
func skipLongPreamble(lines *lineReader) error {
	const shortPreamble, slack = sampledRows / 3, 40
	hint := preambleHint.FindSubmatch(lines.unread)
	if hint == nil || whole(string(hint[1])) <= shortPreamble {
		return nil
	}
	for range whole(string(hint[1])) - slack {
		if _, err := lines.next(); errors.Is(err, io.EOF) {
			return errors.New("the file ends before its header; was it cut off?")
		} else if err != nil {
			return err
		}
	}
	return lines.fill(firstReadBytes)
}

// splitsBetter reports whether a separator that gives l beats the one before.
func (l layout) splitsBetter(other layout, separator byte) bool {
	switch {
	case l.width < 2:
		return false
	case separator == ' ': // spaces also stand inside names and dates
		settled := other.width > 1 && other.headerFits()
		return !settled && l.hits > max(other.hits, 1) && l.headerFits() || l.allNumbers() && l.width > other.width && (!settled || l.hits >= other.hits)
	case other.width < 2:
		return l.hits >= other.hits || l.headerFits()
	case l.hits != other.hits:
		return l.hits > other.hits
	case l.headerFits() != other.headerFits():
		return l.headerFits()
	}
	return l.regular > other.regular
}

// isBinary reports whether more control bytes occur than text would hold.
func isBinary(start []byte) bool {
	const inspectedBytes, mostControlShare = 4096, 0.05
	start = start[:min(len(start), inspectedBytes)]
	controls := 0
	for _, b := range start {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls > 4 && float64(controls) > mostControlShare*float64(len(start))
}
