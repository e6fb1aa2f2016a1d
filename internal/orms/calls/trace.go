package calls

import (
	"go/ast"
	"go/token"
	"maps"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/source"
)

// The project's own functions are followed to this depth, and one declaration may take this many
// values and calls. Beyond them, things are unknown.
const (
	maxCallDepth = 4
	maxWork      = 50_000
	maxSteps     = 200 // of one chain
)

// A trace follows the handles through one top-level declaration, and through the functions that it
// hands them to. It takes each branch and each loop once.
type trace struct {
	root    *code.Decl
	state   state
	initial state // the handles that variables held before the trace looked at them

	chains  []*chain // every one that was made, in order
	taken   map[*Call]bool
	escaped map[*Call]bool // other code got a chain with this call
	numbers int
	work    int
	running []*ast.BlockStmt // the bodies that are being followed

	uses     []*Use
	made     []*Use        // with subqueries and callbacks
	replaces []source.Span // the calls that run a query in another function, with steps from this one
	settings []*Setting
	notable  []*Value // see Set.Notable
}

func newTrace(root *code.Decl) *trace {
	return &trace{root: root, state: state{}, initial: state{}, taken: map[*Call]bool{}, escaped: map[*Call]bool{}}
}

func (t *trace) next() int {
	t.numbers++
	return t.numbers
}

// A frame is one function of a trace. A function literal shares that of the function around it.
type frame struct {
	*trace
	*code.Scope
	caller *frame
	depth  int

	args     map[*code.Local]argument
	handles  map[ast.Expr]*chain // what the expressions were that have been passed
	values   map[ast.Expr]*Value
	carriers map[string]bool      // the names on which a method is called that an ORM has too
	tests    map[string]token.Pos // the first place where each variable or field is tested, by its text
	exit     *exit
	iota     int // -1 outside a package-level constant
	branches int // how many are open
}

// An argument is what a call gives a parameter.
type argument struct {
	frame *frame
	exprs []ast.Expr
	rest  bool // they are the elements of a variadic parameter
}

// An exit gathers the return statements of a function.
type exit struct {
	wanted bool       // the caller expects a handle
	named  *ast.Ident // the first result, if it has a name
	result *chain
	state  state
}

func (t *trace) newFrame(scope *code.Scope, caller *frame) *frame {
	f := &frame{trace: t, Scope: scope, caller: caller, exit: &exit{}, iota: -1}
	f.args, f.handles, f.values = map[*code.Local]argument{}, map[ast.Expr]*chain{}, map[ast.Expr]*Value{}
	if caller != nil {
		f.depth = caller.depth + 1
	}
	return f
}

// follow traces a whole declaration.
func (f *frame) follow() {
	switch tree := f.Tree().(type) {
	case *ast.FuncDecl:
		f.block(tree.Body)
	case *ast.GenDecl:
		f.scan(tree)
	}
	f.finish()
}

func (f *frame) block(block *ast.BlockStmt) {
	if block != nil {
		f.statements(block.List)
	}
}

func (f *frame) statements(list []ast.Stmt) {
	for _, statement := range list {
		if f.state == nil { // only a label can be reached
			f.state = state{}
			defer func() { f.state = nil }()
		}
		f.statement(statement)
	}
}

// alternatives follows paths of which one is taken. A nil path does nothing.
func (f *frame) alternatives(paths ...func()) {
	before := f.state
	var after state
	f.branches++
	for _, path := range paths {
		if f.state = maps.Clone(before); path != nil {
			path()
		}
		after = f.join(after, f.state)
	}
	f.branches--
	f.state = after
}

func (f *frame) statement(statement ast.Stmt) {
	switch s := statement.(type) {
	case nil:
	case *ast.BlockStmt:
		f.block(s)
	case *ast.LabeledStmt:
		f.statement(s.Stmt)
	case *ast.ExprStmt:
		f.expr(s.X, false)
	case *ast.AssignStmt:
		f.assign(s.Lhs, s.Rhs)
		f.noteAssignment(s)
	case *ast.DeclStmt:
		f.declare(s)
	case *ast.ReturnStmt:
		f.leave(s.Results)
	case *ast.IfStmt:
		f.statement(s.Init)
		f.expr(s.Cond, false)
		f.alternatives(func() { f.block(s.Body) }, func() { f.statement(s.Else) })
	case *ast.ForStmt:
		f.statement(s.Init)
		f.expr(s.Cond, false)
		f.alternatives(nil, func() { f.statements([]ast.Stmt{s.Body, s.Post}) })
	case *ast.RangeStmt:
		f.expr(s.X, false)
		f.alternatives(nil, func() { f.block(s.Body) })
	case *ast.SwitchStmt:
		f.statement(s.Init)
		f.expr(s.Tag, false)
		f.clauses(s.Body)
	case *ast.TypeSwitchStmt:
		f.statement(s.Init)
		f.scan(s.Assign)
		f.clauses(s.Body)
	case *ast.SelectStmt:
		f.clauses(s.Body)
	default:
		f.scan(s)
	}
}

func (f *frame) clauses(body *ast.BlockStmt) {
	var paths []func()
	exhaustive := false
	for _, clause := range body.List {
		switch clause := clause.(type) {
		case *ast.CaseClause:
			for _, condition := range clause.List {
				f.expr(condition, false)
			}
			exhaustive = exhaustive || clause.List == nil
			paths = append(paths, func() { f.statements(clause.Body) })
		case *ast.CommClause:
			paths = append(paths, func() { f.statement(clause.Comm); f.statements(clause.Body) })
		}
	}
	if !exhaustive {
		paths = append(paths, nil)
	}
	f.alternatives(paths...)
}

func (f *frame) declare(statement *ast.DeclStmt) {
	if group, ok := statement.Decl.(*ast.GenDecl); ok && group.Tok == token.VAR {
		for _, spec := range group.Specs {
			if spec, ok := spec.(*ast.ValueSpec); ok && len(spec.Values) > 0 {
				targets := make([]ast.Expr, len(spec.Names))
				for i, name := range spec.Names {
					targets[i] = name
				}
				f.assign(targets, spec.Values)
			}
		}
	}
}

// assign follows an assignment. Of several results of one call, only the first can be a handle.
func (f *frame) assign(targets, values []ast.Expr) {
	for i, value := range values[:min(len(values), len(targets))] {
		name, isName := targets[i].(*ast.Ident)
		c := f.expr(value, isName && f.carries(name.Name))
		if c == nil && len(f.state) == 0 {
			continue
		}
		key, ok := f.variable(targets[i])
		if c != nil && (!isName || key.local == nil || key.local.Of != nil) {
			f.expr(targets[i], true) // another path may leave it as it was
		}
		if c != nil && (!isName || key.local == nil) {
			f.escape(c)
		}
		switch {
		case ok && c != nil:
			f.state[key] = c
		case ok && f.state[key] != nil:
			f.state[key] = &chain{handle: f.state[key].handle, origin: Foreign}
		}
	}
}

// carries reports whether a name may hold a handle that the function goes on with.
func (f *frame) carries(name string) bool {
	if f.carriers == nil {
		f.carriers = map[string]bool{}
		ast.Inspect(f.Tree(), func(node ast.Node) bool {
			if selector, ok := node.(*ast.SelectorExpr); ok && isMethodName[selector.Sel.Name] {
				if receiver, ok := selector.X.(*ast.Ident); ok {
					f.carriers[receiver.Name] = true
				}
			}
			return true
		})
	}
	return f.carriers[name] || f.exit.wanted
}

func (f *frame) leave(results []ast.Expr) {
	if len(results) == 0 && f.exit.named != nil {
		results = []ast.Expr{f.exit.named}
	}
	for i, result := range results {
		c := f.expr(result, f.exit.wanted && i == 0)
		if i == 0 && f.exit.wanted {
			f.exit.result = either(f.exit.result, c, f.next(), f.next())
		} else if c != nil {
			f.escape(c)
		}
	}
	f.exit.state, f.state = f.join(f.exit.state, f.state), nil
}

// escape notes that other code gets a chain, and may add to it or run it.
func (f *frame) escape(c *chain) {
	for _, step := range c.steps {
		f.escaped[step.Call] = true
	}
	f.chains = append(f.chains, c)
}
