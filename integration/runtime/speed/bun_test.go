package speed

import (
	"context"
	"database/sql"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
)

type withBun struct{ db *bun.DB }

func newBun(pool *sql.DB) withBun { return withBun{bun.NewDB(pool, pgdialect.New())} }

func (b withBun) get(ctx context.Context, id int64) (int, error) {
	p := Person{ID: id}
	err := b.db.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error { return tx.NewSelect().Model(&p).WherePK().Scan(ctx) })
	return p.Age, err
}

func (b withBun) load(ctx context.Context, n int64) (int, error) {
	var people []*Person
	err := b.db.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
		return tx.NewSelect().Model(&people).Where("id <= ?", n).Scan(ctx)
	})
	return ages(people), err
}

func (b withBun) loadAuthors(ctx context.Context) (int, error) {
	var authors []*Author
	err := b.db.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
		return tx.NewSelect().Model(&authors).Relation("Books").Scan(ctx)
	})
	return pages(authors), err
}

func (b withBun) change(ctx context.Context, id int64) (int, error) {
	return 1, b.db.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
		p := Person{ID: id}
		if err := tx.NewSelect().Model(&p).WherePK().Scan(ctx); err != nil {
			return err
		}
		p.Active = !p.Active
		_, err := tx.NewUpdate().Model(&p).Column("active").WherePK().Exec(ctx)
		return err
	})
}

func (b withBun) insert(ctx context.Context, n int) (int, error) {
	people := newPeople(n)
	err := b.db.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
		_, err := tx.NewInsert().Model(&people).Returning("id").Exec(ctx)
		return err
	})
	return keys(people), err
}
