package mapped

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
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
func (r *reader) findField(n *node, o options, option string, name tag.Text, code finding.Code) *attribute {
	a := n.lookup(Unquote(name.S))
	if a != nil {
		r.refer(nameSpan(name), a.Span())
	}
	if a != nil && a.Kind.Attribute() {
		return a
	}
	if name.S != "" && !n.uncertain() && !a.hasOwnFinding() {
		r.report(noSuchField(o, option, name, code, a, n))
	}
	return nil
}

// hasOwnFinding reports whether a field is left unmapped by a mistake, or by a type that is unknown.
// The field may be nil.
func (a *attribute) hasOwnFinding() bool {
	return a != nil && (a.form == plainForm && a.Var.Exported() || a.form == valueForm || a.form == relationshipForm)
}

// noSuchField describes a name that is no attribute of some models. unmapped is the field of that name, if any.
func noSuchField(o options, option string, name tag.Text, code finding.Code, unmapped *attribute, models ...*node) finding.Finding {
	f := finding.Errorf(code, name.Span(), "%s names %q, but %s has no such field", option, Unquote(name.S), models[0].Name())
	if len(models) > 1 && models[0] != models[1] {
		f.Message = fmt.Sprintf("%s names %q, but neither %s nor %s has such a field", option, Unquote(name.S), models[0].Name(), models[1].Name())
	}
	if unmapped != nil {
		f.Message = fmt.Sprintf("%s names %s, which is not mapped; name a mapped field", option, unmapped.title())
		return f.See(unmapped.span(), "the field")
	}
	var names []string
	for _, n := range models {
		for _, a := range n.visible() {
			if (a.Kind == schema.RelationshipField) == (code == finding.BackPopulates) && !slices.Contains(a.options, o[0]) {
				names = append(names, a.Name)
			}
		}
	}
	return suggest(f, o, option, name.S, names)
}

// suggest ends the message about a wrong name with the nearest candidate, and offers that as a fix.
func suggest(f finding.Finding, o options, option, wrong string, candidates []string) finding.Finding {
	_, t := o.find(option)
	nearest, ok := nearestName(Unquote(wrong), candidates)
	if len(candidates) == 1 {
		nearest, ok = candidates[0], true
	}
	switch {
	case ok:
		f.Message += fmt.Sprintf("; did you mean %q?", nearest)
		return f.WithFix("Change to "+nearest, t.Replace(f.Span, Quote(nearest)))
	case len(candidates) > 1:
		f.Message += "; name one of " + listWords(candidates)
	}
	return f
}

// listWords joins some names for a message, and cuts a long list short.
func listWords(words []string) string {
	const most = 6
	if len(words) > most {
		return strings.Join(words[:most], ", ") + fmt.Sprintf(" and %d more", len(words)-most)
	}
	return strings.Join(words, ", ")
}

// listColumns returns "a" or "(a, b)".
func listColumns(columns []*schema.Column) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	if len(names) == 1 {
		return names[0]
	}
	return "(" + listWords(names) + ")"
}

// nearestName returns what a name was likely meant to be: a close spelling, or else the only
// candidate that contains it or is contained in it, as after a rename of Name to FullName.
func nearestName(wrong string, candidates []string) (string, bool) {
	if nearest, ok := spell.Nearest(wrong, candidates); ok {
		return nearest, true
	}
	const shortest = 3
	lower := strings.ToLower(wrong)
	related := slices.DeleteFunc(slices.Clone(candidates), func(candidate string) bool {
		candidate = strings.ToLower(candidate)
		return min(len(lower), len(candidate)) < shortest || !strings.Contains(candidate, lower) && !strings.Contains(lower, candidate)
	})
	if len(related) == 1 {
		return related[0], true
	}
	return "", false
}
