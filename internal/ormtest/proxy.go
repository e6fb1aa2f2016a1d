package ormtest

import (
	"archive/zip"
	"bytes"
	"path/filepath"
	"strings"
	"testing"
)

// ModuleWithProxy returns a tidy module whose dependencies are in a proxy on disk, and leaves the module cache empty.
func ModuleWithProxy(t *testing.T, models string, libraries map[string]string) string {
	proxy := t.TempDir()
	for name, code := range libraries {
		var archive bytes.Buffer
		files, goMod := zip.NewWriter(&archive), "module example.com/"+name+"\n\ngo 1.21\n"
		for file, text := range map[string]string{"go.mod": goMod, "lib.go": code} {
			w, _ := files.Create("example.com/" + name + "@v1.0.0/" + file) // memory does not fail
			_, _ = w.Write([]byte(text))
		}
		_ = files.Close()
		versions := filepath.Join(proxy, "example.com", name, "@v")
		for file, text := range map[string]string{"list": "v1.0.0\n", "v1.0.0.info": `{"Version":"v1.0.0"}`, "v1.0.0.mod": goMod, "v1.0.0.zip": archive.String()} {
			Write(t, filepath.Join(versions, file), text)
		}
	}
	t.Setenv("GOPROXY", "file:///"+strings.TrimPrefix(filepath.ToSlash(proxy), "/"))
	t.Setenv("GOSUMDB", "off")
	t.Setenv("GOFLAGS", "-modcacherw")
	t.Setenv("GOMODCACHE", t.TempDir())
	dir := Module(t, map[string]string{"go.mod": "module app\n\ngo 1.21\n", "models.go": strings.ReplaceAll(models, "'", "`")})
	Go(t, dir, "mod", "tidy")
	t.Setenv("GOMODCACHE", t.TempDir())
	return dir
}
