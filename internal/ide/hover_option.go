package ide

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// placeholders stand for each kind of value in an option's synopsis.
var placeholders = map[tag.ValueKind]string{
	tag.Bool:         "false",
	tag.Int:          "<number>",
	tag.Choice:       "<value>",
	tag.FreeText:     "<text>",
	tag.SQL:          "<sql>",
	tag.SQLType:      "<type>",
	tag.OwnField:     "<Field>",
	tag.TargetField:  "<Field>",
	tag.EitherField:  "<Field>",
	tag.TableName:    "<table>",
	tag.TableColumn:  "<table>.<column>",
	tag.SourceColumn: "<name>",
	tag.JoinPair:     "<own>=<other>",
}

// tag explains a place in the value of a field's tag, and returns the text that it wrote about.
func (h *hover) tag(field *schema.Field, at source.Span) source.Span {
	for _, option := range field.Tag.Options {
		if !option.Span.Contains(at) || option.Spec == nil {
			continue
		}
		spec, subject := optionPart(option, at)
		h.option(spec, field.Model.ORM)
		h.targets(at)
		return subject
	}
	// Bun's leading name, or an option that has a finding.
	h.field(field)
	for _, item := range field.Tag.Value.Split(field.Tag.Grammar.Separator) {
		if item.Span().Contains(at) {
			return item.Span()
		}
	}
	return at
}

// optionPart returns the setting at a place in a value such as GORM's index:name,priority:2, or
// else the option itself.
func optionPart(option tag.Option, at source.Span) (*tag.Spec, source.Span) {
	for _, part := range option.Value.Split(",") {
		key, _, _ := part.Cut(":")
		for i := range option.Spec.Parts {
			if spec := &option.Spec.Parts[i]; part.Span().Contains(at) && strings.EqualFold(key.TrimSpace().S, spec.Name) {
				return spec, part.TrimSpace().Span()
			}
		}
	}
	return option.Spec, option.Span
}

func (h *hover) option(spec *tag.Spec, orm schema.ORM) {
	h.paragraph("%s option %s", orm.Title(), code(synopsis(spec)))
	h.paragraph("%s.", prose(strings.TrimSuffix(spec.Help, ".")))
	all := func(list []string) string { return strings.Join(namesOf(list, h.code), ", ") }
	if spec.Value == tag.Choice {
		h.item("Values: %s", all(spec.Choices))
	}
	if len(spec.Parts) > 0 {
		h.item("Settings: %s", all(namesOf(spec.Parts, func(part tag.Spec) string { return part.Name })))
	}
	if len(spec.Aliases) > 0 {
		h.item("Also spelled %s", all(spec.Aliases))
	}
}

func synopsis(spec *tag.Spec) string {
	value := placeholders[spec.Value]
	if spec.List {
		value += ",…"
	}
	switch {
	case spec.Value == tag.NoValue:
		return spec.Name
	case spec.Optional || spec.Value == tag.Bool:
		return spec.Name + "[:" + value + "]"
	}
	return spec.Name + ":" + value
}

// targets says what the name at a place in a tag stands for.
func (h *hover) targets(at source.Span) {
	said := map[source.Span]bool{}
	for _, reference := range referencesAt(h.snapshot, at) {
		models := modelsAt(h.snapshot, reference.To)
		if len(models) == 0 || said[reference.To] || len(said) == maxNames {
			continue
		}
		said[reference.To] = true
		name, model := code(reference.From.Text()), models[0]
		switch field := fieldAt(model, reference.To); {
		case field == nil:
			h.item("%s is %s: %s", name, code(model.Name()), prose(Summary(model)))
		case field.Kind == schema.ColumnField && len(field.Columns) > 0:
			h.item("%s is the field %s: %s", name, code(fieldName(field)), code(h.definition(field.Columns[0], model)))
		default:
			h.item("%s is the field %s", name, code(fieldName(field)))
		}
	}
}
