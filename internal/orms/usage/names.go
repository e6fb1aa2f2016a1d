package usage

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

// What the names of types, fields and packages give away. They are the last resort, for a struct that no call shows.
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
	return hasSuffix(decl.Object.Name(), valueSuffixes)
}

func namedAfterDatabase(decl *program.TypeDecl) bool {
	name := strings.ToLower(decl.Object.Name())
	return slices.ContainsFunc(databases, func(database string) bool { return strings.Contains(name, database) })
}

func inValuePackage(decl *program.TypeDecl) bool {
	return slices.Contains(valuePackages, decl.Object.Pkg().Name())
}

// hasSubstance reports whether a struct has a field of its own besides keys and timestamps.
func hasSubstance(decl *program.TypeDecl) bool {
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
