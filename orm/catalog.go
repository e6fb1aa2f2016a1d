package orm

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ormls/ormls/orm/mapping"
)

// A catalog has the mappers of all the generated code that is linked into the program.
type catalog struct {
	mappers     []*mapper // each after its parent
	byType      map[reflect.Type]*mapper
	foreignKeys map[string]*foreignKey
	err         error
}

var generated struct {
	sync.Mutex
	packages []*mapping.Package
	metadata []*mapping.Metadata
	catalog  atomic.Pointer[catalog] // nil until it is needed
}

func currentCatalog() *catalog {
	if c := generated.catalog.Load(); c != nil {
		return c
	}
	generated.Lock()
	defer generated.Unlock()
	if generated.catalog.Load() == nil {
		c := &catalog{byType: map[reflect.Type]*mapper{}, foreignKeys: map[string]*foreignKey{}}
		if c.err = checkCurrent(generated.packages, generated.metadata); c.err == nil {
			c.err = c.build(generated.packages)
		}
		generated.catalog.Store(c)
	}
	return generated.catalog.Load()
}

// mapperOf returns the mapper of a pointer type.
func mapperOf(t reflect.Type) (*mapper, error) {
	c := currentCatalog()
	if c.err != nil {
		return nil, c.err
	}
	if m := c.byType[t]; m != nil {
		return m, nil
	}
	return nil, staleCode("%s is not a model with generated code", indirect(t))
}

func fullName(pointer reflect.Type) string {
	return pointer.Elem().PkgPath() + "." + pointer.Elem().Name()
}

// checkCurrent fails when generated code does not match the structs that it was compiled with.
func checkCurrent(packages []*mapping.Package, metadata []*mapping.Metadata) error {
	sums := map[string]string{}
	for _, p := range packages {
		if p.Format < 1 || p.Format > mapping.Format {
			return fmt.Errorf("orm: orm_gen.go of %s has format %d, and this orm runs formats up to %d; "+
				"update module orm, or run ormls generate with the ormls of its release", p.Path, p.Format, mapping.Format)
		}
		for _, shape := range p.Shapes {
			t := reflect.TypeOf(shape.Type)
			if shapeSum(t.Elem()) != shape.Sum {
				return staleCode("%s has changed since orm_gen.go of %s was written", t.Elem().Name(), p.Path)
			}
			sums[fullName(t)] = shape.Sum
		}
	}
	for _, registry := range metadata {
		for name, sum := range registry.Elsewhere {
			if now, linked := sums[name]; linked && now != sum {
				return staleCode("%s has changed since the tables of %s were generated", name, registry.Name)
			}
		}
	}
	return nil
}

func (c *catalog) build(packages []*mapping.Package) error {
	var all []*mapper
	for _, p := range packages {
		for i := range p.Models {
			t := reflect.TypeOf(p.Models[i].New())
			m := &mapper{Model: &p.Models[i], name: t.Elem().Name(), goType: t}
			all, c.byType[t] = append(all, m), m
		}
	}
	for _, m := range all {
		if err := c.attach(m); err != nil {
			return err
		}
	}
	for _, m := range all {
		if m.parent == nil && m.extended == nil {
			c.mappers = append(append(c.mappers, m), m.descendants(true)...)
		}
	}
	for _, step := range []func(*mapper) error{c.layOut, c.linkRelationships, c.linkKeys, c.linkHierarchy, (*mapper).checkMethods} {
		for _, m := range c.mappers {
			if err := step(m); err != nil {
				return err
			}
		}
	}
	c.rank()
	return nil
}

// attach finds a model's parent, or the model of an extension.
func (c *catalog) attach(m *mapper) error {
	other := m.Extends
	if m.Parent != nil {
		object := m.New()
		if m.Allocate != nil {
			m.Allocate(object)
		}
		other = m.Parent(object)
	}
	if other == nil {
		return nil
	}
	switch above := c.byType[reflect.TypeOf(other)]; {
	case above == nil:
		return staleCode("%s needs %s, which has no generated code", m.name, fullName(reflect.TypeOf(other)))
	case m.Extends != nil:
		m.extended, above.extensions = above, append(above.extensions, m)
	default:
		m.parent, above.children = above, append(above.children, m)
	}
	return nil
}

// linkHierarchy finds the identities that a model's rows may have.
func (c *catalog) linkHierarchy(m *mapper) error {
	m.identities = map[string]*mapper{}
	for _, d := range append([]*mapper{m}, m.descendants(true)...) {
		if d.Identity != nil && !d.Abstract && d.base == m.base && d.discriminator == m.discriminator {
			m.identities[identityText(d.Identity)] = d
		}
		m.eager = m.eager || slices.ContainsFunc(d.relationships, (*relationship).isEager)
	}
	for _, d := range m.Elsewhere {
		if !slices.ContainsFunc(c.mappers, func(linked *mapper) bool { return isNamed(linked.goType, d.Name) }) {
			m.unlinked = append(m.unlinked, d)
		}
	}
	return nil
}

// isNamed reports whether a type is import/path.Type. A running program knows a command's package only as main.
func isNamed(t reflect.Type, name string) bool {
	return fullName(t) == name || t.Elem().PkgPath() == "main" && strings.HasSuffix(name, "."+t.Elem().Name())
}

// identityText spells a discriminator's value alike whichever driver gave it.
func identityText(stored any) string {
	switch stored := stored.(type) {
	case string:
		return stored
	case []byte:
		return string(stored)
	case bool:
		if stored {
			return "1"
		}
		return "0"
	}
	return fmt.Sprint(stored)
}

// rank orders the hierarchies so that, outside cycles, each comes after those that it refers to.
func (c *catalog) rank() {
	writers := map[string][]*mapper{}
	for _, m := range c.mappers {
		for _, t := range m.Tables {
			writers[t.Name] = append(writers[t.Name], m.base)
		}
	}
	next := 0
	var visit func(base *mapper)
	visit = func(base *mapper) {
		if base.rank != 0 {
			return
		}
		base.rank = -1
		for _, m := range append([]*mapper{base}, base.descendants(false)...) {
			for _, t := range m.Tables {
				for _, key := range t.ForeignKeys {
					target, _ := splitName(key.Pairs[0][1])
					for _, writer := range writers[target] {
						visit(writer)
					}
				}
			}
		}
		next++
		base.rank = next
	}
	for _, m := range c.mappers {
		visit(cmp.Or(m.base, m))
	}
}
