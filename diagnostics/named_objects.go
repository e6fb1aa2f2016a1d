package diagnostics

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// An objectKind is a set of the kinds of thing that have a name in a database.
type objectKind uint8

const (
	tableObject objectKind = 1 << iota
	indexObject
	keyObject // primary or unique
	foreignKeyObject
	checkObject

	constraintObjects = keyObject | foreignKeyObject | checkObject
)

var objectNouns = map[objectKind]string{
	tableObject: "table", indexObject: "index", keyObject: "key", foreignKeyObject: "foreign key", checkObject: "check",
}

// A namedObject is a table, or an index or a constraint that has a name.
type namedObject struct {
	kind  objectKind
	name  string
	span  source.Span
	table *schema.Table
}

// namedObjects appends a table's indexes and named constraints, in source order where they are in one declaration.
func namedObjects(objects []namedObject, table *schema.Table) []namedObject {
	start := len(objects)
	add := func(kind objectKind, name string, span source.Span) {
		if name != "" {
			objects = append(objects, namedObject{kind, name, span.Or(table.Span), table})
		}
	}
	if key := table.PrimaryKey; key != nil {
		add(keyObject, key.Name, key.Span)
	}
	for _, key := range table.Uniques {
		add(keyObject, key.Name, key.Span)
	}
	for _, index := range table.Indexes {
		add(indexObject, index.Name, index.Span)
	}
	for _, key := range table.CertainForeignKeys() {
		add(foreignKeyObject, key.Name, key.Span)
	}
	for _, check := range table.Checks {
		add(checkObject, check.Name, check.Span)
	}
	// What a mixin brings counts as earlier than what the model says itself.
	position := func(o namedObject) int {
		if o.span.Chunk != table.Model.Decl.Span.Chunk {
			return -1
		}
		return o.span.Start
	}
	slices.SortStableFunc(objects[start:], func(a, b namedObject) int { return position(a) - position(b) })
	return objects
}

// NamesIn returns the names of a table and its parts that another table's could clash with.
func NamesIn(table *schema.Table) []string {
	names := []string{table.Name}
	if table.Frozen || table.External {
		return names
	}
	for _, object := range namedObjects(nil, table) {
		names = append(names, object.name)
	}
	for i := 0; table.ORM == schema.Mapped && i < len(table.Columns); i++ {
		if enum := sqltype.Of(table.Columns[i].Type, dialect.PostgreSQL).NamedEnum(); enum != nil {
			names = append(names, enum.Name)
		}
	}
	return names
}

// writtenName returns where an object's name is written, or nowhere for a generated one.
func writtenName(p *check.Pass, object *namedObject) source.Span {
	written := spanOfName(object.span, object.name)
	if written.Valid() || object.kind == tableObject {
		return written
	}
	if field := p.FieldAt(object.span); field != nil {
		return spanOfName(field.Tag.Span("name").Or(field.Tag.Span("constraint")), object.name)
	}
	return written
}

// spanOfName returns where a name is written as a whole value in a span, or nowhere.
func spanOfName(within source.Span, name string) source.Span {
	return spanBetween(within, name, func(before, after string) bool {
		before = strings.TrimRight(before, " '")
		return strings.HasSuffix(before, ":") && !strings.HasSuffix(before, "fields:") && endsName(after)
	})
}
