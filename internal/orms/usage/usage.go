// Package usage tells tables from the other structs that carry GORM or Bun tags: mixins, DTOs, scan
// targets and the copies frozen inside migrations. Neither ORM has a registry, so this is decided
// by evidence: what the calls do with a struct, then its relations, then what it declares. Tags count
// only where the calls do not show everything, and names only after them.
package usage

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
)

// A Struct is one struct as a reader sees it. The reader makes one for each struct that bears a mark of
// its ORM or reaches it, and for each that those embed or relate to. It then calls Weigh and Classify.
type Struct struct {
	Decl *program.TypeDecl

	Tagged  bool // a field of its own has the ORM's tag
	Defines bool // one of those tags matters only to a table: a key, a size, an index, a relation
	Based   bool // it embeds the ORM's base struct itself
	Named   bool // it names its table itself
	Borrows bool // its table's name comes from a struct that it embeds
	Carries bool // its table's name comes from the calls that use it
	Keyed   bool // it has a primary key, perhaps through what it embeds

	Embeds  []*Struct
	Targets []*Struct         // of its relations, with those that it gets by embedding
	Stores  []*types.TypeName // the types that its columns hold, at any depth

	// TableName and Columns tell a narrower view of another struct's table. Leave the name empty
	// when only running could tell it.
	TableName string
	Columns   []string

	// Weigh sets these.
	Used     calls.Role
	Migrated bool // a call creates its table or registers it

	// Classify sets these.
	Role    schema.Role // RoleModel, RoleMixin or RoleValue
	Verdict schema.Verdict
	Frozen  bool // for Table.Frozen: a copy inside a migration or a function, or a view of another struct's table
	Copy    bool // it is declared in a migration, and no other code uses it as a model

	// Reached says that it is migrated, or that the relations of such a struct lead to it.
	Reached bool

	// Doubtful says that nothing proves a model to be a table, in a project where something does for
	// nearly all of them.
	Doubtful bool

	// Tables are for Namespaces: the reader lists the struct's table and the join tables that it makes.
	Tables []*schema.Table

	live         bool // code that is no migration uses it as a model
	versioned    bool // a numbered or dated file uses it
	proof        int  // for Verdict.Evidence
	embedders    []*Struct
	storedBy     *Struct
	decided      bool
	hasNamesake  bool // so its Columns matter
	fieldsMatter bool // see tagged
	component    *Struct
}

var groundOfRole = [...]schema.Ground{
	calls.Scanned: schema.Scanned, calls.Queried: schema.Queried, calls.Written: schema.Written,
	calls.Registered: schema.Registered, calls.Created: schema.Created,
}

func classify(structs []*Struct, evidence *Evidence) {
	byName, instantiated := make(map[*types.TypeName]*Struct, len(structs)), map[*program.TypeDecl]bool{}
	for _, s := range structs {
		byName[s.Decl.Object], instantiated[s.Decl.Generic] = s, true
	}
	for _, s := range structs {
		s.link(byName)
	}
	for _, s := range structs {
		switch {
		case s.Decl.Directive.Excludes:
			s.set(schema.RoleValue, schema.Excluded, nil)
		case instantiated[s.Decl]:
			s.set(schema.RoleValue, schema.Generic, nil)
		case s.Used > calls.Scanned:
			s.set(schema.RoleModel, groundOfRole[s.Used], nil)
		case s.Decl.Directive.Includes && !s.Decl.IsGeneric():
			s.set(schema.RoleModel, schema.Directed, nil)
		}
	}
	spread(structs)
	for _, s := range structs {
		if !s.decided && s.Named && !s.abstract() {
			s.set(schema.RoleModel, schema.NamesTable, nil)
		}
	}
	spread(structs)
	guessed := guess(structs, evidence)
	spread(structs)
	markCopies(structs, evidence)
	freezeViews(structs)
	if outnumbered(structs, guessed) {
		for _, s := range guessed {
			s.Doubtful = s.Role == schema.RoleModel && !s.Based
		}
	}
}

// affects reports whether what s is written as has a say about another struct. A test has none outside tests.
func (s *Struct) affects(other *Struct) bool { return !s.inTest() || other.inTest() }

func (s *Struct) inTest() bool { return s.Decl.Span.Chunk.Test }

func (s *Struct) link(byName map[*types.TypeName]*Struct) {
	for _, embedded := range s.Embeds {
		if s.affects(embedded) {
			embedded.embedders = append(embedded.embedders, s)
		}
	}
	for _, name := range s.Stores {
		if stored := byName[name]; stored != nil && s.affects(stored) && stored != s {
			stored.storedBy = s
		}
	}
}

func (s *Struct) set(role schema.Role, ground schema.Ground, other *Struct) {
	s.Role, s.decided, s.Verdict = role, true, schema.Verdict{Ground: ground}
	if other != nil {
		s.Verdict.Other = other.Decl
	}
	if ground == groundOfRole[s.Used] && s.Used != calls.NoRole {
		s.Verdict.Evidence = s.proof
	}
}

// spread makes a model of everything that the relations of a model reach.
func spread(structs []*Struct) {
	queue := slices.DeleteFunc(slices.Clone(structs), func(s *Struct) bool { return !s.decided || s.Role != schema.RoleModel })
	for ; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		s.Reached = s.Reached || s.Migrated
		for _, target := range s.Targets {
			if !s.affects(target) || target.Decl.Directive.Excludes || target.Verdict.Ground == schema.Generic {
				continue
			}
			promoted := !target.decided || target.Role != schema.RoleModel
			if promoted {
				target.set(schema.RoleModel, schema.Related, s)
			}
			if promoted || s.Reached && !target.Reached || s.live && !target.live {
				target.Reached, target.live, queue = target.Reached || s.Reached, target.live || s.live, append(queue, target)
			}
		}
	}
}

// outnumbered reports whether evidence proves at least three in four of a project's tables.
func outnumbered(structs, guessed []*Struct) bool {
	count := func(among []*Struct, counts func(*Struct) bool) (n int) {
		for _, s := range among {
			if s.decided && s.Role == schema.RoleModel && !s.Copy && !s.inTest() && counts(s) {
				n++
			}
		}
		return n
	}
	const fewest, ratio = 4, 3
	proven := count(structs, func(*Struct) bool { return true }) - count(guessed, func(*Struct) bool { return true })
	return proven >= fewest && proven >= ratio*count(guessed, func(s *Struct) bool { return !s.Based })
}
