package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/hooked"
	"github.com/ormls/ormls/orm"
)

func accountOf(email string) *hooked.Account { return &hooked.Account{Email: orm.Of(email)} }

func TestHooksSeeChangesAndUseTheSession(t *testing.T) {
	harness.Each(t, hooked.BaseMetadata, func(t *testing.T, db *harness.DB) {
		var heard []string
		a, s := &hooked.Savings{}, openSession(t, db)
		a.Hook = func(ctx context.Context, s *orm.Session, event string) error {
			count, err := orm.Query[hooked.Account](s).Count(ctx)
			old, changed := orm.Previous(a, &a.Balance)
			heard = append(heard, fmt.Sprint(event, " ", count, old, changed, orm.Changes(a)))
			if s.Add(&hooked.Entry{Text: orm.Of(event)}); event == "BeforeUpdate" {
				a.Rate.Set(2)
			}
			return err
		}
		a.Email.Set("a@b")
		a.Balance.Set(5)
		for _, step := range []func(){func() { s.Add(a) }, func() { a.Balance.Set(5) }, func() { a.Balance.Set(7) }, func() { s.Delete(a) }} {
			step()
			succeed(t, s.Commit(t.Context()))
		}
		wantSame(t, "the hooks", heard, []string{
			"BeforeInsert 0 0 true [{Email <nil> a@b} {Password <nil> hash()} {Balance <nil> 5}]",
			"AfterInsert 1 0 true [{ID <nil> 1} {Kind <nil> savings} {Email <nil> a@b} {Password <nil> hash()} {Balance <nil> 5} {Rate <nil> 0}]",
			"BeforeUpdate 1 5 true [{Balance 5 7}]",
			"AfterUpdate 1 5 true [{Balance 5 7} {Rate 0 2}]",
			"BeforeDelete 1 7 false []",
			"AfterDelete 0 7 false []",
		})
		wantStored(t, db, "SELECT text FROM entry", "AfterDelete", "AfterInsert", "AfterUpdate", "BeforeDelete", "BeforeInsert", "BeforeUpdate")
	})
}

func TestHooksThatGoWrong(t *testing.T) {
	refusal := errors.New("no")
	for want, hook := range map[string]func(context.Context, *orm.Session, *hooked.Account) error{
		"Account: AfterInsert: no": func(context.Context, *orm.Session, *hooked.Account) error { return refusal },
		"a hook cannot commit":     func(ctx context.Context, s *orm.Session, _ *hooked.Account) error { return s.Commit(ctx) },
		"still making changes": func(_ context.Context, _ *orm.Session, a *hooked.Account) error {
			a.Balance.Set(a.Balance.Get() + 1)
			return nil
		},
		"a flush panicked": func(context.Context, *orm.Session, *hooked.Account) error { panic("why") },
	} {
		db, a := harness.SQLite.New(t, hooked.BaseMetadata), accountOf("a@b")
		a.Hook = func(ctx context.Context, s *orm.Session, event string) error {
			if event == "BeforeInsert" {
				return nil
			}
			return hook(ctx, s, a)
		}
		s := openSession(t, db)
		s.Add(a)
		panicOf(func() { _ = s.Flush(t.Context()) })
		harness.WantError(t, s.Commit(t.Context()), want)
		wantStored(t, db, "SELECT email FROM account")
	}
}

func TestHookKeepsADeletedObject(t *testing.T) {
	db, a := harness.SQLite.New(t, hooked.BaseMetadata), accountOf("a@b")
	a.AddCards(&hooked.Card{Number: orm.Of("1")})
	a.Hook = func(_ context.Context, s *orm.Session, event string) error {
		if event == "BeforeDelete" {
			s.Add(a)
			a.Balance.Set(-1)
		}
		return nil
	}
	db.Do(t, func(s *orm.Session) { s.Add(a) })
	db.Do(t, func(s *orm.Session) { s.Delete(a) })
	wantStored(t, db, "SELECT balance FROM account JOIN card ON account_id = account.id", "-1")
}

func TestHookAfterLoad(t *testing.T) {
	db, saved := harness.SQLite.New(t, hooked.BaseMetadata), &hooked.Savings{Account: *accountOf("a@example.org")}
	db.Do(t, func(s *orm.Session) { s.Add(saved) })
	db.Do(t, func(s *orm.Session) { wantSame(t, "Domain", fetch[hooked.Account](t, s, 1).Domain, "example.org") })
	db.Pool.Run(t, "UPDATE account SET email = 'none'")
	db.Do(t, func(s *orm.Session) {
		for range 2 { // the session must not keep the object
			if _, err := orm.Get[hooked.Account](t.Context(), s, 1); !errors.Is(err, hooked.ErrEmail) {
				t.Errorf("the error is %v", err)
			}
		}
	})
}

func TestListeners(t *testing.T) {
	var heard []string
	db := harness.SQLite.New(t, hooked.BaseMetadata,
		orm.On(orm.AfterInsert|orm.AfterLoad, func(_ context.Context, _ *orm.Session, a *hooked.Account) error {
			heard = append(heard, a.Email.Get())
			return nil
		}),
		orm.On(orm.BeforeUpdate|orm.BeforeDelete, func(_ context.Context, _ *orm.Session, object orm.Model) error {
			heard = append(heard, fmt.Sprintf("%T %v", object, orm.Changes(object)))
			return nil
		}))
	first, second, card := accountOf("1@b"), &hooked.Savings{Account: *accountOf("2@b")}, &hooked.Card{Number: orm.Of("1")}
	first.AddCards(card)
	db.Do(t, func(s *orm.Session) { s.Add(first, second) })
	db.Do(t, func(s *orm.Session) { s.Add(first, second); card.SetAccount(second) })
	db.Do(t, func(s *orm.Session) { s.Delete(fetch[hooked.Account](t, s, 2)) })
	wantSame(t, "the listeners", heard, []string{"1@b", "2@b", "*hooked.Card [{AccountID 1 2}]", "2@b", "*hooked.Savings []", "*hooked.Card []"})
}

func TestValidators(t *testing.T) {
	harness.Each(t, hooked.BaseMetadata, func(t *testing.T, db *harness.DB) {
		refused := func(want error, field string, work func(*orm.Session)) {
			t.Helper()
			err := transactionError(t, db, work)
			if harness.WantError(t, err, field); !errors.Is(err, want) {
				t.Errorf("the error is %v, want %v", err, want)
			}
		}
		refused(hooked.ErrEmail, "Savings.Email", func(s *orm.Session) { s.Add(&hooked.Savings{}) })

		a, s := &hooked.Account{Login: orm.Of("Ada@B"), Password: orm.Of("secret")}, openSession(t, db)
		a.AddCards(&hooked.Card{Number: orm.Of("1")}, &hooked.Card{})
		s.Add(a)
		succeed(t, s.Flush(t.Context()))
		succeed(t, s.Rollback())
		db.Do(t, func(s *orm.Session) { s.Add(a) })
		db.Do(t, func(s *orm.Session) { s.Add(a); a.Balance.Set(1) })
		wantSame(t, "the object", fmt.Sprint(a.Email, a.Login, a.Password), "{ada@b} {ada@b} {hash(secret)}")
		wantStored(t, db, "SELECT email FROM account UNION ALL SELECT password FROM account UNION ALL SELECT number FROM card", "1", "ada@b", "hash(secret)")

		load := func(s *orm.Session) *hooked.Account { return fetch[hooked.Account](t, s, a.ID.Get()) }
		refused(hooked.ErrEmail, "Account.Email", func(s *orm.Session) { load(s).Email.Set("none") })
		db.Do(t, func(s *orm.Session) { load(s).AddCards(&hooked.Card{Number: orm.Of("2")}, &hooked.Card{}) }) // Cards is not loaded
		refused(hooked.ErrCards, "Account.Cards", func(s *orm.Session) {
			card := &hooked.Card{Number: orm.Of("3")}
			card.SetAccount(load(s))
			s.Add(card)
		})
		wantStored(t, db, "SELECT number FROM card", "1", "2")
	})
}

func TestDefaults(t *testing.T) {
	harness.Each(t, hooked.BaseMetadata, func(t *testing.T, db *harness.DB) {
		describe := func(k *hooked.Ticket) string {
			return fmt.Sprint(k.Title, k.Open, k.Weight, k.Priority, k.Labels, k.Paper, k.Owner.Get() != nil, k.Updated.Get() != nil)
		}
		unset, zero := &hooked.Ticket{}, &hooked.Ticket{Title: orm.Of(""), Open: orm.Of(false), Priority: orm.Of[hooked.Priority](0), Owner: orm.Of[*string](nil)}
		s := openSession(t, db)
		s.Add(unset)
		succeed(t, s.Flush(t.Context()))
		succeed(t, s.Rollback())
		wantSame(t, "after a rollback", describe(unset)+unset.ID.Get().String(), describe(&hooked.Ticket{})+uuid.Nil.String())

		db.Do(t, func(s *orm.Session) { s.Add(unset, zero) })
		db.Do(t, func(s *orm.Session) {
			k := fetch[hooked.Ticket](t, s, unset.ID.Get())
			wantSame(t, "never set", describe(k), "{it's new} {true} {{2 true}} {3} {[new]} {{210 297}} true false")
			wantSame(t, "set to zero", describe(fetch[hooked.Ticket](t, s, zero.ID.Get())), "{} {false} {{2 true}} {0} {[new]} {{210 297}} false false")
			if k.ID.Get().Version() != 4 || uuid.Validate(*k.Token.Get()) != nil || time.Since(k.Created.Get()).Abs() > time.Minute {
				t.Errorf("ID %v, Token %v, Created %v", k.ID, *k.Token.Get(), k.Created)
			}
			k.Open.Set(false)
		})
		db.Do(t, func(s *orm.Session) {
			k := fetch[hooked.Ticket](t, s, unset.ID.Get())
			if updated := k.Updated.Get(); updated == nil || time.Since(*updated).Abs() > time.Minute {
				t.Errorf("Updated is %v", updated)
			}
			k.Updated.Set(nil) // the program's own change wins
		})
		wantStored(t, db, "SELECT COUNT(updated) FROM ticket", "0")
	})
}

// checkVersions changes a saved object twice, and then a copy of its row that was loaded before.
func checkVersions[M any](t *testing.T, db *harness.DB, object *M, text func(*M) *orm.Mapped[string]) {
	t.Helper()
	var old *M
	db.Do(t, func(s *orm.Session) { s.Add(any(object).(orm.Model)) })
	db.Do(t, func(s *orm.Session) { old = fetch[M](t, s, 1) })
	change := func(object *M, to string) error {
		return transactionError(t, db, func(s *orm.Session) { s.Add(any(object).(orm.Model)); text(object).Set(to) })
	}
	succeed(t, errors.Join(change(object, "second"), change(object, "third")))
	if err := change(old, "late"); !errors.Is(err, orm.ErrStale) {
		t.Errorf("changing an old %T gives %v", old, err)
	}
}

var meterTriggers = map[orm.Dialect][]string{
	orm.PostgreSQL: {
		"CREATE FUNCTION bump() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.writes = COALESCE(NEW.writes, 10) + 1; RETURN NEW; END'",
		"CREATE TRIGGER bump BEFORE INSERT OR UPDATE ON meter FOR EACH ROW EXECUTE FUNCTION bump()",
	},
	orm.MySQL: {
		"CREATE TRIGGER begun BEFORE INSERT ON meter FOR EACH ROW SET NEW.writes = 11",
		"CREATE TRIGGER bump BEFORE UPDATE ON meter FOR EACH ROW SET NEW.writes = OLD.writes + 1",
	},
	orm.SQLite: {
		"CREATE TRIGGER begun AFTER INSERT ON meter BEGIN UPDATE meter SET writes = 11 WHERE id = NEW.id; END",
		"CREATE TRIGGER bump AFTER UPDATE OF text ON meter BEGIN UPDATE meter SET writes = writes + 1 WHERE id = NEW.id; END",
	},
}

func TestVersions(t *testing.T) {
	harness.Each(t, hooked.BaseMetadata, func(t *testing.T, db *harness.DB) {
		checkVersions(t, db, &hooked.Page{}, func(p *hooked.Page) *orm.Mapped[string] { return &p.Text })
		wantStored(t, db, "SELECT revision FROM page", "iii")
		checkVersions(t, db, &hooked.Memo{}, func(m *hooked.Memo) *orm.Mapped[string] { return &m.Text })

		db.Pool.Run(t, meterTriggers[db.Dialect]...)
		meter := &hooked.Meter{}
		checkVersions(t, db, meter, func(m *hooked.Meter) *orm.Mapped[string] { return &m.Text })
		wantSame(t, "what the triggers set", *meter.Writes.Get(), 13)

		db.Pool.Run(t, "INSERT INTO draft (text) VALUES ('old')")
		db.Do(t, func(s *orm.Session) { fetch[hooked.Draft](t, s, 1).Text.Set("new") })
		wantStored(t, db, "SELECT version FROM draft", "1")
	})
}

func TestXminAndDeferredKeys(t *testing.T) {
	db := harness.PostgreSQL.New(t, hooked.PostgresMetadata)
	checkVersions(t, db, &hooked.Note{}, func(n *hooked.Note) *orm.Mapped[string] { return &n.Text })

	hen, egg := &hooked.Hen{ID: orm.Of(1)}, &hooked.Egg{ID: orm.Of(2)}
	hen.SetEgg(egg)
	egg.SetHen(hen)
	db.Do(t, func(s *orm.Session) { s.Add(hen) })
	wantStored(t, db, "SELECT egg_id FROM hen UNION ALL SELECT hen_id FROM egg", "1", "2")
	harness.WantError(t, transactionError(t, db, func(s *orm.Session) { s.Add(&hooked.Hen{ID: orm.Of(3), EggID: orm.Of(4)}) }), "commit")
	wantStored(t, db, "SELECT id FROM hen", "1")
}
