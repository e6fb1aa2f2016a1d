package mapped

import (
	"cmp"
	"go/types"

	"github.com/ormls/ormls/internal/schema"
)

// An embedding is a struct whose fields are copied to a model.
type embedding struct {
	named  *types.Named
	via    *field // nil for the model itself
	outer  *embedding
	fields []field
	inner  map[*field]*embedding

	isParent bool // it is an abstract_concrete model
}

// flatten gives a struct its fields, with those of its mixins and abstract structs. Like Go, it
// goes level by level and enters each struct once, so mixins that double cost nothing.
func (r *reader) flatten(m *model) {
	if m.byName != nil {
		return
	}
	m.byName = make(map[string]*field, len(m.decl.fields))
	if !m.Decl.Body.Valid() {
		return
	}
	named, _ := structOf(m.Decl.Object.Type())
	top := &embedding{named: named}
	entered := map[*types.Named]*embedding{named: top}
	count := 0
	for queue := []*embedding{top}; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		r.copyFields(m, e)
		count += len(e.fields)
		for i := range e.fields {
			a := &e.fields[i]
			switch earlier := entered[a.inner]; {
			case !r.isCopied(m, a):
			case e.within(a.inner):
				m.Incomplete = true
				r.reportCycle(a.fieldDecl, e.named.Obj().Name())
			case earlier != nil:
				earlier.via.twice = earlier.via.twice || earlier.via.depth == a.depth
			case count > maxFields || len(entered) > maxMixins || a.depth >= maxDepth:
				if !m.Incomplete && m.stores() {
					r.reportTooManyFields(m, a)
				}
				m.Incomplete = true
			default:
				entered[a.inner] = e.enter(a)
				entered[a.inner].isParent = a.is == baseDecl && r.model(a.inner).lendsFields()
				queue = append(queue, entered[a.inner])
			}
		}
	}
	m.fields, m.Fields = make([]*field, 0, count), make([]*schema.Field, 0, count)
	for e := top; e != nil; {
		e = m.list(e)
	}
}

func (e *embedding) enter(a *field) *embedding {
	if e.inner == nil {
		e.inner = map[*field]*embedding{}
	}
	e.inner[a] = &embedding{named: a.inner, via: a, outer: e}
	return e.inner[a]
}

func (e *embedding) within(named *types.Named) bool {
	for ; e != nil; e = e.outer {
		if e.named.Obj() == named.Obj() {
			return true
		}
	}
	return false
}

// list puts the fields in source order, each mixin's at the place of its embedding. As in SQLAlchemy,
// it leaves those of an abstract_concrete parent for last, and so returns its embedding.
func (m *model) list(e *embedding) (parent *embedding) {
	for i := range e.fields {
		a := &e.fields[i]
		m.fields, m.Fields = append(m.fields, a), append(m.Fields, &a.Field)
		switch inner := e.inner[a]; {
		case inner == nil:
		case inner.isParent:
			parent = inner
		default:
			parent = cmp.Or(m.list(inner), parent)
		}
	}
	return parent
}

// stores reports whether the struct's fields become columns or bind to them.
func (m *model) stores() bool {
	return m.Role == schema.RoleModel || m.Role == schema.RoleTable || m.Role == schema.RoleExtension || m.Role == schema.RoleSelectable
}

// lendsFields reports whether a model has no table, so that its children's tables get its columns.
func (m *model) lendsFields() bool {
	return m.Role == schema.RoleModel && m.options.flag("abstract_concrete")
}

// isCopied reports whether a field embeds a mixin, an abstract struct or an abstract_concrete model.
func (r *reader) isCopied(m *model, a *field) bool {
	if a.is != mixinDecl && a.is != baseDecl || m.Role == schema.RoleValue {
		return false
	}
	inner := r.model(a.inner)
	if a.is == baseDecl {
		return inner != nil && (inner.Role == schema.RoleAbstract || inner.lendsFields()) && inner.level < m.level
	}
	if inner != nil && m.stores() && !inner.embedded {
		inner.embedded = r.addsColumns(inner.decl, 0)
	}
	return inner == nil || inner.home == nil
}

func (r *reader) copyFields(m *model, e *embedding) {
	s := m.decl
	if e.via != nil {
		s = r.structDeclOf(e.named)
	}
	m.Incomplete = m.Incomplete || s.broken
	e.fields = make([]field, len(s.fields))
	for i := range s.fields {
		d, a := &s.fields[i], &e.fields[i]
		a.fieldDecl, a.owner = d, m
		a.Field = schema.Field{
			Name: d.variable.Name(), Kind: d.kind, Model: &m.Model, Var: d.variable, Syntax: d.syntax, Tag: d.tag,
			Type: d.value, TypeSpan: d.valueSpan, Optional: d.optional, Bare: d.bare,
		}
		if d == m.home {
			a.Tag = m.Tag
		}
		if e.via != nil {
			a.Via, a.depth, a.twice = &e.via.Field, e.via.depth+1, e.via.twice
			if pkg := r.program.Package(d.variable); pkg == nil || !pkg.Workspace {
				a.shownAt = e.via
			}
		}
		m.Incomplete = m.Incomplete || d.is == unknownDecl
		if a.Name != "_" && !r.claimName(m, a) {
			if a.Kind.Attribute() {
				a.Kind = schema.IgnoredField
			}
		} else if m.stores() {
			r.checkMapped(m, a)
		}
	}
}

// claimName applies Go's rule for shadowing, and reports whether the name now means the field.
func (r *reader) claimName(m *model, a *field) bool {
	rival, depth := m.byName[a.Name], 0
	if rival != nil {
		depth = rival.depth
	} else if a.depth > 0 {
		rival, depth = m.promoted(a.Name)
	}
	if rival != nil && depth < a.depth {
		return false
	}
	if rival != nil && depth == a.depth && m.stores() && (a.Kind.Attribute() || rival.Kind.Attribute()) {
		r.reportAmbiguousName(m, a, rival)
		if rival.owner != m && m.options.has("table") {
			m.byName[a.Name], a.disputed = a, true // its table may need it as a key
			return true
		}
		return false
	}
	if m.byName[a.Name] != nil {
		return false
	}
	if a.twice && a.Kind.Attribute() && m.stores() {
		r.reportTwoPaths(m, a)
	}
	m.byName[a.Name] = a
	return true
}

// promoted returns the field of an ancestor that has a name, and its depth as seen from m.
func (m *model) promoted(name string) (*field, int) {
	for depth := 0; m.parent != nil; m = m.parent {
		depth += m.distance
		if a := m.parent.byName[name]; a != nil && !m.parent.lendsFields() {
			return a, depth + a.depth
		}
	}
	return nil, 0
}
