package speed

import (
	"context"
	"database/sql"
	"testing"

	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/ormls/ormls/integration/runtime/harness"
)

type withGORM struct{ db *gorm.DB }

func newGORM(t testing.TB, pool *sql.DB) withGORM {
	return withGORM{harness.Must(gorm.Open(postgres.New(postgres.Config{Conn: pool}), &gorm.Config{Logger: logger.Discard, SkipDefaultTransaction: true})).In(t)}
}

func (g withGORM) get(ctx context.Context, id int64) (int, error) {
	var p Person
	err := g.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error { return tx.Take(&p, id).Error })
	return p.Age, err
}

func (g withGORM) load(ctx context.Context, n int64) (int, error) {
	var people []*Person
	err := g.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error { return tx.Where("id <= ?", n).Find(&people).Error })
	return ages(people), err
}

func (g withGORM) loadAuthors(ctx context.Context) (int, error) {
	var authors []*Author
	err := g.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error { return tx.Preload("Books").Find(&authors).Error })
	return pages(authors), err
}

func (g withGORM) change(ctx context.Context, id int64) (int, error) {
	return 1, g.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		var p Person
		if err := tx.Take(&p, id).Error; err != nil {
			return err
		}
		return tx.Model(&p).Update("active", !p.Active).Error
	})
}

func (g withGORM) insert(ctx context.Context, n int) (int, error) {
	people := newPeople(n)
	err := g.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error { return tx.Create(people).Error })
	return keys(people), err
}
