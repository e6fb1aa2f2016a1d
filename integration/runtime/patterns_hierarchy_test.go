package runtime_test

import (
	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/theatre"
	"github.com/ormls/ormls/orm"
)

var hierarchyPatterns = trials{
	"relationships to joined, single-table and abstract children": func(t trial) {
		troupe, ada, bob, cy := &theatre.Troupe{}, &theatre.Singer{}, &theatre.Rigger{Shift: orm.Of(new("late"))}, &theatre.Dresser{}
		ada.Name.Set("Ada")
		bob.Name.Set("Bob")
		cy.Name.Set("Cy")
		cy.Shift.Set(new("early"))
		ada.SetCoach(cy)
		ada.SetHeadlines(troupe)
		troupe.AddMembers(ada, bob, cy, &theatre.Member{Name: orm.Of("Di")})
		t = t.saved(troupe)

		troupe = only[theatre.Troupe](t)
		t.is(modelsOf(harness.Must(troupe.LoadBackstage(t.ctx)).In(t)...), "Rigger Dresser")
		t.is(modelsOf(harness.Must(troupe.LoadMembers(t.ctx)).In(t)...), "Singer Rigger Dresser Member")
		ada = harness.Must(troupe.LoadStars(t.ctx)).In(t)[0]
		t.is(&ada.Member == troupe.Members.Get()[0], "true")
		t.is(*orm.Actual(harness.Must(ada.LoadCoach(t.ctx)).In(t)).(*theatre.Dresser).Shift.Get(), "early")
		finds(t, orm.Query[theatre.Rigger](t.s).Where(theatre.RiggerFields.Shift.IsNotNull()), "Bob")

		t.s.Add(&theatre.Crew{})
		t.refuses(t.s.Flush(t.ctx), "Crew")
	},

	"a discriminator that is an expression": func(t trial) {
		t = t.saved(&theatre.Ticket{Cents: orm.Of(900)}, &theatre.Freebie{})
		t.is(modelsOf(allOf(t, orm.Query[theatre.Ticket](t.s).OrderBy(theatre.TicketFields.Cents.Asc()))...), "Freebie Ticket")
		t.is(countOf[theatre.Freebie](t), "1")
	},

	"children with no discriminator": func(t trial) {
		banner := &theatre.Banner{Width: orm.Of(3)}
		banner.Slogan.Set("Tonight")
		t = t.saved(banner, &theatre.Poster{}, &theatre.Mask{Mood: orm.Of("sad")}, &theatre.Visor{Mood: orm.Of("grim")})
		t.is(modelsOf(allOf(t, orm.Query[theatre.Poster](t.s).OrderBy(theatre.PosterFields.Slogan.Desc()))...), "Banner Poster")
		t.is([]any{only[theatre.Mask](t).Mood, only[theatre.Visor](t).Mood}, "[{sad} {grim}]")
		t = t.saved()
		banner = only[theatre.Banner](t)
		t.is([]any{banner.Slogan, banner.Width}, "[{Tonight} {3}]")
	},

	"relationships to concrete hierarchies": func(t trial) {
		store, spot, flood := &theatre.Store{}, &theatre.Spot{Angle: orm.Of(30)}, &theatre.Flood{}
		spot.Watts.Set(500)
		flood.Watts.Set(200)
		sword := &theatre.Weapon{Name: orm.Of("sword"), Blunt: orm.Of(true)}
		sword.SetStore(store)
		store.AddProps(&theatre.Prop{Name: orm.Of("vase")})
		store.AddLights(spot, flood)
		t.is([]any{len(store.Props.Get()), spot.Store.Get() == store}, "[2 true]")
		t = t.saved(store)

		// The rows of each table have the key 1.
		store = harness.Must(orm.Query[theatre.Store](t.s).Load(theatre.StoreFields.Props.Joined(), theatre.StoreFields.Lights.SelectIn()).One(t.ctx)).In(t)
		t.is([]any{modelsOf(store.Props.Get()...), modelsOf(store.Lights.Get()...)}, "[Weapon Prop Flood Spot]")
		sword = orm.Actual(store.Props.Get()[0]).(*theatre.Weapon)
		t.is([]any{store.Props.Get()[0].Name, sword.Blunt, harness.Must(sword.LoadStore(t.ctx)).In(t) == store}, "[{sword} {true} true]")
		t.is(modelsOf(only[theatre.Light](t, theatre.LightFields.Watts.Gt(300))), "Spot")
		store.RemoveProps(sword)

		t = t.saved()
		t.is(modelsOf(only[theatre.Prop](t)), "Prop")
		t.s.Delete(only[theatre.Store](t))
		t.is([]int{countOf[theatre.Prop](t), countOf[theatre.Light](t, theatre.LightFields.StoreID.IsNull())}, "[0 2]")
	},
}
