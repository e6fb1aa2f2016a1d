package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/works"
	"github.com/ormls/ormls/orm"
)

// wantNothingLeft fails if a connection is in use or a row was stored.
func wantNothingLeft(t *testing.T, db *harness.DB) {
	t.Helper()
	if inUse := db.Pool.Stats().InUse; inUse != 0 {
		t.Fatalf("%d connections are in use", inUse)
	}
	wantStored(t, db, "SELECT name FROM department UNION ALL SELECT name FROM employee")
}

// failMidFlush has fault called between the statements of a flush, which must then fail and leave nothing.
// The session has to work again after Rollback.
func failMidFlush(t *testing.T, target harness.Target, fault func(db *harness.DB, cancel func())) error {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var db *harness.DB
	db = target.New(t, works.BaseMetadata, orm.OnStatement(func(_ context.Context, s orm.Statement) {
		if fault != nil && strings.HasPrefix(s.SQL, "INSERT") && strings.Contains(s.SQL, "employee") {
			fault(db, cancel)
		}
	}))
	s, research, ada := openSession(t, db), &works.Department{Name: orm.Of("Research")}, engineerCalled("Ada")
	if fault == nil {
		ada.Language.Set("COBOL")
	}
	research.AddStaff(ada)
	s.Add(research)
	err := s.Flush(ctx)
	harness.WantError(t, err, "Engineer", "insert into engineer")
	wantNothingLeft(t, db)
	wantSame(t, "the keys", fmt.Sprint(research.ID, ada.ID, ada.DepartmentID), "{0} {0} {<nil>}")
	harness.WantError(t, s.Commit(t.Context()), "call Rollback")

	fault = nil
	succeed(t, s.Rollback())
	ada.Language.Set("Go")
	s.Add(research)
	succeed(t, s.Commit(t.Context()))
	wantStored(t, db, "SELECT name FROM employee WHERE department_id IS NOT NULL", "Ada")
	return err
}

func TestFaultInTheMiddleOfAFlush(t *testing.T) {
	for _, target := range harness.Targets {
		t.Run(target.Name, func(t *testing.T) {
			t.Run("constraint", func(t *testing.T) {
				err := failMidFlush(t, target, nil)
				if target.Product != harness.SQLite.Product && !errors.As(err, new(*pgconn.PgError)) && !errors.As(err, new(*mysql.MySQLError)) {
					t.Errorf("the driver's error is not in %v", err)
				}
			})
			t.Run("cancelled", func(t *testing.T) {
				if err := failMidFlush(t, target, func(_ *harness.DB, cancel func()) { cancel() }); !errors.Is(err, context.Canceled) {
					t.Errorf("the error is %v", err)
				}
			})
			if target.Product != harness.SQLite.Product {
				t.Run("disconnected", func(t *testing.T) {
					harness.WantError(t, failMidFlush(t, target, func(db *harness.DB, _ func()) { disconnectOthers(t, db) }))
				})
			}
		})
	}
}

// disconnectOthers has the test's own server close the other connections to the test's own database.
func disconnectOthers(t *testing.T, db *harness.DB) {
	if db.Dialect == orm.PostgreSQL {
		db.Pool.Run(t, "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()")
		return
	}
	var id int
	succeed(t, db.Pool.QueryRow("SELECT id FROM information_schema.processlist WHERE db = DATABASE() AND id <> CONNECTION_ID()").Scan(&id))
	db.Pool.Run(t, fmt.Sprint("KILL ", id))
}

func TestFaultsNameTheModel(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		harness.WantError(t, transactionError(t, db, func(s *orm.Session) {
			a, b := &works.Node{}, &works.Node{}
			a.SetParent(b)
			b.SetParent(a)
			s.Add(a, engineerCalled("Ada"))
		}), "Node", "cycle", "post_update")
		wantNothingLeft(t, db)

		other, taken := openSession(t, db), engineerCalled("Ada")
		other.Add(taken)
		harness.WantError(t, transactionError(t, db, func(s *orm.Session) { s.Add(taken) }), "Engineer", "another session")
		harness.WantError(t, transactionError(t, db, func(s *orm.Session) { s.Add((*works.Node)(nil)) }), "nil")
		harness.WantError(t, transactionError(t, db, func(s *orm.Session) { s.Delete(&works.Node{}) }), "Node", "never saved")
		wantNothingLeft(t, db)

		db.Do(t, func(s *orm.Session) { s.Add(&works.Gadget{}, engineerCalled("Alan")) })
		table := db.Pool.Dialect.Quote("order")
		db.Pool.Run(t, "UPDATE employee SET type = 'pilot'", "UPDATE "+table+" SET small = 300")
		db.Do(t, func(s *orm.Session) {
			_, err := orm.Query[works.Employee](s).All(t.Context())
			harness.WantError(t, err, "Employee", `"pilot"`)
			_, err = orm.Query[works.Gadget](s).All(t.Context())
			harness.WantError(t, err, "Gadget", "Small", "300")
		})
	})
}

func TestFaultAnUpdateOfADeletedRow(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		node := &works.Node{}
		db.Do(t, func(s *orm.Session) { s.Add(node) })
		db.Pool.Run(t, "DELETE FROM node")
		if err := transactionError(t, db, func(s *orm.Session) { s.Add(node); node.Depth.Set(1) }); !errors.Is(err, orm.ErrStale) {
			t.Errorf("the error is %v", err)
		}
	})
}
