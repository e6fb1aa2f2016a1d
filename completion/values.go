package completion

import (
	"go/types"
	"slices"
	"strings"

	"github.com/jinzhu/inflection"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// valuesOf completes an option's value, given the part of it before the cursor.
func (s *site) valuesOf(spec *tag.Spec, value string) []Item {
	switch {
	case len(spec.Parts) > 0:
		return s.parts(spec, value)
	case spec.Value == tag.SQLType:
		return s.sqlTypes(spec, strings.TrimLeft(value, " "))
	case spec.Value == tag.JoinPair:
		return s.joinPair(value)
	case spec.Value == tag.SQL:
		return s.sqlText(spec, value)
	}

	var earlier []string
	typed := strings.TrimLeft(value, " ")
	if spec.List {
		earlier, typed = lastItem(value)
	}
	items := fixedValues(spec.Choices...)
	switch spec.Value {
	case tag.Bool:
		items = fixedValues("true", "false")
	case tag.Choice:
		if spec.Name == "rel" && !s.holdsValue() {
			items = slices.DeleteFunc(items, func(item Item) bool { return (item.Label == "has-many") != s.typeName.collection })
		}
	case tag.OwnField, tag.TargetField, tag.EitherField:
		if strings.Contains(typed, " ") {
			return s.sortOrder(spec, typed)
		}
		items = s.fieldsFor(spec)
	case tag.TableName:
		items = s.linkTables()
	case tag.TableColumn:
		return s.tableColumn(typed)
	case tag.SourceColumn:
		items = s.sourceColumns()
	case tag.FreeText:
		if items = append(items, s.names(spec)...); s.orm == schema.Mapped && (spec.Name == "default" || spec.Name == "onupdate") {
			items = s.generators(items)
		}
	}
	return s.replacing(typed, slices.DeleteFunc(items, func(item Item) bool { return slices.Contains(earlier, item.Label) }))
}

func (s *site) sortOrder(spec *tag.Spec, typed string) []Item {
	if words := strings.Fields(typed + caret); len(words) != 2 || spec.Name != "order_by" && s.places() != tag.OnIndex {
		return nil
	}
	return s.replacing(lastWord(typed), values("", "desc", "asc"))
}

// names suggests values for the options that take a name of the user's choosing.
func (s *site) names(spec *tag.Spec) []Item {
	switch spec.Name {
	case "column":
		return s.defaultColumnName()
	case "table":
		return s.defaultTableName()
	case "polymorphic_identity":
		return s.identities()
	case "schema":
		return s.schemas()
	case "many2many":
		return s.linkTables()
	case "polymorphic":
		return s.polymorphicOwners()
	case "joinForeignKey":
		return values("", s.owner+"ID")
	case "joinReferences":
		return values("", s.typeName.name+"ID")
	case "deferred_group", "unique", "composite":
		return s.siblingValues(spec)
	}
	return nil
}

func (s *site) defaultColumnName() []Item {
	const detail = "the column's name"
	// Each ORM has its own snake case. Once a name is being typed, the snapshot has that instead.
	if s.known != nil && len(s.known.Columns) == 1 && s.known.Columns[0].Name != "" && lastWord(s.text[:s.offset]+s.restOfLine("\"`;,")) == "" {
		return values(detail, s.known.Columns[0].Name)
	}
	if s.name == "" {
		return nil
	}
	return values(detail, mapped.SnakeCase(s.name))
}

func (s *site) defaultTableName() []Item {
	if name := mapped.SnakeCase(s.owner); s.orm == schema.Mapped {
		return values("", name, inflection.Plural(name))
	}
	return values("", inflection.Plural(mapped.SnakeCase(s.owner)))
}

// identities lists the labels of the discriminator's enum that no other model has taken.
func (s *site) identities() []Item {
	model := s.model
	if model == nil || model.Discriminator == nil {
		model = s.writtenParent()
	}
	if labels := s.freeIdentities(model, s.model); len(labels) > 0 {
		return values("", labels...)
	}
	return values("", mapped.SnakeCase(s.owner))
}

// freeIdentities spells the labels of a hierarchy's discriminator that no model but own has.
func (r *request) freeIdentities(member, own *schema.Model) []string {
	if member == nil || member.Discriminator == nil {
		return nil
	}
	taken := map[string]bool{}
	for pending := []*schema.Model{member.Root()}; len(pending) > 0; pending = append(pending[1:], pending[0].Children...) {
		if model := pending[0]; model != own && model.HasIdentity {
			taken[model.Identity] = true
		}
	}
	var free []string
	for _, label := range r.labelsOf(member.Discriminator.Type) {
		if !taken[label] {
			free = append(free, mapped.Quote(label))
		}
	}
	return free
}

// labelsOf returns the constants of an enum type.
func (r *request) labelsOf(t types.Type) []string {
	var labels []string
	if named, ok := program.Indirect(t).(*types.Named); ok {
		for _, label := range r.Program.Labels(named.Obj()) {
			labels = append(labels, label.Value)
		}
	}
	return labels
}

func (s *site) schemas() []Item {
	var items []Item
	for _, table := range s.tables() {
		if table.Schema != "" && (table.Model != s.model || s.model == nil) {
			items = append(items, Item{Label: s.quote(table.Schema), Kind: Value})
		}
	}
	return items
}

// siblingValues lists the names that the model's other fields give in the same option: fields
// share an index or a group by giving one name.
func (s *site) siblingValues(spec *tag.Spec) []Item {
	if s.model == nil {
		return nil
	}
	var items []Item
	add := func(field *schema.Field, name string) {
		if name, _, _ = strings.Cut(name, ","); strings.TrimSpace(name) != "" {
			items = append(items, Item{Label: strings.TrimSpace(name), Kind: Value, Detail: "shared with " + field.Name})
		}
	}
	for _, field := range s.model.Fields {
		for _, option := range field.Tag.Options {
			if field.Name == s.name || option.Spec == nil {
				continue
			}
			if option.Spec == spec {
				add(field, option.Value.S)
			} else if _, part, ok := strings.Cut(option.Value.S, ","+spec.Name+":"); ok && len(option.Spec.Parts) > 0 {
				add(field, part)
			}
		}
	}
	return items
}

// defaults suggests what a column of the field's Go type can default to.
func (s *site) defaults() []Item {
	var items []Item
	if s.known != nil {
		for _, label := range s.labelsOf(s.known.Type) {
			items = append(items, Item{Label: "'" + strings.ReplaceAll(label, "'", "''") + "'", Kind: Value})
		}
	}
	switch family := s.family(); {
	case family == sqltype.Boolean:
		items = values("", "true", "false")
	case family == sqltype.Temporal && s.orm == schema.Mapped:
		items = values("", "now()")
	case family == sqltype.Temporal:
		items = values("", "CURRENT_TIMESTAMP")
	case family == sqltype.UUID && s.dialect() == dialect.PostgreSQL:
		items = values("", "gen_random_uuid()")
	}
	return items
}

// generators suggests what the program can give a field of its Go type. For an unknown type, that is all of builtIn.
func (s *site) generators(builtIn []Item) []Item {
	if s.known != nil && len(s.labelsOf(s.known.Type)) > 0 {
		return s.defaults()
	}
	switch s.family() {
	case sqltype.Boolean, sqltype.Temporal:
		return s.defaults()
	case sqltype.UUID, sqltype.Text:
		return values("", "uuid()")
	case sqltype.Other:
		return builtIn
	}
	return nil
}
