package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/integration/runtime/models/hooked"
	"github.com/ormls/ormls/orm"
)

func TestQueryUpdateAndDelete(t *testing.T) {
	plus := func(e orm.Expression[int], n int) orm.Expression[int] { return orm.SQL[int]("? + ?", e, n) }
	counts := func(t trial, want string) func(int, error) {
		return func(n int, err error) {
			t.Helper()
			t.check(err)
			t.is(n, want)
		}
	}
	trials{
		"one statement": func(t trial) {
			counts(t, "2")(t.employees().Where(employee.Salary.Lt(90)).Update(t.ctx, employee.Salary.SetTo(plus(employee.Salary, 1000))))
			t.sent(1)
			finds(t, t.byName().Where(employee.Salary.In(1010, 1050), employee.Version.Eq(2)), "ivy zed")
		},
		"no condition must be asked for": func(t trial) {
			for _, q := range []orm.Selection[firm.Department]{t.departments(), t.departments().Where(), t.departments().Where(orm.And(orm.And()))} {
				t.refuses(errorOf(q.Update(t.ctx, department.Floor.Set(1))), "Department", "EveryRow")
				t.refuses(errorOf(q.Delete(t.ctx)), "Department", "EveryRow")
			}
			t.sent(0)
			counts(t, "3")(t.departments().EveryRow().Update(t.ctx, department.Floor.Set(1)))
			counts(t, "6")(orm.Query[firm.Line](t.s).EveryRow().Delete(t.ctx))
		},
		"only a single-table child's rows": func(t trial) {
			counts(t, "2")(orm.Query[firm.Manager](t.s).EveryRow().Update(t.ctx, manager.Salary.Set(1), manager.Budget.SetNull()))
			finds(t, t.byName().Where(employee.Salary.Eq(1), manager.Budget.IsNull()), "dora max")
		},
		"two tables": func(t trial) {
			q := orm.Query[firm.Engineer](t.s).Where(engineer.Level.Eq(firm.Junior), engineer.Salary.Lt(100))
			counts(t, "2")(q.Update(t.ctx, engineer.Level.Set(firm.Senior), engineer.Salary.SetTo(engineer.Bonus), engineer.Bonus.SetTo(engineer.Salary)))
			t.is(describeEach(allOf(t, orm.Query[firm.Engineer](t.s).OrderBy(engineer.Name.Asc())), func(e *firm.Engineer) string {
				return fmt.Sprintf("%s,%d,%d,v%d", e.Level.Get(), e.Salary.Get(), e.Bonus.Get(), e.Version.Get())
			}), "senior,250,5,v1 senior,1,90,v2 senior,0,10,v2")
		},
		"expressions see the row as it was": func(t trial) {
			q := orm.Query[firm.Room](t.s).Where(room.Label.Eq("lab"))
			counts(t, "1")(q.Update(t.ctx, room.Seats.SetTo(room.Desks), room.Desks.SetTo(room.Seats), room.Corner.Set(firm.Point{X: 7}), room.Door.SetNull()))
			lab := allOf(t, q)[0]
			t.is(fmt.Sprint(lab.Seats.Get(), lab.Desks.Get(), lab.Corner.Get(), lab.Door.Get()), "2 4 {7 0} <nil>")
			t.is(lab.Changed.Get() != nil, "true")
		},
		"with joins, subqueries and limits": func(t trial) {
			counts(t, "2")(t.employees().Where(employee.Boss.Has(employee.Name.Eq("max"))).Update(t.ctx, employee.Salary.Set(1)))
			counts(t, "2")(t.employees().Join(employee.Department).Where(department.Name.Eq("sales")).Update(t.ctx, employee.Salary.SetTo(department.Floor)))
			counts(t, "1")(t.employees().Join(employee.Skills).EveryRow().OrderBy(employee.Name.Asc()).Limit(1).Update(t.ctx, employee.Salary.Set(3)))
			t.is(describeEach(allOf(t, t.byName()), func(e *firm.Employee) string { return fmt.Sprint(e.Salary.Get()) }), "3 1 2 2 10 200 50")
		},
		"the session's objects follow": func(t trial) {
			all := allOf(t, t.departments().Load(department.Staff.Joined()))
			eve := staffOf(all[0])[1]
			counts(t, "1")(t.employees().Where(employee.Name.Eq("eve")).Update(t.ctx, employee.Salary.Set(1), employee.DepartmentID.Set(all[2].ID.Get())))
			t.is(fmt.Sprint(eve.Salary.Get(), eve.Yearly.Get(), eve.Version.Get(), eve.Department.IsLoaded(), all[0].Staff.IsLoaded()), "1 12 2 false false")
			t.is(namesOf(harness.Must(all[2].LoadStaff(t.ctx)).In(t)...), "eve")
			eve.Name.Set("eva")
			t.check(t.s.Flush(t.ctx))
			t.check(t.s.Rollback())
			t.is(fmt.Sprint(eve.Salary.Get(), eve.Version.Get(), " ", namesOf(eve.Department.Get()), " ", namesOf(staffOf(all[0])...)), "100 1 sales dora eve")
		},
		"deleting from a hierarchy": func(t trial) {
			research := allOf(t, t.departments().Load(department.Staff.SelectIn()))[1]
			ivy := staffOf(research)[2]
			counts(t, "3")(t.employees().Where(employee.Salary.Lt(100)).Delete(t.ctx))
			t.is(namesOf(staffOf(research)...), "ada max")
			t.is(errors.Is(errorOf(orm.Get[firm.Employee](t.ctx, t.s, ivy.ID.Get())), orm.ErrNotFound), "true")
			finds(t, t.byName(), "ada dora eve max")
			t.check(t.s.Rollback())
			t.is(t.employee("ivy") == ivy && len(staffOf(research)) == 4, "true")
		},
		"rows of two models that refer to each other": func(t trial) {
			if t.db.Dialect == orm.MySQL {
				t.Skip("MySQL checks a key at each row")
			}
			counts(t, "7")(t.employees().EveryRow().Delete(t.ctx))
			t.sent(4)
		},
		"from a hook": func(t trial) {
			dismiss := orm.On(orm.BeforeDelete, func(ctx context.Context, s *orm.Session, d *firm.Department) error {
				return errorOf(orm.Query[firm.Room](s).Where(room.DepartmentID.Eq(d.ID.Get())).Delete(ctx))
			})
			t.s = harness.Must(orm.NewDB(t.db.Pool.DB, t.db.Dialect, dismiss)).In(t).Session()
			defer t.s.Close()
			t.s.Delete(allOf(t, t.departments().Load(department.Rooms.SelectIn()))[1])
			t.is(len(allOf(t, orm.Query[firm.Room](t.s))), "0")
			finds(t, t.departments(), "sales empty")
		},
		"a failure leaves no part": func(t trial) {
			t.refuses(errorOf(t.employees().Where(employee.Name.In("ada", "dora")).Delete(t.ctx)), "delete from employee")
			t.check(t.s.Rollback())
			t.is(describeEach(allOf(t, t.byName()), wholeEmployee), wholeFirm)
		},
		"mistakes": func(t trial) {
			for part, assignments := range map[string][]orm.Assignment{
				"nothing to set":          nil,
				"cannot set ID":           {employee.ID.Set(1)},
				"cannot set Kind":         {employee.Kind.Set("x")},
				"cannot set Yearly":       {employee.Yearly.Set(1)},
				"Salary twice":            {employee.Salary.Set(1), employee.Salary.Set(2)},
				"not a field of Employee": {manager.Budget.Set(1)},
				"handle of a field":       {orm.Count().Set(1)},
			} {
				t.refuses(errorOf(t.employees().EveryRow().Update(t.ctx, assignments...)), part)
			}
			t.sent(0)
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}

func TestQueryUpdateKeepsVersionsInStep(t *testing.T) {
	db, page := harness.SQLite.New(t, hooked.BaseMetadata), hooked.PageFields
	db.Do(t, func(s *orm.Session) {
		pages := orm.Query[hooked.Page](s).EveryRow()
		harness.WantError(t, errorOf(pages.Update(t.Context(), page.Text.Set("new"))), "Page", "set Revision too")
		harness.Must(pages.Update(t.Context(), page.Text.Set("new"), page.Revision.Set("ii"))).In(t)
	})
	harness.PostgreSQL.New(t, hooked.PostgresMetadata).Do(t, func(s *orm.Session) {
		note := &hooked.Note{Text: orm.Of("first")}
		s.Add(note)
		if err := s.Commit(t.Context()); err != nil {
			t.Fatal(err)
		}
		harness.Must(orm.Query[hooked.Note](s).EveryRow().Update(t.Context(), hooked.NoteFields.Text.Set("second"))).In(t)
		note.Text.Set("third") // the commit would find it stale with the old xmin
	})
}

func TestQueryLocks(t *testing.T) {
	// elsewhere runs work in a second transaction.
	elsewhere := func(t trial, work func(trial)) {
		if t.db.Dialect == orm.SQLite {
			t.Skip("SQLite has one writer, and no row locks")
		}
		t.db.Do(t, func(s *orm.Session) { work(trial{t.T, t.ctx, t.db, s}) })
	}
	refused := func(other trial, q orm.Selection[firm.Employee]) {
		if _, err := q.All(other.ctx); err == nil || !strings.Contains(strings.ToLower(err.Error()), "lock") {
			other.Errorf("got %v, want the error of a lock", err)
		}
		other.check(other.s.Rollback())
	}
	trials{
		"for update": func(t trial) {
			id := t.employee("ada").ID.Get()
			locked := allOf(t, t.employees().Where(employee.ID.Eq(id)).Load(oneStatement, employee.Skills.Joined()).ForUpdate())
			t.is(wholeEmployee(locked[0])+" "+namesOf(locked[0].Skills.Get()...), "ada:senior go sql")
			elsewhere(t, func(other trial) {
				t.is(namesOf(allOf(other, other.byName().Limit(2).ForUpdate(orm.SkipLocked))...), "bob dora")
				refused(other, other.employees().Where(employee.ID.Eq(id)).ForShare(orm.NoWait))
			})
		},
		"for share": func(t trial) {
			t.is(len(allOf(t, t.byName().OuterJoin(employee.Department).ForShare())), "7")
			elsewhere(t, func(other trial) {
				t.is(len(allOf(other, other.byName().ForShare(orm.NoWait))), "7")
				refused(other, other.byName().ForUpdate(orm.NoWait))
			})
		},
		"objects get the locked values": func(t trial) {
			bob := t.employee("bob", orm.Undefer(employee.Motto))
			change := func(level firm.Level, salary int, motto string) {
				elsewhere(t, func(other trial) {
					theirs := orm.Actual(other.employee("bob")).(*firm.Engineer)
					theirs.Level, theirs.Salary, theirs.Motto = orm.Of(level), orm.Of(salary), orm.Of(&motto)
				})
			}
			change(firm.Senior, 91, "new")
			allOf(t, t.employees().Where(employee.ID.Eq(bob.ID.Get())).ForUpdate())
			t.is(fmt.Sprint(wholeEmployee(bob), " ", bob.Salary.Get(), " ", *bob.Motto.Get()), "bob:senior 91 new")
			bob.Salary.Set(92)
			t.check(t.s.Flush(t.ctx)) // its version is the current one
			t.check(t.s.Rollback())
			change(firm.Junior, 90, "bob!")
		},
		"a join that repeats rows": func(t trial) {
			t.refuses(errorOf(t.departments().Join(department.Staff).ForUpdate().All(t.ctx)), "Department", "Any")
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}
