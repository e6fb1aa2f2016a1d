package usage

import (
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

// What the names of types, fields, packages and files give away.
var (
	basePrefixes = []string{"Base", "Abstract", "Common"}
	baseSuffixes = []string{"Base", "Mixin", "Model", "MODEL", "Entity", "Fields", "Columns", "Timestamps", "Common"}

	valueSuffixes = []string{
		"DTO", "Dto", "VO", "Vo", "Req", "Request", "Res", "Resp", "Response", "Reply", "Result", "Row", "View",
		"Form", "Input", "Output", "Params", "Search", "Query", "Filter", "Payload", "Summary", "Stats",
	}
	valuePackages = []string{"dto", "dtos", "vo", "request", "requests", "response", "responses", "req", "resp", "form", "forms"}

	databases = []string{"postgres", "pgsql", "mysql", "mariadb", "sqlite", "mssql", "sqlserver", "oracle", "clickhouse"}

	bookkeepingSuffixes = []string{"ID", "Id", "At", "By", "On", "Time", "Date", "Version", "Deleted"}
)

func hasSuffix(name string, suffixes []string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

func namedLikeBase(decl *program.TypeDecl) bool {
	name := decl.Object.Name()
	return hasSuffix(name, baseSuffixes) || slices.ContainsFunc(basePrefixes, func(prefix string) bool {
		rest, ok := strings.CutPrefix(name, prefix)
		return ok && (rest == "" || rest[0] < 'a')
	})
}

func namedLikeValue(decl *program.TypeDecl) bool {
	name := decl.Object.Name()
	return hasSuffix(name, valueSuffixes) || strings.Contains(name, "With")
}

func namedAfterDatabase(decl *program.TypeDecl) bool {
	name := strings.ToLower(decl.Object.Name())
	return slices.ContainsFunc(databases, func(database string) bool { return strings.Contains(name, database) })
}

func inValuePackage(decl *program.TypeDecl) bool {
	return slices.Contains(valuePackages, decl.Object.Pkg().Name())
}

// substantial reports whether a struct has a field of its own besides keys and timestamps.
func substantial(decl *program.TypeDecl) bool {
	fields, ok := decl.Object.Type().Underlying().(*types.Struct)
	if !ok {
		return false
	}
	for field := range fields.Fields() {
		if field.Exported() && !field.Embedded() && !hasSuffix(field.Name(), bookkeepingSuffixes) {
			return true
		}
	}
	return false
}

// A migrationPlace remembers whether the last file asked about belongs to a migration.
type migrationPlace struct {
	path      string
	migration bool
}

// holds reports whether a struct is a model as it stood when some migration was written.
func (p *migrationPlace) holds(decl *program.TypeDecl) bool {
	if path := decl.Span.Path(); path != p.path {
		file := filepath.Base(path)
		p.path, p.migration = path, strings.Contains(file, "migrat") || dated(file) || inMigrations(decl.Object.Pkg())
	}
	return p.migration || decl.Local || dated(decl.Object.Name())
}

func inMigrations(pkg *types.Package) bool {
	directories := strings.Split(pkg.Path(), "/")
	module := 1
	if strings.Contains(directories[0], ".") && len(directories) > 3 {
		module = 3 // host/owner/project, which may itself be about migrations
	}
	return slices.ContainsFunc(directories[module:], func(name string) bool {
		return strings.HasPrefix(name, "migrat") && !strings.Contains(name, "-") || strings.HasSuffix(strings.TrimSuffix(name, "s"), "migration")
	})
}

// dated reports whether a name holds a run of digits as long as 20240131.
func dated(name string) bool {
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
