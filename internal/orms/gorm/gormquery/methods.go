package gormquery

import (
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
)

// A role is what the arguments of a method are.
type role uint8

const (
	other       role = iota
	condition        // SQL, a map, a struct, a key or a group, and then its arguments
	having           // a condition on groups
	selection        // fields, columns or SQL
	omission         // fields or columns
	order            // SQL or a clause
	group            // one column, or SQL
	table            // a name, or SQL with arguments
	join             // a path or SQL, and then arguments or conditions
	preload          // a path, and then conditions or a callback
	association      // the name of a relation
	clauses          // values of package clause
	statement        // SQL with arguments
	attributes       // a map or a struct for the row that FirstOrCreate makes
	load             // a destination, and then a condition
	scan             // a destination
	pluck            // a column and a destination
	count            // a destination; in the generic API, a column
	create           // the rows
	update           // a column and its value
	updates          // a map or a struct
	remove           // a model, and then a condition
)

// A method is what is known of one of GORM's methods.
type method struct {
	role   role
	effect chain.Effect
}

// methods has those of *gorm.DB. The generic API has the same, with a context before the arguments of
// those that run a query, and without destinations.
var methods = map[string]method{
	"Where": {condition, chain.Adds}, "Or": {condition, chain.Adds}, "Not": {condition, chain.Adds},
	"Having": {having, chain.Adds}, "Order": {order, chain.Adds}, "Group": {group, chain.Adds},
	"Select": {selection, chain.Replaces}, "Distinct": {selection, chain.Adds}, "Omit": {omission, chain.Replaces},
	"Table": {table, chain.Replaces}, "Joins": {join, chain.Adds}, "InnerJoins": {join, chain.Adds},
	"Preload": {preload, chain.ReplacesSame}, "Association": {association, chain.NoEffect},
	"Limit": {other, chain.Replaces}, "Offset": {other, chain.Replaces}, "Unscoped": {other, chain.Adds}, "Scopes": {other, chain.Adds},
	"Clauses": {clauses, chain.Adds}, "Attrs": {attributes, chain.Replaces}, "Assign": {attributes, chain.Replaces},

	"Raw": {role: statement}, "Exec": {role: statement},
	"First": {role: load}, "Take": {role: load}, "Last": {role: load}, "Find": {role: load},
	"FirstOrInit": {role: load}, "FirstOrCreate": {role: load},
	"ScanRows": {role: scan}, "Scan": {role: scan}, "FindInBatches": {role: scan}, "Pluck": {role: pluck}, "Count": {role: count},
	"Create": {role: create}, "CreateInBatches": {role: create}, "Save": {role: create},
	"Update": {role: update}, "UpdateColumn": {role: update}, "Updates": {role: updates}, "UpdateColumns": {role: updates},
	"Delete": {role: remove},
}

// methodOf returns what a call's method is, and its arguments without a context.
func methodOf(call *calls.Call) (method, []*calls.Value) {
	m := methods[call.Method]
	switch generic := call.Receiver == calls.GORMGeneric; {
	case call.Receiver == calls.GORMMigrator, call.Receiver == calls.GORMAssociation && call.Method != "Find":
		return method{}, nil
	case generic && call.Method == "Set":
		return method{role: clauses}, call.Args
	case generic && call.Method == "G" && len(call.Args) > 0:
		return method{role: clauses}, call.Args[1:]
	case call.Method == "ScanRows" && len(call.Args) > 0, generic && (m.role >= load || call.Method == "Exec") && len(call.Args) > 0:
		return m, call.Args[1:]
	}
	return m, call.Args
}

// effectOf returns how a call bears on earlier ones, and the part of the statement that it sets.
func effectOf(call *calls.Call) (chain.Effect, string) {
	switch m, args := methodOf(call); {
	case call.Method == "Distinct" && len(args) > 0:
		return chain.Adds, "Select"
	case call.Method == "Clauses" && len(args) == 1 && clauseName(args[0]) == "OnConflict":
		return chain.Replaces, "OnConflict"
	default:
		return m.effect, call.Method
	}
}

func roleOf(call *calls.Call) role {
	m, _ := methodOf(call)
	return m.role
}

// TakesNames reports whether a method of some name may have columns, tables or relations among its arguments.
func TakesNames(method string) bool {
	return methods[method].role != other || method == "Set" || method == "G"
}
