package mapped_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

var (
	firstSeed   = flag.Uint64("seed", 1, "of the first random hierarchy")
	hierarchies = flag.Uint64("hierarchies", 150, "the number of random hierarchies")
)

// TestDatabasesTakeWhatIsClean builds hierarchies of which many have mistakes. Those with no error and
// no warning must be created, and each of their models stored, found, updated and deleted.
func TestDatabasesTakeWhatIsClean(t *testing.T) {
	cases := map[string]map[string]string{}
	for seed := *firstSeed; seed < *firstSeed+*hierarchies; seed++ {
		cases[fmt.Sprint("seed", seed)] = map[string]string{"models.go": randomHierarchy(seed)}
	}
	dbtest.Each(t, func(t *testing.T, db *dbtest.Database) {
		w := load(t, cases, db.Dialect)
		faulty := map[string]bool{}
		for _, f := range w.Findings {
			if f.Severity >= finding.Warning {
				faulty[filepath.Base(filepath.Dir(f.Span.Path()))] = true
			}
		}
		t.Logf("%d of %d are clean", len(cases)-len(faulty), len(cases))
		if len(cases) >= 100 && (len(faulty) < len(cases)/10 || len(faulty) > len(cases)*3/4) {
			t.Errorf("%d of %d have findings, which tests too little", len(faulty), len(cases))
		}
		for _, name := range slices.DeleteFunc(w.names(), func(name string) bool { return faulty[name] }) {
			passed := t.Run(name, func(t *testing.T) {
				group := w.groups(name, db.Dialect)[0]
				create(t, db, group)
				explainQueries(t, db, group)
				exercise(t, db, group)
			})
			if !passed {
				t.Log(cases[name]["models.go"])
			}
		}
	})
}

// A row has a value for each selector.
type row map[string]any

// exercise writes one row of each model, and counts what each SELECT then finds.
func exercise(t *testing.T, db *dbtest.Database, group *engine.Group) {
	t.Helper()
	rows := map[*schema.Model]row{}
	for i, model := range group.Models {
		r := row{}
		for m := model; m != nil; m = m.Parent {
			for _, field := range m.Fields {
				if field.Kind == schema.ColumnField && len(field.Columns) > 0 {
					r[field.Name] = sampleValue(field, i+1)
				}
			}
		}
		if r.write(t, db, model, query.Insert) {
			rows[model] = r
		}
	}
	for _, model := range group.Models {
		statement := query.Statements(model, db.Dialect)[0]
		if got, want := len(queryRows(t, db, statement.SQL)), visible(model, rows, model.AbstractConcrete || model.WithPolymorphic); got != want {
			t.Errorf("%s has %d rows, not %d:\n%s", model.Name(), got, want, statement.SQL)
		}
	}
	for _, model := range group.Models {
		if r := rows[model]; r != nil {
			if r.write(t, db, model, query.Update) && model.Version != nil {
				r[model.Version.Name] = 2
			}
			r.write(t, db, model, query.Delete)
		}
	}
	for _, table := range group.Tables {
		if left := queryRows(t, db, "SELECT 1 FROM "+db.Dialect.Quote(table.Name)); len(left) > 0 {
			t.Errorf("%s keeps %d rows", table.Name, len(left))
		}
	}
}

// visible counts the rows of a model and its descendants. Only a union takes in concrete ones.
func visible(model *schema.Model, rows map[*schema.Model]row, union bool) (count int) {
	if rows[model] != nil {
		count++
	}
	for _, child := range model.Children {
		if union || child.Inheritance != schema.ConcreteTable {
			count += visible(child, rows, union)
		}
	}
	return count
}

// write runs a model's statements of one kind, and reports whether there are any.
func (r row) write(t *testing.T, db *dbtest.Database, model *schema.Model, kind query.Kind) (found bool) {
	t.Helper()
	for _, s := range query.Statements(model, db.Dialect) {
		if s.Kind != kind {
			continue
		}
		found = true
		var arguments []any
		for _, selector := range s.Parameters {
			arguments = append(arguments, r[selector])
		}
		if len(s.Results) > 0 {
			r[s.Results[0]] = queryRows(t, db, s.SQL, arguments...)[0][0]
			continue
		}
		result, err := db.ExecContext(t.Context(), s.SQL, arguments...)
		if err != nil {
			t.Fatalf("%v\n%s\nwith %v", err, s.SQL, arguments)
		}
		if s.InsertID != "" {
			r[s.InsertID], _ = result.LastInsertId()
		}
	}
	return found
}
