package evaluate

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

var literalTypes = map[token.Token]types.BasicKind{token.STRING: types.String, token.INT: types.Int, token.FLOAT: types.Float64, token.CHAR: types.Rune}

// values evaluates a list of expressions, or one that has several results.
func (f *frame) values(list []ast.Expr, s scope) []value {
	if len(list) == 1 {
		switch only := ast.Unparen(list[0]).(type) {
		case *ast.CallExpr:
			return append(f.call(only, s), value{})
		case *ast.IndexExpr:
			element, found := f.index(only, s)
			return []value{element, {expr: found}}
		}
	}
	values := make([]value, len(list))
	for i, e := range list {
		values[i] = f.value(e, s)
	}
	return values
}

func (f *frame) value(e ast.Expr, s scope) value {
	if f.steps++; f.steps > maxSteps {
		return value{}
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.BasicLit:
		return ofConstant(constant.MakeFromLiteral(e.Value, e.Kind, 0), types.Typ[literalTypes[e.Kind]])
	case *ast.Ident:
		if v := s.find(e.Name); v != nil {
			return v.value
		}
		return global(f.Lookup(e), e.Name)
	case *ast.SelectorExpr:
		if f.qualifier(e.X, s) != "" {
			return global(f.Lookup(e), e.Sel.Name)
		}
		return f.member(f.value(e.X, s), e.Sel.Name)
	case *ast.StarExpr:
		v := f.value(e.X, s)
		if !v.pointer {
			return value{kind: v.kind}
		}
		v.pointer = false
		return v
	case *ast.UnaryExpr:
		return f.unary(e, s)
	case *ast.BinaryExpr:
		return f.binary(e, s)
	case *ast.CallExpr:
		return nth(f.call(e, s), 0)
	case *ast.IndexExpr:
		element, _ := f.index(e, s)
		return element
	case *ast.SliceExpr:
		whole := f.value(e.X, s)
		if array, ok := whole.underlying().(*types.Array); ok {
			return ofType(types.NewSlice(array.Elem()))
		}
		return value{kind: whole.kind}
	case *ast.CompositeLit:
		return f.composite(e, s)
	case *ast.FuncLit:
		forget(e.Body, s)
	}
	return value{}
}

// global returns the value of a package-level name. A variable may have been set by the time that
// GORM asks, so only its type is known.
func global(object types.Object, name string) value {
	switch object := object.(type) {
	case *types.Const:
		return ofConstant(object.Val(), object.Type())
	case *types.Nil:
		return null
	case *types.Var:
		if v := ofType(object.Type()); v.kind.Op != Unknown {
			return v
		}
	}
	return value{failure: strings.HasPrefix(name, "Err") || strings.HasPrefix(name, "err")}
}

// qualifier returns the name of the package that e stands for, loaded or not, or "".
func (f *frame) qualifier(e ast.Expr, s scope) string {
	name, ok := e.(*ast.Ident)
	if !ok || s.find(name.Name) != nil {
		return ""
	}
	if imported := f.Imports.Named[name.Name]; imported != nil {
		return imported.Path()[strings.LastIndexByte(imported.Path(), '/')+1:]
	}
	if f.Lookup(name) != nil {
		return ""
	}
	return name.Name
}

func (f *frame) member(of value, name string) value {
	switch {
	case of.argument == "field" && name != "TagSettings":
		return value{expr: apply("field." + name)}
	case of.argument != "":
		return value{argument: of.argument + "." + name}
	case of.typ == nil:
		return value{}
	}
	if v, ok := of.members[name]; ok {
		return v
	}
	object, _, indirect := types.LookupFieldOrMethod(of.typ, true, f.Package, name)
	field, ok := object.(*types.Var)
	if !ok {
		return value{}
	}
	if of.receiver && f.receiverField == "" {
		f.receiverField = name
	}
	if (of.zero || of.members != nil && f.direct(of, field)) && !indirect {
		return zeroOf(field.Type())
	}
	return ofType(field.Type())
}

// direct reports whether a field is a struct's own, and not promoted.
func (f *frame) direct(of value, field *types.Var) bool {
	_, path, _ := types.LookupFieldOrMethod(of.typ, true, f.Package, field.Name())
	return len(path) == 1
}

func (f *frame) unary(e *ast.UnaryExpr, s scope) value {
	v := f.value(e.X, s)
	switch e.Op {
	case token.NOT:
		return value{expr: choose(v.expr, literal(false), literal(true)), kind: v.kind}
	case token.SUB:
		return value{expr: apply("-", literal(int64(0)), v.expr), kind: v.kind, typ: v.typ}
	case token.AND:
		forget(e, s)
		v.pointer = true
		return v
	}
	return value{}
}

func (f *frame) binary(e *ast.BinaryExpr, s scope) value {
	a, b, truth := f.value(e.X, s), f.value(e.Y, s), ofKind("bool")
	switch e.Op {
	case token.LAND:
		truth.expr = choose(a.expr, b.expr, literal(false))
	case token.LOR:
		truth.expr = choose(a.expr, literal(true), b.expr)
	case token.EQL:
		truth.expr = equals(a, b)
	case token.NEQ:
		truth.expr = choose(equals(a, b), literal(false), literal(true))
	case token.LSS, token.GTR, token.LEQ, token.GEQ:
		truth.expr = apply(e.Op.String(), a.expr, b.expr)
	default:
		typed := a
		if _, untyped := e.X.(*ast.BasicLit); untyped {
			typed = b
		}
		result := value{kind: typed.kind, typ: typed.typ}
		if functions[e.Op.String()] != nil {
			result.expr = apply(e.Op.String(), a.expr, b.expr)
		}
		return result
	}
	return truth
}

// index returns a map's element, and the condition that it is there.
func (f *frame) index(e *ast.IndexExpr, s scope) (element value, found Expr) {
	of, key := f.value(e.X, s), f.value(e.Index, s)
	if of.argument == "field.TagSettings" {
		return value{expr: apply(InputSetting, key.expr), kind: literal("string")}, apply(InputHasSetting, key.expr)
	}
	mapping, ok := of.underlying().(*types.Map)
	if !ok || of.entries == nil && !of.zero {
		return value{}, Expr{}
	}
	element, found = zeroOf(mapping.Elem()), literal(false)
	for _, entry := range of.entries {
		matches := equals(key, entry[0])
		element, found = either(matches, entry[1], element), choose(matches, literal(true), found)
	}
	return element, found
}

func (f *frame) composite(e *ast.CompositeLit, s scope) value {
	v := ofType(f.typeOf(e.Type, s))
	_, isStruct := v.underlying().(*types.Struct)
	_, isArray := v.underlying().(*types.Array)
	if len(e.Elts) == 0 && (isStruct || isArray) {
		return zeroOf(v.typ)
	}
	for _, element := range e.Elts {
		pair, ok := element.(*ast.KeyValueExpr)
		switch {
		case !ok:
			return v
		case !isStruct:
			v.entries = append(v.entries, [2]value{f.value(pair.Key, s), f.value(pair.Value, s)})
		case v.members == nil:
			v.members = map[string]value{}
			fallthrough
		default:
			v.members[rootName(pair.Key)] = f.value(pair.Value, s)
		}
	}
	return v
}

// typeOf returns the type that e spells, or nil.
func (f *frame) typeOf(e ast.Expr, s scope) types.Type {
	if e == nil || s.find(rootName(e)) != nil {
		return nil
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.StarExpr:
		if element := f.typeOf(e.X, s); element != nil {
			return types.NewPointer(element)
		}
	case *ast.ArrayType:
		if element := f.typeOf(e.Elt, s); element != nil && e.Len == nil {
			return types.NewSlice(element)
		}
	case *ast.MapType:
		if key, element := f.typeOf(e.Key, s), f.typeOf(e.Value, s); key != nil && element != nil {
			return types.NewMap(key, element)
		}
	default:
		if name, ok := f.Lookup(e).(*types.TypeName); ok && !program.Unknown(name.Type()) {
			return name.Type()
		}
	}
	return nil
}

func length(of value) Expr {
	if array, ok := of.underlying().(*types.Array); ok {
		return literal(array.Len())
	}
	if of.zero {
		return literal(int64(0))
	}
	return apply("len", of.expr)
}
