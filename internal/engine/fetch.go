package engine

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// neededPackages returns those of the packages that are not downloaded that the columns of a table need.
func (a *Analysis) neededPackages(absent []loader.Absent) []string {
	if len(absent) == 0 {
		return nil
	}
	c := columnTypes{program: a.Program, seen: map[*types.TypeName]bool{}, spans: map[*source.Chunk][]source.Span{}}
	for _, model := range a.Schema.Models {
		if model.Role == schema.RoleValue && !model.Incomplete {
			continue
		}
		for _, field := range model.Fields {
			if field.Var != nil && (field.Kind != schema.IgnoredField || field.Var.Embedded()) {
				c.addField(field.Var)
			}
		}
	}
	var paths []string
	for _, name := range absent {
		if name.Needed || slices.ContainsFunc(c.spans[name.Span.Chunk], func(span source.Span) bool { return span.Contains(name.Span) }) {
			paths = append(paths, name.Path)
		}
	}
	return paths
}

// columnTypes collects the type expressions that decide the type of a column.
type columnTypes struct {
	program *program.Program
	seen    map[*types.TypeName]bool
	spans   map[*source.Chunk][]source.Span
}

func (c columnTypes) add(span source.Span) {
	if span.Valid() {
		c.spans[span.Chunk] = append(c.spans[span.Chunk], span)
	}
}

func (c columnTypes) addField(field *types.Var) {
	c.add(c.program.Field(field).Type)
	c.addType(field.Type())
}

func (c columnTypes) addType(t types.Type) {
	switch t := t.(type) {
	case *types.Alias:
		if c.addDeclaration(t.Obj()) {
			c.addType(t.Rhs())
		}
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			c.addType(argument)
		}
		if !c.addDeclaration(t.Obj()) {
			return
		}
		fields, ok := t.Underlying().(*types.Struct)
		if !ok {
			c.addType(t.Underlying())
			return
		}
		// A struct in one column has its methods from what it embeds, and GORM types a Valuer by its first field.
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Embedded() || i == 0 && program.Method(t, "Value") != nil {
				c.addField(field)
			}
		}
	case interface{ Elem() types.Type }:
		c.addType(t.Elem())
	}
}

// addDeclaration reports whether a type is new.
func (c columnTypes) addDeclaration(name *types.TypeName) bool {
	if c.seen[name] {
		return false
	}
	c.seen[name] = true
	if decl := c.program.Decl(name); decl != nil && !decl.Body.Valid() {
		if c.add(decl.Span); decl.Origin != nil {
			c.addType(decl.Origin.Type())
		}
	}
	return true
}
