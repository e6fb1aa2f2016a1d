package diagnostics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

func checkOptionNames(p *check.Pass) {
	for field := range p.OwnFields() {
		t := field.Tag
		if !t.Present {
			checkTagKey(p, field)
		}
		for i := range t.Options {
			switch option := &t.Options[i]; {
			case option.Reported || option.Spec != nil && option.Spec.Places&t.Place != 0:
			case option.Spec == nil:
				p.Report(noSuchOption(field, option))
			case placeIsCertain(field):
				p.Report(misplacedOption(field, option))
			}
		}
	}
}

func placeIsCertain(field *schema.Field) bool {
	return field.Tag.Place != 0 && field.Kind != schema.IgnoredField && (field.Var == nil || !program.Unknown(field.Var.Type()))
}

func noSuchOption(field *schema.Field, option *tag.Option) finding.Finding {
	t, orm := field.Tag, field.Model.ORM
	f := finding.Finding{Code: finding.UnknownOption, Severity: strictness(orm), Span: option.Span}
	if t.Grammar.Advise != nil {
		if advice, ok := t.Grammar.Advise(*option); ok {
			if f.Message = advice.Message; advice.Keep {
				return f
			} else if advice.Replacement == "" {
				return fix.WithRemoval(f, t, option)
			}
			return fix.WithRewrite(f, t, option.Span, advice.Replacement, advice.Safe)
		}
	}
	f.Message = fmt.Sprintf("%s has no option %q", orm.Title(), option.Key.S)
	if orm != schema.Mapped {
		f.Message += " and ignores it"
	}
	if repaired, ok := repairOption(t, option); ok {
		f.Message += "; write " + repaired
		return fix.WithRewrite(f, t, option.Span, repaired, true)
	}
	names := t.Grammar.Names(t.Place)
	nearest, evident := spell.Evident(option.Key.S, names)
	if whole, ok := spell.Expand(option.Key.S, names); ok && whole != nearest {
		nearest, evident = whole, false
	}
	evident = evident && !namesNoField(field, t.Grammar.Find(nearest, t.Place), option)
	if nearest == "" {
		if guessed, ok := guessOptions(t, option); ok && guessed != option.Text() {
			f.Message += "; write " + guessed
			return fix.WithRewrite(f, t, option.Span, guessed, false)
		}
		f.Message += "; remove it"
		return fix.WithRemoval(f, t, option)
	}
	f.Span, f.Message = option.Key.Span(), f.Message+fmt.Sprintf("; did you mean %q?", nearest)
	spec := t.Grammar.Find(nearest, t.Place)
	if t.Option(nearest) != nil && !spec.Repeats {
		return fix.WithRemoval(f, t, option)
	}
	return fix.WithRewrite(f, t, f.Span, nearest, evident && valueProblem(orm, spec, option) == "")
}

func describePlaces(places tag.Place) string { return joinAlternatives(places.Names()) }

// joinAlternatives returns "a", "a or b" or "a, b or c".
func joinAlternatives(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " or " + items[len(items)-1]
}

func misplacedOption(field *schema.Field, option *tag.Option) finding.Finding {
	t := field.Tag
	var places tag.Place
	for i := range t.Grammar.Specs {
		if spec := &t.Grammar.Specs[i]; spec.Name == option.Spec.Name {
			places |= spec.Places
		}
	}
	f := finding.Errorf(finding.UnknownOption, option.Span, "%q does nothing on %s; it belongs on %s",
		option.Key.S, describePlaces(t.Place), describePlaces(places))
	if home := field.Model.Tag; home != nil && home != t && places&home.Place != 0 && home.Option(option.Spec.Name) == nil {
		f = f.WithFix(fmt.Sprintf("Move %s to the model's tag", option.Key.S), fix.RemoveOption(t, option), home.Add(option.Text()))
	}
	return withSeverity(strictness(field.Model.ORM), fix.WithRemoval(f, t, option))
}

// checkTagKey finds a tag whose key is the ORM's in another letter case or with two letters swapped.
func checkTagKey(p *check.Pass, field *schema.Field) {
	t := field.Tag
	if !mayMisspell(t.Literal.Text(), t.Grammar.Key) {
		return
	}
	for _, entry := range tag.ParseLiteral(t.Literal).Entries {
		if entry.Key.S != t.Grammar.Key && misspells(entry.Key.S, t.Grammar.Key) {
			f := finding.Errorf(finding.UnknownOption, entry.Key.Span(), "%s does not read the key %q, so the whole tag is ignored; write %s",
				field.Model.ORM.Title(), entry.Key.S, t.Grammar.Key)
			p.Report(withSeverity(strictness(field.Model.ORM), fix.WithRewrite(f, t, f.Span, t.Grammar.Key, true)))
		}
	}
}

func mayMisspell(literal, key string) bool {
	for i := len(key); i < len(literal); i++ {
		if literal[i] == ':' && misspells(literal[i-len(key):i], key) {
			return true
		}
	}
	return false
}

// misspells reports whether word has the letters of key. A wrong letter is no evidence: form and
// xorm are other libraries' keys.
func misspells(word, key string) bool {
	if len(word) != len(key) || word[0]|0x20 != key[0] {
		return false
	}
	got, want := []byte(strings.ToLower(word)), []byte(key)
	slices.Sort(got)
	slices.Sort(want)
	return slices.Equal(got, want)
}

// namesNoField reports whether an option's value would have to be a field of the model, and is none.
func namesNoField(field *schema.Field, spec *tag.Spec, option *tag.Option) bool {
	name := strings.FieldsFunc(option.Value.S, func(r rune) bool { return r == ',' || r == ' ' })
	return field.Model.ORM == schema.Mapped && spec.Value == tag.OwnField && len(name) > 0 && field.Model.Field(name[0]) == nil
}
