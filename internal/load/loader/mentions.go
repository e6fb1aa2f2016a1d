package loader

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

// A mode is what a declaration is needed for, which decides what it needs in turn.
type mode uint8

const (
	asDeclared  mode = iota // its types and constants, local ones too
	asCode                  // what its body computes
	asSignature             // the types that it takes and returns
	modes
)

// Following a mention has a cost, and loading stops at maxCost. That is how a model can have a
// field of a library's type without the whole library being read.
const (
	maxCost        = 3
	unexportedCost = 2
)

// A mention is a package-level name that a declaration uses.
type mention struct {
	qualifier, name string
	at              ast.Expr
	mode            mode // in which the named declaration is needed
	cost            int8
	isType          bool // it stands where a type must, so it is a mistake if there is none
	inField         bool // as the type of a named field
	method          bool // it may be a method of the same receiver
}

func (s *syntax) mentionsFor(d *decl, m mode) []mention {
	if !s.listed[m] && s.decl != nil {
		c := &collector{}
		switch m {
		case asDeclared:
			c.declaration(d, s.decl)
		case asSignature:
			c.signature(s.decl)
		default:
			c.code(s.decl, asCode, 1)
		}
		s.mentions[m], s.listed[m] = c.found, true
	}
	return s.mentions[m]
}

type collector struct {
	found   []mention
	shadows []string // type parameters and local names
	tagKeys []string // the ORM tags that the declaration uses
}

func (c *collector) add(expr ast.Expr, m mention) {
	switch name := expr.(type) {
	case *ast.Ident:
		m.name = name.Name
		if slices.Contains(c.shadows, m.name) || m.name == "_" {
			return
		}
	case *ast.SelectorExpr:
		if qualifier, ok := name.X.(*ast.Ident); ok {
			m.qualifier = qualifier.Name
		} else if !m.method {
			return
		}
		m.name = name.Sel.Name
	}
	// Repeats are mostly neighbours, and an unresolved type is reported at its first use.
	for _, earlier := range c.found[max(len(c.found)-16, 0):] {
		if m.at = earlier.at; m == earlier {
			return
		}
	}
	m.at = expr
	c.found = append(c.found, m)
}

func (c *collector) declaration(d *decl, tree ast.Decl) {
	for _, key := range []string{"`orm:", " orm:", "gorm:", "bun:"} {
		if strings.Contains(d.chunk.Text, key) {
			c.tagKeys = append(c.tagKeys, strings.TrimLeft(key, "` "))
		}
	}
	if group, ok := tree.(*ast.GenDecl); ok && group.Tok != token.VAR {
		for _, spec := range group.Specs {
			if named, ok := spec.(*ast.TypeSpec); ok {
				c.typeSpec(named)
			} else {
				c.code(spec, asDeclared, 0)
			}
		}
	}
	if !d.search {
		return
	}
	local := program.LocalTypes(tree)
	for _, spec := range local {
		c.typeSpec(spec)
	}
	for _, body := range program.UnnamedStructs(tree) {
		if mayBeModel(d, body) {
			c.typeExpr(body, mention{})
		}
	}
	// A local name may hide a package-level one in some blocks only, so it is looked up, quietly.
	for i, m := range c.found {
		if m.qualifier == "" && slices.ContainsFunc(local, func(spec *ast.TypeSpec) bool { return spec.Name.Name == m.name }) {
			c.found[i].isType = false
		}
	}
}

func (c *collector) typeSpec(spec *ast.TypeSpec) {
	c.shadows = nil
	if spec.TypeParams != nil {
		for _, parameter := range spec.TypeParams.List {
			for _, name := range parameter.Names {
				c.shadows = append(c.shadows, name.Name)
			}
		}
		for _, parameter := range spec.TypeParams.List {
			c.typeExpr(parameter.Type, mention{})
		}
	}
	c.typeExpr(spec.Type, mention{isType: true})
	c.shadows = nil
}

func (c *collector) typeExpr(expr ast.Expr, m mention) {
	ast.Inspect(expr, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			c.add(node, m)
		case *ast.SelectorExpr:
			c.add(node, m)
		case *ast.ArrayType:
			if node.Len != nil {
				c.code(node.Len, asDeclared, 0)
			}
			c.typeExpr(node.Elt, m)
		case *ast.StructType:
			for _, field := range node.Fields.List {
				c.field(field, m)
			}
		case *ast.FuncType, *ast.ChanType, *ast.InterfaceType:
			// No column holds one, and what they name is most of a program.
		default:
			return true
		}
		return false
	})
}

func (c *collector) field(field *ast.Field, m mention) {
	c.tagValues(field)
	if len(field.Names) > 0 {
		if c.leftOut(field) {
			return
		}
		m.inField = len(c.tagKeys) == 0
		if !slices.ContainsFunc(field.Names, func(name *ast.Ident) bool { return name.IsExported() || name.Name == "_" }) {
			m.cost = unexportedCost
		}
	}
	c.typeExpr(field.Type, m)
}

// leftOut reports whether every ORM that the declaration has tags for is told to skip a field.
func (c *collector) leftOut(field *ast.Field) bool {
	if field.Tag == nil || len(c.tagKeys) == 0 || strings.Contains(field.Tag.Value, "`orm:") {
		return false
	}
	for _, key := range c.tagKeys {
		if key == "orm:" || !strings.Contains(field.Tag.Value, key+`"-"`) && !strings.Contains(field.Tag.Value, key+`"-:all"`) {
			return false
		}
	}
	return true
}

// code collects every name, whether or not it is local: looking up too many does no harm.
func (c *collector) code(root ast.Node, m mode, cost int8) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncType, *ast.FieldList:
			return false
		case *ast.Ident:
			c.add(node, mention{mode: m, cost: cost})
		case *ast.SelectorExpr:
			c.add(node, mention{mode: m, cost: cost, method: m == asCode})
			c.code(node.X, m, cost)
			return false
		}
		return true
	})
}

// mayBeModel reports whether a struct with no name is worth the types of its fields. Most are a test's cases.
func mayBeModel(d *decl, body *ast.StructType) bool {
	return slices.ContainsFunc(body.Fields.List, func(field *ast.Field) bool {
		return field.Tag != nil && hasTag(field.Tag.Value) || !d.chunk.Test && (len(field.Names) == 0 || field.Names[0].IsExported())
	})
}
