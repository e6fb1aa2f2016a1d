package mapped

import (
	"cmp"
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// ownsColumns reports whether a composite has a column for each member, rather than a list of fields.
func (a *field) ownsColumns() bool {
	value := a.options.value("composite").S
	return value == "" || strings.EqualFold(value, "true")
}

// membersOf returns the members of a composite's struct. If there are none, it reports that.
func (r *reader) membersOf(a *field) []*fieldDecl {
	if a.value != nil && undecided(a.value) {
		a.owner.Incomplete = true
		return nil
	}
	var members []*fieldDecl
	if a.value != nil {
		members = r.appendMembers(nil, a.bare, 0)
	}
	if members == nil {
		r.reportNoMembers(a)
	}
	a.Members = nil
	for _, member := range members {
		a.Members = append(a.Members, member.variable)
	}
	return members
}

func (r *reader) appendMembers(members []*fieldDecl, t types.Type, depth int) []*fieldDecl {
	var s *structDecl
	if named, _ := structOf(t); named != nil {
		s = r.structDeclOf(named)
		if inner := r.model(named); inner != nil && r.addsColumns(s, 0) {
			inner.embedded = true // so that its tags are checked
		}
	} else if body, ok := t.(*types.Struct); ok {
		s = readStruct(r.program, body)
	}
	const deepest = 4
	for i := 0; s != nil && i < len(s.fields) && len(members) <= maxFields; i++ {
		switch d := &s.fields[i]; {
		case d.is == mixinDecl && depth < deepest && defaultType(d.inner) == "":
			members = r.appendMembers(members, d.inner, depth+1)
		case d.variable.Exported() && d.is != excludedDecl && d.is != directiveDecl:
			members = append(members, d)
		}
	}
	return members
}

// memberColumn returns the name of the column of a composite's member.
func (a *field) memberColumn(d *fieldDecl) string {
	return cmp.Or(a.options.text("column"), a.snakeName) + "_" + cmp.Or(d.options.text("column"), d.snakeName)
}

func (r *reader) addCompositeColumns(m *model, a *field) {
	for _, d := range r.membersOf(a) {
		r.addColumn(m, newColumn(a, d, a.memberColumn(d)))
	}
}

func (r *reader) bindComposite(m *model, a *field) {
	for _, d := range r.membersOf(a) {
		columns := r.bindName(a, a.fieldDecl, dottedName{last: tag.Plain(a.memberColumn(d))}, m.sources)
		if columns == nil {
			a.Columns, m.Incomplete = nil, true
			return
		}
		a.Columns = append(a.Columns, columns[0])
	}
}

// resolveComposite matches a composite's members with the fields that it lists.
func (r *reader) resolveComposite(a *field) {
	if a.ownsColumns() {
		return
	}
	names := listOf(a.options, "composite")
	parts := make([]*field, 0, len(names))
	for _, name := range names {
		part := r.original(r.findField(a.owner, a.options, "composite", name, finding.UnknownField))
		if part != nil && part.Kind != schema.ColumnField {
			r.reportNotAColumn(a, part, name)
		} else if part != nil {
			parts = append(parts, part)
		}
	}
	members := r.membersOf(a)
	if members == nil || len(parts) != len(names) {
		return
	}
	if r.fitsMembers(a, members, parts, names) {
		a.Columns = r.storedIn(a)
	}
}
