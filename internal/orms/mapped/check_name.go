package mapped

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

func (r *reader) reportNoColumn(a *field, option string, name tag.Text) {
	r.report(finding.Errorf(finding.UnknownField, name.Span(), "%s names %s, which has no column; name a field that has one",
		option, a.title()).See(a.span(), "the field"))
}

// noSuchField describes a name that is no attribute of some models. unmapped is the field of that name, if any.
func noSuchField(o options, option string, name tag.Text, code finding.Code, unmapped *field, models ...*model) finding.Finding {
	f := finding.Errorf(code, name.Span(), "%s names %q, but %s has no such field", option, Unquote(name.S), models[0].Name())
	if len(models) > 1 && models[0] != models[1] {
		f.Message = fmt.Sprintf("%s names %q, but neither %s nor %s has such a field", option, Unquote(name.S), models[0].Name(), models[1].Name())
	}
	if unmapped != nil {
		f.Message = fmt.Sprintf("%s names %s, which is not mapped; name a mapped field", option, unmapped.title())
		return f.See(unmapped.span(), "the field")
	}
	var names []string
	for _, m := range models {
		for _, a := range m.visible() {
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

func noSuchColumn(t *tag.Tag, text tag.Text, name sqlnames.Column, from []rowSource, in sources) finding.Finding {
	wrong, candidates := name.Name, columnNames(from)
	message := fmt.Sprintf("there is no column %q in %s, so the database would reject this SQL", wrong.Name(), listWords(sourceNames(from)))
	if len(from) == 0 {
		wrong, candidates = name.Table, sourceNames(in.list)
		message = fmt.Sprintf("this SQL can name only %s, and %q is none of them", listWords(candidates), wrong.Name())
	}
	f := finding.Errorf(finding.UnknownField, tokenText(text, wrong).Span(), "%s", message)
	if nearest, ok := nearestName(wrong.Name(), candidates); ok {
		f.Message += fmt.Sprintf("; did you mean %q?", nearest)
		if wrong.Kind != sqltext.Quoted {
			nearest = dialect.Generic.Quote(nearest)
		}
		f = f.WithFix("Change to "+nearest, t.Replace(f.Span, nearest))
	} else if len(from) > 0 {
		f.Message += "; name one of " + listWords(candidates)
	}
	return f
}
