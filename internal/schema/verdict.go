package schema

import "github.com/ormls/ormls/internal/load/program"

// A Verdict says why a GORM or Bun struct is a table, or is none.
type Verdict struct {
	Ground Ground
	Other  *program.TypeDecl // the struct that the ground speaks of, if any

	// Evidence is the position, from 1, of the call that the ground speaks of in calls.Set.Evidence.
	// An edit to a query moves the call and leaves the verdict as it is.
	Evidence int

	Copy   bool              // it is a migration's copy of a model
	ViewOf *program.TypeDecl // the struct that defines the table which it reads or writes too
}

// A Ground is the strongest evidence about a struct.
type Ground uint8

// MakesTable reports whether a struct with this ground is a table.
func (g Ground) MakesTable() bool { return g < Embedded }

// The grounds.
const (
	Directed   Ground = iota // by //ormls:table
	Created                  // a call creates its table
	Registered               // SetupJoinTable or RegisterModel
	Written
	Queried
	Related // Other has a relation to it
	NamesTable
	Based  // it embeds the ORM's base struct, or Other, a mixin with a key
	Tagged // and the calls do not show all that reaches the ORM

	Embedded // by Other
	Scanned
	Stored      // in a column of Other
	Wraps       // Other
	Displaced   // Other has the table of its name
	Unused      // the calls show all that is migrated
	Untold      // its tags define no table
	NamedLikeNo // it, or its package, is named like a request, a result or a base
	Generic     // only its instances can be tables
	Historic    // a migration declares it, and nothing creates its table
	Excluded    // by //ormls:no-table
)
