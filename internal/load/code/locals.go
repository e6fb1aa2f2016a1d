package code

import (
	"go/ast"
	"go/token"
	"slices"
)

// A Local is a name that a function declares.
type Local struct {
	Name     *ast.Ident
	Kind     ObjectKind
	Declared ast.Expr      // its type as written, or nil
	Of       *ast.FuncType // the function of which it is a parameter or the receiver
	Position int           // among the parameters; -1 for the receiver

	spec   *ast.TypeSpec // of a type; nil for a type parameter
	scope  extent
	writes []Write
}

type extent struct{ from, to token.Pos }

func (e extent) has(pos token.Pos) bool { return e.from <= pos && pos < e.to }

// A WriteKind is a way to change a variable.
type WriteKind uint8

// The kinds of write. The first four replace the value.
const (
	Entered WriteKind = iota // a parameter, or a value that cannot be told
	Zeroed                   // declared with no value
	Set                      // to Value, or to its result number Index
	Ranged                   // to a key of Value, or with Index 1 to an element
	Added                    // += Value
	Put                      // [Key] = Value
	Touched                  // a field is assigned, a method is called, or its address is taken
	Passed                   // it is an argument of the call Value, which can change a map or what a pointer points to
)

// A Write is a place where a variable gets a value.
type Write struct {
	Kind       WriteKind
	Possible   bool // set by Reaching: it is not on every path to the place asked about
	Key, Value ast.Expr
	Index      int
	Field      *ast.Ident    // of a Touched: the variable's own field that is set to Value
	Taker      *ast.CallExpr // the call that is given it or its address

	at    token.Pos // from which it holds
	block extent    // on whose paths it lies
	loop  extent    // the outermost loop around it that does not declare the variable anew
}

// Reaching returns the writes that may give a variable its value at a position, in source order.
func (l *Local) Reaching(pos token.Pos) []Write {
	var found []Write
	first := token.NoPos
	for _, w := range slices.Backward(l.writes) {
		if w.at > pos {
			continue
		}
		w.Possible = !w.block.has(pos)
		if found = append(found, w); w.Kind <= Ranged && !w.Possible {
			first = w.at
			break
		}
	}
	slices.Reverse(found)
	for _, w := range l.writes {
		if w.at > pos && w.loop.has(pos) && !w.loop.has(first) {
			w.Possible = true
			found = append(found, w)
		}
	}
	return found
}

// local returns what a name stands for inside a function, or nil.
func (s *syntax) local(name *ast.Ident) *Local {
	s.once.Do(func() {
		finder := &localFinder{locals: map[string][]*Local{}}
		if s.tree != nil {
			ast.PreorderStack(s.tree, nil, finder.visit)
		}
		s.locals = finder.locals
	})
	return findLocal(s.locals, name)
}

func findLocal(locals map[string][]*Local, name *ast.Ident) (nearest *Local) {
	for _, l := range locals[name.Name] {
		if l.Name == name {
			return l
		}
		if l.scope.has(name.Pos()) && (nearest == nil || l.scope.from > nearest.scope.from) {
			nearest = l
		}
	}
	return nearest
}

type localFinder struct {
	locals map[string][]*Local
	stack  []ast.Node
}

func (f *localFinder) visit(node ast.Node, stack []ast.Node) bool {
	f.stack = stack
	switch node := node.(type) {
	case *ast.FuncDecl:
		f.receiver(node)
		f.function(node.Type, node)
	case *ast.FuncLit:
		f.function(node.Type, node)
	case *ast.DeclStmt:
		f.declaration(node)
	case *ast.AssignStmt:
		f.assignment(node)
	case *ast.RangeStmt:
		body := extent{node.Body.Pos(), node.End()}
		for i, target := range []ast.Expr{node.Key, node.Value} {
			if name, ok := target.(*ast.Ident); ok && node.Tok == token.DEFINE {
				f.declare(name, Variable, body).writes = []Write{{Kind: Ranged, Value: node.X, Index: i, at: body.from, block: body}}
			} else if target != nil {
				f.write(target, Write{Kind: Entered, at: body.from})
			}
		}
	case *ast.IncDecStmt:
		f.write(node.X, Write{Kind: Entered, at: node.End()})
	case *ast.UnaryExpr:
		if node.Op == token.AND {
			taker, _ := stack[len(stack)-1].(*ast.CallExpr)
			f.write(node.X, Write{Kind: Touched, Taker: taker, at: node.End()})
		}
	case *ast.CallExpr:
		if method, ok := node.Fun.(*ast.SelectorExpr); ok {
			f.write(method.X, Write{Kind: Touched, at: node.End()})
		}
		for _, arg := range node.Args {
			if _, ok := arg.(*ast.Ident); ok {
				f.write(arg, Write{Kind: Passed, Value: node, Taker: node, at: node.End()})
			}
		}
	}
	return true
}

func (f *localFinder) declare(name *ast.Ident, kind ObjectKind, scope extent) *Local {
	l := &Local{Name: name, Kind: kind, scope: scope}
	f.locals[name.Name] = append(f.locals[name.Name], l)
	return l
}

func (f *localFinder) receiver(function *ast.FuncDecl) {
	if function.Recv == nil || len(function.Recv.List) != 1 {
		return
	}
	field := function.Recv.List[0]
	for _, name := range receiverParameters(field.Type) {
		f.declare(name, TypeName, extent{function.Pos(), function.End()})
	}
	for _, name := range field.Names {
		scope := extent{function.Type.End(), function.End()}
		l := f.declare(name, Variable, scope)
		l.Declared, l.Of, l.Position, l.writes = field.Type, function.Type, -1, []Write{{at: scope.from, block: scope}}
	}
}

func (f *localFinder) function(signature *ast.FuncType, whole ast.Node) {
	for name := range fieldNames(signature.TypeParams) {
		f.declare(name, TypeName, extent{whole.Pos(), whole.End()})
	}
	scope, position := extent{signature.End(), whole.End()}, 0
	for name, field := range fieldNames(signature.Params) {
		l := f.declare(name, Variable, scope)
		l.Declared, l.Of, l.Position, l.writes = field.Type, signature, position, []Write{{at: scope.from, block: scope}}
		position++
	}
	for name, field := range fieldNames(signature.Results) {
		l := f.declare(name, Variable, scope)
		l.Declared, l.writes = field.Type, []Write{{Kind: Zeroed, at: scope.from, block: scope}}
	}
}

func (f *localFinder) declaration(statement *ast.DeclStmt) {
	group, ok := statement.Decl.(*ast.GenDecl)
	if !ok {
		return
	}
	block := f.block()
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			f.declare(spec.Name, TypeName, extent{spec.Pos(), block.to}).spec = spec
		case *ast.ValueSpec:
			for i, name := range spec.Names {
				w := assigned(spec.Values, len(spec.Names), i)
				if len(spec.Values) == 0 && group.Tok == token.VAR {
					w.Kind = Zeroed
				}
				w.at, w.block = spec.End(), block
				l := f.declare(name, Variable, extent{spec.End(), block.to})
				l.Declared, l.writes = spec.Type, []Write{w}
			}
		}
	}
}

// assigned returns the write of one of several targets.
func assigned(values []ast.Expr, targets, i int) Write {
	switch len(values) {
	case targets:
		return Write{Kind: Set, Value: values[i]}
	case 1:
		return Write{Kind: Set, Value: values[0], Index: i}
	}
	return Write{Kind: Entered}
}

func (f *localFinder) assignment(statement *ast.AssignStmt) {
	if choice, ok := f.stack[len(f.stack)-1].(*ast.TypeSwitchStmt); ok && choice.Assign == statement {
		f.typeSwitch(choice, statement)
		return
	}
	for i, target := range statement.Lhs {
		w := assigned(statement.Rhs, len(statement.Lhs), i)
		switch w.at = statement.End(); statement.Tok {
		case token.DEFINE:
			name, ok := target.(*ast.Ident)
			if !ok {
				continue
			}
			if earlier, block := findLocal(f.locals, name), f.block(); earlier == nil || earlier.scope.to != block.to {
				f.declare(name, Variable, extent{statement.End(), block.to})
			}
		case token.ASSIGN:
		case token.ADD_ASSIGN:
			w.Kind = Added
		default:
			w.Kind = Entered
		}
		f.write(target, w)
	}
}

func (f *localFinder) typeSwitch(choice *ast.TypeSwitchStmt, statement *ast.AssignStmt) {
	name, ok := statement.Lhs[0].(*ast.Ident)
	for _, clause := range choice.Body.List {
		if clause, isCase := clause.(*ast.CaseClause); ok && isCase {
			scope := extent{clause.Colon, clause.End()}
			l := f.declare(name, Variable, scope)
			if l.writes = []Write{{at: scope.from, block: scope}}; len(clause.List) == 1 {
				l.Declared = clause.List[0]
			}
		}
	}
}

// write notes a write to a variable, or to a part of it.
func (f *localFinder) write(target ast.Expr, w Write) {
	switch target := ast.Unparen(target).(type) {
	case *ast.Ident:
		if l := findLocal(f.locals, target); l != nil {
			w.block, w.loop = f.block(), f.loop(l)
			l.writes = append(l.writes, w)
		}
	case *ast.IndexExpr:
		if _, direct := target.X.(*ast.Ident); direct && w.Kind == Set && w.Index == 0 {
			f.write(target.X, Write{Kind: Put, Key: target.Index, Value: w.Value, at: w.at})
		} else {
			f.write(target.X, Write{Kind: Touched, at: w.at})
		}
	case *ast.SelectorExpr:
		touch := Write{Kind: Touched, at: w.at}
		if _, direct := target.X.(*ast.Ident); direct && w.Kind == Set && w.Index == 0 {
			touch.Field, touch.Value = target.Sel, w.Value
		}
		f.write(target.X, touch)
	case *ast.StarExpr:
		f.write(target.X, Write{Kind: Touched, at: w.at})
	}
}

func (f *localFinder) block() extent {
	for _, node := range slices.Backward(f.stack) {
		switch node.(type) {
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause, *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt:
			return extent{node.Pos(), node.End()}
		}
	}
	return extent{}
}

func (f *localFinder) loop(of *Local) extent {
	for _, node := range f.stack {
		switch node.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			if node.Pos() > of.Name.Pos() {
				return extent{node.Pos(), node.End()}
			}
		}
	}
	return extent{}
}
