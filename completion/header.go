package completion

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

var importPaths = map[schema.ORM]string{
	schema.Mapped: "github.com/ormls/ormls/orm", schema.GORM: "gorm.io/gorm", schema.Bun: "github.com/uptrace/bun",
}

// A header is a file's package clause and imports.
type header struct {
	names map[string]string // by import path; empty where the import gives none
	end   int               // offset after the last of them; 0 when there is no package clause

	// A new import is prefix, its quoted path and suffix, inserted at an offset.
	insertAt       int
	prefix, suffix string
}

func (r *request) header() *header {
	if r.parsedHeader == nil {
		r.parsedHeader = parseHeader(r.text)
	}
	return r.parsedHeader
}

func parseHeader(text string) *header {
	h := &header{names: map[string]string{}}
	files := token.NewFileSet()
	file, _ := parser.ParseFile(files, "", text, parser.ImportsOnly|parser.SkipObjectResolution)
	if file == nil || !file.Package.IsValid() {
		return h
	}
	for _, spec := range file.Imports {
		importPath, _ := strconv.Unquote(spec.Path.Value)
		if h.names[importPath] = ""; spec.Name != nil {
			h.names[importPath] = spec.Name.Name
		}
	}
	offset := func(pos token.Pos) int { return files.File(file.Package).Offset(pos) }
	h.end, h.prefix = offset(file.Name.End()), "\n\nimport "
	var group *ast.GenDecl
	if len(file.Decls) > 0 {
		group, _ = file.Decls[len(file.Decls)-1].(*ast.GenDecl)
		h.end, h.prefix = offset(file.Decls[len(file.Decls)-1].End()), "\nimport "
	}
	h.insertAt = h.end + max(strings.IndexAny(text[h.end:], "\r\n"), 0)
	if group != nil && group.Rparen.IsValid() && text[offset(group.Rparen)-1] == '\n' {
		h.insertAt, h.prefix, h.suffix = offset(group.Rparen), "\n\t", "\n"
	}
	return h
}

// nameOf returns the name by which the file knows a package; it is empty if that is not imported.
func (h *header) nameOf(pkg *types.Package) string { return h.name(pkg.Path(), pkg.Name()) }

// qualifier is nameOf for an ORM's package.
func (h *header) qualifier(orm schema.ORM) string {
	return h.name(importPaths[orm], path.Base(importPaths[orm]))
}

func (h *header) name(importPath, declared string) string {
	name, imported := h.names[importPath]
	if imported && name == "" {
		return declared
	}
	return name
}

// importing returns the edit that imports an ORM's package.
func (h *header) importing(orm schema.ORM) Edit {
	return Edit{Start: h.insertAt, End: h.insertAt, Text: h.prefix + strconv.Quote(importPaths[orm]) + h.suffix}
}
