package speed

import (
	"context"

	"github.com/ormls/ormls/integration/runtime/models/timed"
	"github.com/ormls/ormls/orm"
)

type withOrm struct{ db *orm.DB }

// total commits a transaction that runs a query, and sums its objects.
func total[M any](ctx context.Context, db *orm.DB, refine func(orm.Selection[M]) orm.Selection[M], value func(*M) int) (int, error) {
	var objects []*M
	err := db.Transact(ctx, func(s *orm.Session) (err error) {
		objects, err = refine(orm.Query[M](s)).All(ctx)
		return err
	})
	return sumOf(objects, value), err
}

func (o withOrm) get(ctx context.Context, id int64) (sum int, err error) {
	err = o.db.Transact(ctx, func(s *orm.Session) error {
		p, err := orm.Get[timed.Person](ctx, s, id)
		if err == nil {
			sum = p.Age.Get()
		}
		return err
	})
	return sum, err
}

func (o withOrm) load(ctx context.Context, n int64) (int, error) {
	return total(ctx, o.db, func(q orm.Selection[timed.Person]) orm.Selection[timed.Person] {
		return q.Where(timed.PersonFields.ID.Le(n))
	},
		func(p *timed.Person) int { return p.Age.Get() })
}

func (o withOrm) loadAuthors(ctx context.Context) (int, error) {
	return total(ctx, o.db, func(q orm.Selection[timed.Author]) orm.Selection[timed.Author] {
		return q.Load(timed.AuthorFields.Books.SelectIn())
	},
		func(a *timed.Author) int {
			return sumOf(a.Books.Get(), func(b *timed.Book) int { return b.Pages.Get() })
		})
}

func (o withOrm) loadStaff(ctx context.Context, options ...orm.LoadOption) (int, error) {
	return total(ctx, o.db, func(q orm.Selection[timed.Staff]) orm.Selection[timed.Staff] { return q.Load(options...) },
		func(s *timed.Staff) int { return s.Salary.Get() })
}

func (o withOrm) loadFlat(ctx context.Context) (int, error) {
	return total(ctx, o.db, func(q orm.Selection[timed.Flat]) orm.Selection[timed.Flat] { return q }, func(f *timed.Flat) int { return f.Salary.Get() })
}

func (o withOrm) change(ctx context.Context, id int64) (int, error) {
	return 1, o.db.Transact(ctx, func(s *orm.Session) error {
		p, err := orm.Get[timed.Person](ctx, s, id)
		if err == nil {
			p.Active.Set(!p.Active.Get())
		}
		return err
	})
}

func (o withOrm) insert(ctx context.Context, n int) (int, error) {
	people := make([]*timed.Person, n)
	err := o.db.Transact(ctx, func(s *orm.Session) error {
		for i := range people {
			people[i] = &timed.Person{
				Name: orm.Of("New"), Email: orm.Of("new@example.com"), Age: orm.Of(30), Score: orm.Of(1.5), Active: orm.Of(true), Created: orm.Of(created),
			}
			s.Add(people[i])
		}
		return nil
	})
	return sumOf(people, func(p *timed.Person) int { return numbered(p.ID.Get()) }), err
}
