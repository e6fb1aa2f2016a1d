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
func Namespaces(structs []*Struct, evidence *Evidence) [][]*schema.Table {
	live := slices.DeleteFunc(slices.Clone(structs), func(s *Struct) bool { return !s.defines() })
	for _, s := range live {
		for _, target := range s.Targets {
			if target.defines() && s.home().testFile == target.home().testFile {
				s.root().component = target.root()
			}
		}
	}
	groups := groupBy(live, (*Struct).home)
	for _, group := range slices.Concat(groupBy(live, (*Struct).root), groupByCall(live, evidence)) {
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

func (s *Struct) defines() bool { return s.Role == schema.RoleModel && !s.Frozen && len(s.Tables) > 0 }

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

func groupByCall(structs []*Struct, evidence *Evidence) [][]*Struct {
	position := make(map[*program.TypeDecl]int, len(structs))
	for i, s := range structs {
		position[s.Decl] = i
	}
	groups := make([][]*Struct, len(evidence.groups))
	for call, decls := range evidence.groups {
		var members []int
		for _, decl := range decls {
			if i, ok := position[decl]; ok {
				members = append(members, i)
			}
		}
		slices.Sort(members)
		for _, i := range slices.Compact(members) {
			groups[call] = append(groups[call], structs[i])
		}
	}
	return groups
}

// Held returns the structs that a column's value is made of, at any depth.
func Held(value types.Type) []*types.TypeName {
	const most = 256
	var names []*types.TypeName
	visited := 0
	var visit func(types.Type)
	visit = func(t types.Type) {
		if visited++; visited > most {
			return
		}
		switch t := types.Unalias(t).(type) {
		case *types.Named:
			for argument := range t.TypeArgs().Types() { // datatypes.JSONType[T]
				visit(argument)
			}
			if !slices.Contains(names, t.Obj()) {
				names = append(names, t.Obj())
				visit(t.Origin().Underlying())
			}
		case *types.Struct:
			for field := range t.Fields() {
				if _, plain := field.Type().(*types.Basic); !plain && field.Exported() {
					visit(field.Type())
				}
			}
		case interface{ Elem() types.Type }:
			visit(t.Elem())
		}
	}
	visit(value)
	return names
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
