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

func freezeNamesakes(namesakes []*Struct) {
	namesakes = freezeVariants(namesakes)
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
			s.Frozen = s.Borrows || widest.Migrated && !s.Defines || narrower(s.Columns, widest.Columns)
		}
		// Beside a wider struct, the one that the table is called after still declares it.
		if s.Frozen && s.Defines && s.Named && s.home() == widest.home() && !widest.Migrated && s.namedAfterTable() && !owner.namedAfterTable() {
			owner = s
		}
	}
	widest.Frozen, owner.Frozen = true, false
}

// freezeVariants marks the structs that declare a table again for one kind of database, and returns
// the others. Where there are only such variants, the first stands for them.
func freezeVariants(namesakes []*Struct) []*Struct {
	plain := slices.DeleteFunc(slices.Clone(namesakes), func(s *Struct) bool { return namedAfterDatabase(s.Decl) })
	if len(plain) == 0 {
		plain = namesakes[:1]
	}
	for _, s := range namesakes {
		s.Frozen = s != plain[0] && namedAfterDatabase(s.Decl)
	}
	return plain
}

func (s *Struct) outranks(other *Struct) bool {
	if s.Migrated != other.Migrated {
		return s.Migrated
	}
	if a, b := s.Borrows && !s.widensView(), other.Borrows && !other.widensView(); a != b {
		return b
	}
	return len(s.Columns) > len(other.Columns)
}

// widensView reports whether s maps more columns of a table that no struct defines. Such a table was
// made elsewhere, and the widest struct tells the most about it.
func (s *Struct) widensView() bool {
	if !s.Borrows || !s.Tagged || s.Defines || s.Decl.Local || namedLikeValue(s.Decl) || inValuePackage(s.Decl) {
		return false
	}
	for _, embedded := range s.Embeds {
		if embedded.Named && embedded.home() == s.home() {
			return embedded.Tagged && !embedded.Defines && !embedded.Based && !embedded.Migrated && len(embedded.Embeds) == 0
		}
	}
	return false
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
