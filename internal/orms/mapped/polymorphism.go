package mapped

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// A family is the models whose rows share one root table: a hierarchy, cut above each concrete child.
type family struct {
	root       *node
	declarer   *node                 // of polymorphic_on
	excused    bool                  // the discriminator has a finding, or may be missing through another mistake
	union      bool                  // a concrete ancestor selects it in a UNION ALL
	identities map[identityKey]*node // of the whole hierarchy
}

type identityKey struct {
	scope
	identity string
}

// resolvePolymorphism gives a model its discriminator and its identity.
func (r *reader) resolvePolymorphism(n *node) {
	if n.Role != schema.RoleModel {
		return
	}
	switch parent := n.parent; {
	case parent == nil:
		n.family = &family{root: n}
	case n.Inheritance == schema.ConcreteTable:
		union := parent.family.union || parent.AbstractConcrete || parent.WithPolymorphic
		n.family = &family{root: n, union: union, identities: parent.family.known()}
	case !n.sharesSchemaWith(parent):
		parent.family.known()
		copied := *parent.family
		n.family, n.Discriminator = &copied, parent.Discriminator
	default:
		n.family, n.Discriminator = parent.family, parent.Discriminator
	}
	n.family.excused = n.family.excused || n.options.garbled() || n.Incomplete
	if n.options.has("polymorphic_on") {
		r.setDiscriminator(n)
	}
	if value := n.options.value("polymorphic_identity"); value.S != "" {
		n.Identity, n.HasIdentity = Unquote(value.S), true
		r.checkIdentity(n)
	}
	r.checkAbstract(n)
}

func (f *family) known() map[identityKey]*node {
	if f.identities == nil {
		f.identities = map[identityKey]*node{}
	}
	return f.identities
}

func (r *reader) setDiscriminator(n *node) {
	o := n.options
	if first := n.family.declarer; first != nil {
		if o.span("polymorphic_on") != first.options.span("polymorphic_on") { // else one abstract struct gave it to both
			r.report(finding.Errorf(finding.Discriminator, o.span("polymorphic_on"),
				"%s already sets the discriminator of this hierarchy, which has only one; remove this polymorphic_on", first.Name()).
				See(first.options.span("polymorphic_on"), "first set here").WithFix("Remove polymorphic_on", o.remove("polymorphic_on")))
		}
		return
	}
	n.family.declarer = n
	name := o.value("polymorphic_on")
	a := r.original(r.findField(n, o, "polymorphic_on", name, finding.Discriminator))
	if a != nil && a.Kind != schema.ColumnField && a.Kind != schema.ExpressionField {
		r.report(finding.Errorf(finding.Discriminator, name.Span(), "%s is neither a column nor an expr field, so it cannot tell rows apart; name one that is",
			a.Name).See(a.span(), "the field"))
	} else if a != nil {
		n.Discriminator = &a.Field
		return
	}
	n.family.excused = true
}

func (r *reader) checkIdentity(n *node) {
	span, known := n.options.span("polymorphic_identity"), n.family.known()
	first := known[identityKey{n.scope(), n.Identity}]
	if first == nil {
		first = known[identityKey{identity: n.Identity}]
	}
	if first != nil {
		f := finding.Errorf(finding.PolymorphicIdentity, span, "%q is already the identity of %s, so their rows cannot be told apart; give %s its own",
			n.Identity, first.Name(), n.Name())
		if free := n.freeIdentity(); free != "" {
			f = f.WithFix("Change it to "+free, setOption(n.home, "polymorphic_identity", "polymorphic_identity:"+free))
		}
		r.report(f.See(first.options.span("polymorphic_identity"), "first used here"))
		return
	}
	known[identityKey{n.scope(), n.Identity}] = n
	if problem := n.cannotHold(n.Identity); problem != "" && !n.options.garbled() {
		f := finding.Errorf(finding.PolymorphicIdentity, span, "the discriminator %s cannot hold %q, so no %s could be stored: %s",
			n.Discriminator.Name, n.Identity, n.Name(), problem)
		if t := n.discriminatorType(); t.Enum != nil {
			if nearest, ok := nearestName(n.Identity, t.Enum.Labels); ok {
				f = f.WithFix("Change it to "+nearest, setOption(n.home, "polymorphic_identity", "polymorphic_identity:"+Quote(nearest)))
			}
		}
		r.report(f.See(n.Discriminator.Span(), "the discriminator"))
	}
}

func (n *node) discriminatorType() *sqltype.Type {
	if n.Discriminator == nil {
		return nil
	}
	if len(n.Discriminator.Columns) == 0 { // an expression
		bare, _ := unwrapOptional(n.Discriminator.Type)
		return &sqltype.Type{Name: defaultType(bare)}
	}
	return sqltype.Of(n.Discriminator.Columns[0].Type, max(n.Registry.Dialect, dialect.Generic))
}

// cannotHold says why the model's discriminator cannot hold a value, and what to do; else it is empty.
func (n *node) cannotHold(identity string) string {
	t := n.discriminatorType()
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
func (n *node) freeIdentity() string {
	candidates := []string{SnakeCase(n.Name())}
	if t := n.discriminatorType(); t != nil && t.Enum != nil {
		candidates = append(candidates, t.Enum.Labels...)
	} else if t != nil && t.Family() == sqltype.Integer {
		for i := range len(n.family.identities) + 1 {
			candidates = append(candidates, strconv.Itoa(i+1))
		}
	}
	for _, identity := range candidates {
		if known := n.family.identities; known[identityKey{n.scope(), identity}] == nil && known[identityKey{identity: identity}] == nil &&
			n.cannotHold(identity) == "" {
			return Quote(identity)
		}
	}
	return ""
}

func (r *reader) checkAbstract(n *node) {
	o := n.options
	switch {
	case !n.PolymorphicAbstract:
	case n.HasIdentity:
		r.report(finding.Errorf(finding.PolymorphicAbstract, o.span("polymorphic_abstract"),
			"%s has an identity, which says that it has rows, and polymorphic_abstract, which says that it has none; remove one", n.Name()).
			See(o.span("polymorphic_identity"), "the identity").
			WithFix("Remove polymorphic_abstract", o.remove("polymorphic_abstract")).WithFix("Remove polymorphic_identity", o.remove("polymorphic_identity")))
	case n.Discriminator == nil && !n.family.excused && !n.family.union && !n.AbstractConcrete:
		n.family.excused = true
		r.report(finding.Errorf(finding.PolymorphicAbstract, o.span("polymorphic_abstract"),
			"polymorphic_abstract selects the rows of descendants by their discriminator, and this hierarchy has none; add polymorphic_on to %s, or remove this option", n.family.root.Name()).
			WithFix("Remove polymorphic_abstract", o.remove("polymorphic_abstract")))
	}
}

// checkDiscriminated reports a child whose rows nothing marks as its own.
func (r *reader) checkDiscriminated(n *node) {
	if n.Role != schema.RoleModel || n.parent == nil || n.options.garbled() || n.Incomplete {
		return
	}
	root, concrete := n.family.root, n.Inheritance == schema.ConcreteTable
	switch {
	case n.Discriminator != nil && !concrete || concrete && n.family.union && n.options.has("table"):
		if !n.HasIdentity && !n.PolymorphicAbstract && !n.AbstractConcrete && n.family.declarer != n {
			r.reportMissingIdentity(n)
		}
	case concrete || n.family.excused:
	case n.Inheritance == schema.SingleTable || n.HasIdentity || root.WithPolymorphic:
		n.family.excused = true
		f := finding.Warningf(finding.Discriminator, n.Decl.Name,
			"nothing marks a row as that of %s, so it would be read back as %s; add a column to %[2]s and name it with polymorphic_on", n.Name(), root.Name())
		if n.family.declarer == nil {
			f = root.withDiscriminator(f)
		}
		r.report(f.See(root.Decl.Name, "the root of the hierarchy"))
	}
}

func (r *reader) reportMissingIdentity(n *node) {
	f := finding.Warningf(finding.PolymorphicIdentity, n.Decl.Name, "%s has no identity, so its rows cannot be told from others; add polymorphic_identity:", n.Name())
	if free := n.freeIdentity(); free != "" {
		f.Message += free
		f = f.WithFix("Add polymorphic_identity:"+free, n.Tag.Add("polymorphic_identity:"+free))
	}
	if n.Inheritance != schema.ConcreteTable {
		f.Message += ", or polymorphic_abstract if it has no rows of its own"
		f = f.WithFix("Add polymorphic_abstract", setFlag(n.home, "polymorphic_abstract"))
	}
	r.report(f)
}

// withDiscriminator adds the fix that gives a root a discriminator: a column with a usual name, or a new one.
func (n *node) withDiscriminator(f finding.Finding) finding.Finding {
	identity := ""
	if !n.HasIdentity && !n.PolymorphicAbstract {
		identity = ";polymorphic_identity:" + Quote(SnakeCase(n.Name()))
	}
	for _, name := range []string{"Type", "Kind", "Discriminator"} {
		if a := n.byName[name]; a != nil && a.Kind == schema.ColumnField {
			return f.WithFix("Make "+a.title()+" the discriminator", n.Tag.Add("polymorphic_on:"+name))
		}
	}
	if n.byName["Type"] != nil || n.from != nil {
		return f
	}
	return f.WithFix("Add a discriminator to "+n.Name(), n.Tag.Add("polymorphic_on:Type"+identity),
		fix.AddField(n.Decl, newField("Type", fix.Code{Text: "string"}, "type:String(50)")))
}
