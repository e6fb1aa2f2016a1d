package generate

import (
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/memo"
)

// A Set is the packages of one schema that get a file.
type Set struct {
	Packages []*Package // by import path

	program *program.Program
	schema  *schema.Schema
	members map[*schema.Registry][]int // positions in the schema
}

// Declarations tell what the packages declare, by import path.
type Declarations interface {
	Names(path string) map[string]*source.Chunk // see Package.Declared
	Version(path string) any                    // stays the same while they do
}

// NewSet returns the set of a schema. selected says which structs count.
func NewSet(prog *program.Program, s *schema.Schema, selected func(*schema.Model) bool, declared Declarations) *Set {
	set := &Set{program: prog, schema: s, members: map[*schema.Registry][]int{}}
	byTypes, homes := map[*types.Package]*Package{}, map[*schema.Registry]*Package{}
	for i, m := range s.Models {
		if !isGenerated(m) || !selected(m) {
			continue
		}
		p := byTypes[m.Decl.Object.Pkg()]
		if p == nil {
			p = &Package{Path: filepath.Join(filepath.Dir(m.Decl.Span.Path()), FileName)}
			byTypes[m.Decl.Object.Pkg()], set.Packages = p, append(set.Packages, p)
		}
		p.at, set.members[m.Registry] = append(p.at, i), append(set.members[m.Registry], i)
		// A dependency's registry has its DDL in the first package that uses it.
		if homes[m.Registry] == nil || m.Role == schema.RoleRegistry || m.Registry.Name == m.Package() {
			homes[m.Registry] = p
		}
	}
	for _, p := range set.Packages {
		set.fill(p, declared)
		for _, m := range p.Structs {
			if homes[m.Registry] == p && !slices.Contains(p.metadata, m.Registry) {
				p.metadata = append(p.metadata, m.Registry)
			}
		}
	}
	return set
}

// Update returns the set of a later schema that has its models in the same places. It keeps the packages that are as they were.
func (set *Set) Update(prog *program.Program, s *schema.Schema, declared Declarations) *Set {
	next := &Set{Packages: slices.Clone(set.Packages), program: prog, schema: s, members: set.members}
	for i, p := range set.Packages {
		same := s == set.schema || len(p.metadata) == 0 && slices.EqualFunc(p.at, p.Structs, func(at int, m *schema.Model) bool { return s.Models[at] == m })
		if same && p.version == declared.Version(p.Types.Path()) {
			continue
		}
		next.Packages[i] = &Package{Path: p.Path, at: p.at, metadata: p.metadata}
		if next.fill(next.Packages[i], declared); same && sameKeys(p.Declared, next.Packages[i].Declared) {
			next.Packages[i].text = p.text
		}
	}
	return next
}

func sameKeys(a, b map[string]*source.Chunk) bool {
	return maps.EqualFunc(a, b, func(_, _ *source.Chunk) bool { return true })
}

func (set *Set) fill(p *Package, declared Declarations) {
	p.Structs = set.modelsAt(p.at)
	p.Types = p.Structs[0].Decl.Object.Pkg()
	p.Declared, p.version = declared.Names(p.Types.Path()), declared.Version(p.Types.Path())
	p.names, p.clashes, p.text = sync.OnceValue(p.listNames), sync.OnceValue(p.findClashes), new(memo.Table)
}

// Members returns the structs of a registry, whatever their package.
func (set *Set) Members(registry *schema.Registry) []*schema.Model {
	return set.modelsAt(set.members[registry])
}

func (set *Set) modelsAt(positions []int) []*schema.Model {
	models := make([]*schema.Model, len(positions))
	for i, at := range positions {
		models[i] = set.schema.Models[at]
	}
	return models
}

// Registries returns those that the package's structs belong to.
func (p *Package) Registries() (registries []*schema.Registry) {
	for _, m := range p.Structs {
		if !slices.Contains(registries, m.Registry) {
			registries = append(registries, m.Registry)
		}
	}
	return registries
}
