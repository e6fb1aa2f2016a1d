package runtime_test

import (
	"fmt"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/integration/runtime/models/fleet"
	"github.com/ormls/ormls/orm"
)

func TestQueryMixedHierarchy(t *testing.T) {
	trials{
		"one more statement for each table": func(t trial) {
			t.is(describeEach(allOf(t, t.byName()), wholeEmployee), wholeFirm)
			t.sent(3)
			allOf(t, t.byName())
			t.sent(1)
		},
		"only for those that occur": func(t trial) {
			t.is(describeEach(allOf(t, t.byName().Where(employee.Salary.Between(100, 250))), wholeEmployee), "ada:senior eve max:10")
			t.sent(2)
		},
		"with all descendants": func(t trial) {
			t.is(describeEach(allOf(t, t.byName().Load(orm.WithPolymorphic[firm.Employee]())), wholeEmployee), wholeFirm)
			t.sent(1)
		},
		"with some": func(t trial) {
			q := t.byName().Load(orm.WithPolymorphic[firm.Engineer]())
			t.is(describeEach(allOf(t, q), wholeEmployee), wholeFirm)
			t.sent(2)
			finds(t, q.Where(orm.Or(engineer.Level.Eq(firm.Senior), manager.Budget.Eq(10))), "ada max")
			t.refuses(errorOf(q.Where(director.Region.Eq("north")).All(t.ctx)), "orm.Is[Director]", "orm.WithPolymorphic[Director]")
			t.refuses(errorOf(q.Load(orm.WithPolymorphic[firm.Skill]()).All(t.ctx)), "Skill is not a descendant of Employee")
		},
		"each level": func(t trial) {
			finds(t, orm.Query[firm.Engineer](t.s).OrderBy(employee.Name.Asc()), "ada bob ivy")
			finds(t, orm.Query[firm.Intern](t.s), "ivy")
			finds(t, orm.Query[firm.Manager](t.s).OrderBy(manager.Name.Asc()), "dora max")
			finds(t, orm.Query[firm.Director](t.s).Where(director.Budget.Eq(50), director.Region.Eq("north")), "dora")
		},
		"narrowing": func(t trial) {
			finds(t, t.byName().Where(orm.Is[firm.Manager]()), "dora max")
			finds(t, t.byName().Where(orm.Or(orm.Is[firm.Director](), orm.Is[firm.Engineer](engineer.Level.Eq(firm.Junior)))), "bob dora ivy")
			finds(t, t.byName().Where(orm.Not(orm.Is[firm.Engineer](engineer.Bonus.Lt(5)))), "ada dora eve max zed")
			finds(t, t.byName().Where(orm.Is[firm.Engineer](engineer.Machines.Any())), "ada")
			finds(t, t.departments().Where(department.Staff.Any(orm.Is[firm.Director](director.Region.Eq("north")))), "sales")
			finds(t, orm.Query[firm.Manager](t.s).Where(manager.Reports.Any(orm.Is[firm.Manager](manager.Budget.Eq(10)))), "dora")
			t.refuses(errorOf(t.departments().Where(orm.Is[firm.Manager]()).All(t.ctx)), "Manager", "narrow")
		},
		"an unknown discriminator": func(t trial) {
			unknown := t.employees().FromSQL("SELECT id, 'alien' AS kind FROM employee")
			t.refuses(errorOf(unknown.All(t.ctx)), "Employee", `"alien"`)
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}

func seedFleet(s *orm.Session) {
	north, south := &fleet.Depot{Name: orm.Of("north")}, &fleet.Depot{Name: orm.Of("south")}
	lorry, rig, ark := &fleet.Truck{Axles: orm.Of(2)}, &fleet.Truck{Axles: orm.Of(5)}, &fleet.Barge{Draught: orm.Of(1.5)}
	lorry.Name, rig.Name, ark.Name = orm.Of("lorry"), orm.Of("rig"), orm.Of("ark")
	lorry.ID, rig.ID, ark.ID = orm.Of(1), orm.Of(2), orm.Of(1)
	north.AddVehicles(lorry, ark)
	south.AddVehicles(rig)
	wheat, water, petrol := &fleet.Grain{}, &fleet.Liquid{Litres: orm.Of(7)}, &fleet.Fuel{Octane: orm.Of(95)}
	wheat.Name, water.Name, petrol.Name = orm.Of("wheat"), orm.Of("water"), orm.Of("petrol")
	wheat.Tons, petrol.Litres = orm.Of(new(3)), orm.Of(9)
	s.Add(north, south, wheat, water, petrol, &fleet.Cargo{Name: orm.Of("crate")},
		&fleet.Permit{Name: orm.Of("entry")}, &fleet.Licence{Name: orm.Of("driving"), Class: orm.Of("C")}, &fleet.Waiver{Name: orm.Of("night")})
}

func wholeOf[M any](object *M) string {
	switch whole := orm.Actual(any(object).(orm.Model)).(type) {
	case *fleet.Truck:
		return fmt.Sprint(whole.Name.Get(), ":", whole.Axles.Get())
	case *fleet.Barge:
		return fmt.Sprint(whole.Name.Get(), ":", whole.Draught.Get())
	case *fleet.Licence:
		return whole.Name.Get() + ":" + whole.Class.Get()
	case *fleet.Grain:
		return fmt.Sprint(whole.Name.Get(), ":", *whole.Tons.Get())
	case *fleet.Liquid:
		return fmt.Sprint(whole.Name.Get(), ":", whole.Litres.Get())
	case *fleet.Fuel:
		return fmt.Sprint(whole.Name.Get(), ":", whole.Litres.Get(), ",", whole.Octane.Get())
	}
	return namesOf(object)
}

func TestQueryOtherHierarchies(t *testing.T) {
	depot, vehicle, permit, cargo := fleet.DepotFields, fleet.VehicleFields, fleet.PermitFields, fleet.CargoFields
	vehicles := func(t trial) orm.Selection[fleet.Vehicle] {
		return orm.Query[fleet.Vehicle](t.s).OrderBy(vehicle.Name.Asc())
	}
	depots := func(t trial) orm.Selection[fleet.Depot] { return orm.Query[fleet.Depot](t.s).OrderBy(depot.Name.Asc()) }
	cargoes := func(t trial) orm.Selection[fleet.Cargo] { return orm.Query[fleet.Cargo](t.s).OrderBy(cargo.Name.Asc()) }
	trials{
		"with_polymorphic": func(t trial) {
			t.is(describeEach(allOf(t, cargoes(t)), wholeOf), "crate petrol:9,95 water:7 wheat:3")
			t.sent(1)
			finds(t, cargoes(t).Where(fleet.FuelFields.Octane.Gt(90)), "petrol")
		},
		"an abstract level": func(t trial) {
			t.is(describeEach(allOf(t, orm.Query[fleet.Bulk](t.s).OrderBy(cargo.Name.Asc())), wholeOf), "petrol:9,95 water:7 wheat:3")
			finds(t, cargoes(t).Where(orm.Not(orm.Is[fleet.Bulk]())), "crate")
		},
		"a union": func(t trial) {
			t.is(describeEach(allOf(t, vehicles(t)), wholeOf), "ark:1.5 lorry:2 rig:5")
			t.sent(1)
			finds(t, vehicles(t).Where(vehicle.ID.Eq(1)), "ark lorry")
			finds(t, vehicles(t).Where(fleet.TruckFields.Axles.Gt(2)), "rig")
			finds(t, vehicles(t).Where(orm.Is[fleet.Truck]()).Offset(1), "rig")
			finds(t, vehicles(t).Where(orm.Is[fleet.Barge](fleet.BargeFields.Draught.Gt(1))), "ark")
			finds(t, orm.Query[fleet.Truck](t.s).Where(vehicle.ID.Eq(1)), "lorry")
			t.is(namesOf(harness.Must(orm.Get[fleet.Vehicle](t.ctx, t.s, 2)).In(t)), "rig")
			t.refuses(errorOf(vehicles(t).ForUpdate().All(t.ctx)), "Vehicle", "union")
		},
		"relationships to a union": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, depots(t).Limit(1).Load(load(depot.Vehicles)))
			t.is(describeEach(all[0].Vehicles.Get(), wholeOf), "ark:1.5 lorry:2")
			t.sent(1 + extra)
			finds(t, depots(t).Where(depot.Vehicles.Any(orm.Is[fleet.Barge]())), "north")
			finds(t, depots(t).Where(depot.Vehicles.Contains(all[0].Vehicles.Get()[0])), "north")
			finds(t, depots(t).Join(depot.Vehicles).Where(vehicle.ID.Eq(1)), "north")
			finds(t, depots(t).Join(orm.OfType[fleet.Truck](depot.Vehicles), fleet.TruckFields.Axles.Eq(5)), "south")
		}),
		"relationships from a union": eachStrategy(func(t trial, load func(eager) orm.LoadOption, extra int) {
			all := allOf(t, vehicles(t).Limit(3).Load(load(vehicle.Depot)))
			t.is(describeEach(all, func(v *fleet.Vehicle) string { return namesOf(v.Depot.Get()) }), "north north south")
			t.sent(1 + extra)
			finds(t, vehicles(t).Where(vehicle.Depot.Has(depot.Name.Eq("north"))), "ark lorry")
			finds(t, orm.Query[fleet.Truck](t.s).Where(vehicle.Depot.Has(depot.Name.Eq("north"))), "lorry")
			other := orm.Alias(vehicle, "other")
			finds(t, vehicles(t).Join(vehicle.Depot).Join(depot.Vehicles.As("other")).Where(other.ID.Eq(1)).Limit(2), "ark lorry")
		}),
		"concrete descendants": func(t trial) {
			permits := orm.Query[fleet.Permit](t.s).OrderBy(permit.Name.Asc())
			finds(t, permits, "entry")
			t.is(describeEach(allOf(t, permits.Load(orm.WithPolymorphic[fleet.Licence]())), wholeOf), "driving:C entry")
			finds(t, permits.Load(orm.WithPolymorphic[fleet.Permit]()).Where(permit.ID.Eq(1)), "driving entry night")
			t.refuses(errorOf(permits.Where(orm.Is[fleet.Licence]()).All(t.ctx)), "orm.WithPolymorphic[Licence]")
		},
		"streaming": func(t trial) {
			t.is(streamed(t, vehicles(t), wholeOf), "ark:1.5 lorry:2 rig:5")
			t.is(streamed(t, cargoes(t), wholeOf), "crate petrol:9,95 water:7 wheat:3")
			t.sent(2)
		},
		"updating a union": func(t trial) {
			t.is(harness.Must(vehicles(t).Where(vehicle.ID.Eq(1)).Update(t.ctx, vehicle.Name.SetTo(orm.SQLText("UPPER(?)", vehicle.Name)))).In(t), "2")
			t.is(harness.Must(vehicles(t).Where(vehicle.ID.Eq(2)).Delete(t.ctx)).In(t), "1")
			finds(t, vehicles(t), "ARK LORRY")
		},
		"deleting from three tables": func(t trial) {
			t.is(harness.Must(orm.Query[fleet.Bulk](t.s).Where(cargo.Name.Ne("water")).Delete(t.ctx)).In(t), "2")
			finds(t, cargoes(t), "crate water")
		},
	}.run(t, fleet.BaseMetadata, seedFleet)
}
