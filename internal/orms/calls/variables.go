package calls

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
)

// named returns the value of a name.
func (f *frame) named(at ast.Expr, o code.Object) Value {
	switch {
	case o.Local != nil && o.Kind == code.Variable:
		return f.local(o.Local, at)
	case o.Kind == code.Function:
		return Value{Kind: Function, Path: o.Path, Name: o.Name}
	case o.Kind == code.Builtin && o.Name == "nil":
		return Value{Kind: Nil}
	case o.Kind == code.Builtin && (o.Name == "true" || o.Name == "false"):
		return Value{Kind: Constant, Const: constant.MakeBool(o.Name == "true")}
	case o.Kind == code.Builtin && o.Name == "iota" && f.iota >= 0:
		return Value{Kind: Constant, Const: constant.MakeInt64(int64(f.iota))}
	case o.Kind == code.Constant || o.Kind == code.Variable || o.Kind == code.External:
		return f.global(o)
	}
	return Value{}
}

// global returns a package-level constant, or a variable with the list or map that it starts as.
func (f *frame) global(o code.Object) Value {
	v := Value{Kind: Global, Path: o.Path, Name: o.Name}
	const deepest = 4 * maxCallDepth
	if o.Decl == nil || f.depth > deepest {
		return v
	}
	definition := f.Definition(o)
	if definition.Kind != code.Set || definition.Index > 0 {
		return v
	}
	home := f.newFrame(definition.Scope, f)
	home.iota = definition.Iota
	if o.Kind == code.Constant {
		if value := home.value(definition.Value); value.Kind == Constant {
			return *value
		}
	} else if initial := home.value(definition.Value); initial.Kind == List || initial.Kind == Map || initial.Kind == Struct {
		v.Parts = []*Value{initial}
	}
	return v
}

// local returns what a variable holds at a place.
func (f *frame) local(variable *code.Local, at ast.Expr) Value {
	t := f.Detach(f.TypeOf(at))
	var v *Value
	for _, w := range variable.Reaching(at.Pos()) {
		if w.Kind > code.Ranged {
			if v != nil {
				v = f.changed(v, t, w)
				v.Assigned = f.assignedAfter(v.Assigned, f.TypeOf(at), w)
			}
			continue
		}
		next := f.written(variable, t, w)
		if next.Span = next.Span.Or(f.Span(variable.Name)); next.Type == nil {
			next.Type = t
		}
		v = eitherValue(v, &next)
	}
	if v == nil {
		return Value{}
	}
	return *v
}

func (f *frame) written(variable *code.Local, t *code.Type, w code.Write) Value {
	given, isGiven := f.args[variable]
	switch call, isCall := ast.Unparen(w.Value).(*ast.CallExpr); {
	case w.Kind == code.Set && w.Index == 0:
		return *f.value(w.Value)
	case w.Kind == code.Set && isCall:
		return f.result(call, w.Index)
	case w.Kind == code.Ranged:
		return elementOf(f.value(w.Value), w.Index == 0)
	case w.Kind == code.Zeroed && (t.Form() == code.Pointer || t.Form() == code.Interface):
		return Value{Kind: Nil}
	case w.Kind == code.Zeroed && t.IsString():
		return Value{Kind: Constant, Const: constant.MakeString("")}
	case w.Kind == code.Zeroed:
		return Value{Kind: Zero}
	case w.Kind != code.Entered || variable.Of == nil:
		return Value{}
	case isGiven && given.rest:
		return appended(&Value{Kind: List}, given.frame.all(given.exprs), false)
	case isGiven:
		return *given.frame.value(given.exprs[0])
	}
	return Value{Kind: Parameter, Name: variable.Name.Name, parameter: f.parameterOf(variable)}
}

// changed returns a value after a write to a part of it.
func (f *frame) changed(before *Value, t *code.Type, w code.Write) *Value {
	v := *before
	if name := takerOf(w); name != "" && name != "Model" && (w.Kind == code.Touched || t.Form() == code.Pointer) {
		v.FilledBy = name
	}
	switch {
	case w.Kind == code.Added:
		if v = binary(token.ADD, before, f.value(w.Value)); w.Possible {
			v.Span, v.Type = before.Span, t
			return oneOf([]*Value{before, &v})
		}
	case w.Kind == code.Put && (v.Kind == Map || v.Kind == List):
		v.Entries = append(slices.Clip(v.Entries), Entry{Key: f.value(w.Key), Value: f.value(w.Value), Possible: w.Possible})
	case w.Kind == code.Passed && t.Form() != code.Pointer && t.Form() != code.Map && t.Form() != code.Interface:
	case v.Kind == Zero || v.Kind == Struct || v.Kind == Map || v.Kind == List:
		v.Changed = true
	case v.Kind == Nil && w.Kind == code.Passed:
	case v.Kind == Nil || v.Kind == Constant || v.Kind == Concat || v.Kind == OneOf && v.Type != nil:
		v = Value{Type: v.Type, Parts: []*Value{before}}
	}
	v.Span = before.Span
	return &v
}

// takerOf returns the name of the function that a write gives a variable or its address to, or "".
func takerOf(w code.Write) string {
	if w.Taker == nil || calledName(w.Taker.Fun) == nil {
		return ""
	}
	return calledName(w.Taker.Fun).Name
}

// assignedAfter returns the fields that are certainly set after a write. Only zeros are worth evaluating.
func (f *frame) assignedAfter(before []Entry, t *code.Type, w code.Write) []Entry {
	if takerOf(w) == "Model" { // which changes nothing yet
		return before
	}
	if w.Field == nil {
		return nil
	}
	after := slices.DeleteFunc(slices.Clone(before), func(e Entry) bool { return e.Name == w.Field.Name })
	switch w.Value.(type) {
	case *ast.BasicLit, *ast.Ident, *ast.SelectorExpr, *ast.CompositeLit:
		if v := f.value(w.Value); !w.Possible && f.zeroes(t, w.Field.Name, v) {
			after = append(after, Entry{Name: w.Field.Name, NameSpan: f.Span(w.Field), Value: v, Zero: true})
		}
	}
	return after
}

// eitherValue returns the value after a write that may not have happened. A list that grows stays one list.
func eitherValue(before, after *Value) *Value {
	if before == nil {
		return after
	}
	if after.Kind != List || before.Kind != List && before.Kind != Zero && before.Kind != Nil {
		return oneOf([]*Value{before, after})
	}
	list := *after
	list.Entries, list.Changed = nil, before.Changed || after.Changed
	has := func(of *Value, entry Entry) bool {
		return slices.ContainsFunc(of.Entries, func(other Entry) bool { return other.Value == entry.Value })
	}
	for _, entry := range before.Entries {
		entry.Possible = entry.Possible || !has(after, entry)
		list.Entries = append(list.Entries, entry)
	}
	for _, entry := range after.Entries {
		if entry.Possible = true; !has(before, entry) {
			list.Entries = append(list.Entries, entry)
		}
	}
	return &list
}

// tested reports whether a variable or a field is tested before an expression that names it.
func (f *frame) tested(expr ast.Expr) bool {
	if _, ok := f.variable(expr); !ok {
		return false
	}
	if f.tests == nil {
		f.tests = map[string]token.Pos{}
		ast.Inspect(f.Tree(), func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.IndexExpr:
				f.noteTest(node.Index)
			case *ast.SwitchStmt:
				f.noteTest(node.Tag)
			case *ast.CaseClause:
				for _, condition := range node.List {
					f.noteCondition(condition)
				}
			case *ast.IfStmt:
				if check, ok := node.Init.(*ast.AssignStmt); ok {
					f.noteCondition(check.Rhs[0])
				}
				f.noteCondition(node.Cond)
			}
			return true
		})
	}
	first, ok := f.tests[f.Span(expr).Text()]
	return ok && first < expr.Pos()
}

func (f *frame) noteTest(expr ast.Expr) {
	if _, ok := f.variable(expr); ok && !f.tests[f.Span(expr).Text()].IsValid() {
		f.tests[f.Span(expr).Text()] = expr.End()
	}
}

func (f *frame) noteCondition(condition ast.Expr) {
	ast.Inspect(condition, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BinaryExpr:
			if other := f.Span(node.Y).Text(); (node.Op == token.EQL || node.Op == token.NEQ) && other != `""` && other != "nil" {
				f.noteTest(node.X)
				f.noteTest(node.Y)
			}
		case *ast.CallExpr:
			if name := calledName(node.Fun); name == nil || name.Name == "len" || isMethodName[name.Name] {
				return false
			}
			for _, arg := range node.Args {
				f.noteTest(arg)
			}
		}
		return true
	})
}
