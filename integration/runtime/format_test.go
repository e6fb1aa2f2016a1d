package runtime_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/testdata/format1"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/orm"
)

func TestFormat1KeepsRunning(t *testing.T) {
	harness.Each(t, format1.BaseMetadata, func(t *testing.T, db *harness.DB) {
		shelf, book, spare := &format1.Shelf{}, &format1.Book{Size: orm.Of(format1.Size{Width: 2, Height: 3})}, &format1.Item{}
		book.Name.Set(" atlas ")
		book.Price.Set(format1.Price(decimal.New(95, -1)))
		book.Stock = 4
		book.SetShelf(shelf)
		shelf.AddItems(spare)
		shelf.RemoveItems(spare)
		db.Do(t, func(s *orm.Session) { s.Add(shelf) })
		db.Do(t, func(s *orm.Session) {
			query := orm.Query[format1.Shelf](s).Where(format1.ShelfFields.Items.Any(format1.ItemFields.Name.Like("at%")))
			shelf := harness.Must(query.Load(format1.ShelfFields.Cheap.Joined()).One(t.Context())).In(t)
			b := orm.Actual(harness.Must(shelf.LoadItems(t.Context())).In(t)["atlas"]).(*format1.Book)
			loud := harness.Must(b.LoadLoud(t.Context())).In(t)
			wantSame(t, "the book", fmt.Sprint(shelf.Version, len(shelf.Cheap.Get()), loud, decimal.Decimal(b.Price.Get()), b.Stock, b.Size, b.Pages, b.Made.IsZero()),
				"{10} 1ATLAS9.5 4 {{2 3}} {100} false")
			s.Delete(shelf)
		})
		wantStored(t, db, "SELECT id FROM item")
	})
}

func TestGeneratedCodeThatDoesNotFit(t *testing.T) {
	sections, _ := ormtest.Archive(t, "testdata/unfit.txtar")
	dir := harness.Generate(t, sections)
	want := func(parts ...string) {
		t.Helper()
		output := harness.Build(t, dir).Run(t, harness.SQLite.New(t, nil))
		harness.WantError(t, fmt.Errorf("%s", output), parts...)
	}
	edit := func(file, old, replacement string) {
		path := filepath.Join(dir, file)
		ormtest.Write(t, path, strings.Replace(ormtest.Read(t, path), old, replacement, 1))
	}
	edit("zoo/animal.go", "// unmapped", "cache int")
	want("Animal", "Bird is not linked", `import _ "example.com/cases/birds"`, "has no polymorphic_identity")
	edit("zoo/animal.go", "// methods", "func (*Animal) ValidateKind(kind string) (string, error) { return kind, nil }")
	want("NewDB: ", "new validator, ValidateKind", "run ormls generate")
	edit("zoo/animal.go", "String(20)", "String(30)")
	want("NewDB: ", "Animal has changed", "run ormls generate")
	edit("zoo/orm_gen.go", "Format: 1", "Format: 2")
	want("NewDB: ", "has format 2", "update module orm")
}
