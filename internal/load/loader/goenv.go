package loader

import (
	"cmp"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A goEnv has the settings of the go command, read as it reads them. Asking it would take longer than most loads.
type goEnv struct {
	files map[string]string // from "go env -w", over those of the Go installation
	flags map[string]string // of GOFLAGS, without dashes
	root  string
}

func readGoEnv() *goEnv {
	e := &goEnv{files: map[string]string{}, flags: map[string]string{}}
	path := os.Getenv("GOENV")
	if dir, err := os.UserConfigDir(); path == "" && err == nil {
		path = filepath.Join(dir, "go", "env")
	}
	if path != "off" {
		e.readFile(path, true)
	}
	if e.root = e.get("GOROOT"); e.root == "" {
		if binary, err := exec.LookPath("go"); err == nil {
			if binary, err = filepath.EvalSymlinks(binary); err == nil {
				e.root = filepath.Dir(filepath.Dir(binary))
			}
		}
	}
	if e.root != "" {
		e.readFile(filepath.Join(e.root, "go.env"), false)
	}
	for _, flag := range splitQuoted(e.get("GOFLAGS")) {
		name, value, hasValue := strings.Cut(strings.TrimLeft(flag, "-"), "=")
		if e.flags[name] = value; !hasValue {
			e.flags[name] = "true"
		}
	}
	return e
}

func (e *goEnv) readFile(path string, override bool) {
	text, _ := readFile(path) // there may be none
	for line := range strings.Lines(text) {
		name, value, ok := strings.Cut(strings.TrimRight(line, "\r\n"), "=")
		if _, set := e.files[name]; ok && (override || !set) {
			e.files[name] = value
		}
	}
}

func (e *goEnv) get(name string) string { return cmp.Or(os.Getenv(name), e.files[name]) }

func (e *goEnv) moduleCache() string {
	if paths := filepath.SplitList(cmp.Or(e.get("GOPATH"), build.Default.GOPATH)); e.get("GOMODCACHE") == "" && len(paths) > 0 {
		return filepath.Join(paths[0], "pkg", "mod")
	}
	return e.get("GOMODCACHE")
}

// splitQuoted splits text at spaces, except within a field that starts with a quote.
func splitQuoted(text string) []string {
	var fields []string
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		var field string
		if quote := text[:1]; quote == "'" || quote == `"` {
			field, text, _ = strings.Cut(text[1:], quote)
		} else {
			field = strings.Fields(text)[0]
			text = text[len(field):]
		}
		fields = append(fields, field)
	}
	return fields
}
