package diagnostics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/dialect"
	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

const duplicateName = "duplicate-name"

var _ = define(rulebook.Rule{
	Code:     duplicateName,
	Severity: finding.Error,
	Title:    "Two indexes, constraints or enum types share a name",
	Explanation: `The second statement fails, or on PostgreSQL GORM skips it, and the table is left without its index.
How far a name must be unique depends on the database:

| Name of | PostgreSQL | MySQL | SQLite | SQL Server |
|---|---|---|---|---|
| an index | schema, with tables | table | schema, with tables | table |
| a unique constraint or a key | schema, with tables and indexes | table, with indexes | | schema, with tables |
| a foreign key | table | schema | | schema, with tables |
| a check | table | schema (table on MariaDB) | | schema, with tables |
| an enum type | schema, with tables | | | |

With no dialect, a name used twice in one table is reported, and two different enums of one name.
A name that two tables share is then an error for orm models and a hint for GORM and Bun.`,
	Dialect: dialect.PostgreSQL,
	Before: `type Bus struct {
	ID    uint
	Plate string 'gorm:"uniqueIndex:ux_plate"'
}

type Lorry struct {
	ID    uint
	Plate string 'gorm:"uniqueIndex:ux_plate"'
}`,
	After: `type Bus struct {
	ID    uint
	Plate string 'gorm:"uniqueIndex:ux_plate"'
}

type Lorry struct {
	ID    uint
	Plate string 'gorm:"uniqueIndex:lorries_ux_plate"'
}`,
}, perNamespace(checkDuplicateNames))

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

// A nameScope is some kinds of object whose names must all differ.
type nameScope struct {
	kinds    objectKind
	perTable bool // else in the whole schema
}

var nameScopes = map[dialect.Dialect][]nameScope{
	dialect.Unknown:    {{indexObject | keyObject, true}, {constraintObjects, true}, {indexObject | keyObject, false}},
	dialect.PostgreSQL: {{constraintObjects, true}, {tableObject | indexObject | keyObject, false}},
	dialect.MySQL:      {{indexObject | keyObject, true}, {checkObject | keyObject, true}, {foreignKeyObject, false}, {checkObject, false}},
	dialect.SQLite:     {{tableObject | indexObject, false}},
	dialect.MSSQL:      {{indexObject | keyObject, true}, {tableObject | constraintObjects, false}},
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
	for _, key := range table.ForeignKeys {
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

type scopedName struct {
	sqlName
	scope nameScope
	table *schema.Table // nil in a scope of the whole schema
}

func checkDuplicateNames(p *pass, namespace []*schema.Table) {
	// Tables come first, so that an index which takes a table's name gets the finding.
	var objects, others []namedObject
	seen := make(map[sqlName]bool, len(namespace))
	for _, table := range namespace {
		name := p.tableNameOf(table)
		if seen[name] || table.Frozen || createdElsewhere(table) {
			continue
		}
		if seen[name] = true; !table.NameGuessed {
			objects = append(objects, namedObject{tableObject, table.Name, table.Span, table})
		}
		others = namedObjects(others, table)
	}
	if len(others) > 0 {
		checkObjectNames(p, append(objects, others...))
	}
}

func checkObjectNames(p *pass, objects []namedObject) {
	first := make(map[scopedName]*namedObject, len(objects))
	for i := range objects {
		object := &objects[i]
		d := p.dialectOf(object.table)
		name := sqlName{object.table.Schema, foldName(object.name, d)}
		if d == dialect.MySQL {
			name.name = strings.ToLower(name.name)
		}
		for _, scope := range nameScopes[d] {
			key := scopedName{sqlName: name, scope: scope}
			if scope.perTable {
				key.table = object.table
			}
			if scope.kinds&object.kind == 0 || object.table.NameGuessed && !scope.perTable {
				continue
			}
			earlier := first[key]
			if earlier == nil {
				first[key] = object
			} else if !p.troubled(object.span) {
				p.report(p.duplicateNameFinding(earlier, object, d))
				break
			}
		}
	}
}

func (p *pass) duplicateNameFinding(earlier, object *namedObject, d dialect.Dialect) finding.Finding {
	table, owner := object.table, fmt.Sprintf("the %s of table %q", objectNouns[earlier.kind], earlier.table.Name)
	if earlier.kind == tableObject {
		owner = "the table of " + earlier.table.Model.Name()
	}
	severity, outcome := finding.Error, "the second cannot be created"
	switch {
	case d == dialect.MySQL && earlier.kind|object.kind == checkObject|keyObject:
		severity, outcome = finding.Warning, "MariaDB cannot create the second, though MySQL can"
	case earlier.table == table:
	case d == dialect.Unknown:
		outcome = "PostgreSQL cannot create the second"
		if table.ORM != schema.Mapped {
			severity = finding.Hint
		}
	case d == dialect.PostgreSQL && table.ORM == schema.GORM && object.kind == indexObject:
		outcome = fmt.Sprintf("table %q is silently left without it", table.Name)
	case d == dialect.MySQL && object.kind == checkObject:
		severity, outcome = finding.Warning, "MySQL cannot create the second, though MariaDB can"
	}
	f := finding.Finding{Code: duplicateName, Severity: severity, Span: p.writtenName(object).Or(object.span)}
	if earlier.span == object.span && earlier.table != table {
		f.Message = fmt.Sprintf("%s and %s both get the %s name %q from here, so %s; leave the name out, or declare it in each model",
			earlier.table.Model.Name(), table.Model.Name(), objectNouns[object.kind], object.name, outcome)
		return f.See(earlier.table.Model.Decl.Name, "first used by this model").See(table.Model.Decl.Name, "and again by this one")
	}
	f.Message = fmt.Sprintf("the %s name %q is already that of %s, so %s; give it another name", objectNouns[object.kind], object.name, owner, outcome)
	f = f.See(p.writtenName(earlier).Or(earlier.span), "first used here")
	return withUniqueName(f, object, earlier.table == table)
}

// writtenName returns where an object's name is written, or nowhere for a generated one.
func (p *pass) writtenName(object *namedObject) source.Span {
	written := spanOfName(object.span, object.name)
	if written.Valid() || object.kind == tableObject {
		return written
	}
	if field := p.fieldAt(object.span); field != nil {
		return spanOfName(field.Tag.Span("name").Or(field.Tag.Span("constraint")), object.name)
	}
	return written
}

// spanOfName returns where a name is written as a whole value in a span, or nowhere.
func spanOfName(within source.Span, name string) source.Span {
	text := within.Text()
	for at := 0; name != ""; at++ {
		i := strings.Index(text[at:], name)
		if i < 0 {
			break
		}
		at += i
		before, after := strings.TrimRight(text[:at], " '"), text[at+len(name):]
		if strings.HasSuffix(before, ":") && !strings.HasSuffix(before, "fields:") && (after == "" || strings.IndexAny(after, `,;"' \`) == 0) {
			return source.Span{Chunk: within.Chunk, Start: within.Start + at, End: within.Start + at + len(name)}
		}
	}
	return source.Span{}
}

// withUniqueName adds the fix that renames an object wherever its model's own tags name it: GORM
// and Bun spread one index over several fields.
func withUniqueName(f finding.Finding, object *namedObject, sameTable bool) finding.Finding {
	table := object.table
	if f.Span.Text() != object.name || !table.Model.Decl.Span.Contains(f.Span) {
		return f
	}
	name, places := table.Name+"_"+object.name, []source.Span{f.Span}
	if sameTable {
		name = object.name + "_2"
	} else if table.ORM != schema.Mapped {
		places = nil
		for _, field := range table.Model.Fields {
			for _, option := range field.Tag.Options {
				if option.Spec == nil || !slices.Contains([]string{"index", "uniqueIndex", "unique", "check", "constraint"}, option.Spec.Name) {
					continue
				}
				if place := spanOfName(option.Span, object.name); place.Valid() {
					places = append(places, place)
				}
			}
		}
	}
	if strings.ContainsFunc(name, func(r rune) bool { return strings.ContainsRune("`\"'\\;,:() ", r) }) {
		return f
	}
	edits := make([]finding.Edit, len(places))
	for i, place := range places {
		edits[i] = finding.Edit{Span: place, Text: name}
	}
	return f.WithFix("Rename to "+name, edits...)
}
