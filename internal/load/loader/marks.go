package loader

import (
	"go/token"
	"slices"
	"strings"
)

const (
	ormPackage  = "github.com/ormls/ormls/orm"
	gormPackage = "gorm.io/gorm"
	bunPackage  = "github.com/uptrace/bun"
)

// isBaseStruct reports whether embedding a type makes a struct a model.
func isBaseStruct(path, name string) bool {
	switch path {
	case gormPackage:
		return name == "Model"
	case bunPackage, bunPackage + "/schema":
		return name == "BaseModel"
	}
	return path == ormPackage
}

func importsORM(imports []importSpec) bool {
	return slices.ContainsFunc(imports, func(spec importSpec) bool {
		return spec.path == ormPackage || strings.HasPrefix(spec.path, "gorm.io/") || strings.HasPrefix(spec.path, bunPackage)
	})
}

// hasTag reports whether text seems to hold an orm, gorm or bun tag, even a mistyped one.
func hasTag(text string) bool {
	for _, key := range []string{"orm", "bun", "ORM:", "Bun:"} {
		for at := 0; ; {
			i := strings.Index(text[at:], key)
			if i < 0 {
				break
			}
			start := at + i
			at = start + 3
			if start > 0 && text[start-1]|0x20 == 'g' {
				start--
			}
			if opensEntry(text[:start]) && at < len(text) && strings.IndexByte(":=\"'` ", text[at]) >= 0 {
				return true
			}
		}
	}
	return false
}

// opensEntry reports whether the end of text is where a struct tag could have a key.
func opensEntry(text string) bool {
	before := strings.TrimRight(text, " \t\r\n;,")
	return strings.HasSuffix(before, "`") || strings.HasSuffix(before, `"`)
}

func hasAny(text string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
}

// ShowsORM reports whether the text of a file has an ORM's tag or import, a TableName method, or a
// directive that makes a table.
func ShowsORM(text string) bool {
	return hasTag(text) || hasAny(text, []string{ormPackage, `"gorm.io/`, `"` + bunPackage, "TableName", tableDirective})
}

// mayDeclareModel reports whether the structs inside a function or a variable may be models on their face.
func mayDeclareModel(text string) bool {
	return hasTag(text) || strings.Contains(text, "type ") && hasAny(text, []string{"orm.", tableDirective}) || strings.Contains(text, "BaseModel")
}

const tableDirective = "//ormls:table"

// DeclaresStruct reports whether a function or a variable may spell out a struct that has fields.
func DeclaresStruct(text string) bool {
	return strings.Count(text, "struct {")+strings.Count(text, "struct{") > strings.Count(text, "struct{}")
}

// isRoot reports whether a declaration is loaded for its own sake. ormName is the file's name for
// package orm.
func isRoot(d *decl, ormName string) bool {
	text := d.chunk.Text
	switch d.kind {
	case token.TYPE, token.ILLEGAL:
		return hasTag(text) || d.above.Includes || strings.Contains(text, tableDirective) || ormName == "." || ormName != "" && strings.Contains(text, ormName+".")
	case token.FUNC, token.VAR:
		return d.search && mayDeclareModel(text) || d.receiver != "" && slices.Equal(d.names, []string{"TableName"})
	}
	return false
}
