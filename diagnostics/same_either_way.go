package diagnostics

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// ddlOptions only shape the DDL, so they do not matter for a table that SQL creates.
var ddlOptions = []string{
	"index", "uniqueindex", "unique", "size", "length", "precision", "scale", "type", "check", "comment", "notnull", "null", "nullable",
	"constraint", "ondelete", "onupdate", "collate",
}

// sameEitherWay reports whether a warning is about options that do not take effect, and that would change nothing if they did.
func sameEitherWay(field *schema.Field, f *finding.Finding, d dialect.Dialect) bool {
	if f.Severity != finding.Warning || !slices.Contains([]finding.Code{finding.UnknownOption, finding.MalformedTag, finding.IneffectiveOption}, f.Code) {
		return false
	}
	wanted := optionsGained(field.Tag, f)
	if len(wanted) == 0 && f.Code == finding.UnknownOption { // nothing can be written for what it asks
		wanted = slices.DeleteFunc(slices.Clone(field.Tag.Options), func(o tag.Option) bool { return !o.Span.Contains(f.Span) })
	}
	return len(wanted) > 0 && !slices.ContainsFunc(wanted, func(o tag.Option) bool { return !holdsAlready(field, o, f.Span, d) })
}

// optionsGained returns the options that a finding's first fix would give a tag.
func optionsGained(t *tag.Tag, f *finding.Finding) []tag.Option {
	if len(f.Fixes) == 0 {
		return nil
	}
	literal := t.Literal.Text()
	edits := slices.SortedFunc(slices.Values(f.Fixes[0].Edits), func(a, b finding.Edit) int { return b.Span.Start - a.Span.Start })
	end := t.Literal.End
	for _, edit := range edits {
		if !t.Literal.Contains(edit.Span) || edit.Span.End > end {
			return nil
		}
		literal, end = literal[:edit.Span.Start-t.Literal.Start]+edit.Text+literal[edit.Span.End-t.Literal.Start:], edit.Span.Start
	}
	literal, _ = strconv.Unquote(literal)
	value := reflect.StructTag(literal).Get(t.Grammar.Key)
	if name, _, _ := strings.Cut(t.Value.S, ","); t.Grammar.NameFirst && !strings.Contains(name, ":") && !strings.HasPrefix(value+",", name+",") {
		return nil // the column gets another name
	}
	options, _ := t.Grammar.Split(tag.Plain(value))
	return slices.DeleteFunc(options, func(o tag.Option) bool {
		return slices.ContainsFunc(t.Options, func(had tag.Option) bool { return had.Text() == o.Text() })
	})
}

// holdsAlready reports whether a field is as an option asks, without that option or the mistaken one.
func holdsAlready(field *schema.Field, option tag.Option, mistake source.Span, d dialect.Dialect) bool {
	key, value := strings.ToLower(strings.NewReplacer("_", "", " ", "").Replace(option.Key.S)), strings.TrimSpace(option.Value.S)
	switch {
	case field.Model.Table.External && (slices.Contains(ddlOptions, key) || key == "references" && field.Relationship == nil):
		return true
	case !option.HasValue && len(key) > utf8.RuneCountInString(key) &&
		!strings.ContainsFunc(key, func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }):
		return true // a remark in another script
	case key == "foreignkey" || key == "references":
		return joinsAlready(field, value)
	case field.Relationship != nil && (key == "scanonly" || key == "alt"):
		return true // it is never stored, and has no column
	}
	column := storedColumn(field)
	if r := field.Relationship; r != nil && r.Direction == schema.ManyToOne && len(r.Join.Pairs) == 1 {
		column = r.Join.Pairs[0].Left // the option is meant for the key
	}
	if column == nil {
		return false
	}
	if !option.HasValue && strings.TrimSuffix(option.Key.S, ",omitempty") == column.Name {
		return true
	}
	switch off := strings.EqualFold(value, "false"); key {
	case "primarykey", "pk":
		return column.PrimaryKey != off
	case "autoincrement":
		return column.AutoIncrement != off
	case "notnull":
		return column.Nullable == off
	case "null", "nullable":
		return column.Nullable != off
	case "usezero", "allowzero":
		return column.Field.Tag.Option("nullzero") == nil && column.Default == ""
	case "nullzero":
		return column.Field.Optional || column.Field.Tag.Option("nullzero") != nil
	case "default":
		return strings.EqualFold(value, "null") && column.Nullable && column.Default == "" && field.Optional
	case "column":
		return value == column.Name
	case "unique", "uniqueindex":
		return value == "" && slices.ContainsFunc(uniqueKeys(column.Table), func(key uniqueKey) bool {
			return key.span != mistake && key.where == "" && slices.Equal(key.columns, []*schema.Column{column})
		})
	case "autocreatetime":
		return value == "" && field.Name == "CreatedAt" && field.Model.ORM == schema.GORM
	case "autoupdatetime":
		return value == "" && field.Name == "UpdatedAt" && field.Model.ORM == schema.GORM
	case "type":
		return hasType(column, value, d)
	}
	return false
}

// joinsAlready reports whether a relationship of the model joins over a field, or with a name if the field is that relationship.
func joinsAlready(field *schema.Field, name string) bool {
	named := func(c *schema.Column) bool { return c.Name == name || c.Field.Name == name }
	return slices.ContainsFunc(field.Model.Fields, func(other *schema.Field) bool {
		return other.Relationship != nil && slices.ContainsFunc(other.Relationship.Join.Pairs, func(pair schema.Pair) bool {
			return (other == field || pair.Left.Field == field) && (named(pair.Left) || named(pair.Right))
		})
	})
}

// hasType reports whether a column has some type in a dialect. With none, either of the usual two will do.
func hasType(column *schema.Column, written string, d dialect.Dialect) bool {
	if !d.Real() {
		return hasType(column, written, dialect.PostgreSQL) || hasType(column, written, dialect.MySQL)
	}
	if column.Type == nil {
		return false
	}
	// GORM takes these for its own names of what the Go type is anyway.
	own := map[string]schema.ValueKind{"int": schema.IntegerValue, "bool": schema.BoolValue, "float": schema.FloatValue}[strings.ToLower(written)]
	if own != schema.UnknownValue && column.Table.ORM == schema.GORM {
		return column.Holds == own
	}
	text, certain := column.Type.SQL(d)
	return certain && coltype.Parse(text, d).Equal(coltype.Parse(written, d))
}
