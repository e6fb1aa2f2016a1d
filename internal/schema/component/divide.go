// Package component divides a schema into groups of packages that have nothing to do with each other: no
// relation, no key and no name in common. They may share mixins and a registry. An edit inside one
// component then costs a reading and a check of that one, whatever the size of the workspace.
package component

import (
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// A Division is a schema with its components. It never changes, but only the latest may be given to Replace.
type Division struct {
	Schema *schema.Schema

	components  []*component          // by their first package
	of          map[string]*component // by import path
	indivisible bool                  // some finding has no origin

	serial  int                    // counts the replacements
	dropped map[*schema.Model]bool // by the last of those

	places *Places
	names  Names
	owners map[string]string // a package that has each name
	links  map[*schema.Model]*links
}

// Places is shared by the divisions whose schemas have the same models and tables in the same places, by name and role.
type Places struct{ _ byte }

// Places returns those of the division.
func (d *Division) Places() *Places { return d.places }

// Names returns the names of a table and its parts that could clash with another table's.
type Names func(*schema.Table) []string

type component struct {
	schema.Schema
	packages           []*group
	modelsAt, tablesAt []int // the positions in the whole schema

	// open says that what it lacks was sought in the whole program, or that it has findings in other packages.
	open bool

	models map[*types.TypeName][]*schema.Model
}

// Divide returns the division of a schema that was just read, and gives that its Components. An earlier
// division, which may be nil, saves it work.
func Divide(s *schema.Schema, names Names, earlier *Division) *Division {
	d := &Division{
		Schema: s, places: new(Places), names: names, of: map[string]*component{},
		owners: make(map[string]string, 2*len(s.Tables)), links: make(map[*schema.Model]*links, len(s.Models)),
	}
	for i := 0; earlier != nil && i < len(s.Models); i++ {
		d.links[s.Models[i]] = earlier.links[s.Models[i]]
	}
	d.indivisible = slices.Contains(s.Origins.Findings, nil) || slices.Contains(s.Origins.References, nil)
	d.components, _ = d.divide(s, nil)
	d.publish(d.components)
	return d
}

// publish makes some new components a part of the division.
func (d *Division) publish(added []*component) {
	for _, c := range added {
		for _, g := range c.packages {
			d.of[g.path] = c
		}
	}
	d.Schema.References, d.Schema.Namespaces, d.Schema.Verdicts = nil, nil, nil
	d.Schema.ComponentOf = func(path string) *schema.Schema { return &d.of[path].Schema }
	d.Schema.Components = make([]*schema.Schema, len(d.components))
	for i, c := range d.components {
		d.Schema.Components[i] = &c.Schema
	}
}

// A group is the models of one package.
type group struct {
	path   string
	models []*schema.Model
	files  []string // that they and their fields are written in

	lacksTarget bool
	above       *group
	component   *component
}

func (g *group) add(m *schema.Model, l *links) {
	g.models, g.lacksTarget = append(g.models, m), g.lacksTarget || l.lacksTarget
	for _, path := range l.files {
		g.files = appendNew(g.files, path)
	}
}

func (g *group) root() *group {
	for g.above != nil {
		if g.above.above != nil {
			g.above = g.above.above
		}
		g = g.above
	}
	return g
}

func (g *group) join(other *group) {
	if a, b := g.root(), other.root(); a != b {
		b.above = a
	}
}

// divide returns the components of some models. It fails if they have to do with those of d that are not replaced.
func (d *Division) divide(s *schema.Schema, replaced func(path string) bool) (components []*component, ok bool) {
	groups, models := map[*types.Package]*group{}, make(map[*types.TypeName][]*schema.Model, len(s.Models))
	var ordered []*group
	for i, m := range s.Models {
		if pkg := m.Decl.Object.Pkg(); groups[pkg] == nil {
			groups[pkg] = &group{path: pkg.Path()}
			ordered = append(ordered, groups[pkg])
		}
		if name := m.Decl.Object; models[name] == nil {
			models[name] = s.Models[i : i+1 : i+1]
		} else {
			models[name] = append(models[name], m)
		}
	}
	ok = true
	owners := make(map[string]*group, 2*len(s.Tables))
	claim := func(own *group, names []string) {
		for _, name := range names {
			if owner := owners[name]; owner != nil {
				own.join(owner)
			} else if name != "" {
				owners[name], ok = own, ok && (replaced == nil || d.owners[name] == "" || replaced(d.owners[name]))
			}
		}
	}
	d.link(s.Models)
	for _, m := range s.Models {
		own, l := groups[m.Decl.Object.Pkg()], d.links[m]
		if own.add(m, l); d.indivisible {
			ordered[0].join(own)
		}
		claim(own, l.names)
		for _, to := range withVerdict(l.types, s.Verdicts[m]) {
			if others := models[to.name]; others == nil && replaced != nil && !replaced(to.name.Pkg().Path()) {
				ok = ok && !slices.ContainsFunc(d.ModelsOf(to.name), to.ties)
			} else if slices.ContainsFunc(others, to.ties) {
				own.join(groups[to.name.Pkg()])
			}
		}
	}
	for _, table := range s.Tables {
		if table != table.Model.Table {
			claim(groups[table.Model.Decl.Object.Pkg()], d.namesOf(table))
		}
	}
	if !ok {
		return nil, false
	}
	for name, owner := range owners {
		d.owners[name] = owner.path
	}
	slices.SortFunc(ordered, func(a, b *group) int { return strings.Compare(a.path, b.path) })
	for _, g := range ordered {
		if g.root().component == nil {
			g.root().component = &component{models: models}
			components = append(components, g.root().component)
		}
		g.component = g.root().component
		g.component.packages, g.component.open = append(g.component.packages, g), g.component.open || g.lacksTarget
	}
	if len(components) > 0 {
		distribute(s, func(decl *program.TypeDecl) *component {
			if decl == nil || groups[decl.Object.Pkg()] == nil {
				return components[0]
			}
			return groups[decl.Object.Pkg()].component
		})
	}
	return components, true
}

// distribute gives each component its share of a schema.
func distribute(s *schema.Schema, of func(*program.TypeDecl) *component) {
	for i, m := range s.Models {
		c := of(m.Decl)
		c.Models, c.modelsAt = append(c.Models, m), append(c.modelsAt, i)
		c.Verdicts = s.Verdicts
	}
	for i, table := range s.Tables {
		c := of(table.Model.Decl)
		c.Tables, c.tablesAt = append(c.Tables, table), append(c.tablesAt, i)
	}
	for i, f := range s.Findings {
		origin := s.Origins.Findings[i]
		c := of(origin)
		c.Findings = append(c.Findings, f)
		// Package mapped reads a mixin or a registry once, for whichever model comes first.
		c.open = c.open || origin == nil || c.Models[0].ORM == schema.Mapped && !sameDir(f.Span.Path(), origin.Span.Path())
	}
	for i, reference := range s.References {
		c := of(s.Origins.References[i])
		c.References = append(c.References, reference)
	}
	started := map[*component]int{}
	for i, namespace := range s.Namespaces {
		for _, table := range namespace {
			c := of(table.Model.Decl)
			if started[c] != i+1 {
				started[c], c.Namespaces = i+1, append(c.Namespaces, nil)
			}
			c.Namespaces[len(c.Namespaces)-1] = append(c.Namespaces[len(c.Namespaces)-1], table)
		}
	}
}

func sameDir(a, b string) bool { return a == b || filepath.Dir(a) == filepath.Dir(b) }

// ModelsOf returns what the readers made of a struct.
func (d *Division) ModelsOf(name *types.TypeName) []*schema.Model {
	if c := d.of[name.Pkg().Path()]; c != nil {
		return c.models[name]
	}
	return nil
}

// Around returns the models of each package that has a model or a field in one of some files.
func (d *Division) Around(files map[string]bool) (models []*schema.Model) {
	for i := 0; len(files) > 0 && i < len(d.components); i++ {
		for _, g := range d.components[i].packages {
			if slices.ContainsFunc(g.files, func(path string) bool { return files[path] }) {
				models = append(models, g.models...)
			}
		}
	}
	return models
}
