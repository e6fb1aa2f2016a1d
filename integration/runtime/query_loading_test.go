package runtime_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/orm"
)

// eachStrategy runs a trial with joined and with select-in loads. extra is the statements that one relationship adds.
func eachStrategy(test func(t trial, load func(eager) orm.LoadOption, extra int)) func(trial) {
	return func(t trial) {
		for extra, load := range []func(eager) orm.LoadOption{eager.Joined, eager.SelectIn} {
			t.Run([]string{"joined", "selectin"}[extra], func(inner *testing.T) {
				s := t.db.Session()
				defer s.Close()
				t.db.Sent()
				test(trial{inner, t.ctx, t.db, s}, load, extra)
			})
		}
	}
}

type eager interface {
	Joined() orm.LoadOption
	SelectIn() orm.LoadOption
}

// oneStatement has a query of employees read all their tables at once, so that only relationships add statements.
var oneStatement = orm.WithPolymorphic[firm.Employee]()

func TestLoadRelationships(t *testing.T) {
	trials{
		"one-to-many": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, t.departments().Load(load(department.Staff).Load(oneStatement)))
			t.is(withMembers(all, staffOf), "sales[dora eve] research[ada bob ivy max] empty[]")
			t.is(all[0].Staff.Get()[0].Department.Get() == all[0], "true")
			t.sent(1 + extra)
		}),
		"members come whole": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, t.departments().Load(load(department.Staff)))
			t.is(describeEach(slices.Concat(staffOf(all[0]), staffOf(all[1])), wholeEmployee), "dora:50,north eve ada:senior bob:junior ivy:junior,mit max:10")
			t.sent(3 + extra)
		}),
		"many-to-one and one-to-one": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, t.byName().Load(oneStatement, load(employee.Department), load(employee.Badge)))
			t.is(describeEach(all, func(e *firm.Employee) string { return namesOf(e.Department.Get()) }), "research research sales sales research research nil")
			t.is(describeEach(all, func(e *firm.Employee) string { return namesOf(e.Badge.Get()) }), "b1 nil nil nil nil nil nil")
			t.sent(1 + 2*extra)
		}),
		"a reference to what the session has": func(t trial) {
			all := allOf(t, t.byName().Load(oneStatement, employee.Boss.SelectIn()))
			t.is(describeEach(all, func(e *firm.Employee) string { return namesOf(e.Boss.Get()) }), "max max nil dora ada dora nil")
			t.sent(1)
		},
		"many-to-many": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, t.byName().Limit(4).Load(oneStatement, load(employee.Skills)))
			t.is(withMembers(all, func(e *firm.Employee) []*firm.Skill { return e.Skills.Get() }), "ada[go sql] bob[go] dora[] eve[sql]")
			t.sent(1 + extra)
		}),
		"a map and a custom join": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, t.departments().Load(load(department.Rooms).Load(orm.LoadOnly()), load(department.Costly).Load(oneStatement)))
			t.is(slices.Sorted(maps.Keys(all[1].Rooms.Get())), "[hall lab]")
			t.is(withMembers(all, func(d *firm.Department) []*firm.Employee { return d.Costly.Get() }), "sales[dora] research[ada max] empty[]")
			t.sent(1 + 2*extra)
		}),
		"a composite key": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			fields := firm.InvoiceFields
			all := allOf(t, orm.Query[firm.Invoice](t.s).OrderBy(fields.Series.Desc(), fields.Number.Desc()).Limit(2).Load(load(fields.Lines)))
			t.is(describeEach(all, func(i *firm.Invoice) string { return namesOf(i.Lines.Get()...) }), "x2 y2 x1 y1")
			t.sent(1 + extra)
		}),
		"nested": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			staff := load(department.Staff).Load(oneStatement, load(employee.Skills), load(engineer.Machines))
			all := allOf(t, t.departments().Where(department.Floor.Eq(1)).Load(staff))
			t.is(withMembers(staffOf(all[0]), func(e *firm.Employee) []*firm.Skill { return e.Skills.Get() }), "ada[go sql] bob[go] ivy[] max[]")
			t.is(namesOf(orm.Actual(staffOf(all[0])[0]).(*firm.Engineer).Machines.Get()...), "drill lathe")
			t.sent(1 + 3*extra)
		}),
		"a tree": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			dora := t.employee("dora", oneStatement, load(employee.Reports).Load(oneStatement, load(employee.Reports).Load(oneStatement)))
			t.is(withMembers(dora.Reports.Get(), func(e *firm.Employee) []*firm.Employee { return e.Reports.Get() }), "eve[] max[ada bob]")
			t.sent(1 + 2*extra)
		}),
		"nested below what is loaded already": eachStrategy(func(t trial, load func(eager) orm.LoadOption, _ int) {
			allOf(t, t.departments().Load(department.Staff.SelectIn()))
			sales := allOf(t, t.departments().Load(load(department.Staff).Load(load(employee.Skills), orm.Undefer(employee.Motto))))[0]
			eve := staffOf(sales)[1]
			t.is(namesOf(eve.Skills.Get()...)+" "+*eve.Motto.Get(), "sql eve!")
		}),
		"ordered": eachStrategy(func(t trial, load func(eager) orm.LoadOption, _ int) {
			all := allOf(t, t.departments().Load(load(department.Staff).OrderBy(employee.Salary.Desc())))
			t.is(withMembers(all, staffOf), "sales[dora eve] research[ada max bob ivy] empty[]")
		}),
		"filtered": eachStrategy(func(t trial, load func(eager) orm.LoadOption, _ int) {
			all := allOf(t, t.departments().Load(load(department.Staff).Where(orm.Is[firm.Engineer](engineer.Bonus.Gt(0)))))
			t.is(withMembers(all, staffOf), "sales[] research[ada bob] empty[]")
			t.is(namesOf(harness.Must(all[0].LoadStaff(t.ctx)).In(t)...), "dora eve")
			all[1].Staff.Set(nil)
			t.refuses(t.s.Flush(t.ctx), "Department.Staff")
		}),
		"a limit counts objects": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, t.departments().Offset(1).Limit(1).Load(load(department.Staff).Load(oneStatement), load(department.Rooms)))
			t.is(fmt.Sprint(withMembers(all, staffOf), len(all[0].Rooms.Get())), "research[ada bob ivy max]2")
			t.sent(1 + 2*extra)
		}),
		"the option lazy": func(t trial) {
			machines := allOf(t, orm.Query[firm.Machine](t.s).OrderBy(machine.Name.Asc()))
			t.is(describeEach(machines, func(m *firm.Machine) string { return namesOf(m.Owner.Get()) }), "ada ada nil")
			t.sent(1)
			t.is(len(allOf(t, orm.Query[firm.Invoice](t.s))[0].Lines.Get()), "2")
			t.sent(2)
		},
		"Lazy overrides it": func(t trial) {
			invoice := allOf(t, orm.Query[firm.Invoice](t.s).Load(firm.InvoiceFields.Lines.Lazy()))[0]
			t.is(invoice.Lines.IsLoaded(), "false")
			t.sent(1)
			t.is(len(harness.Must(invoice.LoadLines(t.ctx)).In(t)), "2")
			t.is(len(harness.Must(invoice.LoadLines(t.ctx)).In(t)), "2")
			t.sent(1)
		},
		"afterwards": func(t trial) {
			all := allOf(t, t.departments())
			t.check(orm.Load(t.ctx, t.s, append(all, all...), department.Staff.SelectIn().Where(employee.Salary.Ge(250)).Load(oneStatement)))
			t.is(withMembers(all, staffOf), "sales[dora] research[ada] empty[]")
			t.sent(2)
			t.refuses(orm.Load(t.ctx, t.s, []*firm.Department{{}}, department.Staff.SelectIn()), "Department", "not in this session")
		},
		"a key that differs in case": func(t trial) {
			if t.db.Dialect != orm.MySQL {
				t.Skip("its keys are compared exactly")
			}
			lines := orm.Query[firm.Line](t.s).Where(firm.LineFields.Name.Eq("x2"))
			harness.Must(lines.Update(t.ctx, firm.LineFields.Series.Set("B"))).In(t)
			t.is(namesOf(harness.Must(orm.Get[firm.Invoice](t.ctx, t.s, "b", 1)).In(t).Lines.Get()...), "x2 y2")
		},
		"of another model": func(t trial) {
			t.refuses(errorOf(t.departments().Load(employee.Skills.Joined()).All(t.ctx)), "Employee.Skills", "nest it")
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}

func TestLoadFields(t *testing.T) {
	loaded := func(e *firm.Employee) string {
		var names []string
		for name, is := range map[string]bool{"Name": e.Name.IsLoaded(), "Salary": e.Salary.IsLoaded(), "Motto": e.Motto.IsLoaded(), "Side": e.Side.IsLoaded()} {
			if is {
				names = append(names, name)
			}
		}
		slices.Sort(names)
		return fmt.Sprint(names)
	}
	trials{
		"deferred": func(t trial) {
			zed := t.employee("zed")
			t.is(loaded(zed), "[Name Salary]")
			t.is(*harness.Must(zed.LoadFront(t.ctx)).In(t), "front")
			t.is(loaded(zed), "[Name Salary Side]")
			t.sent(2)
		},
		"options": func(t trial) {
			t.is(loaded(t.employee("zed", orm.Undefer(employee.Motto), orm.Defer(employee.Salary))), "[Motto Name]")
			t.is(loaded(t.employee("eve", orm.UndeferGroup("photos"))), "[Name Salary Side]")
			t.is(loaded(t.employee("ada", orm.LoadOnly(employee.Salary, employee.Motto))), "[Motto Salary]")
			t.sent(3)
		},
		"of a descendant": func(t trial) {
			ada := orm.Actual(t.employee("ada", orm.LoadOnly(engineer.Name, engineer.Bonus))).(*firm.Engineer)
			t.is(fmt.Sprint(ada.Name.Get(), ada.Bonus.Get(), ada.Level.IsLoaded()), "ada5 false")
			t.sent(2)
		},
		"along a path": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			sales := allOf(t, t.departments().Load(orm.Defer(department.Floor), load(department.Staff).Load(orm.LoadOnly(employee.Motto))))[0]
			t.is(fmt.Sprint(sales.Floor.IsLoaded(), " ", loaded(staffOf(sales)[0])), "false [Motto]")
			t.sent(1 + extra)
		}),
		"a later query fills them": func(t trial) {
			ada := t.employee("ada", orm.LoadOnly())
			t.is(t.employee("ada", orm.Undefer(employee.Motto)) == ada, "true")
			t.is(loaded(ada)+wholeEmployee(ada), "[Motto Name Salary]ada:senior")
		},
		"afterwards": func(t trial) {
			all := allOf(t, t.byName().Load(orm.LoadOnly()))
			t.check(orm.Load(t.ctx, t.s, all, orm.Undefer(employee.Motto)))
			t.is(describeEach(all, wholeEmployee)+" "+*all[0].Motto.Get(), wholeFirm+" ada!")
			t.sent(4)
		},
		"a write leaves the others alone": func(t trial) {
			zed := t.employee("zed", orm.LoadOnly())
			zed.Salary.Set(0)
			t.check(t.s.Flush(t.ctx))
			finds(t, t.byName().Where(employee.Salary.Eq(0), employee.Motto.Eq("zed!")), "zed")
		},
		"a composite is one": func(t trial) {
			lab := harness.Must(orm.Query[firm.Room](t.s).Where(room.Label.Eq("lab")).Load(orm.Defer(room.Corner, room.Door)).One(t.ctx)).In(t)
			t.is(fmt.Sprint(lab.Corner.IsLoaded(), lab.Door.IsLoaded()), "false false")
			all := allOf(t, orm.Query[firm.Room](t.s).OrderBy(room.Label.Asc()))
			t.is(fmt.Sprint(lab.Corner.Get(), *lab.Door.Get(), all[0].Door.Get()), "{1 5} {1 6} <nil>")
			t.check(t.s.Flush(t.ctx))
			t.sent(2)
		},
		"mistakes": func(t trial) {
			t.refuses(errorOf(t.employees().Load(orm.UndeferGroup("fotos")).All(t.ctx)), "Employee", `"fotos"`)
			t.refuses(errorOf(t.employees().Load(orm.Defer(department.Name)).All(t.ctx)), "not a field of Employee")
			t.refuses(errorOf(t.employees().Load(orm.Defer(orm.Count())).All(t.ctx)), "handle of a field")
			t.refuses(errorOf(t.employees().Load(orm.Defer(employee.Name).Where(orm.And())).All(t.ctx)), "only the option of a relationship")
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}
