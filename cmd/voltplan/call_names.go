package main

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// frameNames turn the paths of a caller's temporary files into the names that its
// user knows them by. The zero value changes nothing.
type frameNames struct{ replacer *strings.Replacer }

// readFrameNames reads the names by path that the caller may have left in dir.
func readFrameNames(dir string) (frameNames, error) {
	content, err := os.ReadFile(filepath.Join(dir, "names.json"))
	if errors.Is(err, fs.ErrNotExist) {
		return frameNames{}, nil
	} else if err != nil {
		return frameNames{}, err
	}
	var names map[string]string
	if err := json.Unmarshal(content, &names); err != nil {
		return frameNames{}, err
	}
	var pairs []string
	for _, path := range slices.Backward(slices.Sorted(maps.Keys(names))) { // a file before its folder
		pairs = append(pairs, path, names[path])
	}
	return frameNames{strings.NewReplacer(pairs...)}, nil
}

func (n frameNames) in(text string) string {
	if n.replacer == nil {
		return text
	}
	return n.replacer.Replace(text)
}

// throughout renames the files in all of a result that its JSON shows, and so in its reports.
func (n frameNames) throughout(v reflect.Value) {
	switch kind := v.Kind(); {
	case n.replacer == nil:
	case kind == reflect.String && v.CanSet():
		v.SetString(n.in(v.String()))
	case kind == reflect.Pointer:
		n.throughout(v.Elem())
	case kind == reflect.Slice:
		for _, item := range v.Seq2() {
			n.throughout(item)
		}
	case kind == reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() && field.Tag.Get("json") != "-" {
				n.throughout(value)
			}
		}
	}
}
