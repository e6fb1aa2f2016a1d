package mapped_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// keywords returns the words that PostgreSQL and MariaDB know. SQLite does not list its own, so it gets theirs.
func keywords(t *testing.T, db *dbtest.Database) []string {
	t.Helper()
	lists := map[dialect.Dialect]string{
		dialect.PostgreSQL: "SELECT word FROM pg_get_keywords()",
		dialect.MySQL:      "SELECT DISTINCT lower(word) FROM information_schema.keywords WHERE word RLIKE '^[a-z]'",
	}
	var words []string
	for d, list := range lists {
		if d == db.Dialect || db.Dialect == dialect.SQLite {
			for _, row := range queryRows(t, dbtest.New(t, d), list) {
				words = append(words, fmt.Sprintf("%s", row[0]))
			}
		}
	}
	return words
}

func TestEveryKeywordCanBeAName(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, db *dbtest.Database) {
		source := "package models\n\nimport \"github.com/ormls/ormls/orm\"\n"
		seen := map[string]bool{}
		for i, word := range keywords(t, db) {
			// What is quoted anyway cannot go wrong.
			if !seen[word] && db.Dialect.Quote(word) == word {
				seen[word] = true
				source += fmt.Sprintf("type M%d struct {\norm.Base %s\n%s\n%s\n}\n", i, tag("table:"+word),
					field("ID", "int", "primary_key", "column:the_key"), field("Word", "int", "column:"+word))
			}
		}
		if len(seen) < 200 {
			t.Fatalf("only %d keywords", len(seen))
		}
		group := load(t, map[string]map[string]string{"words": {"models.go": source}}, db.Dialect).groups("words", db.Dialect)[0]
		db.SetMaxOpenConns(1) // temporary tables are much faster, and belong to one connection
		for _, statement := range group.DDL() {
			text := strings.Replace(statement.SQL, "TABLE", "TEMPORARY TABLE", 1)
			if db.Dialect == dialect.MySQL {
				text += " ENGINE=MEMORY"
			}
			if _, err := db.Exec(text); err != nil {
				t.Errorf("%v\n%s", err, text)
			}
		}
		for _, model := range group.Models {
			for _, s := range query.Statements(model, db.Dialect) {
				if _, err := db.Exec(s.SQL, []any{1, 1}[:len(s.Parameters)]...); err != nil {
					t.Errorf("%v\n%s", err, s.SQL)
				}
			}
		}
	})
}
