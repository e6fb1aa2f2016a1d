package runtime_test

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/orm"
)

var (
	department, room, employee, engineer = firm.DepartmentFields, firm.RoomFields, firm.EmployeeFields, firm.EngineerFields
	manager, director, machine, skill    = firm.ManagerFields, firm.DirectorFields, firm.MachineFields, firm.SkillFields
)

// A trial is a test with a new session, whose changes are rolled back.
type trial struct {
	*testing.T
	ctx context.Context
	db  *harness.DB
	s   *orm.Session
}

type trials map[string]func(trial)

// run runs the trials on each database, which seed has filled.
func (all trials) run(t *testing.T, registry *orm.Metadata, seed func(*orm.Session)) {
	harness.Each(t, registry, func(t *testing.T, db *harness.DB) {
		db.Do(t, seed)
		for _, name := range slices.Sorted(maps.Keys(all)) {
			t.Run(name, func(t *testing.T) {
				s := db.Session()
				defer s.Close()
				db.Sent()
				all[name](trial{t, t.Context(), db, s})
			})
		}
	})
}

// is compares a value, as fmt prints it, with a text.
func (t trial) is(got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("got  %s\nwant %s", text, want)
	}
}

func (t trial) sent(n int) {
	t.Helper()
	t.db.WantSent(t, n)
}

func (t trial) check(err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// errorOf returns the second of two results.
func errorOf[V any](_ V, err error) error { return err }

func (t trial) refuses(err error, parts ...string) {
	t.Helper()
	harness.WantError(t, err, parts...)
}

func (t trial) employees() orm.Selection[firm.Employee]     { return orm.Query[firm.Employee](t.s) }
func (t trial) departments() orm.Selection[firm.Department] { return orm.Query[firm.Department](t.s) }

// byName is the query of all employees, in the order of their names.
func (t trial) byName() orm.Selection[firm.Employee] {
	return t.employees().OrderBy(employee.Name.Asc())
}

func (t trial) employee(name string, options ...orm.LoadOption) *firm.Employee {
	t.Helper()
	return harness.Must(t.employees().Where(employee.Name.Eq(name)).Load(options...).One(t.ctx)).In(t)
}

func allOf[M any](t trial, q orm.Selection[M]) []*M {
	t.Helper()
	return harness.Must(q.All(t.ctx)).In(t)
}

// finds checks the names of a query's objects, and that Count and Exists agree.
func finds[M any](t trial, q orm.Selection[M], want string) {
	t.Helper()
	objects := allOf(t, q)
	t.is(namesOf(objects...), want)
	t.is(harness.Must(q.Count(t.ctx)).In(t), fmt.Sprint(len(objects)))
	t.is(harness.Must(q.Exists(t.ctx)).In(t), fmt.Sprint(len(objects) > 0))
}

func namesOf[M any](objects ...*M) string {
	return describeEach(objects, func(object *M) string {
		if object == nil {
			return "nil"
		}
		return reflect.ValueOf(orm.Actual(any(object).(orm.Model))).Elem().FieldByName("Name").Interface().(orm.Mapped[string]).Get()
	})
}

func describeEach[M any](objects []*M, describe func(*M) string) string {
	words := make([]string, len(objects))
	for i, object := range objects {
		words[i] = describe(object)
	}
	return strings.Join(words, " ")
}

// withMembers describes each object as name[members].
func withMembers[M, T any](objects []*M, members func(*M) []*T) string {
	return describeEach(objects, func(object *M) string { return namesOf(object) + "[" + namesOf(members(object)...) + "]" })
}

func staffOf(d *firm.Department) []*firm.Employee { return d.Staff.Get() }

// wholeEmployee describes what only the employee's own model has.
func wholeEmployee(e *firm.Employee) string {
	switch whole := orm.Actual(e).(type) {
	case *firm.Engineer:
		return fmt.Sprintf("%s:%s", e.Name.Get(), whole.Level.Get())
	case *firm.Intern:
		return fmt.Sprintf("%s:%s,%s", e.Name.Get(), whole.Level.Get(), *whole.School.Get())
	case *firm.Manager:
		return fmt.Sprintf("%s:%d", e.Name.Get(), *whole.Budget.Get())
	case *firm.Director:
		return fmt.Sprintf("%s:%d,%s", e.Name.Get(), *whole.Budget.Get(), whole.Region.Get())
	}
	return e.Name.Get()
}

const wholeFirm = "ada:senior bob:junior dora:50,north eve ivy:junior,mit max:10 zed"

func hiredIn(year int) time.Time { return time.Date(year, time.March, 1, 9, 30, 0, 0, time.UTC) }

// seedFirm stores this:
//
//	dora  director  300  sales
//	├ eve  employee  100  sales     sql
//	└ max  manager   200  research
//	  ├ ada  engineer  250  research  go, sql   drill, lathe
//	  │ └ ivy  intern   10  research
//	  └ bob  engineer   90  research  go
//	zed  employee  50
func seedFirm(s *orm.Session) {
	research := &firm.Department{Name: orm.Of("research"), Floor: orm.Of(new(1))}
	sales := &firm.Department{Name: orm.Of("sales"), Floor: orm.Of(new(2))}
	research.AddRooms(
		&firm.Room{Label: orm.Of("lab"), Seats: orm.Of(4), Desks: orm.Of(2), Corner: orm.Of(firm.Point{X: 1, Y: 5}), Door: orm.Of(&firm.Point{X: 1, Y: 6})},
		&firm.Room{Label: orm.Of("hall"), Seats: orm.Of(90), Desks: orm.Of(1), Corner: orm.Of(firm.Point{X: 4, Y: 4})})
	dora, boss := &firm.Director{Region: orm.Of("north")}, &firm.Manager{Budget: orm.Of(new(10))}
	dora.Budget.Set(new(50))
	ada, bob := &firm.Engineer{Level: orm.Of(firm.Senior), Bonus: orm.Of(5)}, &firm.Engineer{Level: orm.Of(firm.Junior), Bonus: orm.Of(1)}
	ivy, eve, zed := &firm.Intern{School: orm.Of(new("mit"))}, &firm.Employee{}, &firm.Employee{}
	ivy.Level.Set(firm.Junior)
	ivy.Bonus.Set(0)
	hire := func(e *firm.Employee, name string, salary, year int) {
		e.Name, e.Salary, e.Hired = orm.Of(name), orm.Of(salary), orm.Of(hiredIn(year))
		e.Motto, e.Front, e.Side = orm.Of(new(name+"!")), orm.Of(new("front")), orm.Of(new("side"))
	}
	hire(&dora.Employee, "dora", 300, 2001)
	hire(&boss.Employee, "max", 200, 2005)
	hire(&ada.Employee, "ada", 250, 2010)
	hire(&bob.Employee, "bob", 90, 2015)
	hire(&ivy.Employee, "ivy", 10, 2024)
	hire(eve, "eve", 100, 2012)
	hire(zed, "zed", 50, 2020)
	research.AddStaff(boss, ivy, bob, ada)
	sales.AddStaff(eve, dora)
	dora.AddReports(boss, eve)
	boss.AddReports(bob, ada)
	ada.AddReports(ivy)
	golang, sql := &firm.Skill{Name: orm.Of("go")}, &firm.Skill{Name: orm.Of("sql")}
	ada.AddSkills(sql, golang)
	bob.AddSkills(golang)
	eve.AddSkills(sql)
	ada.AddMachines(&firm.Machine{Name: orm.Of("lathe")}, &firm.Machine{Name: orm.Of("drill")})
	ada.SetBadge(&firm.Badge{Name: orm.Of("b1")})
	s.Add(research, sales, zed, &firm.Department{Name: orm.Of("empty")}, &firm.Machine{Name: orm.Of("spare")})
	for i, series := range []string{"a", "a", "b"} {
		invoice := &firm.Invoice{Series: orm.Of(series), Number: orm.Of(i%2 + 1)}
		for _, name := range []string{"y", "x"} {
			invoice.AddLines(&firm.Line{Name: orm.Of(fmt.Sprint(name, i)), Weight: orm.Of(float64(i) + 0.1), Digest: orm.Of(&[]byte{0, byte(i), 255})})
		}
		s.Add(invoice)
	}
}
