//go:build unix

package atomicfile_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/source/atomicfile"
)

func TestKeepsModeAndLink(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(file, []byte("old"), 0o600), os.Symlink(file, link), atomicfile.Write(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(file)
	info, _ := os.Stat(file)
	target, _ := os.Readlink(link)
	if entries, _ := os.ReadDir(dir); string(text) != "new" || info.Mode() != 0o600 || target != file || len(entries) != 2 {
		t.Errorf("text %q, mode %v, link to %q, entries %v", text, info.Mode(), target, entries)
	}
}

func TestErrorNamesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "file")
	if err := atomicfile.Write(path, nil); err == nil || !strings.HasSuffix(err.Error(), path+": no such file or directory") {
		t.Errorf("got %v", err)
	}
}
