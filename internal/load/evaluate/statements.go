package evaluate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
)

const (
	maxSteps = 4000
	maxCalls = 8 // nested
)

// An evaluation is the work on one method, with the helpers that it calls.
type evaluation struct {
	prog          *program.Program
	steps, calls  int
	receiverField string
	readsClock    bool
}

// A frame is one call.
type frame struct {
	*evaluation
	*program.Func
	results []string // the names of named results
}

// A rest is what remains of a function after some statement. It returns the function's results,
// of which those that are missing are unknown.
type rest func(scope) []value

func unknownRest(scope) []value { return nil }

func summarize(prog *program.Program, method *types.Func) Summary {
	e := &evaluation{prog: prog}
	var receiver value
	if declared := method.Signature().Recv(); declared != nil {
		receiver = zeroOf(program.Indirect(declared.Type()))
		receiver.receiver = true
	}
	arguments := []value{{argument: "db"}, {argument: "field"}}
	if method.Name() == "TableName" {
		arguments = []value{{argument: "namer"}}
	}
	result := nth(e.invoke(method, receiver, arguments), 0)
	return Summary{Result: result.expr, Kind: result.kind, ReceiverField: e.receiverField, ReadsClock: e.readsClock}
}

func nth(values []value, i int) value {
	if i < len(values) {
		return values[i]
	}
	return value{}
}

// invoke returns the results of a call, or nil when the function's body is not at hand.
func (e *evaluation) invoke(function *types.Func, receiver value, arguments []value) []value {
	code := e.prog.Func(function)
	if code == nil || code.Decl.Body == nil || e.calls == maxCalls || function.Signature().Variadic() {
		return nil
	}
	e.calls++
	defer func() { e.calls-- }()

	f := &frame{evaluation: e, Func: code}
	var variables scope
	if list := code.Decl.Recv; list != nil && len(list.List) == 1 && len(list.List[0].Names) == 1 {
		_, receiver.pointer = list.List[0].Type.(*ast.StarExpr)
		variables = append(variables, variable{list.List[0].Names[0].Name, receiver})
	}
	for i, name := range names(code.Decl.Type.Params) {
		variables = append(variables, variable{name, nth(arguments, i)})
	}
	results := function.Signature().Results()
	f.results = names(code.Decl.Type.Results)
	for i, name := range f.results[:min(len(f.results), results.Len())] {
		variables = append(variables, variable{name, zeroOf(results.At(i).Type())})
	}
	return f.run(code.Decl.Body.List, variables, unknownRest, unknownRest)
}

func names(fields *ast.FieldList) []string {
	var all []string
	if fields != nil {
		for _, field := range fields.List {
			for _, name := range field.Names {
				all = append(all, name.Name)
			}
		}
	}
	return all
}

// run follows a block's statements, and then next; a break goes on with leave.
func (f *frame) run(block []ast.Stmt, s scope, next, leave rest) []value {
	outer := len(s)
	done := func(s scope) []value { return next(s[:outer]) }
	var from func(i int) rest
	from = func(i int) rest {
		if i == len(block) {
			return done
		}
		return func(s scope) []value { return f.step(block[i], s, outer, from(i+1), leave) }
	}
	return from(0)(s)
}

// step follows one statement of a block whose own variables start at index own of the scope.
func (f *frame) step(statement ast.Stmt, s scope, own int, next, leave rest) []value {
	if f.steps++; f.steps > maxSteps {
		return nil
	}
	depth := len(s)
	after := func(s scope) []value { return next(s[:depth]) }
	switch statement := statement.(type) {
	case nil, *ast.EmptyStmt:
		return next(s)
	case *ast.ReturnStmt:
		return f.returned(statement, s)
	case *ast.BlockStmt:
		return f.run(statement.List, s, next, leave)
	case *ast.AssignStmt:
		return next(f.assign(statement, s, own))
	case *ast.DeclStmt:
		return next(f.declare(statement, s))
	case *ast.IfStmt:
		return f.step(statement.Init, s, depth, func(s scope) []value {
			return fork(f.value(statement.Cond, s).expr, s,
				func(s scope) []value { return f.run(statement.Body.List, s, after, leave) },
				func(s scope) []value { return f.step(statement.Else, s, len(s), after, leave) })
		}, leave)
	case *ast.SwitchStmt:
		return f.step(statement.Init, s, depth, func(s scope) []value { return f.cases(statement, s, after) }, leave)
	case *ast.BranchStmt:
		if statement.Tok == token.BREAK && statement.Label == nil {
			return leave(s)
		}
		return nil
	case *ast.RangeStmt:
		if length(f.value(statement.X, s)).eval(nil) == int64(0) {
			return next(s)
		}
	}
	if forget(statement, s) {
		return fork(Expr{}, s, unknownRest, next)
	}
	return next(s)
}

// fork follows the outcome of a condition, or both when it is not known.
func fork(condition Expr, s scope, then, otherwise rest) []value {
	switch condition.eval(nil) {
	case true:
		return then(s)
	case false:
		return otherwise(s)
	}
	a, b := then(slices.Clone(s)), otherwise(s)
	merged := make([]value, max(len(a), len(b)))
	for i := range merged {
		merged[i] = either(condition, nth(a, i), nth(b, i))
	}
	return merged
}

func (f *frame) cases(statement *ast.SwitchStmt, s scope, after rest) []value {
	subject := value{expr: literal(true)}
	if statement.Tag != nil {
		subject = f.value(statement.Tag, s)
	}
	clauses := statement.Body.List
	var body func(i int) rest
	body = func(i int) rest {
		list := clauses[i].(*ast.CaseClause).Body
		if n := len(list); n > 0 && i+1 < len(clauses) {
			if branch, ok := list[n-1].(*ast.BranchStmt); ok && branch.Tok == token.FALLTHROUGH {
				return func(s scope) []value { return f.run(list[:n-1], s, body(i+1), after) }
			}
		}
		return func(s scope) []value { return f.run(list, s, after, after) }
	}
	remaining := after
	if i := slices.IndexFunc(clauses, func(c ast.Stmt) bool { return c.(*ast.CaseClause).List == nil }); i >= 0 {
		remaining = body(i)
	}
	for i, clause := range slices.Backward(clauses) {
		matches, later := literal(false), remaining
		for _, candidate := range clause.(*ast.CaseClause).List {
			matches = choose(matches, literal(true), equals(subject, f.value(candidate, s)))
		}
		remaining = func(s scope) []value { return fork(matches, s, body(i), later) }
	}
	return remaining(s)
}

func (f *frame) returned(statement *ast.ReturnStmt, s scope) []value {
	results := f.values(statement.Results, s)
	if len(statement.Results) == 0 {
		for _, name := range f.results {
			results = append(results, f.value(ast.NewIdent(name), s))
		}
	}
	if nth(results, 1).failure {
		results[0] = null
	}
	return results
}
