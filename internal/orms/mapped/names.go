package mapped

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// listOf returns the items of an option's value, without empty ones.
func listOf(o options, name string) []tag.Text {
	value := o.value(name)
	if value.S == "" {
		return nil
	}
	return slices.DeleteFunc(List(value), func(item tag.Text) bool { return item.S == "" })
}

// cutDirection takes asc or desc off the end of an item.
func cutDirection(item tag.Text) (rest tag.Text, descending bool) {
	if i := strings.LastIndexAny(item.S, " \t"); i > 0 {
		if word := strings.ToLower(item.S[i+1:]); word == "asc" || word == "desc" {
			return item.Slice(0, i).TrimSpace(), word == "desc"
		}
	}
	return item, false
}

// findField returns the attribute of a model that an option names. If there is none, it reports
// that under a code.
func (r *reader) findField(m *model, o options, option string, name tag.Text, code finding.Code) *field {
	a := m.lookup(Unquote(name.S))
	if a != nil {
		r.refer(nameSpan(name), a.Span())
	}
	if a != nil && a.Kind.Attribute() {
		return a
	}
	if name.S != "" && !m.uncertain() && !a.hasOwnFinding() {
		r.report(noSuchField(o, option, name, code, a, m))
	}
	return nil
}

// hasOwnFinding reports whether a field is left unmapped by a mistake, or by a type that is unknown.
// The field may be nil.
func (a *field) hasOwnFinding() bool {
	return a != nil && (a.is == plainDecl && a.Var.Exported() || a.is == valueDecl || a.is == relationshipDecl)
}
