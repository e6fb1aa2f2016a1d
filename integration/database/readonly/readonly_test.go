// Package readonly tests the connection itself. It stands apart because GORM's SQLite driver and
// that of ormls register one name.
package readonly

import (
	"fmt"
	"regexp"
	"testing"
	"time"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/db/database"
)

func TestConnectionRefusesWrites(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, db *dbtest.Database) {
		db.Run(t, "CREATE TABLE note (id integer PRIMARY KEY)")
		address, err := database.ParseAddress(db.URL)
		if err != nil {
			t.Fatal(err)
		}
		err = database.Read(t.Context(), address, time.Minute, func(r *database.Reader) error {
			_, err := r.Rows("INSERT INTO note VALUES (1)")
			return err
		})
		if !regexp.MustCompile(`(?i)read.?only`).MatchString(fmt.Sprint(err)) {
			t.Errorf("want a read-only error, got %v", err)
		}
		var count int
		if err := db.QueryRow("SELECT count(*) FROM note").Scan(&count); err != nil || count != 0 {
			t.Errorf("want no rows, got %d (%v)", count, err)
		}
	})
}
