// Package rules_test holds the shared rules against real databases.
package rules_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A sample is the fields of one model besides its key, with ´ for a tag's backquotes and SELF for
// its table's name.
type sample struct {
	orm    schema.ORM
	fields string
	insert bool // a row that relies on the defaults must be accepted too
}

var modelTemplates = [...]string{
	schema.Mapped: "type T%[1]d struct {\norm.Base `orm:\"table:t%[1]d\"`\nID orm.Mapped[int] `orm:\"primary_key\"`\n%[2]s\n}\n",
	schema.GORM:   "type T%[1]d struct {\nID uint `gorm:\"primaryKey\"`\n%[2]s\n}\nfunc (T%[1]d) TableName() string { return \"t%[1]d\" }\n",
	schema.Bun:    "type T%[1]d struct {\nbun.BaseModel `bun:\"table:t%[1]d\"`\nID int64 `bun:\",pk\"`\n%[2]s\n}\n",
}

const header = `package models

import (
	"time"

	"github.com/ormls/ormls/orm"
	"github.com/uptrace/bun"
)

var _ time.Time
`

// TestFindingsAgreeWithDatabases runs the DDL of many models. What a database rejects must be
// reported, and what it accepts must have no error.
func TestFindingsAgreeWithDatabases(t *testing.T) {
	samples := slices.Concat(typeSamples(), defaultSamples(), structureSamples())
	code := header
	for i, s := range samples {
		code += fmt.Sprintf(modelTemplates[s.orm], i, strings.NewReplacer("´", "`", "SELF", fmt.Sprint("t", i)).Replace(s.fields))
	}
	dir := ormtest.Module(t, map[string]string{"models.go": code})
	dbtest.EachProduct(t, func(t *testing.T, db *dbtest.Database) {
		t.Parallel()
		snapshot := ormtest.Snapshot(t, dir, engine.Options{Dialect: db.Dialect})
		worst := map[*source.Chunk]finding.Finding{}
		for _, f := range snapshot.Findings {
			if f.Severity > worst[f.Span.Chunk].Severity {
				worst[f.Span.Chunk] = f.Finding
			}
		}
		statements := map[string][]string{}
		chunks := map[string]*source.Chunk{}
		for _, group := range snapshot.Select(engine.Filter{}) {
			for _, statement := range group.DDL() {
				name := statement.Table.Name
				statements[name], chunks[name] = append(statements[name], statement.SQL), statement.Table.Model.Decl.Span.Chunk
			}
		}
		rejected := 0
		for i, s := range samples {
			name := fmt.Sprint("t", i)
			if len(statements[name]) == 0 {
				t.Errorf("%s has no DDL", s.fields)
				continue
			}
			if s.insert {
				statements[name] = append(statements[name], "INSERT INTO "+name+" (id) VALUES (1)")
			}
			err := run(db, statements[name])
			switch f := worst[chunks[name]]; {
			case err != nil && f.Severity < finding.Warning && f.Code != "dialect-unsupported":
				t.Errorf("no finding for %s: %v", s.fields, err)
			case err == nil && f.Severity == finding.Error && !failsUnseen(f):
				t.Errorf("accepted in spite of an error: %s: %s", s.fields, f.Message)
			case err != nil:
				rejected++
			}
			db.Run(t, "DROP TABLE IF EXISTS "+name) // SQLite reads its whole schema again for each statement
		}
		t.Logf("%d of %d models are rejected and reported", rejected, len(samples))
	})
}

func run(db *dbtest.Database, statements []string) error {
	for _, statement := range statements {
		if _, err := db.Exec(statement); err != nil {
			return err
		}
	}
	return nil
}

// failsUnseen reports whether an error is about something that running the DDL does not show.
func failsUnseen(f finding.Finding) bool {
	inTheORM := strings.Contains(f.Message, "GORM cannot") || strings.Contains(f.Message, "Bun cannot")
	return inTheORM || f.Code == "set-null-not-null" || f.Code == "foreign-key-target" || strings.Contains(f.Message, "cut short") ||
		strings.Contains(f.Message, "add a variant") // SQLAlchemy refuses a type that SQLite would take as a mere name
}
