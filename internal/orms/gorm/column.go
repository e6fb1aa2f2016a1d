package gorm

import (
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A columnDetail is a field with the type that relations have left it. It is a column's Type and Detail.
type columnDetail struct {
	*field
	columnType
	sizes stringSizes
}

func detailOfColumn(column *schema.Column) *columnDetail {
	c, _ := column.Detail.(*columnDetail)
	return c
}

func newColumn(c *columnDetail, isKey bool) *schema.Column {
	column := &schema.Column{
		Name: c.column, PrimaryKey: isKey, AutoIncrement: c.autoIncrement, System: c.skipsMigration && c.release.has(skipsInCreateTable),
		Comment: c.comment, TypeReason: c.typeReason(), Detail: c,
	}
	if c.dataType != "" || c.dbType != nil {
		column.Type = c
	}
	if c.hasDefault && !c.doubtsDefault() {
		column.Default, column.DefaultSpan = c.fallback.sql(dialect.PostgreSQL, 0), c.settings.span("DEFAULT")
	}
	switch generated := c.generated(); {
	case generated.identity:
		column.Identity = &schema.Identity{Always: generated.always, Span: c.settings.span("GENERATED")}
	case generated.expression != "":
		column.Computed = &schema.Computed{SQL: generated.expression, Persisted: new(true), Span: c.settings.span("GENERATED")}
	}
	switch {
	case c.notNull:
		column.NullReason = schema.Reason{Text: "the tag says not null", Span: c.own.span("NOT NULL", "NOTNULL")}
	case isKey:
		column.NullReason = schema.Reason{Text: "it is in the primary key", Span: c.own.span("PRIMARYKEY", "PRIMARY_KEY")}
	case c.typeSays("not", "null") || c.typeSays("primary", "key"):
		column.NullReason = schema.Reason{Text: "the text of its type says so", Span: column.TypeReason.Span}
	default:
		column.Nullable, column.NullReason.Text = true, "GORM allows NULL unless the tag says not null"
	}
	return column
}

var valueKinds = map[dataType]schema.ValueKind{
	gormschema.Bool: schema.BoolValue, gormschema.Int: schema.IntegerValue, gormschema.Uint: schema.IntegerValue,
	gormschema.Float: schema.FloatValue, gormschema.String: schema.StringValue, gormschema.Time: schema.TimeValue,
	gormschema.Bytes: schema.BytesValue,
}

// describeValue says what GORM does with the field's value. A migration's copy writes no rows.
func (f *field) describeValue(column *schema.Column, copied bool) {
	if !f.permitted() || f.unknown {
		return
	}
	if program.Is(f.goType, gormPath, "DeletedAt") && !f.settings.has("ZEROVALUE") {
		column.SoftDelete = schema.NullUntilDeleted
	} else if program.Is(f.goType, gormPath, "DeletedAt") || program.Is(f.goType, "gorm.io/plugin/soft_delete", "DeletedAt") {
		column.SoftDelete = schema.ZeroUntilDeleted
	}
	if f.guessed == "" {
		column.Holds = valueKinds[f.kind]
		plain := f.creatable && !f.holdsNull && f.valuer == nil && f.serializer == ""
		column.DefaultReplacesZero = plain && !copied && column.Default != "" && (f.kind == gormschema.Bool || !f.taggedKey() && f.name() != "ID")
	}
}

// doubtsDefault reports whether the way in which GORM writes the default depends on what is unknown.
func (f *field) doubtsDefault() bool {
	text := f.fallback.text
	return f.unknown && text != "" && !f.fallback.isNull() && !strings.ContainsAny(text, "('")
}

// typeSays reports whether the text of the type has some words, outside quotes and parentheses.
func (t columnType) typeSays(words ...string) bool {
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

func (c *columnDetail) typeReason() schema.Reason {
	switch {
	case c.dbType != nil:
		return schema.Reason{Text: c.typeName() + " has a GormDBDataType method"}
	case c.origin != nil && (c.dataType != c.initial.dataType || c.size != c.initial.size || !c.Syntax.Name.Valid()):
		return schema.Reason{Text: "GORM copies the type of the key " + c.origin.name() + " that it refers to", Span: c.origin.at("TYPE")}
	case c.settings.has("TYPE"):
		return schema.Reason{Text: "the tag gives its type", Span: c.settings.span("TYPE")}
	case c.declares:
		return schema.Reason{Text: c.typeName() + " has a GormDataType method"}
	case c.serializer != "":
		return schema.Reason{Text: "the serializer " + c.serializer + " encodes it", Span: c.settings.span("JSON", "SERIALIZER")}
	case c.settings.has("SIZE"):
		return schema.Reason{Text: "the tag gives its size", Span: c.settings.span("SIZE")}
	case c.settings.has("PRECISION"):
		return schema.Reason{Text: "the tag gives its precision", Span: c.settings.span("PRECISION")}
	case c.valuer != nil:
		return schema.Reason{Text: c.typeName() + " is a Valuer that GORM takes for " + string(c.portable)}
	}
	return schema.Reason{Text: "the driver chooses it for " + c.typeName()}
}

// SQL implements schema.Type.
func (c *columnDetail) SQL(d dialect.Dialect) (text string, certain bool) {
	t := c.typeIn(d)
	return t.bare, t.doubt == "" && t.bare != ""
}

// A dialectType is a column's type in one dialect.
type dialectType struct {
	bare  string // the type alone
	full  string // as the DDL has it
	doubt string // why it is not certain
}

func plainType(text string) dialectType { return dialectType{bare: text, full: text} }

func (t dialectType) with(clause string) dialectType {
	t.full += " " + clause
	return t
}

func (c *columnDetail) typeIn(d dialect.Dialect) dialectType {
	driver := driverOf(d)
	t := driver.typeOf(c)
	from := c.field
	if c.origin != nil {
		from = c.origin
	}
	switch written := from.settings.has("TYPE"); {
	case from.unknown && c.dataType == "", from.unknown && !written && from.serializer == "":
		t.doubt = "the type " + from.Syntax.Type.Text() + " could not be resolved"
	case from.guessed != "" && !written:
		t.doubt = "only running could tell what " + typeName(from.goType) + "." + from.guessed + " returns"
	}
	if c.dbType == nil {
		return t
	}
	switch text, certain := c.dbType.Text(c.inputs(driver.name)); {
	case !certain:
		if likeliest, _ := c.dbType.Likeliest(c.inputs(driver.name)); likeliest != "" {
			t = plainType(likeliest)
		}
		t.doubt = "only running could tell what " + typeName(c.goType) + ".GormDBDataType returns"
	case text != "":
		return plainType(text)
	}
	return t
}

// inputs answers what GormDBDataType asks of its arguments.
func (c *columnDetail) inputs(driverName string) evaluate.Inputs {
	return func(name string, arguments []any) any {
		key := ""
		if len(arguments) == 1 {
			key, _ = arguments[0].(string)
		}
		switch name {
		case evaluate.InputDialect:
			return driverName
		case evaluate.InputSetting:
			return c.settings.get(key)
		case evaluate.InputHasSetting:
			return c.settings.has(key)
		}
		return map[string]any{
			"field.Name": c.name(), "field.DBName": c.column, "field.DataType": string(c.dataType), "field.GORMDataType": string(c.portable),
			"field.Size": int64(c.size), "field.Precision": int64(c.precision), "field.Scale": int64(c.scale),
			"field.PrimaryKey": c.primaryKey, "field.AutoIncrement": c.autoIncrement, "field.NotNull": c.notNull,
			"field.Unique": c.unique, "field.HasDefaultValue": c.hasDefault, "field.Comment": c.comment,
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
