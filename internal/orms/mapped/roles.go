package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

var markerRoles = map[string]schema.Role{
	"Table": schema.RoleTable, "Join": schema.RoleSelectable, "OuterJoin": schema.RoleSelectable,
	"Select": schema.RoleSelectable, "Extends": schema.RoleExtension,
}

// classify decides what a struct is, and finds its registry, its parent and its options.
func (r *reader) classify(n *node) {
	n.classifying = running
	defer func() { n.classifying = done }()
	n.Role, n.Incomplete = schema.RoleMixin, n.layout.broken
	if !n.Decl.Body.Valid() { // type Raw Employee
		n.Role = schema.RoleValue
		return
	}
	var bases []*member
	for i := range n.layout.members {
		switch m := &n.layout.members[i]; {
		case m.form == markerForm && m.marker != "Base":
			n.Role, n.home, n.options, n.Tag = markerRoles[m.marker], m, m.options, m.tag
			return
		case m.form == markerForm, m.form == baseForm && r.isBase(n, m):
			bases = append(bases, m)
		case m.form == baseForm:
			n.Role = schema.RoleValue
		case m.form == valueForm && m.wrapped && m.variable.Embedded():
			n.Role = schema.RoleTemplate
		}
	}
	if len(bases) == 0 {
		r.classifyStray(n)
		return
	}
	n.Role = r.roleOver(n, bases)
	switch n.Role {
	case schema.RoleRegistry:
		own := *bases[0].tag
		own.Options = slices.Clone(own.Options)
		own.MoveTo(tag.OnRegistry)
		n.home, n.Tag, n.options = bases[0], &own, options{&own}
		r.newRegistry(n)
	case schema.RoleModel, schema.RoleAbstract:
		r.inherit(n, bases)
	}
}

// isBase reports whether an embedded struct is a registry, an abstract struct or a model.
func (r *reader) isBase(n *node, m *member) bool {
	base := r.node(m.inner)
	switch {
	case base == nil:
		n.Incomplete = true
	case base.classifying == running:
		n.Incomplete = true
		r.reportCycle(m, n.Name())
	case base.level >= maxDepth:
		n.Incomplete = true
		r.report(finding.Errorf(finding.TooComplex, m.syntax.Name, "%s inherits through more than %d structs, so it is not read; flatten the hierarchy",
			n.Name(), maxDepth))
	case base.Role == schema.RoleRegistry, base.Role == schema.RoleAbstract, base.Role == schema.RoleModel:
		return true
	case base.Incomplete:
		n.Incomplete = true
	case len(m.tag.Options) > 0:
		r.report(finding.Warningf(finding.UnmappedField, m.syntax.Name,
			"%s only wraps a model, so embedding it does not make %s one and this tag is ignored; embed the model itself, or give %[1]s an orm tag",
			base.Name(), n.Name()).See(base.Decl.Name, "the wrapper"))
	}
	return false
}

func (r *reader) reportCycle(m *member, outer string) {
	r.report(finding.Errorf(finding.TooComplex, m.syntax.Name, "embedding %s makes %s a part of itself, so its fields never end; remove it, or tag it orm:\"-\"",
		m.variable.Name(), outer).WithFix(`Leave it out with orm:"-"`, exclude(m.tag)))
}

// classifyStray keeps the table of a model whose embedded base does not resolve, as while its name is being typed.
func (r *reader) classifyStray(n *node) {
	for i := range n.layout.members {
		if m := &n.layout.members[i]; (m.form == unknownForm || m.form == baseForm && n.Incomplete) && m.options.has("table") {
			n.Role, n.home, n.options, n.Tag, n.Incomplete = schema.RoleModel, m, m.options, m.tag, true
			n.setRegistry(r.implicitRegistry(n.pkg()))
			return
		} else if m.form == unknownForm {
			n.Incomplete = true
		}
	}
}

// roleOver returns the role of a struct that embeds some bases.
func (r *reader) roleOver(n *node, bases []*member) schema.Role {
	if slices.ContainsFunc(bases, func(m *member) bool { return m.options.flag("abstract") }) {
		return schema.RoleAbstract
	}
	if first := bases[0]; first.form == markerForm && len(bases) == 1 {
		hasModelOption := slices.ContainsFunc(first.tag.Options, func(o tag.Option) bool {
			return o.Spec != nil && o.Spec.Places&tag.OnModel != 0 && o.Spec.Name != "schema"
		})
		if !hasModelOption && !r.addsColumns(n.layout, 0) {
			return schema.RoleRegistry
		}
	}
	for _, m := range bases {
		if m.tag.Present || m.form == markerForm || r.node(m.inner).Role != schema.RoleModel {
			return schema.RoleModel
		}
	}
	if r.addsColumns(n.layout, 0) {
		return schema.RoleModel
	}
	return schema.RoleValue
}

// addsColumns reports whether a struct or one of its mixins has a mapped field or a From.
func (r *reader) addsColumns(l *layout, depth int) bool {
	adds, known := r.hasColumns[l]
	if known || depth > maxDepth {
		return adds
	}
	r.hasColumns[l] = false
	for i := 0; i < len(l.members) && !adds; i++ {
		m := &l.members[i]
		adds = m.form == valueForm || m.form == relationshipForm || m.form == directiveForm && m.marker == "From" ||
			m.form == mixinForm && r.addsColumns(r.layoutOf(m.inner.Origin()), depth+1)
	}
	r.hasColumns[l] = adds
	return adds
}

// inherit takes a model's parent, registry and options from its bases.
func (r *reader) inherit(n *node, bases []*member) {
	var inherited options
	var parentField, registryField *member
	n.home = bases[0]
	for _, m := range bases {
		if m.tag.Present && !n.home.tag.Present {
			n.home = m
		}
		n.options = append(n.options, m.tag)
		if m.form == markerForm {
			continue
		}
		base := r.node(m.inner)
		n.level = max(n.level, base.level+1)
		parent, distance := base, 1
		if base.Role != schema.RoleModel {
			parent, distance = base.parent, base.distance+1
		}
		if base.Role == schema.RoleAbstract && len(inherited) < maxDepth {
			inherited = append(inherited, base.options...)
			n.Incomplete = n.Incomplete || base.Incomplete
		}
		switch {
		case parent != nil && n.parent != nil && parent != n.parent:
			r.reportSecondBase(n, parentField, m, "%s embeds both %s and %s, but a model has one parent; make one of them a mixin or a relationship")
		case n.registry != nil && base.registry != n.registry && base.Incomplete:
			n.Incomplete = true
		case n.registry != nil && base.registry != n.registry:
			r.reportSecondBase(n, registryField, m, "%s embeds both %s and %s, which belong to different registries, but a model has one; remove one of them")
		case parent != nil:
			n.parent, n.distance, parentField = parent, distance, m
			fallthrough
		default:
			n.setRegistry(base.registry)
			registryField = m
		}
	}
	if n.registry == nil {
		n.setRegistry(r.implicitRegistry(n.pkg()))
	}
	n.options, n.Tag = append(n.options, inherited...), n.home.tag
}

func (r *reader) reportSecondBase(n *node, first, second *member, format string) {
	n.Incomplete = true
	r.report(finding.Errorf(finding.MultipleParents, n.Decl.Name, format, n.Name(), first.variable.Name(), second.variable.Name()).
		See(first.syntax.Name, "the first").See(second.syntax.Name, "the second").
		WithFix("Leave "+second.variable.Name()+` out with orm:"-"`, exclude(second.tag)))
}

func (n *node) setRegistry(registry *registry) { n.registry, n.Registry = registry, &registry.Registry }

// exclude returns the edit that makes a tag orm:"-".
func exclude(t *tag.Tag) finding.Edit {
	if t.Present {
		return t.Replace(t.Value.Span(), "-")
	}
	return t.Add("-")
}
