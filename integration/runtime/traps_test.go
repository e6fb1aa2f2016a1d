package runtime_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/works"
	"github.com/ormls/ormls/orm"
)

func TestTrapADefaultReplacesZero(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		unset, zero := &works.Gadget{}, &works.Gadget{Enabled: orm.Of(false), Retries: orm.Of(0)}
		db.Do(t, func(s *orm.Session) { s.Add(unset, zero) })
		db.Do(t, func(s *orm.Session) {
			for g, want := range map[*works.Gadget]string{unset: "{true} {7}", zero: "{false} {0}"} {
				loaded := fetch[works.Gadget](t, s, g.ID.Get())
				wantSame(t, "saved", fmt.Sprint(g.Enabled, g.Retries), want)
				wantSame(t, "loaded", fmt.Sprint(loaded.Enabled, loaded.Retries), want)
			}
		})
	})
}

func TestTrapUnloadedLooksEmpty(t *testing.T) {
	db, gadget := harness.SQLite.New(t, works.BaseMetadata), &works.Gadget{}
	research, _ := addResearch(t, db)
	db.Do(t, func(s *orm.Session) { s.Add(gadget) })
	db.Do(t, func(s *orm.Session) {
		research, gadget = fetch[works.Department](t, s, research.ID.Get()), fetch[works.Gadget](t, s, gadget.ID.Get())
	})
	if research.Staff.IsLoaded() || gadget.Manual.IsLoaded() {
		t.Error("IsLoaded is true")
	}
	for _, get := range []func(){func() { research.Staff.Get() }, func() { gadget.Manual.Get() }} {
		if message := panicOf(get); !strings.Contains(message, "Load method") {
			t.Errorf("Get panics with %q", message)
		}
	}
	wantSame(t, "JSON", string(harness.Must(json.Marshal(research)).In(t)), `{"ID":1,"Name":"Research","Staff":null}`)
	_, err := research.LoadStaff(t.Context())
	harness.WantError(t, err, "Department", "Staff", "session is closed")
}

func TestTrapReplacingAnUnloadedCollection(t *testing.T) {
	db := harness.SQLite.New(t, works.BaseMetadata)
	research, _ := addResearch(t, db)
	err := transactionError(t, db, func(s *orm.Session) { fetch[works.Department](t, s, research.ID.Get()).Staff.Set(nil) })
	harness.WantError(t, err, "Department.Staff", "LoadStaff", "AddStaff")
	wantStored(t, db, "SELECT name FROM employee WHERE department_id IS NOT NULL", "Ada", "Grace")

	db.Do(t, func(s *orm.Session) {
		research := fetch[works.Department](t, s, research.ID.Get())
		research.Staff.Set(harness.Must(research.LoadStaff(t.Context())).In(t)[1:])
	})
	wantStored(t, db, "SELECT name FROM employee WHERE department_id IS NOT NULL", "Grace")
}

func TestTrapAPartIsSavedAsTheWhole(t *testing.T) {
	db := harness.SQLite.New(t, works.BaseMetadata)
	err := transactionError(t, db, func(s *orm.Session) {
		s.Add(&works.Department{Staff: orm.Of([]*works.Employee{&engineerCalled("Ada").Employee})})
	})
	harness.WantError(t, err, "Department.Staff", "bare *Employee")

	// Neither is ever passed to Add.
	department, ada, alan := &works.Department{}, engineerCalled("Ada"), engineerCalled("Alan")
	department.AddStaff(ada)
	alan.SetDepartment(department)
	db.Do(t, func(s *orm.Session) { s.Add(department) })
	wantStored(t, db, "SELECT type FROM employee JOIN engineer USING (id)", "engineer", "engineer")
}

func TestTrapACopyIsSaved(t *testing.T) {
	db := harness.SQLite.New(t, works.BaseMetadata)
	_, ada := addResearch(t, db)
	for name, misuse := range map[string]func(s *orm.Session, copied, original *works.Engineer){
		"added":   func(s *orm.Session, copied, _ *works.Engineer) { s.Add(copied) },
		"deleted": func(s *orm.Session, copied, _ *works.Engineer) { s.Delete(copied) },
		"related": func(_ *orm.Session, copied, _ *works.Engineer) { copied.SetDepartment(nil) },
		"a member": func(s *orm.Session, copied, _ *works.Engineer) {
			fetch[works.Department](t, s, 1).AddStaff(copied)
		},
	} {
		t.Run(name, func(t *testing.T) {
			harness.WantError(t, transactionError(t, db, func(s *orm.Session) {
				original := fetch[works.Engineer](t, s, ada.ID.Get())
				copied := *original
				copied.Name.Set("Copy")
				misuse(s, &copied, original)
			}), "Engineer", "copy")
		})
	}
	err := transactionError(t, db, func(s *orm.Session) { *fetch[works.Engineer](t, s, ada.ID.Get()) = *engineerCalled("Copy") })
	harness.WantError(t, err, "Engineer", "overwritten")
	wantStored(t, db, "SELECT name FROM employee WHERE department_id IS NOT NULL", "Ada", "Grace")
}

func TestTrapValuesArePastedIntoSQL(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		const first, second = `O'Brien "\" ? $1 -- ;`, "`x` %s /* é"
		g := &works.Gadget{Label: orm.Of(first)}
		db.Do(t, func(s *orm.Session) { s.Add(g) })
		db.Do(t, func(s *orm.Session) {
			harness.Must(orm.Query[works.Gadget](s).Where(works.GadgetFields.Label.Eq(first)).One(t.Context())).In(t).Label.Set(second)
		})
		db.Do(t, func(s *orm.Session) { wantSame(t, "Label", fetch[works.Gadget](t, s, g.ID.Get()).Label.Get(), second) })
		if sent := strings.Join(db.Sent(), "\n"); strings.Contains(sent, "Brien") || strings.Contains(sent, "é") {
			t.Errorf("a value is in the SQL:\n%s", sent)
		}
	})
}
