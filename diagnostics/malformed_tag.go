package diagnostics

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

func checkTagForms(p *check.Pass) {
	for field := range p.OwnFields() {
		t := field.Tag
		if !t.Literal.Valid() {
			continue
		}
		checkLiteral(p, field)
		if t.Fault != nil {
			p.Report(finding.Finding{Code: finding.MalformedTag, Severity: strictness(field.Model.ORM), Span: t.Fault.Span, Message: t.Fault.Message})
		}
		for i := range t.Options {
			option := &t.Options[i]
			if option.Reported || option.Spec == nil || option.Spec.Places&t.Place == 0 || t.Fault != nil && option.Span.Contains(t.Fault.Span) {
				continue
			}
			if f, ok := malformedOption(field, option); ok {
				p.Report(f)
			} else {
				checkRepeat(p, field, i)
			}
		}
	}
}

func malformedOption(field *schema.Field, option *tag.Option) (finding.Finding, bool) {
	t, orm, spec := field.Tag, field.Model.ORM, option.Spec
	f := finding.Finding{Code: finding.MalformedTag, Severity: strictness(orm), Span: option.Span}
	// The orm reader resolves names and types, and has its own findings for them.
	if orm != schema.Mapped || spec.Value < tag.SQLType {
		if repaired, swallowed, ok := repairValue(t, option); ok {
			f.Message = fmt.Sprintf("%q is read as a part of the value of %s, because only %q separates options; write %s",
				swallowed, option.Key.S, t.Grammar.Separator, repaired)
			return fix.WithRewrite(f, t, option.Span, repaired, true), true
		}
	}
	if f.Message = valueProblem(orm, spec, option); f.Message == "" {
		return f, false
	}
	value := strings.TrimSpace(option.Value.S)
	switch _, notNumber := strconv.Atoi(strings.Trim(value, "()'")); {
	case spec.Instead[strings.ToLower(value)] != "":
		f.Message += "; " + spec.Instead[strings.ToLower(value)]
	case value == "" && option.HasValue && orm != schema.Mapped && spec.Value != tag.Bool:
		f.Severity = finding.Hint
	case spec.Value == tag.Int && notNumber == nil:
		// GORM keeps the spaces after a value, which the option's span leaves out.
		whole := option.Span
		whole.End = max(whole.End, option.Value.Span().End)
		return fix.WithRewrite(f, t, whole, option.Key.S+":"+strings.Trim(value, "()'"), true), true
	case spec.Value == tag.NoValue, spec.Value == tag.Bool && value == "":
		f = fix.WithRewrite(f, t, option.Span, option.Key.S, false)
	case spec.Value == tag.Bool:
		f = withNearestValue(f, t, option.Value, []string{"true", "false"})
	case spec.Value == tag.Choice:
		f = withNearestValue(f, t, wrongChoice(spec, option), spec.Choices)
	}
	return fix.WithRemoval(f, t, option), true
}

func withNearestValue(f finding.Finding, t *tag.Tag, value tag.Text, choices []string) finding.Finding {
	if nearest, evident := spell.Evident(value.S, choices); nearest != "" {
		return fix.WithRewrite(f, t, value.Span(), nearest, evident)
	}
	return f
}

// valueProblem says what is wrong with an option's value, if it were an option of spec.
func valueProblem(orm schema.ORM, spec *tag.Spec, option *tag.Option) string {
	key, value := option.Key.S, strings.TrimSpace(option.Value.S)
	switch {
	case spec.Value == tag.NoValue:
		if value != "" && !strings.EqualFold(value, "true") {
			return fmt.Sprintf("%s takes no value, and %q does not change what it does", key, value)
		}
	case spec.Value == tag.Bool:
		return truthProblem(orm, option)
	case value == "":
		// To GORM, "default:" is the empty string.
		if needsValue(spec) && (orm != schema.GORM || spec.Name != "default" || !option.HasValue) {
			return fmt.Sprintf("%s needs a value; write %s:…, or remove it", key, key)
		}
	case spec.Value == tag.Int:
		if _, err := strconv.Atoi(option.Value.S); err != nil {
			return fmt.Sprintf("%s takes a whole number, not %q", key, option.Value.S)
		}
	case spec.Value == tag.Choice:
		if wrong := wrongChoice(spec, option); wrong.S != "" {
			return fmt.Sprintf("%s takes %s, not %q", key, joinAlternatives(spec.Choices), wrong.S)
		}
	}
	return ""
}

func truthProblem(orm schema.ORM, option *tag.Option) string {
	switch value := strings.ToLower(option.Value.S); {
	case !option.HasValue || value == "true" || value == "false":
		return ""
	case orm != schema.GORM:
		return fmt.Sprintf("%s takes true or false, not %q", option.Key.S, option.Value.S)
	case value == "":
		return fmt.Sprintf("GORM reads an empty value of %s as false; remove the colon", option.Key.S)
	case slices.Contains([]string{"true", "1", "yes", "on"}, strings.TrimSpace(value)):
		return ""
	}
	return fmt.Sprintf("%s takes true or false, and GORM reads %q as true", option.Key.S, option.Value.S)
}

// wrongChoice returns the first part of a value that is none of its choices; it is empty if all are.
func wrongChoice(spec *tag.Spec, option *tag.Option) tag.Text {
	items := []tag.Text{option.Value}
	if spec.List {
		items = option.Value.Split(",")
	}
	for _, item := range items {
		item = item.TrimSpace()
		word := strings.Join(strings.Fields(strings.Trim(item.S, "'")), " ")
		if word != "" && !slices.ContainsFunc(spec.Choices, func(choice string) bool { return strings.EqualFold(choice, word) }) {
			return item
		}
	}
	return tag.Text{}
}

// checkRepeat reports the option at an index if it overrides an earlier one.
func checkRepeat(p *check.Pass, field *schema.Field, index int) {
	t := field.Tag
	option := &t.Options[index]
	for i := index - 1; i >= 0 && !option.Spec.Repeats; i-- {
		earlier := &t.Options[i]
		if earlier.Spec != option.Spec {
			continue
		}
		f := finding.Hintf(finding.MalformedTag, option.Span, "%s is given twice; remove one", option.Key.S)
		if valueOrTrue(earlier) != valueOrTrue(option) {
			f.Severity = strictness(field.Model.ORM)
			f.Message = fmt.Sprintf("%s is given twice, so %s has no effect; remove one", option.Key.S, earlier.Text())
			f = fix.WithRemoval(f, t, earlier)
		}
		p.Report(fix.WithRemoval(f.See(earlier.Span, "first given here"), t, option))
		return
	}
}

func valueOrTrue(option *tag.Option) string {
	if !option.HasValue {
		return "true"
	}
	return strings.TrimSpace(option.Value.S)
}
