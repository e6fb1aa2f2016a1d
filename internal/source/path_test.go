package source

import (
	"os"
	"path/filepath"
	"testing"
)

func TestDriveLettersCompareEqual(t *testing.T) {
	if file, dir := CleanPath("c:/work/app/user.go"), CleanPath("C:/work/app/"); !Within(file, dir) {
		t.Errorf("%s is not within %s", file, dir)
	}
}

func TestRespell(t *testing.T) {
	t.Chdir(t.TempDir())
	at := func(name string) string {
		path, _ := filepath.Abs(name)
		return path
	}
	for link, target := range map[string]string{"link": "real", "real/shared": "outside", "inner": "real/sub"} {
		if os.MkdirAll(target, 0o755) != nil || os.MkdirAll("real", 0o755) != nil || os.Symlink(at(target), link) != nil {
			t.Skip("this system has no symbolic links")
		}
	}
	for _, c := range [][3]string{
		{"real/new/a.go", "link", "link/new/a.go"}, {"link/a.go", "real", "real/a.go"}, {"inner/a.go", "link", "link/sub/a.go"},
		{"real/shared/a.go", "link", "link/shared/a.go"}, {"outside/a.go", "link", "outside/a.go"}, {"reality/a.go", "link", "reality/a.go"},
	} {
		if got := Respell(at(c[0]), []string{at(c[1])}); got != at(c[2]) {
			t.Errorf("%s through %s is %s, want %s", c[0], c[1], got, c[2])
		}
	}
}
