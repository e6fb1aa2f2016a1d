package modelgen

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

func (g *generator) addColumns(e *entity) {
	for _, column := range e.Columns {
		g.takeSequence(e, column)
		name := exported(column.Name)
		f := &field{name: e.fields.claim(name, name+"Column"), column: column, goType: "orm.Column"}
		f.typing = g.typeOf(e, f)
		switch {
		case e.model && g.nullable(e, column):
			f.goType = "orm.Mapped[*" + f.typing.goType + "]"
		case e.model:
			f.goType = "orm.Mapped[" + f.typing.goType + "]"
		}
		e.columns = append(e.columns, f)
	}
}

// takeSequence makes a column serial if a sequence that it does not own numbers it, so that the DDL runs without that sequence.
func (g *generator) takeSequence(e *entity, column *catalog.Column) {
	call := sqltext.Read(g.Dialect, column.Default)
	if !call.Take("nextval") {
		return
	}
	sequence, _ := canonical.Constant(canonical.Uncast(call.Group()))
	e.note("the sequence %s, which numbers column %s", mention(sequence), mention(column.Name))
	if call.Empty() && !column.Nullable && coltype.Resolve(column.ValueType(), g.Dialect).Family == coltype.Integer {
		column.Serial, column.Default = true, ""
	}
}

// nullable passes over SQLite's leave to put NULL in a key.
func (g *generator) nullable(e *entity, column *catalog.Column) bool {
	return column.Nullable && !column.Required && !g.InKey(e.Table, column.Name)
}

// describeColumns puts each column's own options around those that its constraints gave it.
func (g *generator) describeColumns(e *entity) {
	for _, f := range e.columns {
		var o options
		column := f.column
		if mapped.SnakeCase(f.name) != column.Name {
			o.text("column", column.Name)
		}
		if !e.model || !f.typing.implied || g.refersToOtherType(e, f) {
			o.add("type", f.typing.sql)
		}
		o = append(o, f.options...)
		o.flag("nullable:false", !e.model && !column.Nullable && !g.InKey(e.Table, column.Name))
		o.flag("autoincrement:false", g.numbersItself(e, column) && !column.Serial && column.Identity == nil &&
			(g.Dialect != dialect.SQLite || !strings.EqualFold(column.Type, "integer")))
		if id := column.Identity; id != nil {
			o.flag("identity", !id.Always)
			o.flag("identity_always", id.Always)
			o.flag("identity_start:"+strconv.FormatInt(id.Start, 10), id.Start != 1 || id.Increment < 0)
			o.flag("identity_increment:"+strconv.FormatInt(id.Increment, 10), id.Increment != 1)
		}
		o.sql("computed", g.expression(e, column.Computed))
		o.flag("persisted", column.Stored && g.Dialect != dialect.PostgreSQL)
		o.flag("persisted:false", column.Computed != "" && !column.Stored && g.Dialect == dialect.PostgreSQL)
		o.sql("server_default", g.serverDefault(e, f))
		o.text("comment", column.Comment)
		f.options = o
		g.noteColumn(e, column)
	}
}

// noteColumn lists what a column has that its tag cannot say.
func (g *generator) noteColumn(e *entity, column *catalog.Column) {
	name := mention(column.Name)
	if extra := source.Words(column.Extra, column.OnNull); extra != "" {
		e.note("the %s of column %s", inComment(extra), name)
	}
	if column.Base != "" {
		e.note("the domain %s of column %s, which is declared with the type behind it", mention(column.Type), name)
	}
	if g.Dialect != dialect.MySQL {
		return
	}
	if column.Serial && !g.LeadsKey(e.Table, column.Name) {
		e.note("the AUTO_INCREMENT of column %s", name)
	}
	if strings.Contains(column.Type, "?") {
		e.note("any character that MySQL lists as ? in column %s", name)
	}
}

// refersToOtherType reports whether a column would take a wrong type from the one that it refers to.
func (g *generator) refersToOtherType(e *entity, f *field) bool {
	return slices.ContainsFunc(e.keys, func(key *catalog.ForeignKey) bool {
		i := slices.IndexFunc(key.Columns, func(name string) bool { return g.SameName(name, f.column.Name) })
		if i < 0 {
			return false
		}
		target := g.field(g.target(key), key.TargetColumns[i])
		return target == f || target.typing.sql != f.typing.sql || g.Refers(g.target(key).Table, target.column.Name)
	})
}

func (g *generator) serverDefault(e *entity, f *field) string {
	column, value := f.column, g.defaultValue(e, f)
	switch {
	case column.OnUpdate == "":
		return value
	case value == "" && !column.Nullable:
		e.note("the ON UPDATE of column %s", mention(column.Name))
		return ""
	}
	return cmp.Or(value, "NULL") + " ON UPDATE " + column.OnUpdate
}

// defaultValue returns a default without what the database has added to it.
func (g *generator) defaultValue(e *entity, f *field) string {
	t := f.typing.parsed
	p := canonical.Uncast(sqltext.Read(g.Dialect, f.column.Default))
	value, constant := canonical.Constant(p)
	_, notNumber := strconv.ParseFloat(value, 64)
	switch meaning := canonical.Default(g.Dialect, t, f.column.Default); {
	case meaning == "":
		return ""
	case t.Canonical == "boolean" && (meaning == "=0" || meaning == "=1"):
		return strconv.FormatBool(meaning == "=1")
	case constant && t.Family.Numeric() && notNumber == nil && strings.Trim(value, "-.0123456789") == "":
		return value
	case constant && g.Dialect == dialect.MySQL && (t.Canonical == "json" || strings.HasSuffix(t.Canonical, "text") || strings.HasSuffix(t.Canonical, "blob")):
		return "(" + g.expression(e, p.String()) + ")" // only MariaDB takes a bare one
	case constant && (p.Peek().Kind == sqltext.Quoted || p.Peek().Kind == sqltext.Word && p.Peek().Text == value):
		return g.Dialect.Literal(value)
	case g.Dialect == dialect.MySQL && strings.EqualFold(strings.TrimSuffix(p.String(), "()"), "current_timestamp"):
		return "now()"
	case !constant && strings.HasPrefix(f.column.Default, "(") && (g.Dialect == dialect.PostgreSQL || p.Peek().Kind == sqltext.String):
		return "(" + p.String() + ")" // elsewhere the DDL adds these itself
	}
	return g.expression(e, p.String())
}

// expression returns SQL with quotes only around the columns that need them.
func (g *generator) expression(e *entity, sql string) string {
	return sqltext.Read(g.Dialect, sql).Format(func(token sqltext.Token) string {
		if token.Kind == sqltext.Quoted && g.field(e, token.Name()) != nil {
			return g.Dialect.Quote(token.Name())
		}
		if g.Dialect == dialect.MySQL && slices.ContainsFunc([]string{"_utf8mb4", "_utf8mb3", "_latin1"}, token.Is) { // it puts one before each string
			return ""
		}
		return token.Text
	})
}
