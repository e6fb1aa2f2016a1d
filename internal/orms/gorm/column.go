package gorm

import (
	"strings"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A storage is a field with the type that relations have left it. It is a column's Type and Detail.
type storage struct {
	*field
	typing
	sizes stringSizes
}

func storageOf(column *schema.Column) *storage {
	s, _ := column.Detail.(*storage)
	return s
}

func newColumn(s *storage, isKey bool) *schema.Column {
	column := &schema.Column{
		Name: s.column, PrimaryKey: isKey, AutoIncrement: s.autoIncrement, System: s.skipsMigration,
		Comment: s.comment, TypeReason: s.typeReason(), Detail: s,
	}
	if s.dataType != "" || s.dbType != nil {
		column.Type = s
	}
	if s.hasDefault && !s.doubtsDefault() {
		column.Default, column.DefaultSpan = s.fallback.sql(dialect.PostgreSQL), s.settings.span("DEFAULT")
	}
	switch generated := s.generated(); {
	case generated.identity:
		column.Identity = &schema.Identity{Always: generated.always, Span: s.settings.span("GENERATED")}
	case generated.expression != "":
		column.Computed = &schema.Computed{SQL: generated.expression, Persisted: new(true), Span: s.settings.span("GENERATED")}
	}
	switch {
	case s.notNull:
		column.NullReason = schema.Reason{Text: "the tag says not null", Span: s.own.span("NOT NULL", "NOTNULL")}
	case isKey:
		column.NullReason = schema.Reason{Text: "it is in the primary key", Span: s.own.span("PRIMARYKEY", "PRIMARY_KEY")}
	case s.typeSays("not", "null") || s.typeSays("primary", "key"):
		column.NullReason = schema.Reason{Text: "the text of its type says so", Span: column.TypeReason.Span}
	default:
		column.Nullable, column.NullReason.Text = true, "GORM allows NULL unless the tag says not null"
	}
	return column
}

// doubtsDefault reports whether the way in which GORM writes the default depends on what is unknown.
func (f *field) doubtsDefault() bool {
	text := f.fallback.text
	return f.unknown && text != "" && !f.fallback.isNull() && !strings.ContainsAny(text, "('")
}

// typeSays reports whether the text of the type has some words, outside quotes and parentheses.
func (t typing) typeSays(words ...string) bool {
	if !strings.Contains(string(t.dataType), " ") {
		return false
	}
	matched, depth := 0, 0
	for _, word := range sqltext.Tokens(string(t.dataType)) {
		switch {
		case word.Text == "(":
			depth++
		case word.Text == ")":
			depth--
		case depth > 0 || !strings.EqualFold(word.Text, words[matched]):
			matched = 0
		default:
			if matched++; matched == len(words) {
				return true
			}
		}
	}
	return false
}

func (s *storage) typeReason() schema.Reason {
	switch {
	case s.dbType != nil:
		return schema.Reason{Text: s.typeName() + " has a GormDBDataType method"}
	case s.origin != nil && (s.dataType != s.initial.dataType || s.size != s.initial.size || !s.Syntax.Name.Valid()):
		return schema.Reason{Text: "GORM copies the type of the key " + s.origin.name() + " that it refers to", Span: s.origin.at("TYPE")}
	case s.settings.has("TYPE"):
		return schema.Reason{Text: "the tag gives its type", Span: s.settings.span("TYPE")}
	case s.declares:
		return schema.Reason{Text: s.typeName() + " has a GormDataType method"}
	case s.serializer != "":
		return schema.Reason{Text: "the serializer " + s.serializer + " encodes it", Span: s.settings.span("JSON", "SERIALIZER")}
	case s.settings.has("SIZE"):
		return schema.Reason{Text: "the tag gives its size", Span: s.settings.span("SIZE")}
	case s.settings.has("PRECISION"):
		return schema.Reason{Text: "the tag gives its precision", Span: s.settings.span("PRECISION")}
	case s.valuer != nil:
		return schema.Reason{Text: s.typeName() + " is a Valuer that GORM takes for " + string(s.portable)}
	}
	return schema.Reason{Text: "the driver chooses it for " + s.typeName()}
}

// SQL implements schema.Type.
func (s *storage) SQL(d dialect.Dialect) (text string, certain bool) {
	t := s.typeIn(d)
	return t.bare, t.doubt == "" && t.bare != ""
}

// A columnType is a column's type in one dialect.
type columnType struct {
	bare  string // the type alone
	full  string // as the DDL has it
	doubt string // why it is not certain
}

func plainType(text string) columnType { return columnType{bare: text, full: text} }

func (t columnType) with(clause string) columnType {
	t.full += " " + clause
	return t
}

func (s *storage) typeIn(d dialect.Dialect) columnType {
	driver := driverOf(d)
	t := driver.typeOf(s)
	from := s.field
	if s.origin != nil {
		from = s.origin
	}
	switch written := from.settings.has("TYPE"); {
	case from.unknown && s.dataType == "", from.unknown && !written && from.serializer == "":
		t.doubt = "the type " + from.Syntax.Type.Text() + " could not be resolved"
	case from.guessed != "" && !written:
		t.doubt = "only running could tell what " + typeName(from.goType) + "." + from.guessed + " returns"
	}
	if s.dbType == nil {
		return t
	}
	switch text, certain := s.dbType.Text(s.inputs(driver.name)); {
	case !certain:
		if likeliest, _ := s.dbType.Likeliest(s.inputs(driver.name)); likeliest != "" {
			t = plainType(likeliest)
		}
		t.doubt = "only running could tell what " + typeName(s.goType) + ".GormDBDataType returns"
	case text != "":
		return plainType(text)
	}
	return t
}

// inputs answers what GormDBDataType asks of its arguments.
func (s *storage) inputs(driverName string) evaluate.Inputs {
	return func(name string, arguments []any) any {
		key := ""
		if len(arguments) == 1 {
			key, _ = arguments[0].(string)
		}
		switch name {
		case evaluate.InputDialect:
			return driverName
		case evaluate.InputSetting:
			return s.settings.get(key)
		case evaluate.InputHasSetting:
			return s.settings.has(key)
		}
		return map[string]any{
			"field.Name": s.name(), "field.DBName": s.column, "field.DataType": string(s.dataType), "field.GORMDataType": string(s.portable),
			"field.Size": int64(s.size), "field.Precision": int64(s.precision), "field.Scale": int64(s.scale),
			"field.PrimaryKey": s.primaryKey, "field.AutoIncrement": s.autoIncrement, "field.NotNull": s.notNull,
			"field.Unique": s.unique, "field.HasDefaultValue": s.hasDefault, "field.Comment": s.comment,
		}[name]
	}
}

// A generation is the generated option, which only the PostgreSQL driver reads.
type generation struct {
	identity, always bool
	expression       string
}

func (f *field) generated() generation {
	text := strings.TrimSpace(f.settings.get("GENERATED"))
	if text == "" || text == "GENERATED" {
		return generation{}
	}
	var g generation
	for word := range strings.FieldsSeq(strings.ToLower(text)) {
		if word != "identity" && word != "always" && word != "by" && word != "default" {
			return generation{expression: text}
		}
		g.identity, g.always = g.identity || word == "identity", g.always || word == "always"
	}
	if !g.identity {
		return generation{expression: text}
	}
	return g
}
