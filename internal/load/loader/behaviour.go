package loader

import (
	"go/ast"
	"regexp"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/load/program"
)

// valueOption matches an option of an orm tag that names a constant or a function.
var valueOption = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)[";]\s*(?:default|onupdate)\s*:\s*([\pL_][\pL\pN_]*)`)
})

// tagValues collects the constants and functions that a field's orm tag names.
func (c *collector) tagValues(field *ast.Field) {
	if field.Tag == nil {
		return
	}
	text := field.Tag.Value
	if !strings.HasPrefix(text[min(len(text), 1):], "orm:") && !strings.Contains(text, " orm:") {
		return
	}
	for _, match := range valueOption().FindAllStringSubmatch(text, -1) {
		c.add(&ast.Ident{NamePos: field.Tag.Pos(), Name: match[1]}, mention{mode: asSignature})
	}
}

// signature collects the types that a function takes and returns, unless it takes more than a field's value.
func (c *collector) signature(tree ast.Decl) {
	function, ok := tree.(*ast.FuncDecl)
	if !ok || function.Type.Results == nil || function.Type.Params.NumFields() > 1 {
		return
	}
	for _, list := range []*ast.FieldList{function.Type.Params, function.Type.Results} {
		for _, field := range list.List {
			c.typeExpr(field.Type, mention{})
		}
	}
}

// followBehaviour takes the validators and the version generator of a type that may be a part of an orm model.
func (w *walk) followBehaviour(s step) {
	for _, name := range s.decl.names {
		for _, method := range s.unit.methods[name] {
			if program.TakesFieldValue(method.names[0]) && (s.decl.file.nameOf(ormPackage) != "" || strings.Contains(s.decl.chunk.Text, "`orm:")) {
				w.take(s.unit.pkg, method, asSignature, s.cost)
			}
		}
	}
}
