package runtime_test

import (
	"fmt"
	"maps"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/theatre"
	"github.com/ormls/ormls/orm"
)

// TestPatterns runs the mappings that docs/sqlalchemy.md translates. Each has tables of its own, and so may commit.
func TestPatterns(t *testing.T) {
	all := trials{}
	for _, some := range []trials{attributePatterns, joinPatterns, hierarchyPatterns, selectablePatterns} {
		maps.Copy(all, some)
	}
	all.run(t, theatre.BaseMetadata, func(*orm.Session) {})
}

// saved adds objects and commits. It returns the trial with a new session, which has to load everything.
func (t trial) saved(objects ...orm.Model) trial {
	t.Helper()
	t.s.Add(objects...)
	t.check(t.s.Commit(t.ctx))
	t.check(t.s.Close())
	t.s = t.db.Session()
	t.Cleanup(func() { t.check(t.s.Close()) })
	t.db.Sent()
	return t
}

func only[M any](t trial, conditions ...orm.Condition) *M {
	t.Helper()
	return harness.Must(orm.Query[M](t.s).Where(conditions...).One(t.ctx)).In(t)
}

func countOf[M any](t trial, conditions ...orm.Condition) int {
	t.Helper()
	return harness.Must(orm.Query[M](t.s).Where(conditions...).Count(t.ctx)).In(t)
}

// modelsOf returns the model of each object.
func modelsOf[M any](objects ...*M) string {
	return describeEach(objects, func(object *M) string {
		return fmt.Sprintf("%T", orm.Actual(any(object).(orm.Model)))[len("*theatre."):]
	})
}

var attributePatterns = trials{
	"accessors, synonyms and expressions": func(t trial) {
		fields := theatre.PatronFields
		nell := &theatre.Patron{Given: orm.Of("Nell"), Surname: orm.Of("Gwyn")}
		nell.SetEmail("Nell@Example.COM")
		orm.Extension[theatre.Loyalty](nell).Points.Set(new(7))
		booking := &theatre.Booking{Seat: orm.Of(theatre.Seat{Tier: 9})}
		booking.SetPatron(nell)
		t = t.saved(booking, &theatre.Patron{Given: orm.Of("Aphra"), Family: orm.Of("Behn")}, &theatre.Patron{Family: orm.Of("Kean")})

		nell = only[theatre.Patron](t, fields.Surname.Eq("Gwyn"), fields.Bookings.Eq(1), theatre.FamilyIs("GWYN"), theatre.PatronLetters.Eq(8))
		t.is([]any{nell.Family, nell.Mailbox, nell.Shouted, nell.Letters(), *orm.Extension[theatre.Loyalty](nell).Points.Get()},
			"[{Gwyn} {nell@example.com} {GWYN} 8 7]")
		nell.Surname.Set("Gwynne")
		t.check(t.s.Flush(t.ctx))
		t.is([]any{nell.Family, nell.Shouted}, "[{Gwynne} {GWYNNE}]")

		family := func(p *theatre.Patron) string { return p.Family.Get() }
		t.is(describeEach(allOf(t, orm.Query[theatre.Patron](t.s)), family), "Kean Gwynne Behn")
		t.is(describeEach(allOf(t, orm.Query[theatre.Patron](t.s).OrderBy(theatre.PatronLetters.Desc())), family), "Gwynne Behn Kean")
	},

	"composites": func(t trial) {
		t = t.saved(&theatre.Booking{Seat: orm.Of(theatre.Seat{Tier: 1, Place: 2}), Spare: orm.Of(&theatre.Seat{Tier: 3, Place: 4})})
		booking := only[theatre.Booking](t, theatre.BookingFields.Seat.Eq(theatre.Seat{Tier: 1, Place: 2}))
		t.is([]any{booking.Tier, booking.Place}, "[{1} {2}]")
		booking.Place.Set(5)
		booking.Spare.Get().Place = 6
		t.check(t.s.Flush(t.ctx))
		t.is(booking.Seat.Get(), "{1 5}")

		t = t.saved()
		booking = only[theatre.Booking](t, theatre.BookingFields.Tier.Eq(1))
		t.is([]any{booking.Seat.Get(), *booking.Spare.Get()}, "[{1 5} {3 6}]")
	},

	"some columns of a table with no key, and two models of it": func(t trial) {
		t = t.saved(&theatre.Taking{Night: orm.Of(1), Till: orm.Of(1), Amount: orm.Of(10)}, &theatre.Taking{Night: orm.Of(1), Till: orm.Of(2)},
			&theatre.Taking{Night: orm.Of(2), Till: orm.Of(1)})
		harness.Must(orm.Get[theatre.Taking](t.ctx, t.s, 1, 2)).In(t).Amount.Set(20)
		t.s.Delete(harness.Must(orm.Get[theatre.Taking](t.ctx, t.s, 2, 1)).In(t))

		t = t.saved()
		audits := allOf(t, orm.Query[theatre.Audit](t.s).OrderBy(theatre.AuditFields.Till.Asc()))
		t.is(describeEach(audits, func(a *theatre.Audit) string { return fmt.Sprint(a.Cents.Get(), *a.Currency.Get()) }), "10EUR 20EUR")
	},

	"one set of fields in two tables": func(t trial) {
		script := theatre.Script{ID: orm.Of(1), Title: orm.Of("Rover")}
		t = t.saved(&theatre.Draft{Script: script}, &theatre.Edition{Script: script})
		only[theatre.Draft](t).Title.Set("Rover II")
		t = t.saved()
		t.is([]any{only[theatre.Draft](t).Title, only[theatre.Edition](t).Title}, "[{Rover II} {Rover}]")
	},
}

var selectablePatterns = trials{
	"joins and subqueries": func(t trial) {
		t = t.saved(&theatre.Endowment{Name: orm.Of("Ada"), Cents: orm.Of(500), Purpose: orm.Of("roof")}, &theatre.Benefactor{Name: orm.Of("Bob")})
		endowment := only[theatre.Endowment](t)
		endowment.Cents.Set(900)
		endowment.Purpose.Set("stage")

		t = t.saved()
		endowment = harness.Must(orm.Get[theatre.Endowment](t.ctx, t.s, endowment.DonorID.Get(), endowment.FundID.Get())).In(t)
		t.is([]any{endowment.Name, endowment.Cents, endowment.Purpose}, "[{Ada} {900} {stage}]")
		t.is(only[theatre.Benefactor](t, theatre.BenefactorFields.Largest.Gt(800)).Name, "{Ada}")
		t.is(only[theatre.Benefactor](t, theatre.BenefactorFields.Largest.IsNull()).Name, "{Bob}")
		t.s.Delete(endowment)

		// As in SQLAlchemy, an UPDATE does not give a row to the side of an outer join that has none.
		t = t.saved()
		bob := only[theatre.Honouree](t)
		t.is([]any{bob.Name, bob.Wording.Get()}, "[{Bob} <nil>]")
		bob.Wording.Set(new("Thanks"))
		t.refuses(t.s.Flush(t.ctx), "plaque", "0 of 1 rows")
		t.check(t.s.Rollback())
		t = t.saved(&theatre.Plaque{DonorID: orm.Of(bob.ID.Get())})
		only[theatre.Honouree](t).Wording.Set(new("Thanks"))
		t = t.saved()
		t.is(*only[theatre.Plaque](t).Wording.Get(), "Thanks")
	},
}
