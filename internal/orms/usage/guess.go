package usage

import (
	"slices"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
)

// guess gives a role to the structs that no call, relation or table name proves to be tables, and returns them.
func guess(structs []*Struct, evidence *Evidence) (guessed []*Struct) {
	owners, migrating, copied := map[string]*Struct{}, map[home]bool{}, map[[2]string]bool{}
	for _, s := range structs {
		if s.Migrated {
			migrating[s.home()] = true
		}
		if s.Migrated && s.versioned && !s.live && !s.inTest() {
			copied[s.names()] = true
		}
		if !s.decided {
			guessed = append(guessed, s)
		} else if s.Role == schema.RoleModel && s.live && !s.inTest() && !s.Decl.Local && s.TableName != "" {
			owners[s.TableName] = s
		}
	}
	for _, s := range guessed {
		s.decide()
	}
	mostlyProven := outnumbered(structs, guessed)
	allShown := evidence.Creates && !evidence.Hides(calls.Created) && (!evidence.Hides(calls.Written) || mostlyProven)
	for _, s := range guessed {
		// Where the calls show all that is migrated, tags alone make no table. A package of models that
		// they never touch may be there for another module.
		shown := allShown && (mostlyProven || migrating[s.home()] || !s.Keyed || !s.Defines)
		switch owner := owners[s.TableName]; {
		case s.inTest():
		case s.Verdict.Ground == schema.Based && !s.Based && allShown && mostlyProven && !s.tagged():
			s.set(schema.RoleValue, schema.Unused, nil) // it only shares a mixin with the tables
		case s.Verdict.Ground != schema.Tagged:
		case owner != nil && owner.home() != s.home():
			s.set(schema.RoleValue, schema.Displaced, owner)
		case copied[s.names()] && owner == nil: // a migration creates its table from a copy
		case mostlyProven && namedLikeValue(s.Decl) && len(s.embedders) == 0 && !shown:
			s.set(schema.RoleValue, schema.NamedLikeNo, nil)
		case shown && len(s.embedders) > 0:
			s.set(schema.RoleMixin, schema.Embedded, s.embedders[0])
		case shown:
			s.set(schema.RoleValue, schema.Unused, nil)
		}
	}
	return guessed
}

func (s *Struct) names() [2]string { return [2]string{s.Decl.Object.Name(), s.TableName} }

// abstract reports whether s names a table only for the sake of the structs that embed it.
func (s *Struct) abstract() bool {
	return len(s.embedders) > 0 && namedLikeBase(s.Decl) && !s.substantial()
}

func (s *Struct) decide() {
	if s.decided {
		return
	}
	s.set(schema.RoleValue, schema.Untold, nil) // which also ends a cycle of embedding
	if len(s.embedders) > 0 && !s.standsAlone() {
		s.set(schema.RoleMixin, schema.Embedded, s.embedders[0])
	} else if ground, other := s.ground(); ground.MakesTable() {
		s.set(schema.RoleModel, ground, other)
	} else {
		s.set(schema.RoleValue, ground, other)
	}
}

// standsAlone reports whether an embedded struct is a table too, which others merely wrap.
func (s *Struct) standsAlone() bool {
	return s.Keyed && !namedLikeBase(s.Decl) && !slices.ContainsFunc(s.embedders, func(embedder *Struct) bool {
		return embedder.Used > calls.Scanned && !embedder.Borrows || embedder.Named ||
			embedder.Defines && embedder.Used != calls.Scanned && !namedLikeValue(embedder.Decl)
	}) && s.substantial()
}

// ground judges a struct by what it embeds and by its tags.
func (s *Struct) ground() (schema.Ground, *Struct) {
	var wrapped, mixin *Struct
	for _, embedded := range s.Embeds {
		if embedded.decide(); embedded.Role != schema.RoleMixin && embedded.Keyed || s.Borrows && (embedded.Named || embedded.Borrows) {
			wrapped = embedded
		} else if embedded.Role == schema.RoleMixin && embedded.marked(0) {
			mixin = embedded
		}
	}
	switch based := s.Based && wrapped == nil; {
	case s.Borrows && wrapped != nil:
		return schema.Wraps, wrapped
	case s.Used == calls.Scanned && (!based || !s.Keyed):
		return schema.Scanned, nil
	case s.storedBy != nil && !s.Based && (!s.Keyed || !s.Defines):
		return schema.Stored, s.storedBy
	case s.Borrows || s.Decl.Local || s.Decl.IsGeneric():
		return schema.Untold, nil
	case inValuePackage(s.Decl) || namedLikeBase(s.Decl) && !s.substantial():
		return schema.NamedLikeNo, nil
	case based:
		return schema.Based, nil
	case wrapped != nil && (!s.Defines || namedLikeValue(s.Decl)):
		return schema.Wraps, wrapped
	case wrapped == nil && s.Keyed && mixin != nil && mixin.Keyed:
		return schema.Based, mixin
	case wrapped == nil && s.Keyed && (s.Defines || mixin != nil):
		return schema.Tagged, nil
	case !s.Defines && (!s.Keyed || !s.tagged()):
		return schema.Untold, nil
	case namedLikeValue(s.Decl):
		return schema.NamedLikeNo, nil
	}
	return schema.Tagged, nil
}

// marked reports whether s, or a mixin within it, was written for the ORM.
func (s *Struct) marked(depth int) bool {
	const deepest = 4
	return s.Based || depth < deepest && slices.ContainsFunc(s.Embeds, func(embedded *Struct) bool { return embedded.marked(depth + 1) }) || s.tagged()
}

// These two turn with a struct's first tag or field. They note that a role rests on them, so ask them
// last: the fewer roles do, the fewer edits have everything read again.

func (s *Struct) tagged() bool {
	s.fieldsMatter = true
	return s.Tagged
}

func (s *Struct) substantial() bool {
	s.fieldsMatter = true
	return hasSubstance(s.Decl)
}
