// Package race_test runs many sessions at once. It is apart so that the race detector has little to build.
package race_test

import (
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/integration/runtime/models/works"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/orm"
)

func eachDatabase(t *testing.T, test func(t *testing.T, db *orm.DB, number func(query string) int)) {
	dbtest.Each(t, func(t *testing.T, pool *dbtest.Database) {
		dialects := map[dialect.Dialect]orm.Dialect{dialect.PostgreSQL: orm.PostgreSQL, dialect.MySQL: orm.MySQL, dialect.SQLite: orm.SQLite}
		db, err := orm.NewDB(pool.DB, dialects[pool.Dialect])
		succeed(t, err)
		succeed(t, db.CreateAll(t.Context(), works.BaseMetadata))
		test(t, db, func(query string) (n int) {
			succeed(t, pool.QueryRow(query).Scan(&n))
			return n
		})
	})
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func hire(t *testing.T, db *orm.DB, name string) (*works.Engineer, error) {
	e := &works.Engineer{}
	e.Name.Set(name)
	e.SetDepartment(&works.Department{Name: orm.Of(name)})
	return e, db.Transact(t.Context(), func(s *orm.Session) error { s.Add(e); return nil })
}

func TestManySessions(t *testing.T) {
	eachDatabase(t, func(t *testing.T, db *orm.DB, number func(string) int) {
		withDepartment := works.EmployeeFields.Department.Joined()
		var all sync.WaitGroup
		for worker := range 16 {
			all.Go(func() {
				for round := range 5 {
					name := fmt.Sprint(worker, "/", round)
					_, err := hire(t, db, name)
					err = errors.Join(err, db.Transact(t.Context(), func(s *orm.Session) error {
						e, err := orm.Query[works.Employee](s).Where(works.EmployeeFields.Name.Eq(name)).Load(withDepartment).One(t.Context())
						if err == nil && e.Department.Get().Name.Get() == name {
							e.Salary.Set(1)
						}
						return err
					}))
					if err != nil {
						t.Error(err)
					}
				}
			})
		}
		all.Wait()
		if raised := number("SELECT SUM(salary) FROM employee"); raised != 80 {
			t.Errorf("%d of 80 changes were stored", raised)
		}
	})
}

func TestTwoSessionsRaceForAVersion(t *testing.T) {
	eachDatabase(t, func(t *testing.T, db *orm.DB, number func(string) int) {
		saved, err := hire(t, db, "Ada")
		succeed(t, err)
		sessions, results := []*orm.Session{db.Session(), db.Session()}, make(chan error)
		for i, s := range sessions {
			defer s.Close()
			ada, err := orm.Get[works.Engineer](t.Context(), s, saved.ID.Get())
			succeed(t, errors.Join(err, s.Commit(t.Context()))) // SQLite's pool has one connection
			ada.Language.Set(fmt.Sprint(i))                     // the version is in the other table
		}
		for _, s := range sessions {
			go func() { results <- s.Commit(t.Context()) }()
		}
		if first, second := <-results, <-results; (first == nil) == (second == nil) || !errors.Is(errors.Join(first, second), orm.ErrStale) {
			t.Errorf("one must win and the other be stale: %v and %v", first, second)
		}
		if err := db.Transact(t.Context(), func(s *orm.Session) error { s.Delete(saved); return nil }); !errors.Is(err, orm.ErrStale) {
			t.Errorf("deleting an old version gives %v", err)
		}
		if version := number("SELECT version FROM employee JOIN engineer USING (id)"); version != 2 {
			t.Errorf("the version is %d", version)
		}
	})
}
