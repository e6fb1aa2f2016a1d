package gorm

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A harm is a finding, with a row whose round trip it says will go wrong.
type harm struct {
	code     string // empty for a sound model
	step     string // at which it goes wrong
	row      any
	dialects []dialect.Dialect
}

func harms() []harm {
	const pg, my, lite = dialect.PostgreSQL, dialect.MySQL, dialect.SQLite
	type in = []dialect.Dialect
	noon := time.Date(2024, 2, 3, 12, 0, 0, 0, time.UTC)
	return []harm{
		{"type-mismatch", "insert", &Gob{Sizes: []int{1, 200}}, in{pg, my}},
		{"type-mismatch", "insert", &JSONInArray{Tags: []string{"a"}}, in{pg}},
		{"type-mismatch", "insert", &TimeOfDay{Opens: "06:30:00"}, in{pg, my}},
		{"type-mismatch", "select", &ScannedTimeOfDay{Opens: noon}, in{pg, my}},
		{"type-mismatch", "select", &ZonedTime{Opens: noon}, in{lite}},
		{"type-mismatch", "insert", &NarrowInt{Zip: "90210"}, in{pg, my}},
		{"type-mismatch", "compare", &NoScale{Rent: 1.25}, in{pg, my}},
		{"type-mismatch", "compare", &BareDecimal{Rent: 1.25}, in{my}},
		{"type-mismatch", "select", &Bit{Used: true}, in{my}},
		{"ineffective-option", "compare", &LeftOut{Marks: []string{"a"}}, in{pg}},
		{"ineffective-option", "compare", &LeftOutAndWritten{Note: "a"}, in{pg}},
		{"", "", &Sound{Tags: []string{"a"}, Sizes: []int{200}, Rent: 1.25}, in{pg, my, lite}},
	}
}

// roundTrip creates a table, and writes and reads a row. It returns the step that went wrong.
func roundTrip(db *gorm.DB, row any) (step string, err error) {
	if err := db.AutoMigrate(row); err != nil {
		return "create", err
	}
	if err := db.Create(row).Error; err != nil {
		return "insert", err
	}
	loaded := reflect.New(reflect.TypeOf(row).Elem()).Interface()
	if err := db.First(loaded).Error; err != nil {
		return "select", err
	}
	if !reflect.DeepEqual(row, loaded) {
		return "compare", errors.New("the row has changed")
	}
	return "", nil
}

func TestFindingsForetellRealHarm(t *testing.T) {
	dir := ormtest.Module(t, map[string]string{"models.go": ormtest.Read(t, "mistakes_test.go")})
	dbtest.Each(t, func(t *testing.T, database *dbtest.Database) {
		db, err := gorm.Open(map[dialect.Dialect]gorm.Dialector{
			dialect.PostgreSQL: postgres.New(postgres.Config{Conn: database.DB}),
			dialect.MySQL:      mysql.New(mysql.Config{Conn: database.DB}),
			dialect.SQLite:     sqlite.New(sqlite.Config{Conn: database.DB}),
		}[database.Dialect], &gorm.Config{Logger: logger.Discard})
		if err != nil {
			t.Fatal(err)
		}
		snapshot := ormtest.Snapshot(t, dir, engine.Options{Dialect: database.Dialect})
		for _, h := range slices.DeleteFunc(harms(), func(h harm) bool { return !slices.Contains(h.dialects, database.Dialect) }) {
			name := reflect.TypeOf(h.row).Elem().Name()
			var codes []string
			for _, f := range snapshot.Findings {
				if f.Severity >= finding.Warning && strings.Contains(f.Span.Chunk.Text, "type "+name+" ") {
					codes = append(codes, string(f.Code))
				}
			}
			if strings.Join(codes, " ") != h.code {
				t.Errorf("%s: got the findings %q, want %q", name, codes, h.code)
			}
			if step, err := roundTrip(db, h.row); step != h.step {
				t.Errorf("%s: went wrong at %q (%v), want %q", name, step, err, h.step)
			}
		}
	})
}
