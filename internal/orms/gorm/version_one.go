package gorm

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// Version 1 shares the tag's key, but has other options, other relations and other DDL.
const versionOnePath = "github.com/jinzhu/gorm"

type importsKey struct{}

// gormImports says which versions of GORM a package imports, itself or through others.
type gormImports struct{ one, two bool }

func importsOf(pkg *program.Package) gormImports {
	return program.Memo(pkg, importsKey{}, func() gormImports {
		var found gormImports
		seen := map[*types.Package]bool{}
		for level := pkg.Types.Imports(); len(level) > 0 && found == (gormImports{}); {
			var next []*types.Package
			for _, imported := range level {
				found.one = found.one || source.Within(imported.Path(), versionOnePath)
				found.two = found.two || source.Within(imported.Path(), gormPath)
				if !seen[imported] {
					seen[imported], next = true, append(next, imported.Imports()...)
				}
			}
			level = next
		}
		return found
	})
}

// usesGORM reports whether a package could hand a struct with no tag to GORM.
func usesGORM(pkg *program.Package) bool {
	return pkg.Requires[gormPath] != "" || importsOf(pkg).two
}

type versionKey struct{}

// isVersionOne reports whether a package's models are for version 1. Where go.mod has both versions
// and the imports do not tell, the package's tags do.
func isVersionOne(pkg *program.Package) bool {
	return program.Memo(pkg, versionKey{}, func() bool {
		switch imports := importsOf(pkg); {
		case imports.one != imports.two:
			return imports.one
		case !imports.one && pkg.Requires[versionOnePath] == "":
			return false
		case !imports.two && pkg.Requires[gormPath] == "":
			return true
		}
		return writtenForVersionOne(pkg)
	})
}

// newOptions are those that version 1 lacks or spells otherwise.
var newOptions = []string{"PRIMARYKEY", "UNIQUEINDEX", "AUTOINCREMENT", "EMBEDDEDPREFIX", "SERIALIZER", "CONSTRAINT", "REFERENCES", "AUTOCREATETIME"}

// writtenForVersionOne reports whether a package has signs of version 1, and none of the later one.
func writtenForVersionOne(pkg *program.Package) bool {
	old := false
	for _, decl := range pkg.Decls {
		fields, ok := decl.Object.Type().Underlying().(*types.Struct)
		for i := 0; ok && i < fields.NumFields(); i++ {
			literal, field := reflect.StructTag(fields.Tag(i)), fields.Field(i)
			options := plainSettings(literal.Get("gorm"))
			if slices.ContainsFunc(newOptions, options.has) {
				return false
			}
			old = old || options.has("PRIMARY_KEY") || slices.ContainsFunc(options, func(s setting) bool { return findOldOption(s.key) != nil }) ||
				literal.Get("sql") != "" || field.Name() == "DeletedAt" && isPlainTime(program.Indirect(field.Type()))
		}
	}
	return old
}
