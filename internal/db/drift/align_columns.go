package drift

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// align rewrites a model's table so that it differs from the database's only where there is drift.
func (p *planner) align(t *pair) {
	have, want := t.have, t.want
	want.Name, want.Strict, want.WithoutRowID, want.Triggers = have.Name, have.Strict, have.WithoutRowID, have.Triggers
	if t.declared.ORM != schema.Mapped || p.sameComment(have.Comment, want.Comment) {
		want.Comment = have.Comment
	}
	if want.Engine == "" || strings.EqualFold(have.Engine, want.Engine) {
		want.Engine = have.Engine
	}
	if want.Charset == "" || sameSetting(have.Charset, want.Charset) {
		want.Charset, want.Collation = have.Charset, have.Collation
	}
	if p.Dialect == dialect.MySQL && !hasForeignKeys(want.Engine) && len(want.ForeignKeys) > 0 {
		p.remark("the foreign keys of table %q are not in force, since the engine %s has none; write mysql_engine:InnoDB", have.Name, want.Engine)
		want.ForeignKeys = nil
	}
	p.alignColumns(t)
	p.alignConstraints(t)
}

func hasForeignKeys(engine string) bool {
	return engine == "" || strings.EqualFold(engine, "innodb") || strings.EqualFold(engine, "ndbcluster")
}

func (p *planner) sameComment(have, want string) bool {
	return have == want || have == sqltext.Listed(p.Dialect, want)
}

// sameSetting compares character sets or collations.
func sameSetting(a, b string) bool {
	plain := func(name string) string { return strings.Replace(strings.ToLower(name), "utf8mb3", "utf8", 1) }
	return plain(a) == plain(b)
}

// alignColumns also keeps the database's order, with the new columns last.
func (p *planner) alignColumns(t *pair) {
	var kept []*catalog.Column
	for _, have := range t.have.Columns {
		if want := p.Column(t.want, have.Name); want != nil {
			p.alignColumn(t, have, want)
			kept = append(kept, want)
		} else if declared := p.declaredColumn(t.model, have.Name); declared != nil { // as a system column is
			kept = append(kept, have)
		}
	}
	for _, want := range t.want.Columns {
		if p.Column(t.have, want.Name) == nil {
			want.Type, want.Nullable = p.allowedType(t, want), want.Nullable && !p.InKey(t.want, want.Name)
			kept = append(kept, want)
		}
	}
	t.want.Columns = kept
}

// allowedType respells a type for a STRICT table of SQLite, which knows only five.
func (p *planner) allowedType(t *pair, column *catalog.Column) string {
	if !t.have.Strict {
		return column.Type
	}
	strict := map[string]string{"integer": "INTEGER", "boolean": "INTEGER", "double precision": "REAL", "blob": "BLOB", "numeric": "ANY", "any": "ANY"}
	return cmp.Or(strict[p.typeOf(column).Storage()], "TEXT")
}

func (p *planner) typeOf(column *catalog.Column) *coltype.Type {
	t := coltype.Resolve(column.ValueType(), p.Dialect)
	t.Canonical = strings.TrimPrefix(t.Canonical, p.DefaultSchema+".")
	return t
}

func (p *planner) alignColumn(t *pair, have, want *catalog.Column) {
	want.Name, want.Type, want.OnNull = have.Name, p.allowedType(t, want), cmp.Or(want.OnNull, have.OnNull)
	switch {
	case !p.sameType(t, have, want):
	case p.garbled(have.Type) && p.knowsType(t.model, want.Name): // the model has the real labels
		have.Type = want.Type
	default:
		want.Type, want.Base, want.Required, want.Enum = have.Type, have.Base, have.Required, have.Enum
	}
	// Only a geometry has a system of reference, and only a long type is compressed.
	if want.Extra == "" || sameSetting(want.Extra, have.Extra) {
		if want.Extra = have.Extra; p.typeOf(want).Family != p.typeOf(have).Family {
			want.Extra = when(strings.Contains(have.Extra, "INVISIBLE"), "INVISIBLE")
		}
	}
	p.alignCollation(t, have, want)
	switch inKey := p.InKey(t.want, want.Name); {
	case inKey && p.Dialect != dialect.SQLite:
		want.Nullable = false
	case inKey && p.InKey(t.have, have.Name), want.Required, p.Dialect == dialect.MySQL && have.Computed != "" && want.Computed != "":
		want.Nullable = have.Nullable
	}
	if t.declared.ORM == schema.Bun && want.Comment == "" {
		want.Comment = have.Comment
	} else if p.sameComment(have.Comment, want.Comment) {
		have.Comment = want.Comment
	}
	p.alignNumbering(t, have, want)
	if p.sameDefault(t, have, want) {
		want.Default = have.Default
	} else if p.garbled(have.Default) && p.sameDefault(t, have, &catalog.Column{Type: want.Type, Default: sqltext.Listed(p.Dialect, want.Default)}) {
		have.Default = want.Default
	}
	// ON UPDATE is declared as a part of the default, so a column without one cannot have it.
	if want.OnUpdate == "" && have.Default == "" && !have.Nullable || want.OnUpdate != "" && have.OnUpdate != "" {
		want.OnUpdate = have.OnUpdate
	}
	if p.sameExpression(t, have.Computed, want.Computed) {
		want.Computed = have.Computed
	}
}

// garbled reports whether MySQL may have listed a question mark in place of another character.
func (p *planner) garbled(sql string) bool {
	return p.Dialect == dialect.MySQL && strings.Contains(sql, "?")
}

func (p *planner) sameType(t *pair, have, want *catalog.Column) bool {
	from, to := p.typeOf(have), p.typeOf(want)
	switch declared := p.declaredColumn(t.model, want.Name); {
	case p.isRowID(t.want, want) && declared != nil && declared.AutoIncrement: // SQLite numbers no other spelling
		return strings.EqualFold(have.Type, want.Type)
	case coltype.SameType(p.Dialect, from, to), have.Base != "" && p.typeOf(&catalog.Column{Type: have.Type}).Equal(to):
		return true
	case !p.knowsType(t.model, want.Name):
		p.remark("only running the code could tell the type of column %q, so it is not compared", qualified(t.have, have.Name))
		return true
	}
	// MariaDB's JSON is a LONGTEXT with a check, which any other check of the column replaces.
	return p.MariaDB && from.Canonical == "longtext" && to.Canonical == "json" &&
		slices.ContainsFunc(t.have.Checks, func(check *catalog.Check) bool { return check.Column == have.Name })
}

// alignCollation takes a model that names no collation to accept any, but a column that has its table's
// character set follows that to a new one.
func (p *planner) alignCollation(t *pair, have, want *catalog.Column) {
	inherits := have.Collation == ""
	if inherits && p.Dialect == dialect.MySQL && p.holdsText(have) && (t.have.Charset != t.want.Charset || want.Charset+want.Collation != "") {
		have.Charset, have.Collation = t.have.Charset, t.have.Collation
	}
	switch {
	case want.Type != have.Type && !p.holdsText(want):
	case inherits && want.Charset+want.Collation == "" && t.have.Charset != t.want.Charset && p.holdsText(want):
		want.Charset = t.want.Charset
	case (want.Charset == "" || sameSetting(want.Charset, cmp.Or(have.Charset, t.have.Charset))) &&
		(want.Collation == "" || sameSetting(want.Collation, cmp.Or(have.Collation, t.have.Collation, defaultCollations[p.Dialect]))):
		want.Charset, want.Collation = have.Charset, have.Collation
		if t.have.Charset != t.want.Charset && have.Charset != "" && !sameSetting(have.Charset, t.want.Charset) {
			p.remark("column %q has a character set of its own, and stays %s", qualified(t.have, have.Name), have.Charset)
		}
	}
}

func (p *planner) holdsText(column *catalog.Column) bool {
	t := p.typeOf(column)
	return t.Family == coltype.Text || t.Labels != nil
}

// qualified names a column in a message.
func qualified(table *catalog.Table, column string) string { return table.Name.String() + "." + column }

var defaultCollations = map[dialect.Dialect]string{dialect.PostgreSQL: "default", dialect.SQLite: "binary"}

// alignNumbering accepts any way in which the database numbers a column that the model only wants numbered.
func (p *planner) alignNumbering(t *pair, have, want *catalog.Column) {
	same := false
	switch {
	case p.Dialect == dialect.SQLite:
		same = have.Serial && p.InKey(t.want, want.Name) && len(t.want.PrimaryKey.Keys) == 1 && want.Type == have.Type
	case want.Serial:
		same = have.Serial || have.Identity != nil && !have.Identity.Always || strings.HasPrefix(have.Default, "nextval(")
	case p.Dialect == dialect.MySQL: // no model can declare a counter that no key starts with
		same = have.Serial && !p.LeadsKey(t.have, have.Name) && want.Type == have.Type && !want.Nullable
	case have.Sequence != "":
		same = p.sameDefault(t, &catalog.Column{Default: "nextval(" + p.Dialect.Literal(have.Sequence) + ")"}, want)
	}
	if same {
		want.Serial, want.Sequence, want.Identity, want.Default = have.Serial, have.Sequence, have.Identity, have.Default
	}
}

func (p *planner) sameDefault(t *pair, have, want *catalog.Column) bool {
	to := p.typeOf(want)
	a, b := canonical.Default(p.Dialect, to, have.Default), canonical.Default(p.Dialect, to, want.Default)
	if a == "" || b == "" {
		return a == b
	}
	if have.Type != "" && have.Type != want.Type { // the old spelling may name the old type
		return false
	}
	cast := func(value string) string { return "CAST((" + value + ") AS " + want.Type + ")" }
	return a == b || p.equivalent(t, cast(have.Default), cast(want.Default))
}

func (p *planner) sameExpression(t *pair, have, want string) bool {
	if have == want || have == "" || want == "" {
		return have == want
	}
	return canonical.Expression(p.Dialect, have) == canonical.Expression(p.Dialect, want) || p.equivalent(t, have, want)
}

func (p *planner) equivalent(t *pair, a, b string) bool {
	same, err := p.Equivalent(t.have, a, b)
	p.fail(err)
	return same
}
