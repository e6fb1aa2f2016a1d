package runtime_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/orm"
)

func TestQuery(t *testing.T) {
	trials{
		"comparisons": func(t trial) {
			for _, c := range []struct {
				condition orm.Condition
				want      string
			}{
				{employee.Name.Eq("ada"), "ada"},
				{employee.DepartmentID.Ne(-1), "ada bob dora eve ivy max"},
				{employee.Salary.Lt(90), "ivy zed"},
				{employee.Salary.Le(90), "bob ivy zed"},
				{employee.Salary.Gt(250), "dora"},
				{employee.Salary.Ge(250), "ada dora"},
				{employee.Salary.Between(90, 200), "bob eve max"},
				{employee.Hired.Between(hiredIn(2010), hiredIn(2015)), "ada bob eve"},
				{employee.Hired.In(hiredIn(2010), hiredIn(2020)), "ada zed"},
				{employee.Name.In("eve", "bob", "it's"), "bob eve"},
				{employee.Name.In(), ""},
				{orm.Not(employee.Name.In()), "ada bob dora eve ivy max zed"},
				{employee.Name.Like("_a%"), "max"},
				{employee.Name.Like(`\_%`), ""},
				{employee.BossID.IsNull(), "dora zed"},
				{employee.Motto.Eq("bob!"), "bob"},
				{employee.Yearly.Eq(1200), "eve"},
				{employee.Salary.LtField(employee.Yearly), "ada bob dora eve ivy max zed"},
				{orm.And(employee.BossID.IsNotNull(), orm.Or(employee.Salary.Eq(300), employee.Salary.Eq(10))), "ivy"},
				{orm.Or(), ""},
				{employee.Name.Eq("x' OR '1' = '1"), ""},
			} {
				finds(t, t.byName().Where(c.condition), c.want)
			}
		},
		"a query is a value": func(t trial) {
			rich := t.byName().Where(employee.Salary.Ge(100)).Where(employee.Salary.Gt(0)).Where(employee.Salary.Gt(1))
			low, high := rich.Where(employee.Salary.Lt(250)), rich.Where(employee.Salary.Ge(250))
			finds(t, low, "eve max")
			finds(t, high, "ada dora")
			finds(t, rich, "ada dora eve max")
		},
		"pages": func(t trial) {
			finds(t, t.byName().Limit(2).Offset(1), "bob dora")
			finds(t, t.byName().Offset(5), "max zed")
			finds(t, t.byName().Limit(0), "")
			finds(t, t.byName().Offset(7), "")
			t.refuses(errorOf(t.byName().Limit(-1).All(t.ctx)), "Employee", "negative")
		},
		"one and first": func(t trial) {
			t.is(namesOf(harness.Must(t.byName().Offset(1).First(t.ctx)).In(t)), "bob")
			t.is(errors.Is(errorOf(t.byName().One(t.ctx)), orm.ErrSeveralRows), "true")
			t.is(errors.Is(errorOf(t.byName().Where(orm.Or()).One(t.ctx)), orm.ErrNotFound), "true")
			t.is(errors.Is(errorOf(t.byName().Where(orm.Or()).First(t.ctx)), orm.ErrNotFound), "true")
		},
		"get": func(t trial) {
			ada := t.employee("ada")
			t.db.Sent()
			t.is(&harness.Must(orm.Get[firm.Engineer](t.ctx, t.s, ada.ID.Get())).In(t).Employee == ada, "true")
			t.sent(0)
			t.is(errors.Is(errorOf(orm.Get[firm.Manager](t.ctx, t.s, ada.ID.Get())), orm.ErrNotFound), "true")
			t.is(namesOf(harness.Must(orm.Get[firm.Invoice](t.ctx, t.s, "a", 2)).In(t).Lines.Get()...), "x1 y1")
			t.refuses(errorOf(orm.Get[firm.Invoice](t.ctx, t.s, "a")), "Invoice", "2 parts")
			t.refuses(errorOf(orm.Get[firm.Employee](t.ctx, t.s, "ada")), "Employee", "does not fit")
		},
		"a query flushes first": func(t trial) {
			t.employee("zed").Salary.Set(999)
			finds(t, t.byName().Where(employee.Salary.Gt(300)), "zed")
		},
		"the model's own order": func(t trial) {
			finds(t, t.departments(), "sales research empty")
			finds(t, t.departments().Limit(2).Load(department.Staff.Joined()), "sales research")
			finds(t, t.departments().OrderBy(department.Name.Asc()), "empty research sales")
		},
		"any and has": func(t trial) {
			finds(t, t.departments().Where(department.Staff.Any()), "sales research")
			finds(t, t.departments().Where(department.Staff.Any(employee.Skills.Any(skill.Name.Eq("go")))), "research")
			finds(t, t.departments().Where(orm.Not(department.Costly.Any(employee.Salary.Lt(300)))), "sales empty")
			finds(t, t.byName().Where(employee.Boss.Has(employee.Boss.Has(employee.Name.Eq("dora")))), "ada bob")
			finds(t, t.byName().Where(employee.Department.IsNull()), "zed")
			finds(t, t.byName().Where(employee.Badge.Has()), "ada")
			report := orm.Alias(employee, "report")
			finds(t, t.byName().Where(employee.Reports.As("report").Any(report.Salary.GtField(employee.Salary))), "max")
		},
		"comparing with objects": func(t trial) {
			ada, boss := t.employee("ada"), t.employee("max")
			finds(t, t.byName().Where(employee.Boss.Eq(boss)), "ada bob")
			finds(t, t.byName().Where(employee.Boss.Eq(nil)), "dora zed")
			finds(t, t.departments().Where(department.Staff.Contains(ada)), "research")
			finds(t, t.byName().Where(employee.Reports.Of(boss)).Limit(1), "ada")
			finds(t, t.byName().Where(employee.Boss.Of(ada)), "max")
			finds(t, orm.Query[firm.Skill](t.s).Where(employee.Skills.Of(t.employee("bob"))), "go")
			t.refuses(errorOf(t.byName().Where(employee.Boss.Eq(&firm.Employee{})).All(t.ctx)), "Employee", "no row")
			t.refuses(errorOf(t.byName().Where(department.Staff.Of(ada)).All(t.ctx)), "no relationship Staff")
		},
		"joins": func(t trial) {
			finds(t, t.byName().Join(employee.Department).Where(department.Floor.Eq(2)), "dora eve")
			finds(t, t.byName().OuterJoin(employee.Department, department.Floor.Eq(1)).Where(department.ID.IsNull()), "dora eve zed")
			finds(t, t.employees().Join(employee.Department).OrderBy(department.Name.Desc(), employee.Name.Asc()).Limit(3), "dora eve ada")
			finds(t, t.departments().Join(department.Staff).Join(employee.Skills, skill.Name.Eq("go")), "research")
			finds(t, t.byName().Join(engineer.Machines).Load(orm.WithPolymorphic[firm.Engineer]()), "ada")
			finds(t, t.departments().Join(orm.OfType[firm.Manager](department.Staff)).OrderBy(manager.Budget.Asc()), "research sales")
			t.refuses(errorOf(t.departments().Where(employee.Name.Eq("ada")).All(t.ctx)), "Employee.Name", "Join")
			t.refuses(errorOf(t.departments().Join(orm.OfType[firm.Skill](department.Staff)).All(t.ctx)), "Skill is not a descendant of Employee")
			t.refuses(errorOf(t.departments().Join(nil).All(t.ctx)), "Join", "nil")
		},
		"a join repeats no object": func(t trial) {
			q := t.departments().Join(department.Staff)
			finds(t, q, "sales research")
			finds(t, q.OrderBy(employee.Salary.Asc()).Limit(2), "research sales")
			finds(t, q.OrderBy(employee.Salary.Desc()).Offset(1), "research")
			finds(t, q.Offset(2), "")
			paged := q.Where(employee.Name.Eq("bob")).Limit(1).Load(department.Staff.Joined())
			t.is(withMembers(allOf(t, paged), staffOf), "research[ada bob ivy max]")
		},
		"the same model twice": func(t trial) {
			boss, top := orm.Alias(employee, "boss"), orm.Alias(employee, "top")
			q := t.byName().Join(employee.Boss.As("boss"))
			finds(t, q.Where(employee.Salary.GtField(boss.Salary)), "ada")
			finds(t, q.Join(boss.Boss.As("top")).Where(top.Name.Eq("dora")).Limit(5).Load(employee.Skills.Joined()), "ada bob")
			finds(t, q.Join(boss.Department).Where(department.Name.Eq("sales")), "eve max")
			t.refuses(errorOf(t.byName().Join(employee.Boss).All(t.ctx)), "Employee.Boss", "As")
			t.refuses(errorOf(q.Where(top.Name.Eq("dora")).All(t.ctx)), `"top"`)
		},
		"composites": func(t trial) {
			labels := func(condition orm.Condition) string {
				rooms := allOf(t, orm.Query[firm.Room](t.s).Where(condition).OrderBy(room.Corner.Desc()))
				return describeEach(rooms, func(r *firm.Room) string { return r.Label.Get() })
			}
			t.is(labels(room.Corner.Eq(firm.Point{X: 1, Y: 5})), "lab")
			t.is(labels(room.Corner.Ne(firm.Point{X: 1, Y: 4})), "hall lab")
			t.is(labels(room.Corner.Gt(firm.Point{X: 0, Y: 4})), "lab")
			t.is(labels(room.Corner.Le(firm.Point{X: 4, Y: 4})), "hall")
			t.is(labels(room.Corner.In(firm.Point{X: 4, Y: 4}, firm.Point{X: 1, Y: 4})), "hall")
			t.is(labels(room.Door.IsNull()), "hall")
			t.is(labels(orm.Member(room.Corner, func(p *firm.Point) *int { return &p.Y }).Eq(5)), "lab")
			stray := orm.Member(room.Corner, func(*firm.Point) *int { return new(1) })
			t.refuses(errorOf(orm.Query[firm.Room](t.s).Where(stray.Eq(1)).All(t.ctx)), "Room", "Corner")
		},
		"SQL expressions": func(t trial) {
			raised := func(factor float64) orm.OrderedAttribute[float64] {
				return orm.SQL[float64]("? * ?", employee.Salary, factor)
			}
			finds(t, t.employees().Where(raised(1.5).Between(135, 150)).OrderBy(raised(-1).Asc()), "eve bob")
			finds(t, t.byName().Where(orm.SQLText("UPPER(?)", employee.Name).Like("D%")), "dora")
			finds(t, t.byName().Where(orm.SQLCondition("LOWER(?) = LOWER(?)", employee.Name, "ADA")), "ada")
			finds(t, t.byName().Where(orm.SQL[int]("CASE WHEN ? THEN ? ELSE ? END", employee.BossID.IsNull(), 1, 0).Eq(1)), "dora zed")
			finds(t, t.byName().Where(orm.SQLCondition("? <> 'who?' /* why? */ AND ? = ? -- how?", employee.Name, employee.Salary, 50)), "zed")
			finds(t, t.byName().Where(orm.SQLCondition("1 = 0 OR 1 = 1"), employee.Name.Eq("eve")), "eve")
			t.refuses(errorOf(t.byName().Where(orm.SQLCondition("? = ?", 1)).All(t.ctx)), "2 question marks and 1 arguments")
		},
		"empty things": func(t trial) {
			t.refuses(errorOf(t.employees().Where(orm.Condition{}).All(t.ctx)), "condition is empty")
			t.refuses(errorOf(t.employees().OrderBy(orm.Order{}).All(t.ctx)), "order is empty")
			t.refuses(errorOf(t.employees().Load(orm.LoadOption{}).All(t.ctx)), "handle")
			t.refuses(errorOf(t.employees().Where(employee.Name.EqField(nil)).All(t.ctx)), "handle")
			t.refuses(errorOf(orm.Query[fmt.Stringer](t.s).All(t.ctx)), "not a model")
			t.refuses(errorOf(orm.Query[firm.Employee](nil).All(t.ctx)), "session is nil")
			t.sent(0)
			finds(t, t.byName().Limit(1), "ada")
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}
