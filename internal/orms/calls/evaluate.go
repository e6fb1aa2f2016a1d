package calls

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
)

// value returns what is known of an expression. Its calls must have been followed already.
func (f *frame) value(expr ast.Expr) *Value {
	known, begun := f.values[expr]
	if known != nil {
		return known
	}
	span := f.Span(expr)
	if begun { // a variable depends on itself in a loop
		return &Value{Span: span}
	}
	f.values[expr] = nil
	var v Value
	if f.work++; f.work <= maxWork {
		v = f.evaluate(expr)
	}
	if t := f.TypeOf(expr); t != nil {
		if declared := f.Detach(t); v.Type == nil || !tellsLess(declared, v.Type) {
			v.Type = declared
		}
	}
	v.Span, v.Tested = span, v.Tested || v.Kind != Constant && v.Type.Form() <= code.Basic && f.tested(expr)
	f.values[expr] = &v
	return &v
}

// tellsLess reports whether an expression's declared type tells less than that of its value, as an interface does.
// A library's type, which is not read, must be one if it holds a struct of the project.
func tellsLess(declared, held *code.Type) bool {
	return declared.Form() == code.Interface || declared.Indirect() == nil || declared.Form() == code.Unknown && held.Indirect().Form() == code.Struct
}

func (f *frame) all(exprs []ast.Expr) []*Value {
	values := make([]*Value, len(exprs))
	for i, expr := range exprs {
		values[i] = f.value(expr)
	}
	return values
}

func (f *frame) evaluate(expr ast.Expr) Value {
	if c := f.handles[expr]; c != nil {
		return Value{Kind: Query, Use: f.use(c, nil)}
	}
	switch expr := expr.(type) {
	case *ast.BasicLit:
		return f.literal(expr)
	case *ast.CompositeLit:
		return f.composite(expr)
	case *ast.FuncLit:
		return Value{Kind: Function}
	case *ast.ParenExpr:
		return *f.value(expr.X)
	case *ast.TypeAssertExpr:
		return *f.value(expr.X)
	case *ast.StarExpr:
		if v := *f.value(expr.X); v.Kind != Nil {
			v.Type = nil
			return v
		}
	case *ast.UnaryExpr:
		return unary(expr.Op, *f.value(expr.X))
	case *ast.BinaryExpr:
		return binary(expr.Op, f.value(expr.X), f.value(expr.Y))
	case *ast.IndexExpr:
		return elementOf(f.value(expr.X), false)
	case *ast.SliceExpr:
		return Value{Parts: []*Value{f.value(expr.X)}}
	case *ast.CallExpr:
		return f.result(expr, 0)
	case *ast.Ident:
		return f.named(expr, f.Object(expr))
	case *ast.SelectorExpr:
		if o := f.Object(expr); o.Kind != code.NoObject {
			return f.named(expr, o)
		}
		return fieldOf(f.value(expr.X), expr.Sel.Name)
	}
	return Value{}
}

func unary(op token.Token, v Value) Value {
	switch {
	case op == token.AND:
		if v.Type = code.PointerTo(v.Type); v.Kind == Nil {
			v.Kind = Zero
		} else if v.Kind == Constant || v.Kind == OneOf {
			return Value{Type: v.Type, Parts: []*Value{&v}}
		}
		return v
	case v.Kind != Constant:
	case op == token.NOT && v.Const.Kind() == constant.Bool, op == token.SUB && isNumber(v.Const):
		return Value{Kind: Constant, Const: constant.UnaryOp(op, v.Const, 0)}
	}
	return Value{Parts: []*Value{&v}}
}

func isNumber(c constant.Value) bool { return c.Kind() == constant.Int || c.Kind() == constant.Float }

func binary(op token.Token, x, y *Value) Value {
	if op == token.ADD && (isText(x) || isText(y)) {
		return concat(x, y)
	}
	if x.Kind == Constant && y.Kind == Constant && isNumber(x.Const) && isNumber(y.Const) && (op == token.ADD || op == token.SUB) {
		return Value{Kind: Constant, Const: constant.BinaryOp(x.Const, op, y.Const)}
	}
	return Value{Parts: []*Value{x, y}}
}

func (f *frame) composite(literal *ast.CompositeLit) Value {
	t := f.TypeOf(literal).Indirect()
	under, v := f.Underlying(t), Value{Kind: Struct}
	if under == nil { // a library's type
		if len(literal.Elts) > 0 {
			if pair, keyed := literal.Elts[0].(*ast.KeyValueExpr); !keyed {
				v.Kind = List
			} else if _, isName := pair.Key.(*ast.Ident); !isName {
				v.Kind = Map
			}
		}
		under = &code.Type{}
	}
	switch under.Kind {
	case code.Map:
		v.Kind = Map
	case code.Slice, code.Array:
		v.Kind = List
	}
	for i, element := range literal.Elts {
		var entry Entry
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			if element = pair.Value; v.Kind == Map {
				entry.Key = f.value(pair.Key)
			} else if name, ok := pair.Key.(*ast.Ident); ok && v.Kind == Struct {
				entry.Name, entry.NameSpan = name.Name, f.Span(name)
			}
		} else if v.Kind == Struct {
			entry.Name, entry.NameSpan = f.FieldName(t, i), f.Span(element)
		} else if v.Kind == Map {
			entry.Key = f.value(element) // a pair that is still being typed
			entry.Value = &Value{Span: entry.Key.Span}
			v.Entries = append(v.Entries, entry)
			continue
		}
		if inner, ok := element.(*ast.CompositeLit); ok && inner.Type == nil {
			f.Assume(inner, under.Elem)
		}
		entry.Value = f.value(element)
		entry.Zero = entry.Name != "" && f.zeroes(t, entry.Name, entry.Value)
		v.Entries = append(v.Entries, entry)
	}
	return v
}

// zeroes reports whether a value is the zero of a struct's field. In an interface, only nil is.
func (f *frame) zeroes(owner *code.Type, field string, v *Value) bool {
	if !v.IsZero() {
		return false
	}
	t := f.Detach(f.Member(owner, field).Type)
	return v.Span.Text() == "nil" || t != nil && t.Form() != code.Interface && (t.Form() != code.Unknown || t.String() == v.Type.String())
}

// oneOf returns the value that is any of some values, or nil if there are none.
func oneOf(values []*Value) *Value {
	const most = 512
	var parts []*Value
	for _, v := range values {
		if v.Kind == OneOf && len(values) > 1 {
			parts = append(parts, v.Parts...)
		} else {
			parts = append(parts, v)
		}
	}
	switch {
	case len(parts) == 0:
		return nil
	case len(parts) == 1:
		return parts[0]
	case len(parts) > most:
		return &Value{Span: parts[0].Span}
	}
	v := &Value{Kind: OneOf, Parts: parts, Span: parts[0].Span, Type: parts[0].Type}
	if spelled := v.Type.String(); slices.ContainsFunc(parts, func(part *Value) bool { return part.Type.String() != spelled }) {
		v.Type = nil
	}
	return v
}

// elementOf returns any element of a list or a map, or any key.
func elementOf(of *Value, key bool) Value {
	unknown := Value{Kind: Element, Receiver: of}
	if of.Kind == Global && len(of.Parts) == 1 {
		of = of.Parts[0]
	}
	var found []*Value
	if of.Kind == Map || of.Kind == List && !key {
		for _, entry := range of.Entries {
			if !key {
				found = append(found, entry.Value)
			} else if entry.Key != nil {
				found = append(found, entry.Key)
			}
		}
	}
	if len(found) == 0 {
		return unknown
	}
	if of.Changed || unknown.Receiver.Kind == Global {
		found = append(found, &Value{Kind: Element, Receiver: unknown.Receiver, Type: found[0].Type, Span: unknown.Receiver.Span})
	}
	return *oneOf(found)
}

func fieldOf(of *Value, name string) Value {
	if field := of.Field(name); field != nil && !of.Changed {
		return *field
	}
	if of.Kind == OneOf && slices.ContainsFunc(of.Parts, func(part *Value) bool { return part.Field(name) != nil }) {
		fields := make([]*Value, len(of.Parts))
		for i, part := range of.Parts {
			field := fieldOf(part, name)
			fields[i] = &field
		}
		return *oneOf(fields)
	}
	return Value{Kind: Field, Name: name, Receiver: of}
}

// result returns one of the results of a call or a conversion.
func (f *frame) result(call *ast.CallExpr, index int) Value {
	if f.IsType(call.Fun) && len(call.Args) == 1 {
		return f.converted(call)
	}
	o := f.Object(call.Fun)
	if o.Kind == code.Builtin {
		return f.builtin(o.Name, call)
	}
	v := Value{Kind: Result, Path: o.Path, Name: o.Name, Parts: f.all(call.Args)}
	switch {
	case v.Calls("fmt", "Sprintf") && len(v.Parts) > 0 && !call.Ellipsis.IsValid():
		if formatted, ok := format(v.Parts[0], v.Parts[1:]); ok {
			return formatted
		}
	case v.Calls("slices", "Concat"):
		return appended(&Value{Kind: List}, v.Parts, true)
	case o.Kind == code.NoObject:
		if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
			v.Name, v.Receiver = selector.Sel.Name, &Value{Span: f.Span(selector.X)}
			if f.handles[selector.X] == nil {
				v.Receiver = f.value(selector.X)
			}
		}
	}
	if returned := f.returnedBy(call, index); returned != nil {
		return *returned
	}
	return v
}

// returnedBy looks into one of the project's functions for a list, a map, a constant or the content of an interface.
func (f *frame) returnedBy(call *ast.CallExpr, index int) *Value {
	t := f.Detach(f.Result(call, index))
	holdsAny := t.Element().Form() == code.Interface
	if !holdsAny && !t.IsString() && !t.Element().IsString() && t.Form() != code.Map && (t == nil || t.Path != gormSchemaPath) {
		return nil
	}
	callee, ok := f.enter(call.Fun, call)
	if !ok {
		return nil
	}
	v := oneOf(callee.all(callee.returned(index)))
	if v == nil || !holdsAny && v.Kind != Constant && v.Kind != Map && v.Kind != List && v.Kind != Concat && v.Kind != Struct {
		return nil
	}
	return v
}

func (f *frame) converted(call *ast.CallExpr) Value {
	from, to := f.value(call.Args[0]), f.Detach(f.Written(call.Fun))
	switch _, isString := from.String(); {
	case from.Kind == Constant && isString != to.IsString() && to.Form() != code.Interface:
	case from.Kind == Nil || from.Kind == Constant || to.Form() == from.Type.Form() || to.Form() == code.Interface:
		return *from
	}
	return Value{Parts: []*Value{from}}
}

func (f *frame) builtin(name string, call *ast.CallExpr) Value {
	switch {
	case len(call.Args) == 0:
	case name == "new" && (f.IsType(call.Args[0]) || f.Object(call.Args[0]).Kind == code.External):
		return Value{Kind: Zero}
	case name == "make" && f.Detach(f.TypeOf(call)).Form() == code.Map:
		return Value{Kind: Map}
	case name == "make":
		return Value{Kind: List, Changed: len(call.Args) < 2 || f.Span(call.Args[1]).Text() != "0"}
	case name == "append":
		return appended(f.value(call.Args[0]), f.all(call.Args[1:]), call.Ellipsis.IsValid())
	}
	return Value{}
}

// appended returns a list with more elements, or with those of more lists.
func appended(list *Value, more []*Value, spread bool) Value {
	v := Value{Kind: List}
	v.addAll(list)
	for _, next := range more {
		if spread {
			v.addAll(next)
		} else {
			v.Entries = append(v.Entries, Entry{Value: next})
		}
	}
	return v
}

func (v *Value) addAll(list *Value) {
	const most = 4096
	switch {
	case len(v.Entries)+len(list.Entries) > most:
		v.Changed = true
	case list.Kind == List || list.Kind == Zero || list.Kind == Nil:
		v.Entries, v.Changed = append(v.Entries, list.Entries...), v.Changed || list.Changed
	default:
		element := elementOf(list, false)
		element.Span = list.Span
		v.Entries, v.Changed = append(v.Entries, Entry{Value: &element, Possible: true}), true
	}
}
