package ormtest

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Recipes returns the fenced blocks in a language that stand under a second-level heading of a page in docs/.
func Recipes(t testing.TB, page, heading, language string) []string {
	t.Helper()
	_, section, _ := strings.Cut(Read(t, filepath.Join(Repository(), "docs", page)), "\n## "+heading+"\n")
	section, _, _ = strings.Cut(section, "\n## ")
	var blocks []string
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(section, -1) {
		blocks = append(blocks, match[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no %s under %q", page, language, heading)
	}
	return blocks
}
