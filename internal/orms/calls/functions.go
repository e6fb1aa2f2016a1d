package calls

import (
	"go/ast"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
)

// A callable is a function whose body is at hand.
type callable struct {
	*frame
	signature *ast.FuncType
	body      *ast.BlockStmt
}

// parameters returns the variables of a function's parameters, with nil for one that has no name.
func (c callable) parameters() []*code.Local {
	var locals []*code.Local
	for _, field := range c.signature.Params.List {
		if len(field.Names) == 0 {
			locals = append(locals, nil)
		}
		for _, name := range field.Names {
			locals = append(locals, c.Local(name))
		}
	}
	return locals
}

// enter returns the body of one of the project's functions, with its parameters bound if it is called.
func (f *frame) enter(function ast.Expr, call *ast.CallExpr) (callable, bool) {
	var args []ast.Expr
	if call != nil {
		args = call.Args
	}
	callee := f.Callee(function, args)
	if f.work += 20; callee.Decl == nil || !callee.Decl.Workspace || f.depth >= maxCallDepth || f.work > maxWork {
		return callable{}, false
	}
	for outer := f; outer != nil; outer = outer.caller {
		if outer.Decl == callee.Decl {
			return callable{}, false
		}
	}
	inner := f.newFrame(f.Enter(callee), f)
	declared, ok := inner.Tree().(*ast.FuncDecl)
	if !ok || declared.Body == nil {
		return callable{}, false
	}
	entered := callable{inner, declared.Type, declared.Body}
	if call != nil {
		entered.bind(f, call)
	}
	return entered, true
}

func (c callable) bind(caller *frame, call *ast.CallExpr) {
	parameters := c.parameters()
	for i, parameter := range parameters {
		if parameter == nil {
			continue
		}
		if _, variadic := parameter.Declared.(*ast.Ellipsis); variadic && !call.Ellipsis.IsValid() && i <= len(call.Args) {
			c.args[parameter] = argument{caller, call.Args[i:], true}
		} else if len(call.Args) >= len(parameters)-1 && i < len(call.Args) {
			c.args[parameter] = argument{caller, call.Args[i : i+1], false}
		}
	}
}

// returned returns the expressions that a function returns at one position, or nil if one cannot be told.
func (c callable) returned(index int) (results []ast.Expr) {
	known := true
	ast.Inspect(c.body, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt:
			switch name := c.namedResult(); {
			case index < len(node.Results):
				results = append(results, node.Results[index])
			case len(node.Results) == 0 && index == 0 && name != nil:
				results = append(results, &ast.Ident{NamePos: node.Pos(), Name: name.Name})
			default:
				known = false
			}
		}
		return true
	})
	if !known {
		return nil
	}
	return results
}

func (c callable) namedResult() *ast.Ident {
	if results := c.signature.Results; results.NumFields() > 0 && len(results.List[0].Names) > 0 {
		return results.List[0].Names[0]
	}
	return nil
}

// functions returns the functions that an expression may stand for, or nil if one cannot be told.
func (f *frame) functions(expr ast.Expr) []callable {
	if f.work++; f.work > maxWork {
		return nil
	}
	switch expr := ast.Unparen(expr).(type) {
	case *ast.FuncLit:
		return []callable{{f, expr.Type, expr.Body}}
	case *ast.CallExpr:
		maker, ok := f.enter(expr.Fun, expr)
		if !ok {
			return nil
		}
		return maker.allFunctions(maker.returned(0))
	case *ast.Ident:
		if local := f.Local(expr); local != nil {
			return f.functionsIn(local, expr)
		}
	}
	if named, ok := f.enter(expr, nil); ok {
		return []callable{named}
	}
	return nil
}

func (f *frame) allFunctions(exprs []ast.Expr) (all []callable) {
	for _, expr := range exprs {
		found := f.functions(expr)
		if found == nil {
			return nil
		}
		all = append(all, found...)
	}
	return all
}

func (f *frame) functionsIn(local *code.Local, at *ast.Ident) []callable {
	var exprs []ast.Expr
	for _, w := range local.Reaching(at.Pos()) {
		switch given, isGiven := f.args[local]; {
		case w.Kind == code.Set && w.Index == 0 && w.Value.End() < at.Pos():
			exprs = append(exprs, w.Value)
		case w.Kind == code.Entered && isGiven && len(local.Reaching(at.Pos())) == 1:
			return given.frame.allFunctions(given.exprs)
		case w.Kind != code.Passed:
			return nil
		}
	}
	return f.allFunctions(exprs)
}

// invoke follows a function with handles in its parameters, and returns the one that it returns.
func (f *frame) invoke(c callable, handles []*chain, wanted bool) *chain {
	if f.work += 20; f.work > maxWork || slices.Contains(f.running, c.body) {
		return nil
	}
	for i, parameter := range c.parameters() {
		key := variable{local: parameter}
		delete(f.state, key)
		if delete(f.initial, key); parameter != nil && i < len(handles) && handles[i] != nil {
			f.state[key] = handles[i]
		}
	}
	outer, own := c.exit, &exit{wanted: wanted, named: c.namedResult()}
	c.exit, f.running = own, append(f.running, c.body)
	c.block(c.body)
	c.exit, f.running = outer, f.running[:len(f.running)-1]
	if f.state = f.join(own.state, f.state); f.state == nil {
		f.state = state{}
	}
	return own.result
}

// ownCall follows a call of anything but an ORM's method.
func (f *frame) ownCall(call *ast.CallExpr, wanted bool) *chain {
	handles := f.arguments(call.Args)
	begun := slices.ContainsFunc(handles, func(c *chain) bool { return c != nil && (c.begun() || c.statement != 0) })
	var result *chain
	if wanted || begun {
		result = f.unseen(f.TypeOf(call), Foreign)
	}
	if result == nil && !begun {
		return nil
	}
	if o := f.Object(call.Fun); result != nil && o.Kind == code.External && o.Path == result.handle.path() {
		result.origin = Fresh
		return result
	}
	if callees := f.functions(call.Fun); len(callees) == 1 && !slices.Contains(f.running, callees[0].body) {
		callee, _ := f.enter(call.Fun, call) // with the type arguments of this call
		if callee.frame == nil {
			callee = callees[0]
		}
		if returned := f.invoke(callee, handles, result != nil); returned != nil || result == nil {
			return returned
		}
	}
	for _, c := range handles {
		if c != nil {
			f.lose(c)
		}
	}
	if result != nil {
		result.lost = begun
	}
	return result
}

// lose notes that a chain goes where it cannot be followed.
func (f *frame) lose(c *chain) *chain {
	lost := *f.current(c)
	lost.lost = true
	f.update(lost.handle, &lost)
	f.escape(&lost)
	return &lost
}

// transact follows the function that gets a transaction.
func (f *frame) transact(c *chain, call *ast.CallExpr) {
	session := *c
	session.statement = 0
	for _, arg := range call.Args {
		literal, ok := ast.Unparen(arg).(*ast.FuncLit)
		if !ok {
			f.expr(arg, false)
			continue
		}
		f.alternatives(nil, func() { f.invokeWith(callable{f, literal.Type, literal.Body}, &session, false) })
	}
}

// invokeWith gives a chain to the parameter of a function that takes one.
func (f *frame) invokeWith(function callable, c *chain, wanted bool) *chain {
	parameters := function.parameters()
	handles := make([]*chain, len(parameters))
	if i := slices.IndexFunc(parameters, func(p *code.Local) bool { return p != nil && handleOf(function.Written(p.Declared)) == c.handle }); i >= 0 {
		handles[i] = c
	} else if wanted {
		return nil
	}
	return f.invoke(function, handles, wanted)
}

// apply follows the functions that Scopes, Apply or WhereGroup run on a chain.
func (f *frame) apply(c *chain, call *ast.CallExpr) *chain {
	args := call.Args
	if name := c.steps[len(c.steps)-1].Method; name == "WhereGroup" && len(args) > 0 {
		args = args[1:]
	}
	for _, arg := range args {
		var result *chain
		functions := f.functions(arg)
		paths := make([]func(), len(functions))
		for i, function := range functions {
			paths[i] = func() {
				returned := f.invokeWith(function, c, true)
				if returned == nil {
					returned = f.lose(c)
				}
				result = either(result, returned, f.next(), f.next())
			}
		}
		if len(paths) == 0 || call.Ellipsis.IsValid() {
			f.expr(arg, false)
			c = f.lose(c)
			continue
		}
		f.alternatives(paths...)
		// A scope may return another handle than it got.
		applied := *result
		if applied.statement, applied.model = c.statement, c.model; result.has(c.steps[len(c.steps)-1].Call) < 0 {
			applied = *f.lose(c)
		}
		c = &applied
		f.update(c.handle, c)
	}
	return c
}

// callbackMethods take a function that adds to the query of a relation.
var callbackMethods = []string{"Preload", "Joins", "Relation"}

// argumentOf follows an argument of an ORM's method, and returns its value.
func (f *frame) argumentOf(m method, name string, arg ast.Expr) *Value {
	if m.effect == applies || slices.Contains(callbackMethods, name) {
		if t := f.Underlying(f.TypeOf(arg)); t != nil && t.Kind == code.Func {
			v := &Value{Kind: Function, Span: f.Span(arg)}
			if m.effect != applies {
				v.Use = f.callback(arg)
			}
			return v
		}
	}
	if apply := applyOption(name, arg); apply != nil {
		return &Value{Kind: Function, Span: f.Span(apply), Use: f.callback(apply)}
	}
	f.expr(arg, false)
	v := f.value(arg)
	if t := f.TypeOf(arg); m.effect == runs && t != nil && t.Kind == code.Named && t.Path != "context" {
		destination := *v
		destination.Scans = f.Member(t, "Scan").Owner != nil || f.Member(t, "ScanRows").Owner != nil
		return &destination
	}
	return v
}

// applyOption returns the function in a literal of Bun's RelationOpts that has nothing else, or nil.
func applyOption(method string, arg ast.Expr) ast.Expr {
	if literal, ok := arg.(*ast.CompositeLit); ok && method == "RelationWithOpts" && len(literal.Elts) == 1 {
		if pair, ok := literal.Elts[0].(*ast.KeyValueExpr); ok && calledName(pair.Key) != nil && calledName(pair.Key).Name == "Apply" {
			return pair.Value
		}
	}
	return nil
}

// callback returns the steps that a function adds to its first parameter, or nil.
func (f *frame) callback(arg ast.Expr) *Use {
	functions := f.functions(arg)
	if len(functions) != 1 || len(functions[0].parameters()) == 0 || functions[0].parameters()[0] == nil {
		f.expr(arg, false)
		return nil
	}
	function := functions[0]
	parameter := function.parameters()[0]
	c := f.unseen(function.Written(parameter.Declared), Fresh)
	if c == nil {
		return nil
	}
	c.statement = f.next()
	result := f.invoke(function, []*chain{c}, c.handle != GORMBuilder)
	if result == nil {
		result = f.current(c)
	}
	return f.use(result, nil)
}
