package database

import (
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestNoDriftFromAnEarlierGORM(t *testing.T) {
	files, _ := ormtest.Archive(t, "testdata/gorm-1-25-5.txtar")
	dir, db := ormtest.Module(t, files), dbtest.PostgreSQL.New(t)
	ormtest.Go(t, dir, "list", "-mod=mod", "-deps", ".")
	execute(t, db, files["gorm.sql"])
	wantNoDrift(t, db, dir)
}
