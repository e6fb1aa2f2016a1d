package usage

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// Namespaces returns the sets of tables that must live in one database: those of one package, of
// one graph of relations and of one call. The structs must be in source order, classified, and
// have their Tables. Frozen tables are in none, and a test file's models meet only each other.
func Namespaces(structs []*Struct, calls []*program.Call) [][]*schema.Table {
	live := slices.DeleteFunc(slices.Clone(structs), func(s *Struct) bool { return !s.live() })
	for _, s := range live {
		for _, target := range s.Targets {
			if target.live() && s.home().testFile == target.home().testFile {
				s.root().component = target.root()
			}
		}
	}
	groups := groupBy(live, (*Struct).home)
	for _, group := range slices.Concat(groupBy(live, (*Struct).root), groupByCall(live, calls)) {
		// One that stays within a package says nothing new.
		if slices.ContainsFunc(group, func(s *Struct) bool { return s.home() != group[0].home() }) {
			groups = append(groups, group)
		}
	}
	namespaces := make([][]*schema.Table, len(groups))
	for i, group := range groups {
		for _, s := range group {
			namespaces[i] = append(namespaces[i], s.Tables...)
		}
	}
	return namespaces
}

func (s *Struct) live() bool { return s.Role == schema.RoleModel && !s.Frozen && len(s.Tables) > 0 }

type home struct {
	pkg      *types.Package
	testFile string
}

func (s *Struct) home() home {
	if chunk := s.Decl.Span.Chunk; chunk.Test {
		return home{s.Decl.Object.Pkg(), chunk.Path}
	}
	return home{pkg: s.Decl.Object.Pkg()}
}

// root returns the struct that stands for the graph of relations that s is in.
func (s *Struct) root() *Struct {
	for s.component != nil && s.component != s {
		if above := s.component.component; above != nil {
			s.component = above
		}
		s = s.component
	}
	return s
}

func groupBy[K comparable](structs []*Struct, key func(*Struct) K) [][]*Struct {
	var groups [][]*Struct
	index := map[K]int{}
	for _, s := range structs {
		i, ok := index[key(s)]
		if !ok {
			i, index[key(s)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], s)
	}
	return groups
}

func groupByCall(structs []*Struct, calls []*program.Call) [][]*Struct {
	position := make(map[*types.TypeName]int, len(structs))
	for i, s := range structs {
		position[s.Decl.Object] = i
	}
	var groups [][]*Struct
	for _, call := range calls {
		if call.Span.Chunk.Test {
			continue
		}
		var members []int
		for _, argument := range call.Arguments {
			if i, ok := position[TypeName(argument.Type)]; ok {
				members = append(members, i)
			}
		}
		slices.Sort(members)
		var group []*Struct
		for _, i := range slices.Compact(members) {
			group = append(group, structs[i])
		}
		groups = append(groups, group)
	}
	return groups
}

// TypeName returns the defined type that t is, points to or is a slice of, or nil.
func TypeName(t types.Type) *types.TypeName {
	t = program.Indirect(t)
	if slice, ok := t.(*types.Slice); ok {
		t = program.Indirect(slice.Elem())
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj()
	}
	return nil
}
