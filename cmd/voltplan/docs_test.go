package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

// commandLines returns the arguments of each line of a script that runs voltplan.
func commandLines(script string) (lines [][]string) {
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", " ")) {
		line, _, _ = strings.Cut(line, " #")
		if words := strings.Fields(strings.TrimPrefix(line, "$ ")); len(words) > 0 && words[0] == "voltplan" {
			lines = append(lines, words[1:])
		}
	}
	return lines
}

func manual(t *testing.T) []string {
	pages, err := filepath.Glob(filepath.Join(fixture.Root(t), "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no docs: %v", err)
	}
	return append(pages, filepath.Join(fixture.Root(t), "README.md"))
}

// blocks returns the commands in a page's code blocks of one language.
func blocks(page, language string) (lines [][]string) {
	for _, block := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		lines = append(lines, commandLines(block[1])...)
	}
	return lines
}

// The commands in sh blocks run in the demo's folder. Those in console blocks
// are slow or need other files, so only their flags are checked.
func TestCommandsInTheDocs(t *testing.T) {
	for _, path := range manual(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			page := textOf(t, path)
			for _, args := range blocks(page, "console") {
				voltplan(t, exitDone, "", append(args, "--help")...)
			}
			for i, args := range blocks(page, "sh") {
				if i == 0 {
					inDemoFolder(t)
				}
				if strings.Contains(strings.Join(args, " "), "--solver highs") {
					miptest.Solver(t)
				}
				if stdout, _ := voltplan(t, exitDone, "", args...); stdout == "" {
					t.Errorf("voltplan %q prints nothing", args)
				}
			}
		})
	}
}

func TestLinksInTheDocs(t *testing.T) {
	for _, path := range manual(t) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`).FindAllStringSubmatch(textOf(t, path), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s links to %s: %v", filepath.Base(path), link[1], err)
			}
		}
	}
}
