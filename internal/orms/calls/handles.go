package calls

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
)

// expr follows the calls in an expression, and returns its value if that is a handle. Types are dear,
// so a handle that no call has touched yet is found only if one is wanted.
func (f *frame) expr(expr ast.Expr, wanted bool) (c *chain) {
	switch e := expr.(type) {
	case nil, *ast.BasicLit:
		return nil
	case *ast.ParenExpr:
		return f.expr(e.X, wanted)
	case *ast.StarExpr:
		return f.expr(e.X, wanted)
	case *ast.CallExpr:
		c = f.call(e, wanted)
	case *ast.FuncLit:
		f.alternatives(nil, func() { f.invoke(callable{f, e.Type, e.Body}, nil, false) })
	case *ast.Ident, *ast.SelectorExpr:
		c = f.read(expr, wanted)
	default:
		if unary, ok := expr.(*ast.UnaryExpr); ok && unary.Op == token.AND {
			if _, literal := unary.X.(*ast.CompositeLit); !literal {
				return f.expr(unary.X, wanted)
			}
		}
		if f.scan(expr); wanted {
			c = f.unseen(f.TypeOf(expr), Foreign)
		}
	}
	if c != nil {
		f.handles[expr] = c
	}
	return c
}

// scan follows the calls below a node. The handles that it finds there are out of sight afterwards.
func (f *frame) scan(root ast.Node) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.CompositeLit:
			f.noteLiteral(node)
		case *ast.IndexExpr:
			f.noteOption(node)
		case *ast.BinaryExpr:
			if node.Op == token.EQL || node.Op == token.NEQ { // a comparison hands nothing on
				f.expr(node.X, false)
				f.expr(node.Y, false)
				return false
			}
		case *ast.CallExpr, *ast.FuncLit, *ast.Ident, *ast.SelectorExpr:
			if c := f.expr(node.(ast.Expr), false); c != nil {
				f.escape(c)
			}
			return false
		}
		return true
	})
}

func (f *frame) variable(expr ast.Expr) (key variable, ok bool) {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		if key.local = f.Local(expr); key.local == nil {
			key.path = f.Decl.Package + " " + expr.Name
		}
		return key, expr.Name != "_"
	case *ast.SelectorExpr:
		key, ok = f.variable(expr.X)
		key.path += "." + expr.Sel.Name
	}
	return key, ok
}

// read returns the handle in a variable or a field.
func (f *frame) read(expr ast.Expr, wanted bool) *chain {
	if selector, ok := expr.(*ast.SelectorExpr); ok {
		f.expr(selector.X, false)
	}
	if !wanted && len(f.state) == 0 {
		return nil
	}
	key, ok := f.variable(expr)
	if c := f.state[key]; ok && c != nil || !wanted {
		return c
	}
	c := f.initial[key]
	if c == nil || !ok {
		origin := Stored
		if key.local != nil && key.path == "" {
			if origin = Foreign; key.local.Of != nil {
				origin = Passed
			}
		}
		if given, isGiven := f.args[key.local]; isGiven && key.path == "" && !given.rest && len(given.exprs) == 1 {
			c = given.frame.peek(given.exprs[0])
		}
		if c == nil {
			c = f.unseen(f.TypeOf(expr), origin)
		}
		if c == nil && f.isUnloadedField(expr) {
			c = &chain{handle: GORMDB, origin: Presumed}
		}
	}
	if c != nil && ok {
		f.initial[key], f.state[key] = c, c
	}
	return c
}

// isUnloadedField reports whether an expression selects a field that a struct can only have from an embedded
// type which did not load, as when its module has not been downloaded.
func (f *frame) isUnloadedField(expr ast.Expr) bool {
	selector, ok := expr.(*ast.SelectorExpr)
	if !ok || f.TypeOf(expr) != nil {
		return false
	}
	owner := f.TypeOf(selector.X).Indirect()
	return f.Underlying(owner).Form() == code.Struct && f.Member(owner, selector.Sel.Name).Owner == nil
}

// peek returns the handle in an expression whose calls have been followed.
func (f *frame) peek(expr ast.Expr) *chain {
	if c := f.handles[ast.Unparen(expr)]; c != nil {
		return c
	}
	if _, ok := f.variable(expr); ok {
		return f.read(ast.Unparen(expr), true)
	}
	return nil
}

// unseen returns a chain for a handle of which only the type is known, or nil for any other type.
func (f *frame) unseen(t *code.Type, origin Origin) *chain {
	c := &chain{handle: handleOf(t), origin: origin}
	switch c.handle {
	case NoHandle:
		return nil
	case BunQuery, GORMBuilder:
		c.statement = f.next()
	case GORMGeneric:
		if args := t.Indirect().Args; len(args) == 1 {
			c.model = &Value{Kind: Zero, Type: f.Detach(args[0])}
		}
	}
	return c
}

// receiver returns the handle whose method a selector names, or nil.
func (f *frame) receiver(selector *ast.SelectorExpr) *chain {
	if f.Qualifier(selector) != "" {
		return nil
	}
	if c := f.expr(selector.X, true); c != nil {
		return c
	}
	// A type of the project's own may embed one.
	t := f.TypeOf(selector.X)
	owner := f.Member(t, selector.Sel.Name).Owner
	if owner == nil && !t.Indirect().Is(gormOnePath, "DB") {
		return f.unseen(telltales[selector.Sel.Name].asType(), Foreign)
	}
	c := f.unseen(owner, Stored)
	if _, isVariable := f.variable(selector.X); c != nil && !isVariable {
		c.origin = Foreign
	}
	return c
}

func (f *frame) call(call *ast.CallExpr, wanted bool) *chain {
	f.noteHandwritten(call)
	switch function := ast.Unparen(call.Fun).(type) {
	case *ast.SelectorExpr:
		if !isMethodName[function.Sel.Name] {
			f.expr(function.X, false)
		} else if c := f.receiver(function); c != nil {
			if m, ok := methods[c.handle][function.Sel.Name]; ok {
				return f.step(c, m, function.Sel, call)
			}
		}
		f.noteCall(call)
	case *ast.IndexExpr:
		if name, ok := function.X.(*ast.SelectorExpr); ok && name.Sel.Name == "G" && f.Qualifier(name) == gormPath {
			return f.generic(call, name.Sel, function.Index)
		}
	case *ast.FuncLit:
		return f.invoke(callable{f, function.Type, function.Body}, f.arguments(call.Args), wanted)
	default:
		f.expr(function, false)
	}
	return f.ownCall(call, wanted)
}

// arguments follows the arguments of a call, and returns the handles among them.
func (f *frame) arguments(args []ast.Expr) []*chain {
	var handles []*chain
	for i, arg := range args {
		if c := f.expr(arg, false); c != nil {
			handles = append(append(handles, make([]*chain, i-len(handles))...), c)
		}
	}
	return handles
}

func (f *frame) newCall(receiver Handle, name *ast.Ident, call *ast.CallExpr) *Call {
	return &Call{
		Method: name.Name, Receiver: receiver, Name: f.Span(name), Span: f.Span(name).Through(f.Span(call)),
		Args: make([]*Value, len(call.Args)), Spread: call.Ellipsis.IsValid(),
	}
}

// generic begins a chain of GORM's generic API, which takes only the connection from its handle.
func (f *frame) generic(call *ast.CallExpr, name *ast.Ident, model ast.Expr) *chain {
	made := f.newCall(GORMGeneric, name, call)
	for i, arg := range call.Args {
		if f.expr(arg, false); i == 0 {
			made.Args[i] = &Value{Span: f.Span(arg)}
		} else {
			made.Args[i] = f.value(arg)
		}
	}
	written := &Value{Kind: Zero, Type: f.Detach(f.Written(model)), Span: f.Span(model)}
	return &chain{handle: GORMGeneric, steps: []Step{{Call: made}}, model: written}
}

// step follows a call of a handle's method.
func (f *frame) step(c *chain, m method, name *ast.Ident, call *ast.CallExpr) *chain {
	if m.effect == transacts {
		f.transact(c, call)
		return nil
	}
	made := f.newCall(c.handle, name, call)
	for i, arg := range call.Args {
		made.Args[i] = f.argumentOf(m, name.Name, arg)
	}
	c = f.current(c) // an argument may have changed it
	next := *c
	switch next.handle = m.result; {
	case m.effect == runs:
		next.ran = f.use(c, made)
		f.uses = append(f.uses, next.ran)
		if f.Decl != f.root && c.begun() {
			f.replaces = append(f.replaces, made.Name)
		}
		if m.result == NoHandle {
			// Bun's query stays in its variable. In a loop, or for a caller, it may run again.
			if next.handle = c.handle; c.handle == BunQuery && c.origin == Fresh && f.branches == 0 && f.caller == nil {
				f.update(c.handle, &next)
			}
			return nil
		}
		if next.statement == 0 {
			next.statement = f.next()
		}
		return &next
	case m.effect == begins, name.Name == "Session" && len(made.Args) == 1 && isTrue(made.Args[0].Field("NewDB")):
		next = chain{handle: m.result}
	case m.effect == copies:
		next.statement = 0
	}
	if len(next.steps) < maxSteps {
		next.steps = append(slices.Clip(next.steps), Step{Call: made})
	} else {
		next.lost = true
	}
	if next.statement == 0 && (next.handle == BunQuery || m.effect != copies && next.handle == GORMDB) {
		next.statement = f.next()
	}
	f.update(c.handle, &next)
	if m.effect == applies {
		return f.apply(&next, call)
	}
	return &next
}

func isTrue(v *Value) bool {
	return v != nil && v.Kind == Constant && v.Const.Kind() == constant.Bool && constant.BoolVal(v.Const)
}

// update gives a chain to the variables that hold its statement.
func (f *frame) update(receiver Handle, c *chain) {
	f.chains = append(f.chains, c)
	for key, held := range f.state {
		if c.statement != 0 && held.statement == c.statement && c.handle == receiver {
			f.state[key] = c
		}
	}
}

// current returns a chain with what has been added to its statement in place since it was read.
func (f *frame) current(c *chain) *chain {
	latest := c
	for _, held := range f.state {
		if c.statement != 0 && held.statement == c.statement && held.handle == c.handle && len(held.steps) > len(latest.steps) {
			latest = held
		}
	}
	return latest
}
