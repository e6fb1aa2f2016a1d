package mapped

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkConcrete reports the columns of its parent that a concrete child does not declare again.
func (r *reader) checkConcrete(m *model) {
	if m.Inheritance != schema.ConcreteTable || m.Incomplete || m.AbstractConcrete {
		return
	}
	if !m.options.flag("concrete") && m.options.has("table") && !m.options.garbled() {
		r.report(finding.Errorf(finding.InheritJoin, m.Decl.Name, "%s is abstract_concrete, so it has no table for %s to be joined to; add concrete",
			m.parent.Name(), m.Name()).
			WithSafeFix("Add concrete", setFlag(m.home, "concrete")))
		return
	}
	var missing []*field
	var names []string
	for _, a := range m.parent.visible() {
		if stored := a.Kind == schema.ColumnField || a.Kind == schema.CompositeField && a.ownsColumns(); stored && m.byName[a.Name] == nil {
			missing, names = append(missing, a), append(names, a.Name)
		}
	}
	if missing == nil || !m.options.has("table") && m.from == nil {
		return
	}
	f := finding.Warningf(finding.ConcreteColumn, m.Decl.Name,
		"%s is concrete and does not declare %s of %s, so those values are promoted but never stored; declare each again in %[1]s",
		m.Name(), listWords(names), m.parent.Name())
	var fields []fix.Code
	for _, a := range missing {
		f = f.See(a.span(), "declared here")
		fields = append(fields, fix.Field(a.Name, fix.Type(a.Var.Type(), m.pkg()), Grammar.Key, a.Tag.Value.S))
		if a.options.flag("primary_key") && m.PrimaryKey == nil {
			m.Incomplete = true // the missing key follows from this
		}
	}
	r.report(f.WithFix("Declare "+listWords(names)+" again", fix.AddField(m.Decl, fields...)))
}

func (r *reader) checkSharedTableOptions(m *model) {
	own := options{m.Tag}
	for _, name := range append([]string{"primary_key"}, tableOptions...) {
		if own.has(name) && !own.garbled() {
			r.report(finding.Errorf(finding.SingleTableOption, own.span(name),
				"%s shares the table of %s, so it cannot set %s; move the option there, or add table:%s",
				m.Name(), m.parent.Name(), name, Quote(SnakeCase(m.Name()))).
				WithFix("Remove "+name, own.remove(name)))
		}
	}
}

func (r *reader) reportInheritJoin(m *model, links []link) {
	if len(links) == 0 && (m.own.unsure() || m.parent.own.incomplete) || m.options.garbled() || m.Incomplete {
		return
	}
	parentTable := listWords(sourceNames(m.parent.own.list))
	if len(links) == 0 {
		f := finding.Errorf(finding.InheritJoin, m.Decl.Name,
			"%s has a table of its own and no foreign key to %q, so its rows cannot be joined to those of %s; add one",
			m.Name(), parentTable, m.parent.Name())
		f = m.withParentKey(f)
		f.Message += ", or add concrete if its table holds all its columns"
		r.report(f.See(m.parent.Decl.Name, "the parent"))
		return
	}
	f := finding.Errorf(finding.InheritJoin, m.Decl.Name,
		"%s has %d foreign keys to %q, so it is not clear which joins it to %s; say so with inherit_condition:",
		m.Name(), len(links), parentTable, m.parent.Name())
	likeliest := max(0, slices.IndexFunc(links, func(l link) bool { return l.holds[0].PrimaryKey }))
	condition := conditionText(links[likeliest])
	f.Message += condition
	for _, l := range links {
		f = f.See(l.key.Span, "one of the keys")
	}
	r.report(f.WithFix("Join on "+condition, m.Tag.Add("inherit_condition:"+condition)))
}

// withParentKey adds the fix that gives a joined child the key to its parent.
func (m *model) withParentKey(f finding.Finding) finding.Finding {
	parent := m.parent.table
	if m.from != nil || parent == nil || parent.PrimaryKey == nil {
		return f
	}
	var edits []finding.Edit
	var added []fix.Code
	var names, references []string
	single := len(parent.PrimaryKey.Columns) == 1
	for _, key := range parent.PrimaryKey.Columns {
		target, own := stateOf(key), m.table.byName[key.Name]
		if mine := m.table.PrimaryKey; own == nil && single && mine != nil && len(mine.Columns) == 1 {
			own = stateOf(mine.Columns[0])
		}
		option := "foreign_key:" + target.reference()
		references = append(references, target.reference())
		switch {
		case own == nil && m.byName[target.field.Name] == nil:
			tagValue := "primary_key"
			if key.Name != target.snakeName {
				tagValue += ";column:" + Quote(key.Name)
			}
			if single {
				tagValue += ";" + option
			}
			added, names = append(added, newField(target.field.Name, target.goType(m.pkg()), tagValue)), append(names, target.field.Name)
		case own == nil || own.field.depth > 0 && single: // a mixin's tag is other models' too
			return f
		case single:
			edits = append(edits, setOption(own.fieldDecl, "foreign_key", option))
		default:
			names = append(names, own.field.Name)
		}
	}
	if single {
		f.Message += " with foreign_key:" + references[0] + " on its primary key"
	} else {
		added = append(added, fix.Field("_",
			fix.Named(ormPath, "ForeignKey"), Grammar.Key, "fields:"+strings.Join(names, ",")+";references:"+strings.Join(references, ",")))
	}
	if added != nil {
		edits = append(edits, fix.AddField(m.Decl, added...))
	}
	return f.WithFix("Add the key to "+m.parent.Name(), edits...)
}

func (r *reader) reportRepeated(a, inherited *field) {
	r.report(finding.Warningf(finding.ImplicitCombine, a.span(),
		"%s repeats %s, so one value is written to both %s and %s, which no join equates; rename the field, or remove it to use the inherited one",
		a.Name, inherited.title(), stateOf(a.Columns[0]).title(), stateOf(inherited.Columns[0]).title()).See(inherited.span(), "the inherited field"))
}
