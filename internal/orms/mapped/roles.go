package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
)

var markerRoles = map[string]schema.Role{
	"Table": schema.RoleTable, "Join": schema.RoleSelectable, "OuterJoin": schema.RoleSelectable,
	"Select": schema.RoleSelectable, "Extends": schema.RoleExtension,
}

// classify decides what a struct is, and finds its registry, its parent and its options.
func (r *reader) classify(m *model) {
	m.classifying = running
	defer func() { m.classifying = done }()
	m.Role, m.Incomplete = schema.RoleMixin, m.decl.broken
	if !m.Decl.Body.Valid() { // type Raw Employee
		m.Role = schema.RoleValue
		return
	}
	var bases []*fieldDecl
	for i := range m.decl.fields {
		switch d := &m.decl.fields[i]; {
		case d.is == markerDecl && d.marker != "Base":
			m.Role, m.home, m.options, m.Tag = markerRoles[d.marker], d, d.options, d.tag
			return
		case d.is == markerDecl, d.is == baseDecl && r.isBase(m, d):
			bases = append(bases, d)
		case d.is == baseDecl:
			m.Role = schema.RoleValue
		case d.is == valueDecl && d.wrapped && d.variable.Embedded():
			m.Role = schema.RoleTemplate
		}
	}
	if len(bases) == 0 {
		r.classifyStray(m)
		return
	}
	m.Role = r.roleOver(m, bases)
	switch m.Role {
	case schema.RoleRegistry:
		own := *bases[0].tag
		own.Options = slices.Clone(own.Options)
		own.MoveTo(tag.OnRegistry)
		m.home, m.Tag, m.options = bases[0], &own, options{&own}
		r.newRegistry(m)
	case schema.RoleModel, schema.RoleAbstract:
		r.inherit(m, bases)
	}
}

// isBase reports whether an embedded struct is a registry, an abstract struct or a model.
func (r *reader) isBase(m *model, d *fieldDecl) bool {
	base := r.model(d.inner)
	switch {
	case base == nil:
		m.Incomplete = true
	case base.classifying == running:
		m.Incomplete = true
		r.reportCycle(d, m.Name())
	case base.level >= maxDepth:
		m.Incomplete = true
		r.reportTooDeep(m, d)
	case base.Role == schema.RoleRegistry, base.Role == schema.RoleAbstract, base.Role == schema.RoleModel:
		return true
	case base.Incomplete:
		m.Incomplete = true
	case len(d.tag.Options) > 0:
		r.reportWrapper(m, base, d)
	}
	return false
}

// classifyStray keeps the table of a model whose embedded base does not resolve, as while its name is being typed.
func (r *reader) classifyStray(m *model) {
	for i := range m.decl.fields {
		if d := &m.decl.fields[i]; (d.is == unknownDecl || d.is == baseDecl && m.Incomplete) && d.options.has("table") {
			m.Role, m.home, m.options, m.Tag, m.Incomplete = schema.RoleModel, d, d.options, d.tag, true
			m.setRegistry(r.implicitRegistry(m.pkg()))
			return
		} else if d.is == unknownDecl {
			m.Incomplete = true
		}
	}
}

// roleOver returns the role of a struct that embeds some bases.
func (r *reader) roleOver(m *model, bases []*fieldDecl) schema.Role {
	if slices.ContainsFunc(bases, func(d *fieldDecl) bool { return d.options.flag("abstract") }) {
		return schema.RoleAbstract
	}
	if first := bases[0]; first.is == markerDecl && len(bases) == 1 {
		hasModelOption := slices.ContainsFunc(first.tag.Options, func(o tag.Option) bool {
			return o.Spec != nil && o.Spec.Places&tag.OnModel != 0 && o.Spec.Name != "schema"
		})
		if !hasModelOption && !r.addsColumns(m.decl, 0) {
			return schema.RoleRegistry
		}
	}
	for _, d := range bases {
		if d.tag.Present || d.is == markerDecl || r.model(d.inner).Role != schema.RoleModel {
			return schema.RoleModel
		}
	}
	if r.addsColumns(m.decl, 0) {
		return schema.RoleModel
	}
	return schema.RoleValue
}

// addsColumns reports whether a struct or one of its mixins has a mapped field or a From.
func (r *reader) addsColumns(s *structDecl, depth int) bool {
	adds, known := r.hasColumns[s]
	if known || depth > maxDepth {
		return adds
	}
	r.hasColumns[s] = false
	for i := 0; i < len(s.fields) && !adds; i++ {
		d := &s.fields[i]
		adds = d.is == valueDecl || d.is == relationshipDecl || d.is == directiveDecl && d.marker == "From" ||
			d.is == mixinDecl && r.addsColumns(r.structDeclOf(d.inner.Origin()), depth+1)
	}
	r.hasColumns[s] = adds
	return adds
}

// inherit takes a model's parent, registry and options from its bases.
func (r *reader) inherit(m *model, bases []*fieldDecl) {
	var inherited options
	var parentField, registryField *fieldDecl
	m.home = bases[0]
	for _, d := range bases {
		if d.tag.Present && !m.home.tag.Present {
			m.home = d
		}
		m.options = append(m.options, d.tag)
		if d.is == markerDecl {
			continue
		}
		base := r.model(d.inner)
		m.level = max(m.level, base.level+1)
		parent, distance := base, 1
		if base.Role != schema.RoleModel {
			parent, distance = base.parent, base.distance+1
		}
		if base.Role == schema.RoleAbstract && len(inherited) < maxDepth {
			inherited = append(inherited, base.options...)
			m.Incomplete = m.Incomplete || base.Incomplete
		}
		switch {
		case parent != nil && m.parent != nil && parent != m.parent:
			r.reportSecondBase(m, parentField, d, secondParent)
		case m.registry != nil && base.registry != m.registry && base.Incomplete:
			m.Incomplete = true
		case m.registry != nil && base.registry != m.registry:
			r.reportSecondBase(m, registryField, d, secondRegistry)
		case parent != nil:
			m.parent, m.distance, parentField = parent, distance, d
			fallthrough
		default:
			m.setRegistry(base.registry)
			registryField = d
		}
	}
	if m.registry == nil {
		m.setRegistry(r.implicitRegistry(m.pkg()))
	}
	m.options, m.Tag = append(m.options, inherited...), m.home.tag
}

func (m *model) setRegistry(registry *registry) {
	m.registry, m.Registry = registry, &registry.Registry
}
