package bunquery

import (
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// A role is what the arguments of a method are.
type role uint8

const (
	other      role = iota
	expression      // SQL with arguments
	names           // names that Bun quotes
	columns         // columns to select or to write
	excluded        // columns of the model to leave out
	keys            // columns of the model that make a condition
	assignment      // a column of the model, and then SQL with arguments
	order           // names that Bun quotes, each with a direction
	orderBy         // one name, and a direction
	tables          // names of tables
	relation        // a path, and then a callback or options
	common          // the name of a common table expression, and its query
	arm             // the other query of a union
	run             // a context, and then destinations
)

// A method is what is known of one of Bun's methods.
type method struct {
	role   role
	clause sqlnames.Clause
	effect chain.Effect
}

// methods has those of the queries that select, insert, update, delete and merge.
var methods = map[string]method{
	"Where": {expression, sqlnames.Where, chain.Adds}, "WhereOr": {expression, sqlnames.Where, chain.Adds},
	"WherePK": {keys, sqlnames.Where, chain.Adds}, "WhereGroup": {effect: chain.Adds},
	"WhereDeleted": {effect: chain.Adds}, "WhereAllWithDeleted": {effect: chain.Adds},

	"Column": {columns, sqlnames.Select, chain.Adds}, "ColumnExpr": {expression, sqlnames.Select, chain.Adds},
	"ExcludeColumn": {excluded, sqlnames.Select, chain.Adds}, "DistinctOn": {expression, sqlnames.Order, chain.Adds},
	"Returning": {expression, sqlnames.Select, chain.Adds}, "Distinct": {effect: chain.Adds},

	"Model": {effect: chain.Replaces}, "ModelTableExpr": {effect: chain.Replaces},
	"Table": {tables, sqlnames.From, chain.Adds}, "TableExpr": {expression, sqlnames.From, chain.Adds},
	"Join": {expression, sqlnames.From, chain.Adds}, "Using": {expression, sqlnames.From, chain.Replaces},
	"JoinOn": {expression, sqlnames.Where, chain.Adds}, "JoinOnOr": {expression, sqlnames.Where, chain.Adds},
	"Relation": {role: relation, effect: chain.ReplacesSame}, "RelationWithOpts": {role: relation, effect: chain.Adds},
	"With": {role: common, effect: chain.Adds}, "WithRecursive": {role: common, effect: chain.Adds},

	"Group": {names, sqlnames.Group, chain.Adds}, "GroupExpr": {expression, sqlnames.Group, chain.Adds},
	"Having": {expression, sqlnames.Having, chain.Adds},
	"Order":  {order, sqlnames.Order, chain.Adds}, "OrderBy": {orderBy, sqlnames.Order, chain.Adds},
	"OrderExpr": {expression, sqlnames.Order, chain.Adds},
	"Limit":     {effect: chain.Replaces}, "Offset": {effect: chain.Replaces}, "For": {role: expression, effect: chain.Replaces},

	"Set": {expression, sqlnames.Set, chain.Adds}, "SetColumn": {assignment, sqlnames.Set, chain.Adds},
	"Value": {assignment, sqlnames.Set, chain.Adds}, "On": {expression, sqlnames.Conflict, chain.Replaces},

	"Union": {role: arm}, "UnionAll": {role: arm}, "Intersect": {role: arm}, "IntersectAll": {role: arm},
	"Except": {role: arm}, "ExceptAll": {role: arm},

	"NewRaw": {role: expression, clause: sqlnames.Statement},
	"Scan":   {role: run}, "ScanAndCount": {role: run}, "Exec": {role: run},
}

// statements has the methods of a database or a transaction that take SQL, with the index of that argument.
var statements = map[string]int{
	"NewRaw": 0, "Raw": 0, "Exec": 0, "Query": 0, "QueryRow": 0, "ExecContext": 1, "QueryContext": 1, "QueryRowContext": 1,
}

// methodOf returns what a call's method is, and its arguments without a context.
func methodOf(call *calls.Call) (method, []*calls.Value) {
	if call.Receiver != calls.BunDB {
		m := methods[call.Method]
		if m.role == run && len(call.Args) > 0 {
			return m, call.Args[1:]
		}
		return m, call.Args
	}
	if first, ok := statements[call.Method]; ok && first < len(call.Args) {
		return methods["NewRaw"], call.Args[first:]
	}
	return method{}, nil
}

// TakesNames reports whether a method of some name may have columns, tables or relations among its arguments.
func TakesNames(method string) bool {
	_, isStatement := statements[method]
	return isStatement || methods[method].role != other || method == "ModelTableExpr" || method == "Model"
}
