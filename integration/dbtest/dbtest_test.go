package dbtest

import "testing"

func TestDatabasesAreSeparate(t *testing.T) {
	Each(t, func(t *testing.T, db *Database) {
		db.CreateSchema(t, "audit")
		db.Run(t, "CREATE TABLE note (id INTEGER)", "CREATE TABLE audit.entry (id INTEGER)", "INSERT INTO note VALUES (1)")
		if _, err := New(t, db.Dialect).Exec("DELETE FROM note"); err == nil {
			t.Error("a second database has the first one's table")
		}
	})
}
