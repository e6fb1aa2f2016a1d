package mapped

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// A family is the models whose rows share one root table: a hierarchy, cut above each concrete child.
type family struct {
	root       *model
	declarer   *model                 // of polymorphic_on
	branched   bool                   // a model below the root has a discriminator for its own descendants
	excused    bool                   // the discriminator has a finding, or may be missing through another mistake
	union      bool                   // a concrete ancestor selects it in a UNION ALL
	identities map[identityKey]*model // of the whole hierarchy
}

type identityKey struct {
	scope
	identity string
}

// resolvePolymorphism gives a model its discriminator and its identity.
func (r *reader) resolvePolymorphism(m *model) {
	if m.Role != schema.RoleModel {
		return
	}
	switch parent := m.parent; {
	case parent == nil:
		m.family = &family{root: m}
	case m.Inheritance == schema.ConcreteTable:
		union := parent.family.union || parent.AbstractConcrete || parent.WithPolymorphic
		m.family = &family{root: m, union: union, identities: parent.family.known()}
	case !m.sharesSchemaWith(parent):
		parent.family.known()
		copied := *parent.family
		m.family, m.Discriminator = &copied, parent.Discriminator
	default:
		m.family, m.Discriminator = parent.family, parent.Discriminator
	}
	m.family.excused = m.family.excused || m.options.garbled() || m.Incomplete
	if m.options.has("polymorphic_on") {
		r.setDiscriminator(m)
	}
	if value := m.options.value("polymorphic_identity"); value.S != "" {
		m.Identity, m.HasIdentity = Unquote(value.S), true
		r.checkIdentity(m)
	}
	r.checkAbstract(m)
}

func (f *family) known() map[identityKey]*model {
	if f.identities == nil {
		f.identities = map[identityKey]*model{}
	}
	return f.identities
}

func (r *reader) setDiscriminator(m *model) {
	o := m.options
	if first := m.family.declarer; first != nil {
		if o.span("polymorphic_on") != first.options.span("polymorphic_on") { // else one abstract struct gave it to both
			r.reportSecondDiscriminator(o, first)
		}
		return
	}
	if m.family.root != m { // the other branches do not get it, and may have their own
		m.family.known()
		branch := *m.family
		m.family.branched, m.family = true, &branch
	}
	m.family.declarer = m
	name := o.value("polymorphic_on")
	a := r.original(r.findField(m, o, "polymorphic_on", name, finding.Discriminator))
	if a != nil && a.Kind != schema.ColumnField && a.Kind != schema.ExpressionField {
		r.reportNotADiscriminator(a, name)
	} else if a != nil {
		m.Discriminator = &a.Field
		return
	}
	m.family.excused = true
}
