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

// MigrationPackage reports whether one of a package's directories is called a migration.
func MigrationPackage(importPath string) bool {
	directories := strings.Split(importPath, "/")
	module := 1
	if strings.Contains(directories[0], ".") && len(directories) > 3 {
		module = 3 // host/owner/project, which may itself be about migrations
	}
	return slices.ContainsFunc(directories[module:], func(name string) bool { return !strings.Contains(name, "-") && namesMigration(name) })
}

// namesMigration reports whether a word of a name begins with "migrat".
func namesMigration(name string) bool {
	for at := 0; ; at++ {
		i := strings.Index(name[at:], "igrat")
		if i < 0 {
			return false
		}
		if at += i; at > 0 && (name[at-1] == 'M' || name[at-1] == 'm' && beginsWord(name[:at-1])) {
			return true
		}
	}
}

func beginsWord(before string) bool {
	return before == "" || !unicode.IsLetter(rune(before[len(before)-1])) || slices.Contains([]string{"db", "auto", "schema", "data"}, before)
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
