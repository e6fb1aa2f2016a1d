package diagnostics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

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

type scopedName struct {
	sqlName
	scope nameScope
	table *schema.Table // nil in a scope of the whole schema
}

func checkDuplicateNames(p *check.Pass, namespace []*schema.Table) {
	// Tables come first, so that an index which takes a table's name gets the finding.
	var objects, others []namedObject
	seen := make(map[sqlName]bool, len(namespace))
	for _, table := range namespace {
		name := tableNameOf(p, table)
		if seen[name] || table.Frozen || table.External {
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

func checkObjectNames(p *check.Pass, objects []namedObject) {
	first := make(map[scopedName]*namedObject, len(objects))
	for i := range objects {
		object := &objects[i]
		d := p.DialectOf(object.table)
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
			} else if !p.Troubled(object.span) {
				p.Report(duplicateNameFinding(p, earlier, object, d))
				break
			}
		}
	}
}

func duplicateNameFinding(p *check.Pass, earlier, object *namedObject, d dialect.Dialect) finding.Finding {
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
	f := finding.Finding{Code: finding.DuplicateName, Severity: severity, Span: writtenName(p, object).Or(object.span)}
	if earlier.span == object.span && earlier.table != table {
		f.Message = fmt.Sprintf("%s and %s both get the %s name %q from here, so %s; leave the name out, or declare it in each model",
			earlier.table.Model.Name(), table.Model.Name(), objectNouns[object.kind], object.name, outcome)
		return f.See(earlier.table.Model.Decl.Name, "first used by this model").See(table.Model.Decl.Name, "and again by this one")
	}
	f.Message = fmt.Sprintf("the %s name %q is already that of %s, so %s; give it another name", objectNouns[object.kind], object.name, owner, outcome)
	f = f.See(writtenName(p, earlier).Or(earlier.span), "first used here")
	return withUniqueName(f, object, earlier.table == table)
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
	if needsQuotes(name) {
		return f
	}
	edits := make([]finding.Edit, len(places))
	for i, place := range places {
		edits[i] = finding.Edit{Span: place, Text: name}
	}
	return f.WithFix("Rename to "+name, edits...)
}
