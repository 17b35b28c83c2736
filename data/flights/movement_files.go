package flights

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// sourceLine matches the credit with which statistics offices end a table.
var sourceLine = regexp.MustCompile(`(?i)\n[ \t"]*(?:sources?|quelle|bron|kilde|notes?):[^\n]*\s*$`)

// readMovementTable reads any table of flights, or the JSON of a flight API.
func readMovementTable(path string, opt data.Options) (*data.Table, error) {
	if pages := jsonPages(path, opt); pages != nil {
		text, err := flattenPages(pages)
		if err != nil {
			return nil, err
		}
		opt.Encoding, opt.Separator = "", ","
		return tableOfText(path, text, opt)
	}
	if _, tail := fileEnds(path, opt); sourceLine.Match(tail) {
		text, err := readLimited(path)
		if err != nil {
			return nil, err
		}
		return tableOfText(path, sourceLine.ReplaceAll(text, []byte("\n")), opt)
	}
	return data.ReadTable(path, opt, movementHeader...)
}

func tableOfText(name string, text []byte, opt data.Options) (*data.Table, error) {
	scanner, err := data.NewScanner(name, bytes.NewReader(text), opt, movementHeader...)
	if err != nil {
		return nil, err
	}
	return scanner.Table()
}

// fileEnds gives the first and last bytes of a plain file, and nothing for any
// other path: reading that as a table says what is wrong with it.
func fileEnds(path string, opt data.Options) (head, tail []byte) {
	const endBytes = 512
	info, err := os.Stat(path)
	if _, inMemory := opt.Arrow[path]; inMemory || err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil
	}
	defer file.Close()
	size := min(info.Size(), endBytes)
	head, tail = make([]byte, size), make([]byte, size)
	_, errHead := file.ReadAt(head, 0)
	if _, err := file.ReadAt(tail, info.Size()-size); errors.Join(errHead, err) != nil {
		return nil, nil
	}
	return head, tail
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, data.MaxTableBytes+1))
	if err == nil && len(content) > data.MaxTableBytes {
		err = &data.Error{File: path, Cause: "the file is too large: split it"}
	}
	return content, err
}

var jsonStart = regexp.MustCompile(`^\x{FEFF}?\s*(?:\[\s*)*\{\s*["}]`)

// jsonPages is path if that holds JSON, or the JSON files in it if it is a folder.
func jsonPages(path string, opt data.Options) (pages []string) {
	if head, _ := fileEnds(path, opt); jsonStart.Match(head) {
		return []string{path}
	}
	if _, inMemory := opt.Arrow[path]; inMemory {
		return nil
	}
	entries, _ := os.ReadDir(path) // none, unless it is a folder
	for _, entry := range entries {
		if name := entry.Name(); strings.EqualFold(filepath.Ext(name), ".json") && name[0] != '.' {
			pages = append(pages, filepath.Join(path, name))
		}
	}
	return pages
}
