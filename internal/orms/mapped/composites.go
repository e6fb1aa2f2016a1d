package mapped

import (
	"cmp"
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// ownsColumns reports whether a composite has a column for each member, rather than a list of fields.
func (a *attribute) ownsColumns() bool {
	value := a.options.value("composite").S
	return value == "" || strings.EqualFold(value, "true")
}

// membersOf returns the members of a composite's struct. If there are none, it reports that.
func (r *reader) membersOf(a *attribute) []*member {
	if a.value != nil && undecided(a.value) {
		a.owner.Incomplete = true
		return nil
	}
	var members []*member
	if a.value != nil {
		members = r.appendMembers(nil, a.bare, 0)
	}
	if members == nil {
		r.report(finding.Errorf(finding.Composite, a.optionSpan("composite"),
			"a composite needs a struct with exported members, and %s has no such type; change the type, or remove composite", a.Name).
			WithFix("Remove composite", a.options[:1].remove("composite")))
	}
	return members
}

func (r *reader) appendMembers(members []*member, t types.Type, depth int) []*member {
	var l *layout
	if named, _ := structOf(t); named != nil {
		l = r.layoutOf(named)
		if inner := r.node(named); inner != nil && r.addsColumns(l, 0) {
			inner.embedded = true // so that its tags are checked
		}
	} else if body, ok := t.(*types.Struct); ok {
		l = layoutOfStruct(r.program, body)
	}
	const deepest = 4
	for i := 0; l != nil && i < len(l.members) && len(members) <= maxFields; i++ {
		switch m := &l.members[i]; {
		case m.form == mixinForm && depth < deepest && defaultType(m.inner) == "":
			members = r.appendMembers(members, m.inner, depth+1)
		case m.variable.Exported() && m.form != excludedForm && m.form != directiveForm:
			members = append(members, m)
		}
	}
	return members
}

// memberColumn returns the name of the column of a composite's member.
func (a *attribute) memberColumn(m *member) string {
	return cmp.Or(a.options.text("column"), a.snakeName) + "_" + cmp.Or(m.options.text("column"), m.snakeName)
}

func (r *reader) addCompositeColumns(n *node, a *attribute) {
	for _, m := range r.membersOf(a) {
		r.addColumn(n, newColumn(a, m, a.memberColumn(m)))
	}
}

func (r *reader) bindComposite(n *node, a *attribute) {
	for _, m := range r.membersOf(a) {
		columns := r.bindName(a, a.member, dottedName{last: tag.Plain(a.memberColumn(m))}, n.sources)
		if columns == nil {
			a.Columns, n.Incomplete = nil, true
			return
		}
		a.Columns = append(a.Columns, columns[0])
	}
}

// resolveComposite matches a composite's members with the fields that it lists.
func (r *reader) resolveComposite(a *attribute) {
	if a.ownsColumns() {
		return
	}
	names := listOf(a.options, "composite")
	parts := make([]*attribute, 0, len(names))
	for _, name := range names {
		part := r.original(r.findField(a.owner, a.options, "composite", name, finding.UnknownField))
		if part != nil && part.Kind != schema.ColumnField {
			r.report(finding.Errorf(finding.Composite, name.Span(), "%s is not a column, so it cannot store a member of %s; name a field that is one",
				part.Name, a.Name).See(part.span(), "the field"))
		} else if part != nil {
			parts = append(parts, part)
		}
	}
	members := r.membersOf(a)
	if members == nil || len(parts) != len(names) {
		return
	}
	structName := program.TypeString(a.bare, a.Var.Pkg())
	if len(members) != len(parts) {
		memberNames := make([]string, len(members))
		for i, m := range members {
			memberNames[i] = m.variable.Name()
		}
		r.report(finding.Errorf(finding.Composite, a.optionSpan("composite"),
			"the members of %s and the listed fields differ in number, %d against %d; list one field for each of %s",
			structName, len(members), len(parts), listWords(memberNames)))
		return
	}
	for i, m := range members {
		if part := parts[i]; !a.canStore(m, part) {
			r.report(finding.Errorf(finding.Composite, names[i].Span(),
				"%s is %s, so it cannot store %s.%s, which is %s; give both one type, or list the fields in the order of the members",
				part.Name, program.TypeString(part.value, a.Var.Pkg()), structName, m.variable.Name(), program.TypeString(m.value, a.Var.Pkg())).See(m.syntax.Name, "the member"))
			break
		}
	}
	a.Columns = r.storedIn(a)
}

// canStore reports whether a field has the type of a composite's member. An optional composite
// stands for NULL in all its fields, so they may be optional where its members are not.
func (a *attribute) canStore(m *member, part *attribute) bool {
	if m.bare == nil || part.bare == nil || undecided(m.bare) || undecided(part.bare) {
		return true
	}
	return types.Identical(m.bare, part.bare) && (m.optional == part.optional || a.optional && part.optional)
}
