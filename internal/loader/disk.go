package loader

import (
	"bytes"
	"fmt"
	"go/build"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// MaxFileSize is the size of the largest file that is read.
const MaxFileSize = 32 << 20

var errTooLarge = fmt.Errorf("it is larger than %d MiB", MaxFileSize>>20)

var buffers = sync.Pool{New: func() any { return bytes.NewBuffer(make([]byte, 0, 64<<10)) }}

func readFile(path string) (string, error) {
	// Opening a pipe would block.
	switch info, err := os.Stat(path); {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", fmt.Errorf("%s: %w", path, os.ErrNotExist)
	case info.Size() > MaxFileSize:
		return "", errTooLarge
	}
	return readRegular(path)
}

func readRegular(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	buffer, _ := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(buffer)
	buffer.Reset()
	if _, err := buffer.ReadFrom(io.LimitReader(f, MaxFileSize+1)); err != nil {
		return "", err
	}
	if buffer.Len() > MaxFileSize {
		return "", errTooLarge
	}
	return buffer.String(), nil
}

func isGoFile(name string) bool {
	return strings.HasSuffix(name, ".go") && name[0] != '.' && name[0] != '_'
}

// constraints decide which files are part of the build.
type constraints struct{ context build.Context }

func newConstraints(tags []string) constraints {
	context := build.Default
	context.CgoEnabled = goEnv("CGO_ENABLED") != "0"
	context.BuildTags = tags
	for flag := range strings.FieldsSeq(goEnv("GOFLAGS")) {
		if list, ok := strings.CutPrefix(strings.TrimLeft(flag, "-"), "tags="); ok {
			context.BuildTags = append(strings.Split(list, ","), tags...)
		}
	}
	return constraints{context}
}

// admit reports whether a file is built, given its text up to the package clause.
func (c constraints) admit(path, header string) bool {
	name := filepath.Base(path)
	if !strings.Contains(header, "go:build") && !strings.Contains(header, "+build") {
		if !strings.Contains(strings.TrimSuffix(name, "_test.go"), "_") {
			return true
		}
		header = ""
	}
	context := c.context
	context.OpenFile = func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(header + "package p\n")), nil
	}
	matches, err := context.MatchFile("", name)
	return matches || err != nil
}
