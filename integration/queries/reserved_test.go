package queries_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
)

// TestRejectedWords asks each database about every word that ormls quotes for it.
func TestRejectedWords(t *testing.T) {
	lists := ormtest.Read(t, filepath.Join(ormtest.Repository(), "internal", "sql", "dialect", "reserved.go"))
	words := slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`\b[a-z][a-z0-9_]*\b`).FindAllString(lists, -1))))
	for _, product := range []*dbtest.Product{dbtest.PostgreSQL18, dbtest.MySQL, dbtest.SQLite} {
		db := product.New(t)
		var wrong []string
		for _, word := range words {
			if d := db.Dialect; d.Reserved(word) {
				var n int
				err := db.QueryRow(fmt.Sprintf("SELECT 1 FROM (SELECT 7 AS %s) t WHERE %s = 7", d.Quote(word), word)).Scan(&n)
				if d.Rejects(word) != (err != nil) {
					wrong = append(wrong, word)
				}
			}
		}
		if len(wrong) > 0 {
			t.Errorf("%s disagrees about %v", db.Dialect.Title(), wrong)
		}
	}
}
