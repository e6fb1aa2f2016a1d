package diagnostics

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// keyOptions has the option that makes a column the key, and the one that a new integer key gets.
var keyOptions = [...]struct{ mark, numbered string }{
	schema.Mapped: {"primary_key", "primary_key"},
	schema.GORM:   {"primaryKey", "primaryKey"},
	schema.Bun:    {"pk", ",pk,autoincrement"},
}

func checkPrimaryKeys(p *check.Pass) {
	needed := map[source.Span]bool{} // the places that a reader's finding about a key points to
	for _, f := range p.Schema.Findings {
		for _, related := range f.Related {
			needed[related.Span] = needed[related.Span] || f.Code == finding.MissingPrimaryKey
		}
	}
	for _, model := range p.Schema.Models {
		if !lacksKey(model) || !p.IsOwn(model) || needed[model.Decl.Name] || keyMayBeIntended(p, model) {
			continue
		}
		f := finding.Errorf(finding.MissingPrimaryKey, model.Decl.Name,
			"%s has no primary key, so no UPDATE or DELETE can name one of its rows; add %s to a column",
			model.Name(), keyOptions[model.ORM].mark)
		switch {
		case model.From != nil:
			f.Message = model.Name() + " maps no whole primary key, so its rows cannot be told apart; " +
				"add fields for the key, or name the fields that identify a row with primary_key:A,B"
		case model.ORM != schema.Mapped && !needsKey(model):
			continue
		case model.ORM != schema.Mapped:
			// Another package may embed the struct, which makes it a mixin.
			f = withSeverity(finding.Hint, withNewKey(f, model)).FromWorkspace()
		default:
			f = withNewKey(f, model)
		}
		p.Report(f)
	}
}

// lacksKey reports whether a model is the one that has to declare a key, and certainly has none.
func lacksKey(model *schema.Model) bool {
	table := model.Table
	switch {
	case model.Role != schema.RoleModel || model.Incomplete || model.Decl.Broken || model.Inheritance == schema.SingleTable:
		return false
	case table == nil:
		return model.From != nil && len(model.PrimaryKey) == 0
	case table.PrimaryKey != nil || table.Incomplete || table.Frozen || model.Tag.Option("primary_key") != nil:
		return false
	case model.Inheritance == schema.ConcreteTable:
		return true
	case model.Inheritance == schema.JoinedTable:
		return len(model.PrimaryKey) > 0 && len(model.InheritJoin.Pairs) > 0 && model.Root().Table != nil && model.Root().Table.PrimaryKey != nil
	}
	return len(model.PrimaryKey) == 0
}

// needsKey reports whether a GORM or Bun model would gain from a key: nothing else identifies its
// rows, and it is not likely to be a fixture or the target of one query.
func needsKey(model *schema.Model) bool {
	identified := slices.ContainsFunc(columnLists(model.Table), func(list columnList) bool { return list.unique })
	return !identified && !model.Table.Test && model.Decl.Object.Exported()
}

// keyMayBeIntended reports whether a mistake that is reported already may be what hides the key.
func keyMayBeIntended(p *check.Pass, model *schema.Model) bool {
	if p.Troubled(model.Decl.Span, finding.MissingPrimaryKey, finding.InheritJoin, finding.TooComplex, finding.MultipleParents) ||
		model.From != nil && p.Troubled(model.Decl.Span, finding.UnknownField) {
		return true
	}
	return slices.ContainsFunc(model.Fields, func(field *schema.Field) bool {
		written := strings.ToLower(field.Syntax.Span.Text())
		aboutKey := strings.EqualFold(field.Name, "id") || strings.Contains(written, "pk") ||
			strings.Contains(written, "key") || strings.Contains(written, "prim")
		return aboutKey && p.TroubledField(field)
	})
}

// withNewKey adds the fix that makes the evident column the key, or else adds a column for it.
func withNewKey(f finding.Finding, model *schema.Model) finding.Finding {
	options := keyOptions[model.ORM]
	if field := evidentKey(model); field != nil {
		return f.WithFix("Make "+field.Name+" the primary key", field.Tag.Add(options.mark))
	}
	first := slices.IndexFunc(model.Fields, func(field *schema.Field) bool { return field.Via == nil && field.Kind.Attribute() })
	taken := slices.ContainsFunc(model.Fields, func(field *schema.Field) bool { return field.Name == "ID" })
	if taken || model.Table.Column("id") != nil || model.Inheritance == schema.JoinedTable {
		return f
	}
	keyType := fix.Type(types.Typ[types.Int64], nil)
	if model.ORM == schema.Mapped {
		keyType = fix.Mapped(keyType)
	}
	key := fix.Field("ID", keyType, model.ORM.String(), options.numbered)
	if first < 0 {
		return f.WithFix("Add an ID field as the primary key", fix.AddField(model.Decl, key))
	}
	return f.WithFix("Add an ID field as the primary key", fix.AddFieldBefore(model.Fields[first], key))
}

// evidentKey returns the model's own field that its name or its join marks as the key, or nil.
func evidentKey(model *schema.Model) *schema.Field {
	for _, column := range model.Table.Columns {
		field, pairs := column.Field, model.InheritJoin.Pairs
		if field == nil || field.Via != nil || field.Model != model || field.Kind != schema.ColumnField {
			continue
		}
		if len(pairs) == 1 && pairs[0].Right == column ||
			len(pairs) == 0 && (strings.EqualFold(field.Name, "id") || strings.EqualFold(field.Name, model.Name()+"id")) {
			return field
		}
	}
	return nil
}
