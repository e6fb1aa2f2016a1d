package runtime_test

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/orm"
)

type staffPair struct {
	Employee, Boss *firm.Employee
	Department     *firm.Department
	Count          int
}

func describePairs(pairs []staffPair, describe func(staffPair) string) (words []string) {
	for _, pair := range pairs {
		words = append(words, describe(pair))
	}
	return words
}

func TestQueryBundles(t *testing.T) {
	type payroll struct {
		Name                string
		Heads, Total, Worst int
		Mean                float64
	}
	trials{
		"groups": func(t trial) {
			rows := orm.Bundle(t.departments().Join(department.Staff), func(r *payroll) []orm.Output {
				return []orm.Output{
					department.Name.Into(&r.Name), orm.Count().Into(&r.Heads), orm.Sum(employee.Salary).Into(&r.Total),
					orm.Min(employee.Salary).Into(&r.Worst), orm.Avg(employee.Salary).Into(&r.Mean),
				}
			}).GroupBy(department.Name).OrderBy(orm.Count().Asc())
			t.is(harness.Must(rows.All(t.ctx)).In(t), "[{sales 2 400 100 200} {research 4 550 10 137.5}]")
			t.is(harness.Must(rows.Having(orm.Sum(employee.Salary).Gt(400)).One(t.ctx)).In(t).Name, "research")
			t.is(len(harness.Must(rows.Limit(1).All(t.ctx)).In(t)), "1")
			t.is(errors.Is(errorOf(rows.One(t.ctx)), orm.ErrSeveralRows), "true")
		},
		"groups by an expression with a parameter": func(t trial) {
			band := func() orm.OrderedAttribute[int] {
				return orm.SQL[int]("CASE WHEN ? THEN 1 ELSE 0 END", employee.Salary.Ge(200))
			}
			rows := orm.Bundle(t.employees(), func(r *[2]int) []orm.Output { return []orm.Output{band().Into(&r[0]), orm.Count().Into(&r[1])} })
			t.is(harness.Must(rows.GroupBy(band()).OrderBy(band().Desc()).All(t.ctx)).In(t), "[[1 3] [0 4]]")
		},
		"one value": func(t trial) {
			latest := orm.Bundle(orm.Query[firm.Manager](t.s), func(r *time.Time) []orm.Output { return []orm.Output{orm.Max(employee.Hired).Into(r)} })
			t.is(harness.Must(latest.One(t.ctx)).In(t).Equal(hiredIn(2005)), "true")
			kinds := orm.Bundle(t.employees(), func(r *string) []orm.Output { return []orm.Output{employee.Kind.Into(r)} }).Distinct().OrderBy(employee.Kind.Asc())
			var seen []string
			for kind, err := range kinds.Iter(t.ctx) {
				t.check(err)
				if seen = append(seen, kind); len(seen) == 3 {
					break
				}
			}
			t.is(seen, "[director employee engineer]")
		},
		"NULL": func(t trial) {
			type row struct {
				Floor       *int
				Staff, Paid int
			}
			q := t.departments().OuterJoin(department.Staff)
			rows := harness.Must(orm.Bundle(q, func(r *row) []orm.Output {
				return []orm.Output{department.Floor.IntoOptional(&r.Floor), orm.CountOf(employee.ID).Into(&r.Staff), orm.Sum(employee.Salary).Into(&r.Paid)}
			}).GroupBy(department.Floor).OrderBy(orm.CountOf(employee.ID).Asc()).All(t.ctx)).In(t)
			t.is(fmt.Sprint(rows[0], *rows[1].Floor, *rows[2].Floor), "{<nil> 0 0} 2 1")
			plain := orm.Bundle(q, func(r *int) []orm.Output { return []orm.Output{department.Floor.Into(r)} })
			t.refuses(errorOf(plain.All(t.ctx)), "Department", "Floor", "IntoOptional")
		},
		"composites": func(t trial) {
			type row struct {
				Corner firm.Point
				Door   *firm.Point
			}
			rows := harness.Must(orm.Bundle(orm.Query[firm.Room](t.s), func(r *row) []orm.Output {
				return []orm.Output{room.Corner.Into(&r.Corner), room.Door.IntoOptional(&r.Door)}
			}).GroupBy(room.Corner, room.Door).OrderBy(room.Corner.Asc()).All(t.ctx)).In(t)
			t.is(fmt.Sprint(rows[0].Corner, *rows[0].Door, rows[1]), "{1 5} {1 6} {{4 4} <nil>}")
		},
		"objects": func(t trial) {
			q := t.byName().OuterJoin(employee.Boss.As("boss")).Join(employee.Department).Limit(3).Load(employee.Skills.Joined())
			rows := orm.Bundle(q, func(r *staffPair) []orm.Output {
				return []orm.Output{orm.Object(&r.Employee), orm.ObjectAs("boss", &r.Boss), orm.Object(&r.Department, orm.Defer(department.Floor))}
			})
			t.is(describePairs(harness.Must(rows.All(t.ctx)).In(t), func(r staffPair) string {
				return fmt.Sprint(wholeEmployee(r.Employee), ",", len(r.Employee.Skills.Get()), ",", namesOf(r.Boss), ",", r.Department.Floor.IsLoaded())
			}), "[ada:senior,2,max,false bob:junior,1,max,false dora:50,north,0,nil,false]")
			t.sent(4)
			for _, err := range rows.Iter(t.ctx) {
				t.refuses(err, "Iter", "Object")
			}
		},
		"mistakes": func(t trial) {
			t.refuses(errorOf(orm.Bundle[int](t.employees(), nil).All(t.ctx)), "no outputs")
			for part, output := range map[string]orm.Output{
				"nil target": employee.ID.Into(nil), "Join": skill.ID.Into(new(int)), "Object": orm.Object(new(*firm.Skill)),
			} {
				t.refuses(errorOf(orm.Bundle(t.employees(), func(*int) []orm.Output { return []orm.Output{output} }).All(t.ctx)), part)
			}
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}

func TestQueryFromSQL(t *testing.T) {
	trials{
		"objects come whole": func(t trial) {
			t.is(describeEach(allOf(t, t.employees().FromSQL("SELECT * FROM employee WHERE salary > ? ORDER BY name", 0)), wholeEmployee), wholeFirm)
			t.sent(4) // the expression, and two tables
		},
		"only the key and the discriminator": func(t trial) {
			t.is(describeEach(allOf(t, t.employees().FromSQL("SELECT kind, id FROM employee ORDER BY name")), wholeEmployee), wholeFirm)
			t.refuses(errorOf(t.employees().FromSQL("SELECT id FROM employee").All(t.ctx)), "Employee", "Kind")
			t.refuses(errorOf(t.departments().FromSQL("SELECT * FROM department, skill").All(t.ctx)), "Department", `2 columns named "id"`)
		},
		"one row is one object": func(t trial) {
			ada := t.employee("ada")
			q := orm.Query[firm.Engineer](t.s).FromSQL("SELECT * FROM employee JOIN engineer ON engineer.id = employee.id ORDER BY name")
			t.is(&harness.Must(q.First(t.ctx)).In(t).Employee == ada, "true")
			t.is(namesOf(allOf(t, t.departments().FromSQL("SELECT d.* FROM department d, skill WHERE d.floor = 1"))...), "research")
		},
		"a relationship that it has joined": func(t trial) {
			const text = "SELECT d.*, ? FROM department d LEFT JOIN employee e ON e.department_id = d.id AND e.salary >= ? ORDER BY d.name, e.salary"
			all := allOf(t, t.departments().FromSQL(text, orm.Columns[firm.Employee]("e"), 200).Load(department.Staff.As("e").Joined().Load(orm.Defer(employee.Yearly))))
			t.is(withMembers(all, staffOf), "empty[] research[max ada] sales[dora]")
			t.sent(3)
			t.is(len(harness.Must(all[1].LoadStaff(t.ctx)).In(t)), "4")
			t.refuses(errorOf(t.departments().FromSQL("SELECT * FROM department").Load(department.Staff.Joined()).All(t.ctx)), "Employee", `"employee.id"`)
		},
		"other relationships": func(t trial) {
			machines := allOf(t, orm.Query[firm.Machine](t.s).FromSQL("SELECT * FROM machine ORDER BY name"))
			t.is(namesOf(machines[0].Owner.Get()), "ada")
			t.sent(2)
		},
		"several to a row": func(t trial) {
			q := t.employees().FromSQL(`SELECT employee.*, ?, ?, (SELECT COUNT(*) FROM employee_skill WHERE employee_id = employee.id) AS skills
				FROM employee JOIN department ON department.id = employee.department_id LEFT JOIN employee boss ON boss.id = employee.boss_id
				WHERE ? ORDER BY employee.name`, orm.Columns[firm.Department](""), orm.Columns[firm.Employee]("boss"), orm.SQLCondition("employee.salary > ?", 200))
			rows := harness.Must(orm.Bundle(q, func(r *staffPair) []orm.Output {
				return []orm.Output{orm.Object(&r.Employee), orm.Object(&r.Department), orm.ObjectAs("boss", &r.Boss), orm.SQL[int]("skills").Into(&r.Count)}
			}).All(t.ctx)).In(t)
			t.is(describePairs(rows, func(r staffPair) string {
				return fmt.Sprint(wholeEmployee(r.Employee), ",", namesOf(r.Department), ",", namesOf(r.Boss), ",", r.Count)
			}), "[ada:senior,research,max,2 dora:50,north,sales,nil,0]")
		},
		"streaming": func(t trial) {
			t.is(streamed(t, t.departments().FromSQL("SELECT * FROM department ORDER BY name"), func(d *firm.Department) string { return d.Name.Get() }),
				"empty research sales")
			for _, err := range t.departments().FromSQL("SELECT id, name FROM department").Iter(t.ctx) {
				t.refuses(err, "Department", "Floor")
			}
		},
		"mistakes": func(t trial) {
			q := t.departments().FromSQL("SELECT * FROM department")
			t.refuses(errorOf(q.Where(department.Floor.Eq(1)).All(t.ctx)), "FromSQL takes only Load")
			t.refuses(errorOf(q.Count(t.ctx)), "FromSQL")
			t.refuses(errorOf(q.EveryRow().Delete(t.ctx)), "FromSQL")
			t.refuses(errorOf(t.departments().FromSQL("SELECT * FROM department WHERE ?", department.Floor.Eq(1)).All(t.ctx)), "FromSQL", "handle")
			t.sent(0)
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}
