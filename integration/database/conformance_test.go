package database

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// TestConformance takes each clean case to a database, to reflected models and to another database.
func TestConformance(t *testing.T) {
	b := newBuild(t)
	eachArchive(t, filepath.Join(ormtest.Repository(), "testdata", "conformance", "mapped"), func(t *testing.T, _ string, files map[string]string, _ string) {
		if strings.Contains(files["models.go"], "// want") {
			return
		}
		dir := module(t, files["models.go"])
		read := ormtest.Snapshot(t, dir, engine.Options{}).Schema
		for _, registry := range read.Registries {
			schemas, tables := map[string]bool{}, read.TablesOf(registry)
			for _, table := range tables {
				schemas[table.Schema] = true
			}
			delete(schemas, "")
			t.Run("registry", func(t *testing.T) {
				eachProduct(t, "", func(t *testing.T, product *dbtest.Product) {
					if files[product.Dialect.String()+".sql"] != "" && len(tables) > 0 {
						roundTrip(t, b, product, dir, registry.Name, slices.Sorted(maps.Keys(schemas)))
					}
				})
			})
		}
	})
}

func roundTrip(t *testing.T, b *build, product *dbtest.Product, dir, registry string, schemas []string) {
	var reflected string
	t.Run("first", func(t *testing.T) {
		db := withSchemas(t, product, schemas)
		create(t, db, dir, "--registry", registry)
		wantNoDrift(t, db, dir, "--registry", registry)
		reflected, _ = b.reflect(t, db, schemaFlags(db, schemas)...)
		// Keys that share a column each get a relationship, where the case may have had only one.
		if strings.Count(reflected, "//ormls:ignore") > strings.Count(reflected, "//ormls:ignore relationship-overlap ") {
			t.Errorf("a clean case needs no excuses:\n%s", reflected)
		}
	})
	t.Run("again", func(t *testing.T) {
		db := withSchemas(t, product, schemas)
		migrate(t, db, module(t, reflected))
		wantNoDrift(t, db, dir, "--registry", registry)
	})
}

func withSchemas(t *testing.T, product *dbtest.Product, schemas []string) *dbtest.Database {
	db := product.New(t)
	for _, schema := range schemas {
		db.CreateSchema(t, schema)
	}
	return db
}

// schemaFlags are needed for MySQL, whose URL names one schema.
func schemaFlags(db *dbtest.Database, schemas []string) []string {
	if db.Dialect != dialect.MySQL || len(schemas) == 0 {
		return nil
	}
	return []string{"--schema", db.Name + "," + strings.Join(schemas, ",")}
}
