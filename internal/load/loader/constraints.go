package loader

import (
	"go/build"
	"io"
	"path/filepath"
	"strings"
)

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
		if !mayNamePlatform(name) {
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

// platforms are the endings of file names that go/build knows. Asking it costs a buffer for each file.
const platforms = " aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris wasip1 windows zos" +
	" 386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le ppc ppc64 ppc64le" +
	" riscv riscv64 s390 s390x sparc sparc64 wasm "

func mayNamePlatform(fileName string) bool {
	stem, _, _ := strings.Cut(fileName, ".")
	stem = strings.TrimSuffix(stem, "_test")
	i := strings.LastIndexByte(stem, '_')
	return i >= 0 && strings.Contains(platforms, " "+stem[i+1:]+" ")
}
