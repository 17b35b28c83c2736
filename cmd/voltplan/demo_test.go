package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheDemoFitsAScreenAndItsPageLeadsToEveryReport(t *testing.T) {
	inDemoFolder(t)
	lines := strings.Split(strings.TrimSpace(demoScreen.String()), "\n")
	if len(lines) > 24 || !strings.Contains(lines[len(lines)-1], demoIndex) {
		t.Errorf("the demo prints:\n%s", &demoScreen)
	}
	linked := regexp.MustCompile(`<a href="([^:"]+)"`).FindAllStringSubmatch(textOf(t, demoIndex), -1)
	for _, link := range linked {
		if _, err := os.Stat(link[1]); err != nil {
			t.Error(err)
		}
	}
	transcript := textOf(t, demoTranscript)
	if reports := strings.Count(transcript, "report.html"); reports == 0 || len(linked) != reports+1 {
		t.Errorf("%d links for the transcript and %d reports", len(linked), reports)
	}
}

func TestHelpListsTheEverydayFlagsFirst(t *testing.T) {
	help, _ := voltplan(t, exitDone, "", "schedule", "--help")
	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	everyday, more, _ := strings.Cut(flags, "More flags:")
	if !strings.Contains(everyday, "--register FILE") || strings.Contains(more, "--register FILE") || !strings.Contains(more, "--write-mps") {
		t.Errorf("the flags are:\n%s", flags)
	}
}
