package mapped

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

func (r *reader) reportSecondDiscriminator(o options, first *model) {
	r.report(finding.Errorf(finding.Discriminator, o.span("polymorphic_on"),
		"%s already sets the discriminator of this hierarchy, which has only one; remove this polymorphic_on", first.Name()).
		See(first.options.span("polymorphic_on"), "first set here").WithFix("Remove polymorphic_on", o.remove("polymorphic_on")))
}

func (r *reader) reportNotADiscriminator(a *field, name tag.Text) {
	r.report(finding.Errorf(finding.Discriminator, name.Span(), "%s is neither a column nor an expr field, so it cannot tell rows apart; name one that is",
		a.Name).See(a.span(), "the field"))
}

func (r *reader) checkIdentity(m *model) {
	span, known := m.options.span("polymorphic_identity"), m.family.known()
	first := known[identityKey{m.scope(), m.Identity}]
	if first == nil {
		first = known[identityKey{identity: m.Identity}]
	}
	if first != nil {
		f := finding.Errorf(finding.PolymorphicIdentity, span, "%q is already the identity of %s, so their rows cannot be told apart; give %s its own",
			m.Identity, first.Name(), m.Name())
		if free := m.freeIdentity(); free != "" {
			f = f.WithFix("Change it to "+free, setOption(m.home, "polymorphic_identity", "polymorphic_identity:"+free))
		}
		r.report(f.See(first.options.span("polymorphic_identity"), "first used here"))
		return
	}
	known[identityKey{m.scope(), m.Identity}] = m
	if problem := m.cannotHold(m.Identity); problem != "" && !m.options.garbled() {
		f := finding.Errorf(finding.PolymorphicIdentity, span, "the discriminator %s cannot hold %q, so no %s could be stored: %s",
			m.Discriminator.Name, m.Identity, m.Name(), problem)
		if t := m.discriminatorType(); t.Enum != nil {
			if nearest, ok := nearestName(m.Identity, t.Enum.Labels); ok {
				f = f.WithFix("Change it to "+nearest, setOption(m.home, "polymorphic_identity", "polymorphic_identity:"+Quote(nearest)))
			}
		}
		r.report(f.See(m.Discriminator.Span(), "the discriminator"))
	}
}

func (m *model) discriminatorType() *sqltype.Type {
	if m.Discriminator == nil {
		return nil
	}
	if len(m.Discriminator.Columns) == 0 { // an expression
		bare, _ := unwrapOptional(m.Discriminator.Type)
		return &sqltype.Type{Name: defaultType(bare)}
	}
	return sqltype.Of(m.Discriminator.Columns[0].Type, max(m.Registry.Dialect, dialect.Generic))
}

// cannotHold says why the model's discriminator cannot hold a value, and what to do; else it is empty.
func (m *model) cannotHold(identity string) string {
	t := m.discriminatorType()
	if t == nil {
		return ""
	}
	switch t.Family() {
	case sqltype.Text:
		if length := utf8.RuneCountInString(identity); len(t.Arguments) > 0 && length > t.Arguments[0] {
			return fmt.Sprintf("it takes %d characters; shorten the identity, or widen the column to %d", t.Arguments[0], length)
		}
	case sqltype.Enumeration:
		if !slices.Contains(t.Enum.Labels, identity) {
			return "its labels are " + listWords(t.Enum.Labels) + "; use one of them, or add this one"
		}
	case sqltype.Integer:
		if _, err := strconv.ParseInt(identity, 10, 64); err != nil {
			return "it is an integer; use a number"
		}
	case sqltype.Boolean:
		if !slices.Contains([]string{"true", "false", "0", "1"}, strings.ToLower(identity)) {
			return "it is a boolean; use true or false"
		}
	}
	return ""
}

// freeIdentity returns an identity that the model could take, as a tag spells it, or "".
func (m *model) freeIdentity() string {
	candidates := []string{SnakeCase(m.Name())}
	if t := m.discriminatorType(); t != nil && t.Enum != nil {
		candidates = append(candidates, t.Enum.Labels...)
	} else if t != nil && t.Family() == sqltype.Integer {
		for i := range len(m.family.identities) + 1 {
			candidates = append(candidates, strconv.Itoa(i+1))
		}
	}
	for _, identity := range candidates {
		if known := m.family.identities; known[identityKey{m.scope(), identity}] == nil && known[identityKey{identity: identity}] == nil &&
			m.cannotHold(identity) == "" {
			return Quote(identity)
		}
	}
	return ""
}

func (r *reader) checkAbstract(m *model) {
	o := m.options
	switch {
	case !m.PolymorphicAbstract:
	case m.HasIdentity:
		r.report(finding.Errorf(finding.PolymorphicAbstract, o.span("polymorphic_abstract"),
			"%s has an identity, which says that it has rows, and polymorphic_abstract, which says that it has none; remove one", m.Name()).
			See(o.span("polymorphic_identity"), "the identity").
			WithFix("Remove polymorphic_abstract", o.remove("polymorphic_abstract")).
			WithFix("Remove polymorphic_identity", o.remove("polymorphic_identity")))
	case m.Discriminator == nil && !m.family.excused && !m.family.union && !m.AbstractConcrete:
		m.family.excused = true
		r.report(finding.Errorf(finding.PolymorphicAbstract, o.span("polymorphic_abstract"),
			"polymorphic_abstract selects the rows of descendants by their discriminator, "+
				"and this hierarchy has none; add polymorphic_on to %s, or remove this option", m.family.root.Name()).
			WithFix("Remove polymorphic_abstract", o.remove("polymorphic_abstract")))
	}
}

// checkDiscriminated reports a child whose rows nothing marks as its own.
func (r *reader) checkDiscriminated(m *model) {
	if m.Role != schema.RoleModel || m.parent == nil || m.options.garbled() || m.Incomplete {
		return
	}
	root, concrete := m.family.root, m.Inheritance == schema.ConcreteTable
	switch {
	case m.Discriminator != nil && !concrete || concrete && m.family.union && m.options.has("table"):
		if !m.HasIdentity && !m.PolymorphicAbstract && !m.AbstractConcrete && m.family.declarer != m {
			r.reportMissingIdentity(m)
		}
	case concrete || m.family.excused:
	case m.Inheritance == schema.SingleTable || m.HasIdentity || root.WithPolymorphic:
		m.family.excused = true
		f := finding.Warningf(finding.Discriminator, m.Decl.Name,
			"nothing marks a row as that of %s, so it would be read back as %s; add a column to %[2]s and name it with polymorphic_on",
			m.Name(), root.Name())
		if m.family.declarer == nil && !m.family.branched {
			f = root.withDiscriminator(f)
		}
		r.report(f.See(root.Decl.Name, "the root of the hierarchy"))
	}
}

func (r *reader) reportMissingIdentity(m *model) {
	f := finding.Warningf(finding.PolymorphicIdentity, m.Decl.Name,
		"%s has no identity, so its rows cannot be told from others; add polymorphic_identity:", m.Name())
	if free := m.freeIdentity(); free != "" {
		f.Message += free
		f = f.WithFix("Add polymorphic_identity:"+free, m.Tag.Add("polymorphic_identity:"+free))
	}
	if m.Inheritance != schema.ConcreteTable {
		f.Message += ", or polymorphic_abstract if it has no rows of its own"
		f = f.WithFix("Add polymorphic_abstract", setFlag(m.home, "polymorphic_abstract"))
	}
	r.report(f)
}

// withDiscriminator adds the fix that gives a root a discriminator: a column with a usual name, or a new one.
func (m *model) withDiscriminator(f finding.Finding) finding.Finding {
	identity := ""
	if !m.HasIdentity && !m.PolymorphicAbstract {
		identity = ";polymorphic_identity:" + Quote(SnakeCase(m.Name()))
	}
	for _, name := range []string{"Type", "Kind", "Discriminator"} {
		if a := m.byName[name]; a != nil && a.Kind == schema.ColumnField {
			return f.WithFix("Make "+a.title()+" the discriminator", m.Tag.Add("polymorphic_on:"+name))
		}
	}
	if m.byName["Type"] != nil || m.from != nil {
		return f
	}
	return f.WithFix("Add a discriminator to "+m.Name(), m.Tag.Add("polymorphic_on:Type"+identity),
		fix.AddField(m.Decl, newField("Type", fix.Code{Text: "string"}, "type:String(50)")))
}
