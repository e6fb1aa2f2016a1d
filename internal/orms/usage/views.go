package usage

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// freezeViews marks the models that only read or write another model's table.
func freezeViews(structs []*Struct) {
	byTable := map[string][]*Struct{}
	for _, s := range structs {
		if s.Role == schema.RoleModel && !s.Frozen && s.TableName != "" {
			byTable[s.TableName] = append(byTable[s.TableName], s)
		}
	}
	for _, namesakes := range byTable {
		if len(namesakes) > 1 {
			freezeNamesakes(namesakes)
		}
	}
}

func freezeNamesakes(all []*Struct) {
	namesakes := freezeVariants(all)
	var widest *Struct
	for _, s := range namesakes {
		if !s.Decl.Span.Chunk.Test && (widest == nil || s.outranks(widest)) {
			widest = s
		}
	}
	if widest == nil {
		return
	}
	owner := widest
	for _, s := range namesakes {
		if s != widest && !s.Migrated {
			s.Frozen = s.Borrows || s.Carries || widest.Migrated && !s.Defines || narrower(s.Columns, widest.Columns)
		}
		// Beside a wider struct, the one that the table is called after still declares it.
		if s.Frozen && s.Defines && s.Named && s.home() == widest.home() && !widest.Migrated && s.namedAfterTable() && !owner.namedAfterTable() {
			owner = s
		}
	}
	widest.Frozen, owner.Frozen = true, false
	for _, s := range all {
		if s.Frozen {
			s.Verdict.ViewOf = owner.Decl
		}
	}
}

// freezeVariants marks the structs that declare a table again for one kind of database, and returns
// the others. Where there are only such variants, the first stands for them.
func freezeVariants(namesakes []*Struct) []*Struct {
	plain := slices.DeleteFunc(slices.Clone(namesakes), func(s *Struct) bool { return namedAfterDatabase(s.Decl) })
	if len(plain) == 0 {
		plain = namesakes[:1]
	}
	for _, s := range namesakes {
		s.hasNamesake, s.Frozen = true, s != plain[0] && namedAfterDatabase(s.Decl)
	}
	return plain
}

func (s *Struct) outranks(other *Struct) bool {
	if s.Migrated != other.Migrated {
		return s.Migrated
	}
	if s.Borrows != other.Borrows {
		return other.Borrows
	}
	if s.Carries != other.Carries {
		return other.Carries
	}
	return len(s.Columns) > len(other.Columns)
}

func (s *Struct) namedAfterTable() bool {
	return strings.Contains(strings.ReplaceAll(strings.ToLower(s.TableName), "_", ""), strings.ToLower(s.Decl.Object.Name()))
}

// narrower reports whether part is some but not all of whole.
func narrower(part, whole []string) bool {
	if len(part) >= len(whole) {
		return false
	}
	has := make(map[string]bool, len(whole))
	for _, name := range whole {
		has[name] = true
	}
	for _, name := range part {
		if !has[name] {
			return false
		}
	}
	return true
}
