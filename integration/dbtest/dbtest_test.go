package dbtest

import "testing"

func TestDatabasesAreSeparate(t *testing.T) {
	EachProduct(t, func(t *testing.T, db *Database) {
		db.CreateSchema(t, "audit")
		db.Run(t, "CREATE TABLE note (id INTEGER)", "CREATE TABLE audit.entry (id INTEGER)", "INSERT INTO note VALUES (1)")
		if output, err := db.Pipe(t, "INSERT INTO note VALUES (2);", false); err != nil {
			t.Errorf("the client fails: %v\n%s", err, output)
		}
		if _, err := db.Product.New(t).Exec("DELETE FROM note"); err == nil {
			t.Error("a second database has the first one's table")
		}
	})
}
