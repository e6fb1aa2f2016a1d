package diagnostics

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

const (
	mysqlKeyLimit   = 3072 // bytes
	keyColumnLimit  = 32
	mysqlKeyColumns = 16 // MariaDB takes keyColumnLimit
)

// An indexed is a primary key, a unique constraint or an index: each is an index to the database.
type indexed struct {
	noun    string
	index   schema.Index
	primary bool
}

func (c *tableCheck) checkKeys() {
	asIndex := func(key *schema.Key) schema.Index {
		index := schema.Index{Unique: true, Span: key.Span, Parts: make([]schema.IndexPart, len(key.Columns))}
		for i, column := range key.Columns {
			index.Parts[i].Column = column
		}
		return index
	}
	if key := c.table.PrimaryKey; key != nil {
		c.checkIndexed(&indexed{"primary key", asIndex(key), true})
	}
	for _, key := range c.table.Uniques {
		c.checkIndexed(&indexed{noun: "unique constraint", index: asIndex(key)})
	}
	for _, index := range c.table.Indexes {
		if f, ok := c.indexKindRejection(index); ok {
			c.reject(f)
		} else if index.Class == "" || strings.EqualFold(index.Class, "unique") {
			c.checkIndexed(&indexed{noun: "index", index: *index})
		}
	}
}

func (c *tableCheck) indexKindRejection(index *schema.Index) (finding.Finding, bool) {
	at, class, method := index.Span.Or(c.table.Span), strings.ToUpper(index.Class), strings.ToLower(index.Using)
	expression := slices.ContainsFunc(index.Parts, func(part schema.IndexPart) bool { return part.Expression != "" })
	switch {
	case (class == "FULLTEXT" || class == "SPATIAL") && (c.d == dialect.PostgreSQL || c.d == dialect.SQLite):
		return unsupported(at, "%s has no %s indexes; remove the class", c.d.Title(), class), true
	case (class == "FULLTEXT" || class == "SPATIAL") && c.d == dialect.MySQL:
		return c.classRejection(index, class, at)
	case c.d == dialect.PostgreSQL && index.Unique && slices.Contains([]string{"hash", "gin", "gist", "spgist", "brin"}, method):
		return unsupported(at, "PostgreSQL has no unique %s indexes; remove the method, or unique", method), true
	case c.d == dialect.PostgreSQL && len(index.Parts) > 1 && (method == "hash" || method == "spgist"):
		return unsupported(at, "a %s index of PostgreSQL has only one column; remove the method", method), true
	case c.d == dialect.MySQL && index.Where != "" && index.Unique:
		return partlyUnsupported(at, "MySQL has no partial indexes, so this one makes every row unique, "+
			"not only those where %s; index a computed column instead", index.Where), true
	case c.d == dialect.MySQL && expression:
		return expressionRejection(index, at)
	case c.d == dialect.MSSQL && expression && c.table.ORM == schema.Mapped:
		return unsupported(at, "SQL Server has no indexes on expressions; index a computed column instead"), true
	}
	return finding.Finding{}, false
}

// classRejection checks the columns of a FULLTEXT or SPATIAL index on MySQL.
func (c *tableCheck) classRejection(index *schema.Index, class string, at source.Span) (finding.Finding, bool) {
	for _, part := range index.Parts {
		if part.Column == nil {
			continue
		}
		switch t := c.typeOf(part.Column); {
		case t.Family == coltype.Unknown:
		case class == "FULLTEXT" && t.Family != coltype.Text && t.Family != coltype.JSON, class == "SPATIAL" && t.Family != coltype.Other:
			return unsupported(at, "MySQL has no %s index on %s; remove the class, or change the type of %q", class, t.Name, part.Column.Name), true
		case class == "SPATIAL" && part.Column.Nullable:
			return unsupported(at, "MySQL has no SPATIAL index on a column that allows NULL; make %q NOT NULL", part.Column.Name), true
		case t.Family == coltype.JSON:
			return partlyUnsupported(at, "MySQL has no FULLTEXT index on json, though MariaDB has; remove the class"), true
		case part.Descending:
			return partlyUnsupported(at, "MySQL takes no order in a %s index, though MariaDB does; remove it", class), true
		}
	}
	return finding.Finding{}, false
}

// expressionRejection checks the expressions of an index on MySQL. One may be just a column, with
// the length of a prefix or an order.
func expressionRejection(index *schema.Index, at source.Span) (f finding.Finding, ok bool) {
	for _, part := range index.Parts {
		switch tokens := sqltext.Tokens(part.Expression); {
		case len(tokens) > 2 && tokens[1].Is("(") && tokens[0].Kind == sqltext.Word && tokens[2].Kind != sqltext.Number:
			return unsupported(at, "MySQL indexes an expression only in parentheses of its own, "+
				"and MariaDB not at all; write (%s), or index a computed column", part.Expression), true
		case len(tokens) > 0 && tokens[0].Is("("):
			f, ok = finding.Hintf(finding.DialectUnsupported, at,
				"MariaDB has no indexes on expressions, though MySQL has; for both, index a computed column"), true
		}
	}
	return f, ok
}

func (c *tableCheck) checkIndexed(k *indexed) {
	parts, at := k.index.Parts, k.index.Span.Or(c.table.Span)
	var columns []*schema.Column
	for _, part := range parts {
		if part.Expression != "" || part.Column == nil {
			continue
		}
		if slices.Contains(columns, part.Column) && (c.d == dialect.MySQL || c.d == dialect.MSSQL || c.d == dialect.PostgreSQL && k.noun != "index") {
			f := unsupported(at, "%s takes column %q only once in a key or an index; remove one", c.d.Title(), part.Column.Name)
			if model := c.table.Model; !model.Decl.Span.Contains(at) {
				f = unsupported(model.Decl.Name,
					"%s gets column %q from two embedded structs, so its %s lists it twice, which %s rejects; embed only one of them",
					model.Name(), part.Column.Name, k.noun, c.d.Title()).See(at, "the %s is declared here", k.noun)
			}
			c.reject(f, part.Column)
		}
		columns = append(columns, part.Column)
		if f, ok := c.partRejection(k, part); ok && !c.takesTargetsType(part.Column) {
			c.reject(f, part.Column)
		}
	}
	switch {
	case len(parts) > keyColumnLimit && c.d != dialect.SQLite:
		c.reject(unsupported(at, "%s allows %d columns in a key or an index, not %d; leave some out", c.d.Title(), keyColumnLimit, len(parts)), columns...)
	case len(parts) > mysqlKeyColumns && c.d == dialect.MySQL:
		c.reject(partlyUnsupported(at, "MySQL allows %d columns in a key or an index, though MariaDB allows %d; leave some out",
			mysqlKeyColumns, keyColumnLimit), columns...)
	case c.d == dialect.MySQL && !c.table.Generated:
		c.checkKeyLength(k, columns)
	}
}

// spanOfPart returns the option that puts a column in an index, or else the index's place.
func spanOfPart(k *indexed, column *schema.Column) source.Span {
	if column.Field == nil || column.Field.Syntax.Span.Contains(k.index.Span) {
		return k.index.Span.Or(column.Span())
	}
	names := []string{"uniqueIndex", "unique", "index"}
	if k.primary {
		names = []string{"primary_key", "primaryKey", "pk"}
	}
	if column.Table.ORM == schema.Mapped && !k.primary {
		return k.index.Span.Or(column.Span())
	}
	return column.OptionSpan(names...)
}

// unordered has PostgreSQL's types that a B-tree cannot compare.
var unordered = []string{"json", "xml", "point", "polygon"}

func (c *tableCheck) partRejection(k *indexed, part schema.IndexPart) (finding.Finding, bool) {
	column, t := part.Column, c.typeOf(part.Column)
	sizable := t.Family == coltype.Text || t.Family == coltype.Bytes
	switch method := strings.ToLower(k.index.Using); {
	case c.d == dialect.PostgreSQL && slices.Contains(unordered, t.Canonical) && (method == "" || method == "btree" || t.Canonical == "json"):
		advice := "leave the column out"
		if t.Canonical == "json" {
			advice = "use jsonb"
		}
		return unsupported(spanOfPart(k, column), "PostgreSQL cannot compare values of type %s, so %q cannot be in this %s; %s",
			t.Name, column.Name, k.noun, advice), true
	case c.d == dialect.PostgreSQL && (method == "gin" || method == "gist") &&
		(t.Family == coltype.Text || t.Family.Numeric() || t.Family == coltype.Temporal):
		return finding.Hintf(finding.DialectUnsupported, spanOfPart(k, column),
			"PostgreSQL has %s indexes on %s only with the extension btree_%[1]s; install that, or name an operator class in an expression",
			method, t.Name), true
	case c.d == dialect.MySQL && part.Length > 0 && t.Family != coltype.Unknown &&
		t.Family != coltype.Other && !t.Large && (!sizable || t.Length() > 0 && part.Length > t.Length()):
		return unsupported(spanOfPart(k, column),
			"MySQL cannot index %d characters of %q, which is %s; remove the length", part.Length, column.Name, t.Text), true
	case !t.Large || part.Length > 0 && c.d == dialect.MySQL || c.d != dialect.MySQL && c.d != dialect.MSSQL:
		return finding.Finding{}, false
	}
	advice := "give the column a length"
	if !sizable {
		advice = "index a computed column instead"
	}
	f := unsupported(spanOfPart(k, column), "%s cannot have %q in this %s, because its type %s has no length; %s",
		c.d.Title(), column.Name, k.noun, t.Text, advice)
	if c.d == dialect.MySQL && c.mariadbAdapts(k) {
		f = partlyUnsupported(f.Span, "MySQL cannot have %q in this %s, because its type %s has no length, though MariaDB can; %s",
			column.Name, k.noun, t.Text, advice)
	}
	if t.Family == coltype.Text {
		f = c.withLength(f, column)
	}
	return f, true
}

// mariadbAdapts reports whether MariaDB takes an index that is too long: it hashes a unique one,
// and indexes a prefix of a single column.
func (c *tableCheck) mariadbAdapts(k *indexed) bool {
	return !k.primary && (k.index.Unique || len(k.index.Parts) == 1)
}

// withLength adds the fix that makes a text column short enough for any key.
func (c *tableCheck) withLength(f finding.Finding, column *schema.Column) finding.Finding {
	field := column.Field
	if field == nil || field.Kind != schema.ColumnField {
		return f
	}
	sized := "varchar(191)"
	if c.table.ORM == schema.Mapped {
		sized = (&sqltype.Type{Name: "String", Arguments: []int{191}}).String()
	}
	if option := typeOptionOf(field, c.d); option != nil {
		return fix.WithRewrite(f, field.Tag, option.Value.Span(), sized, false)
	}
	if size := field.Tag.Option("size"); size != nil {
		return fix.WithRewrite(f, field.Tag, size.Span, "size:191", false)
	}
	option := "type:" + sized
	if c.table.ORM == schema.GORM {
		option = "size:191"
	}
	return f.WithFix("Add "+option, field.Tag.Add(option))
}

// mysqlBytes returns the most that a column, or a prefix of it, takes in a row or a key.
func (c *tableCheck) mysqlBytes(column *schema.Column, prefix int) int {
	t := c.typeOf(column)
	return t.MySQLBytes(cmp.Or(prefix, t.Length()), strings.ToLower(c.table.MySQLCharset))
}

func (c *tableCheck) checkKeyLength(k *indexed, columns []*schema.Column) {
	var widest *schema.Column
	total, most := 0, 0
	for _, part := range k.index.Parts {
		if part.Expression == "" && part.Column != nil {
			size := c.mysqlBytes(part.Column, part.Length)
			if total += size; size >= most {
				widest, most = part.Column, size
			}
		}
	}
	if total <= mysqlKeyLimit || len(columns) == 1 && c.takesTargetsType(widest) {
		return
	}
	f := unsupported(spanOfPart(k, widest), "the %s on %s may take %d bytes, and MySQL allows %d; shorten %q",
		k.noun, schema.ColumnNames(columns), total, mysqlKeyLimit, widest.Name)
	if c.mariadbAdapts(k) {
		f = partlyUnsupported(f.Span, "the %s on %s may take %d bytes, and MySQL allows %d, though MariaDB takes it; shorten %q",
			k.noun, schema.ColumnNames(columns), total, mysqlKeyLimit, widest.Name)
	}
	c.reject(f, columns...)
}
