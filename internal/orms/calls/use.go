// Package calls finds what a program does with the handles of GORM and Bun. It turns each chain of
// calls into a Use, so that rules and editor features never read syntax.
//
// A call counts by the type of its receiver. What cannot be followed is marked as unknown, and no
// finding may rest on it. Nothing here changes once it has been returned.
package calls

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A Use is one query: a chain of calls on a handle, followed through variables, branches, scopes and
// the project's own functions. A call is in as many uses as there are queries that it is part of.
type Use struct {
	ORM    schema.ORM
	Origin Origin
	Steps  []Step // in the order in which they are made; the call that runs the query is one of them

	// Run is the call that runs the query. It is nil for a subquery, and for a chain that is
	// returned, passed on, dropped or half typed, to which others may yet add.
	Run  *Call
	Verb Verb

	// Model is the argument of the last Model call, or the T of gorm.G[T]. Where GORM has neither,
	// it is the Destination, whether or not Table or Raw names another table. It is nil when there is
	// none, and of the kind OneOf when it depends on a branch.
	Model *Value

	// Destination is what Run reads into or writes from: the argument of Find, Scan, Create, Save,
	// Updates or Delete, the second one of Pluck, the first one after the context in Bun. It may be nil.
	Destination *Value

	// Lost says that the handle went through code that could not be followed, which may have added any step.
	Lost bool

	Package   string // the import path of the code that makes the query
	Exported  bool   // that code is an exported function, so it may be given anything
	Test      bool   // that code is in a _test.go file
	Migration bool   // that code is a migration, so today's models need not apply

	own bool // Run is in the function that was followed, not in one that this calls
}

// Complete reports whether Steps are certainly all that the query is made of.
func (u *Use) Complete() bool { return u.Origin == Fresh && !u.Lost }

// Last returns the last step before the query runs that calls one of some methods, or nil.
func (u *Use) Last(methods ...string) *Step {
	for i := len(u.Steps) - 1; i >= 0; i-- {
		if step := &u.Steps[i]; !step.After && slices.Contains(methods, step.Method) {
			return step
		}
	}
	return nil
}

// An Origin is where the handle of a use comes from.
type Origin uint8

// The origins, from the best known to the least. All but Fresh may bring a condition, a join or a table.
const (
	Fresh   Origin = iota // gorm.Open, a session with NewDB, or Bun's NewSelect and its kin
	Stored                // a field or a package-level variable
	Passed                // a parameter
	Foreign               // the result of a function that could not be followed

	// Presumed is a field that comes from an embedded type which did not load, and on which GORM's methods are
	// called. It is evidence of nothing, and only its names are read.
	Presumed
)

// A Verb is what a query does.
type Verb uint8

// The verbs. In GORM the call that runs the query decides; in Bun, the call that begins it.
const (
	NoVerb Verb = iota
	Select
	Insert
	Update
	Delete
	Save        // GORM's Save, FirstOrCreate and Bun's NewMerge, which insert or update
	Raw         // SQL written by hand: Exec, a chain with Raw or NewRaw, and the methods of database/sql on Bun's handles
	Associate   // a method of GORM's Association
	CreateTable // AutoMigrate, Migrator().CreateTable, NewCreateTable, ResetModel
	Alter       // any other method of GORM's Migrator, and Bun's other statements on tables and indexes
	Register    // SetupJoinTable, RegisterModel
)

// A Call is one call of a method of an ORM.
type Call struct {
	Method   string
	Receiver Handle
	Name     source.Span // of the method
	Span     source.Span // from the method's name to the closing parenthesis
	Args     []*Value    // as written, a context included; none is nil
	Spread   bool        // the last argument is followed by "..."
}

// A Step is a call as part of one use.
type Step struct {
	*Call

	// Branch is zero for a step that certainly applies. Steps with the same other number apply
	// together or not at all.
	Branch int

	// After says that the query had already run, and that no later one takes up the call.
	After bool
}

// Certain reports whether the step applies on every path to the query.
func (s Step) Certain() bool { return s.Branch == 0 }

// A Handle is a type of an ORM whose methods are followed.
type Handle uint8

// The handles.
const (
	NoHandle        Handle = iota
	GORMDB                 // *gorm.DB
	GORMGeneric            // what gorm.G[T] returns; the first step of its uses has the method "G"
	GORMBuilder            // gorm.JoinBuilder and gorm.PreloadBuilder
	GORMAssociation        // *gorm.Association
	GORMMigrator           // gorm.Migrator
	BunDB                  // *bun.DB, bun.Tx, bun.Conn and bun.IDB
	BunQuery               // *bun.SelectQuery and its kin, and bun.QueryBuilder
)

// ORM returns the ORM that a handle belongs to.
func (h Handle) ORM() schema.ORM {
	if h >= BunDB {
		return schema.Bun
	}
	return schema.GORM
}
