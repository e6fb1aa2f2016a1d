package program

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// literalTypes has the Type of each Literal, by import path and name.
var literalTypes = map[string]string{
	"gorm.io/gorm.Config":                "Config",
	"gorm.io/gorm/schema.NamingStrategy": "NamingStrategy",
	"gorm.io/driver/mysql.Config":        "mysql.Config",
	"gorm.io/driver/sqlserver.Config":    "sqlserver.Config",
}

func (b *Builder) addCalls(s Source) {
	place := newSite(s.Decl)
	for _, chain := range place.chains() {
		links := make([]Link, len(chain))
		for i, call := range chain {
			links[i].Name = calledName(call)
			for _, expr := range call.Args {
				links[i].Arguments = append(links[i].Arguments, b.argumentsOf(place, s.Context, expr)...)
			}
		}
		for i, call := range chain {
			if takesModels(call, chain) {
				b.pkg.Calls = append(b.pkg.Calls, &Call{
					Name: links[i].Name, Span: s.Span(typeName(call.Fun)), Arguments: links[i].Arguments,
					Chain: append(links[:i:i], links[i+1:]...),
				})
			}
		}
	}
	for _, literal := range place.settings() {
		b.addLiteral(place, s.Context, literal)
	}
}

func (b *Builder) addLiteral(place *site, c *Context, literal *ast.CompositeLit) {
	name := literalTypes[c.ImportPath(literal.Type)+"."+typeName(literal.Type).Name]
	if name == "" {
		return
	}
	fields := map[string]Argument{}
	for _, element := range literal.Elts {
		pair, ok := element.(*ast.KeyValueExpr)
		if !ok || typeName(pair.Key) == nil {
			continue
		}
		value := Argument{Span: c.Span(pair.Value)}
		// A variable that is assigned twice is not certain.
		if operands := place.operands(pair.Value); len(operands) == 1 && !operands[0].isType {
			value.Value = c.constant(operands[0].expr)
		}
		fields[typeName(pair.Key).Name] = value
	}
	b.pkg.Literals = append(b.pkg.Literals, &Literal{Type: name, Span: c.Span(literal), Fields: fields})
}

// argumentsOf returns at least one argument for an expression, so that positions are kept.
func (b *Builder) argumentsOf(place *site, c *Context, expr ast.Expr) []Argument {
	if found := b.resolve(place, c, place.operands(expr), map[types.Object]bool{}); len(found) > 0 {
		return found
	}
	return []Argument{{Span: c.Span(expr)}}
}

func (b *Builder) resolve(place *site, c *Context, operands []operand, seen map[types.Object]bool) []Argument {
	var found []Argument
	for _, o := range operands {
		if o.isType {
			if t := b.typeOf(place, c, o.expr); t != nil {
				found = append(found, Argument{Type: t, Span: c.Span(o.expr)})
			}
		} else if value := c.constant(o.expr); value != nil {
			found = append(found, Argument{Value: value, Span: c.Span(o.expr)})
		} else if object := c.Lookup(o.expr); object != nil && !seen[object] {
			seen[object] = true
			if root, context := b.definition(object); root != nil {
				list := newSite(root)
				for _, argument := range b.resolve(list, context, list.results(), seen) {
					if argument.Type != nil {
						found = append(found, argument)
					}
				}
			}
		}
	}
	return found
}

func (b *Builder) definition(object types.Object) (ast.Node, *Context) {
	pkg := b.pkg
	if object.Pkg() != b.Types {
		if pkg = b.Imported(object.Pkg()); pkg == nil {
			return nil, nil
		}
	}
	switch object := object.(type) {
	case *types.Func:
		if function := pkg.funcs[object]; function != nil {
			return function.Decl, function.Context
		}
	case *types.Var:
		if variable := pkg.vars[object]; variable != nil && variable.Value != nil {
			return variable.Value, variable.Context
		}
	}
	return nil, nil
}

func (b *Builder) typeOf(place *site, c *Context, expr ast.Expr) types.Type {
	expr = BareType(expr)
	object := c.Lookup(expr)
	if name, ok := expr.(*ast.Ident); ok {
		if declared := place.locals.find(name); declared != nil {
			object = b.Defs[declared.name]
		}
	}
	if _, ok := object.(*types.TypeName); !ok || object.Type() == nil {
		return nil
	}
	if named, ok := types.Unalias(object.Type()).(*types.Named); ok && named.TypeParams().Len() == named.TypeArgs().Len() {
		if _, ok := named.Underlying().(*types.Struct); ok {
			return named
		}
	}
	return nil
}

// constant returns the value of a literal, a named constant or a concatenation of them, or nil.
func (c *Context) constant(expr ast.Expr) constant.Value {
	var value constant.Value
	switch expr := ast.Unparen(expr).(type) {
	case *ast.BasicLit:
		value = constant.MakeFromLiteral(expr.Value, expr.Kind, 0)
	case *ast.BinaryExpr:
		x, y := c.constant(expr.X), c.constant(expr.Y)
		if expr.Op == token.ADD && x != nil && y != nil && x.Kind() == y.Kind() && x.Kind() != constant.Bool {
			value = constant.BinaryOp(x, token.ADD, y)
		}
	default:
		if named, ok := c.Lookup(expr).(*types.Const); ok {
			value = named.Val()
		}
	}
	if value == nil || value.Kind() == constant.Unknown {
		return nil
	}
	return value
}
