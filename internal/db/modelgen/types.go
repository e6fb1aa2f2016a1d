package modelgen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// A typing is the types of a column.
type typing struct {
	parsed  *coltype.Type
	goType  string
	sql     string // as the type option has it
	implied bool   // the Go type alone gives that
}

// portable names the portable type to try for each of the databases' own.
var portable = map[string]string{
	"smallint": "SmallInteger", "integer": "Integer", "bigint": "BigInteger", "boolean": "Boolean", "float": "Float", "double precision": "Double",
	"numeric": "Numeric", "varchar": "String", "text": "Text", "bytea": "LargeBinary", "blob": "LargeBinary", "date": "Date",
	"time": "Time", "datetime": "DateTime", "timestamp": "DateTime", "interval": "Interval", "uuid": "Uuid",
}

// goTypes has only the standard library's, so that the code compiles in any module. Any other column
// is a string, which holds a decimal, a UUID or an array without loss.
var goTypes = map[string]string{
	"boolean": "bool", "tinyint": "int8", "smallint": "int16", "mediumint": "int32", "integer": "int", "bigint": "int64",
	"real": "float32", "float": "float32", "double precision": "float64", "json": "json.RawMessage", "jsonb": "json.RawMessage",
	"date": "time.Time", "datetime": "time.Time", "timestamp": "time.Time", "timestamptz": "time.Time",
}

// impliedTypes is the part of orm's default type map that the Go types above can meet.
var impliedTypes = map[string]string{
	"bool": "Boolean", "int16": "SmallInteger", "int": "Integer", "int64": "BigInteger", "float32": "Float", "float64": "Double",
	"string": "String", "[]byte": "LargeBinary", "time.Time": "DateTime", "json.RawMessage": "JSON",
}

func (g *generator) typeOf(e *entity, f *field) typing {
	column := new(*f.column)
	column.Type = column.ValueType()
	parsed := coltype.Resolve(column.Type, g.Dialect)
	// A tag cannot give a table a collation, but it can give one to each column.
	if e.Collation != g.Collation && !e.UsualCollation && parsed.Family == coltype.Text {
		column.Collation = cmp.Or(column.Collation, e.Collation)
	}
	if declared, ok := g.enumTyping(e, f, parsed); ok {
		return declared
	}
	t := typing{parsed: parsed, goType: g.goType(parsed), sql: g.sqlType(e, column, parsed).String()}
	t.implied = impliedTypes[t.goType] == t.sql
	return t
}

func (g *generator) goType(t *coltype.Type) string {
	name := t.Canonical
	if g.Dialect == dialect.SQLite && name != "" && name != "bigint" {
		name = t.Storage() // every number has 64 bits there
	}
	switch {
	case t.Array():
		return "string"
	case t.Unsigned && name == "integer":
		return "uint32"
	case t.Unsigned && t.Family == coltype.Integer:
		return "u" + goTypes[name]
	case t.Family == coltype.Bytes, name == "bit" && g.Dialect == dialect.MySQL:
		return "[]byte"
	}
	return cmp.Or(goTypes[name], "string")
}

// sqlType returns the most portable type that gives the column's, or else that one in quotes.
func (g *generator) sqlType(e *entity, column *catalog.Column, parsed *coltype.Type) *sqltype.Type {
	d := g.Dialect
	switch {
	case column.Serial && !g.numbersItself(e, column) && d == dialect.PostgreSQL:
		return &sqltype.Type{Verbatim: catalog.SerialType(parsed.Canonical)}
	case column.Serial && !g.numbersItself(e, column) && d == dialect.MySQL && g.LeadsKey(e.Table, column.Name):
		return &sqltype.Type{Verbatim: column.Type + " AUTO_INCREMENT"}
	case column.Type == "": // SQLite's columns need none
		return &sqltype.Type{Name: "BLOB"}
	case d == dialect.SQLite && g.InKey(e.Table, column.Name) && len(e.PrimaryKey.Keys) == 1 && strings.EqualFold(column.Type, "int"):
		return &sqltype.Type{Verbatim: column.Type} // as INTEGER, it would become the row id
	}
	for _, candidate := range g.candidates(column, parsed) {
		t, err := sqltype.Parse(candidate.String())
		if err != nil || t.Unsupported(d) != "" {
			continue
		}
		bare := candidate
		bare.Collation = ""
		if coltype.Resolve(bare.SQL(d), d).Equal(parsed) {
			return t
		}
	}
	if column.Collation != "" {
		return &sqltype.Type{Verbatim: column.Type + " COLLATE " + d.Quote(column.Collation)}
	}
	return &sqltype.Type{Verbatim: column.Type}
}

func (g *generator) candidates(column *catalog.Column, parsed *coltype.Type) []sqltype.Type {
	name, zoned := strings.CutSuffix(parsed.Canonical, "tz")
	var all []sqltype.Type
	for _, name := range []string{portable[name], strings.ToUpper(strings.TrimSuffix(name, " precision"))} {
		if sqltype.Lookup(name) == nil {
			continue
		}
		t := sqltype.Type{
			Name: name, Arguments: parsed.Arguments, Timezone: zoned, Members: parsed.Labels, Collation: column.Collation,
			Unsigned: parsed.Unsigned, Zerofill: strings.HasSuffix(column.Type, "zerofill"),
		}
		if element := t; parsed.Array() {
			t = sqltype.Type{Name: "ARRAY", Element: &element}
		}
		all = append(all, t)
	}
	return all
}

// numbersItself reports whether a column is one that orm has the database number unless it is told not to.
func (g *generator) numbersItself(e *entity, column *catalog.Column) bool {
	return g.InKey(e.Table, column.Name) && len(e.PrimaryKey.Keys) == 1 && !g.Refers(e.Table, column.Name) &&
		coltype.Resolve(column.ValueType(), g.Dialect).Family == coltype.Integer
}

// An enum is a Go type with a constant for each label.
type enum struct {
	name, doc         string
	constants, labels []string
}

// enumTyping declares the Go type of an enum column where it can, and lists the labels otherwise.
func (g *generator) enumTyping(e *entity, f *field, parsed *coltype.Type) (typing, bool) {
	spec, own := &sqltype.Enum{Labels: parsed.Labels}, f.column.Enum
	t := &sqltype.Type{Name: "ENUM", Enum: spec}
	switch {
	case own != nil && len(own.Labels) > 0 && (own.Name.Schema == "" || own.Name.Schema == e.Name.Schema):
		t.Name, spec.Labels, spec.Name, spec.InheritSchema = "Enum", own.Labels, own.Name.Name, own.Name.Schema != ""
	case own != nil:
		e.note("the enum type %s", mention(own.Name.String()))
		return typing{}, false
	case g.Dialect != dialect.MySQL || parsed.Canonical != "enum" || t.Unsupported(g.Dialect) != "" || f.column.Collation != "":
		return typing{}, false
	}
	if parsed.Array() {
		t = &sqltype.Type{Name: "ARRAY", Element: t}
	}
	listed := typing{parsed: parsed, goType: "string", sql: t.String()}
	// It takes two constants to make a Go type an enum.
	if parsed.Array() || !e.model || len(slices.Compact(slices.Clone(spec.Labels))) < 2 {
		return listed, true
	}
	if own == nil {
		declared := g.declareEnum(e.name+f.name, "column "+mention(e.Name.String()+"."+f.column.Name), spec.Labels)
		return typing{parsed: parsed, goType: declared.name, sql: "Enum", implied: true}, true
	}
	if g.enumsByName[own.Name] == nil {
		g.enumsByName[own.Name] = g.declareEnum(g.stem(own.Name.Name), "the enum type "+mention(own.Name.String()), own.Labels)
	}
	name := g.enumsByName[own.Name].name
	spec.Labels = nil
	return typing{parsed: parsed, goType: name, sql: t.String(), implied: !spec.InheritSchema && mapped.SnakeCase(name) == spec.Name}, true
}

func (g *generator) declareEnum(name, subject string, labels []string) *enum {
	declared := &enum{name: g.types.claim(name, name+"Enum"), labels: labels}
	declared.doc = fmt.Sprintf("%s is a label of %s.", declared.name, subject)
	for _, label := range labels {
		declared.constants = append(declared.constants, g.types.claim(declared.name+cmp.Or(camel(label), "Value")))
	}
	g.enums = append(g.enums, declared)
	return declared
}
