package program

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/ormls/ormls/internal/source"
)

// A Func is the syntax of a function or method. Its body is not type-checked.
type Func struct {
	Decl *ast.FuncDecl // Body is nil unless MethodsRead asks for it or such a body calls the function
	*Context
}

// A Var is the syntax of a package-level variable.
type Var struct {
	Value ast.Expr // nil when it has no initializer of its own
	*Context
}

// A Context gives meaning to the positions and the package-level names of one declaration.
type Context struct {
	Chunk   *source.Chunk
	Base    token.Pos      // of the chunk's first byte
	Package *types.Package // only for its path and its names; see Package.Names
	Imports *Imports
}

// Imports are the imports of one file. One that no model needs is an empty package.
type Imports struct {
	Named map[string]*types.Package
	Dot   []*types.Package
}

// Span returns where a node of the declaration was written.
func (c *Context) Span(node ast.Node) source.Span { return c.between(node.Pos(), node.End()) }

func (c *Context) between(from, to token.Pos) source.Span {
	start := min(max(int(from-c.Base), 0), len(c.Chunk.Text))
	return source.Span{Chunk: c.Chunk, Start: start, End: min(max(int(to-c.Base), start), len(c.Chunk.Text))}
}

// Lookup returns the package-level or predeclared object that name or pkg.Name stands for, or nil.
// The caller must rule out local names first.
func (c *Context) Lookup(name ast.Expr) types.Object {
	switch name := ast.Unparen(name).(type) {
	case *ast.Ident:
		if object := c.Package.Scope().Lookup(name.Name); object != nil {
			return object
		}
		for _, imported := range c.Imports.Dot {
			if object := imported.Scope().Lookup(name.Name); object != nil && object.Exported() {
				return object
			}
		}
		return types.Universe.Lookup(name.Name)
	case *ast.SelectorExpr:
		if qualifier, ok := name.X.(*ast.Ident); ok && c.Imports.Named[qualifier.Name] != nil {
			return c.Imports.Named[qualifier.Name].Scope().Lookup(name.Sel.Name)
		}
	}
	return nil
}

// ImportPath returns the path of the package in pkg.Name, or "".
func (c *Context) ImportPath(name ast.Expr) string {
	if selector, ok := ast.Unparen(name).(*ast.SelectorExpr); ok {
		if qualifier, ok := selector.X.(*ast.Ident); ok && c.Imports.Named[qualifier.Name] != nil {
			return c.Imports.Named[qualifier.Name].Path()
		}
	}
	return ""
}

// Summary returns what the analyzer worked out about an imported function while it had its syntax.
func (p *Program) Summary(function *types.Func) (any, bool) {
	if p.Summaries == nil {
		return nil, false
	}
	return p.Summaries(function.Origin())
}

// Func returns the syntax of a function or method, or nil when it is not at hand.
func (p *Program) Func(function *types.Func) *Func {
	if pkg := p.Package(function); pkg != nil {
		return pkg.funcs[function.Origin()]
	}
	return nil
}

// Var returns the syntax of a package-level variable that a loaded body names, or nil.
func (p *Program) Var(variable *types.Var) *Var {
	if pkg := p.Package(variable); pkg != nil {
		return pkg.vars[variable]
	}
	return nil
}
