package calls

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/load/code"
)

// migrationLibraries run Go functions as migrations.
var migrationLibraries = []string{"gormigrate", "pressly/goose", bunPath + "/migrate"}

// inMigration reports whether a declaration is part of a migration: it uses a library that runs them, or
// it, its file or its directory is called one.
func inMigration(d *code.Decl) bool {
	usesLibrary := slices.ContainsFunc(d.Imports, func(spec code.Import) bool {
		return slices.ContainsFunc(migrationLibraries, func(library string) bool { return strings.Contains(spec.Path, library) }) &&
			strings.Contains(d.Chunk.Text, spec.Name+".")
	})
	return usesLibrary || namesMigration(d.Name) || namesMigration(d.Receiver) || MigrationFile(d.Chunk.Path) || MigrationPackage(d.Package)
}

// MigrationFile reports whether a file is dated or called a migration.
func MigrationFile(path string) bool {
	return namesMigration(filepath.Base(path)) || Dated(filepath.Base(path))
}

// forges have an owner before each project's name.
var forges = []string{"github.com", "gitlab.com", "bitbucket.org", "gitee.com", "codeberg.org"}

// MigrationPackage reports whether one of a package's directories is called a migration.
func MigrationPackage(importPath string) bool {
	directories := strings.Split(importPath, "/")
	module := 1 // the elements that name the project, which may itself be about migrations
	if slices.Contains(forges, directories[0]) {
		module = 3
	} else if strings.Contains(directories[0], ".") {
		module = 2
	}
	return slices.ContainsFunc(directories[min(module, len(directories)):], func(name string) bool {
		return namesMigration(name) && (!strings.Contains(name, "-") || Dated(name))
	})
}

// namesMigration reports whether a name has "migrat" in it, other than in words such as immigration.
func namesMigration(name string) bool {
	for at := 0; ; at++ {
		i := strings.Index(name[at:], "igrat")
		if i < 0 {
			return false
		}
		if at += i; at > 0 && (name[at-1] == 'M' || name[at-1] == 'm' && !endsInPrefix(name[:at-1])) {
			return true
		}
	}
}

// endsInPrefix reports whether the last word of some text makes another English word of "migration".
func endsInPrefix(text string) bool {
	start := len(strings.TrimRightFunc(text, unicode.IsLower))
	if start > 0 && unicode.IsUpper(rune(text[start-1])) {
		start--
	}
	return slices.Contains([]string{"im", "e", "trans"}, strings.ToLower(text[start:]))
}

// Versioned reports whether a file is named as one step of many: 20240131_users.go, 007_users.go or v12.go.
func Versioned(path string) bool {
	name := strings.TrimPrefix(filepath.Base(path), "v")
	return Dated(name) || name != "" && unicode.IsDigit(rune(name[0]))
}

// Dated reports whether a name holds a run of digits as long as 20240131.
func Dated(name string) bool {
	digits := 0
	for _, c := range []byte(name) {
		if c < '0' || c > '9' {
			digits = 0
		} else if digits++; digits == len("20240131") {
			return true
		}
	}
	return false
}
