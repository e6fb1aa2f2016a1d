// Package usage tells tables from the other structs that carry GORM or Bun tags: mixins, DTOs, scan
// targets and the copies frozen inside migrations. Neither ORM has a registry, so this is decided
// from how each struct is written and used.
package usage

import (
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// A Struct is one struct as a reader sees it. The reader makes one for each struct that bears a
// mark of its ORM and for each that those embed or relate to, and calls Classify.
type Struct struct {
	Decl *program.TypeDecl

	Tagged   bool // a field of its own has the ORM's tag
	Defines  bool // one of those tags matters only to a table: a key, a size, an index, a relation
	Based    bool // it embeds the ORM's base struct itself
	Named    bool // it names its table itself
	Borrows  bool // its table's name comes from a struct that it embeds
	Migrated bool // a call hands it to the ORM
	Stored   bool // it is the value of a column
	Keyed    bool // it has a primary key, perhaps through what it embeds

	Embeds  []*Struct
	Targets []*Struct // of its relations, with those that it gets by embedding

	// TableName and Columns tell a narrower view of another struct's table. Leave the name empty
	// when only running could tell it.
	TableName string
	Columns   []string

	// Classify sets these.
	Role   schema.Role // RoleModel, RoleMixin or RoleValue
	Frozen bool        // for Table.Frozen: a copy inside a migration, or a view of another struct's table
	Copy   bool        // the first of those two

	// Doubtful says that nothing proves a model to be a table, in a project where something does for
	// nearly all of them.
	Doubtful bool

	// Tables are for Namespaces: the reader lists the struct's table and the join tables that it makes.
	Tables []*schema.Table

	embedders []*Struct
	decided   bool
	component *Struct
}

// Classify gives each struct its role.
func Classify(structs []*Struct) {
	var place migrationPlace
	for _, s := range structs {
		s.Copy = place.holds(s.Decl)
		for _, embedded := range s.Embeds {
			embedded.embedders = append(embedded.embedders, s)
		}
	}
	for _, s := range structs {
		if s.Migrated || s.Named && !s.abstract() {
			s.promote()
		}
	}
	var guessed []*Struct
	proven := 0
	for _, s := range structs {
		if !s.decided {
			guessed = append(guessed, s)
		} else if !s.Copy {
			proven++
		}
	}
	for _, s := range guessed {
		s.decide()
	}
	for _, s := range structs {
		if s.Role == schema.RoleModel {
			s.promote()
		}
	}
	for _, s := range structs {
		s.Copy = s.Copy && s.Role == schema.RoleModel
		s.Frozen = s.Copy
	}
	freezeViews(structs)
	doubt(guessed, proven)
}

func doubt(guessed []*Struct, proven int) {
	guessed = slices.DeleteFunc(guessed, func(s *Struct) bool { return s.Role != schema.RoleModel || s.Based })
	live := 0
	for _, s := range guessed {
		if !s.Copy && !s.Decl.Span.Chunk.Test {
			live++
		}
	}
	const fewest, ratio = 4, 3
	for _, s := range guessed {
		s.Doubtful = proven >= fewest && proven >= ratio*live
	}
}

// promote makes a model of s and of everything that its relations reach.
func (s *Struct) promote() {
	s.Role, s.decided = schema.RoleModel, true
	for _, target := range s.Targets {
		if !target.decided || target.Role != schema.RoleModel {
			target.promote()
		}
	}
}

// abstract reports whether s names a table only for the sake of the structs that embed it.
func (s *Struct) abstract() bool {
	return len(s.embedders) > 0 && namedLikeBase(s.Decl) && !substantial(s.Decl)
}

// decide gives a role to a struct that nothing proves to be a table.
func (s *Struct) decide() {
	if s.decided {
		return
	}
	s.Role, s.decided = schema.RoleValue, true
	if len(s.embedders) > 0 && !s.standsAlone() {
		s.Role = schema.RoleMixin
	} else if s.looksLikeTable() || s.widensView() {
		s.Role = schema.RoleModel
	}
}

// standsAlone reports whether an embedded struct is a table too, which others merely wrap.
func (s *Struct) standsAlone() bool {
	if !s.Keyed || namedLikeBase(s.Decl) || !substantial(s.Decl) {
		return false
	}
	for _, embedder := range s.embedders {
		if embedder.Migrated || embedder.Named || embedder.Defines && !namedLikeValue(embedder.Decl) {
			return false
		}
	}
	return true
}

func (s *Struct) looksLikeTable() bool {
	if s.Decl.Local || s.Borrows || s.Stored && !s.Based && !s.Keyed || inValuePackage(s.Decl) || namedLikeBase(s.Decl) && !substantial(s.Decl) {
		return false
	}
	wraps, inherits := false, false
	for _, embedded := range s.Embeds {
		embedded.decide()
		wraps = wraps || embedded.Role != schema.RoleMixin && embedded.Keyed
		inherits = inherits || embedded.Role == schema.RoleMixin && embedded.marked(0)
	}
	switch {
	case wraps || !s.Keyed:
		return s.Based && !wraps || s.Defines && !namedLikeValue(s.Decl)
	case s.Based || s.Defines || inherits:
		return true
	}
	return s.Tagged && !namedLikeValue(s.Decl)
}

// marked reports whether s, or a mixin within it, was written for the ORM.
func (s *Struct) marked(depth int) bool {
	if s.Tagged || s.Based {
		return true
	}
	const deepest = 4
	for _, embedded := range s.Embeds {
		if depth < deepest && embedded.marked(depth+1) {
			return true
		}
	}
	return false
}
