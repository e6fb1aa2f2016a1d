package autofix_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/cli/autofix"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestWriteKeepsAnEditMadeMeanwhile(t *testing.T) {
	first, second := filepath.Join(t.TempDir(), "a.go"), filepath.Join(t.TempDir(), "b.go")
	ormtest.Write(t, first, "old")
	ormtest.Write(t, second, "edited")
	err := autofix.Write([]autofix.File{{Path: first, Before: "old", After: "new"}, {Path: second, Before: "old", After: "new"}})
	if err == nil || !strings.Contains(err.Error(), "edited while ormls ran") {
		t.Errorf("got %v", err)
	}
	if a, b := ormtest.Read(t, first), ormtest.Read(t, second); a != "old" || b != "edited" {
		t.Errorf("the files now hold %q and %q", a, b)
	}
}
