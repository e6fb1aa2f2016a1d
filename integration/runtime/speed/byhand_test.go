package speed

import (
	"context"
	"database/sql"
	"strconv"
	"time"
)

// The plain structs, which GORM and Bun use too.
type (
	Person struct {
		ID      int64 `bun:",pk,autoincrement"`
		Name    string
		Email   string
		Age     int
		Score   float64
		Active  bool
		Note    *string
		Created time.Time
	}
	Author struct {
		ID    int64 `bun:",pk,autoincrement"`
		Name  string
		Books []*Book `bun:"rel:has-many,join:id=author_id"`
	}
	Book struct {
		ID       int64 `bun:",pk,autoincrement"`
		Title    string
		Pages    int
		AuthorID int64
	}
)

func newPeople(n int) []*Person {
	people := make([]*Person, n)
	for i := range people {
		people[i] = &Person{Name: "New", Email: "new@example.com", Age: 30, Score: 1.5, Active: true, Created: created}
	}
	return people
}

func ages(people []*Person) int { return sumOf(people, func(p *Person) int { return p.Age }) }
func keys(people []*Person) int { return sumOf(people, func(p *Person) int { return numbered(p.ID) }) }

func pages(authors []*Author) int {
	return sumOf(authors, func(a *Author) int { return sumOf(a.Books, func(b *Book) int { return b.Pages }) })
}

type byHand struct{ pool *sql.DB }

const selectPeople = "SELECT id, name, email, age, score, active, note, created FROM people "

func scanPerson(scan func(...any) error) (*Person, error) {
	p := &Person{}
	return p, scan(&p.ID, &p.Name, &p.Email, &p.Age, &p.Score, &p.Active, &p.Note, &p.Created)
}

func (h byHand) get(ctx context.Context, id int64) (sum int, err error) {
	err = transact(ctx, h.pool, func(tx *sql.Tx) error {
		p, err := scanPerson(tx.QueryRowContext(ctx, selectPeople+"WHERE id = $1", id).Scan)
		sum = p.Age
		return err
	})
	return sum, err
}

func (h byHand) load(ctx context.Context, n int64) (int, error) {
	var people []*Person
	err := transact(ctx, h.pool, func(tx *sql.Tx) error {
		return eachRow(ctx, tx, selectPeople+"WHERE id <= $1", []any{n}, func(rows *sql.Rows) error {
			p, err := scanPerson(rows.Scan)
			people = append(people, p)
			return err
		})
	})
	return ages(people), err
}

func (h byHand) loadAuthors(ctx context.Context) (int, error) {
	var authors []*Author
	err := transact(ctx, h.pool, func(tx *sql.Tx) error {
		var ids []int64
		byID := map[int64]*Author{}
		err := eachRow(ctx, tx, "SELECT id, name FROM authors", nil, func(rows *sql.Rows) error {
			a := &Author{}
			err := rows.Scan(&a.ID, &a.Name)
			authors, ids, byID[a.ID] = append(authors, a), append(ids, a.ID), a
			return err
		})
		if err != nil {
			return err
		}
		return eachRow(ctx, tx, "SELECT id, title, pages, author_id FROM books WHERE author_id = ANY($1)", []any{ids}, func(rows *sql.Rows) error {
			b := &Book{}
			if err := rows.Scan(&b.ID, &b.Title, &b.Pages, &b.AuthorID); err != nil {
				return err
			}
			byID[b.AuthorID].Books = append(byID[b.AuthorID].Books, b)
			return nil
		})
	})
	return pages(authors), err
}

func (h byHand) change(ctx context.Context, id int64) (int, error) {
	return 1, transact(ctx, h.pool, func(tx *sql.Tx) error {
		p, err := scanPerson(tx.QueryRowContext(ctx, selectPeople+"WHERE id = $1", id).Scan)
		if err == nil {
			_, err = tx.ExecContext(ctx, "UPDATE people SET active = $1 WHERE id = $2", !p.Active, id)
		}
		return err
	})
}

func (h byHand) insert(ctx context.Context, n int) (int, error) {
	people, text := newPeople(n), []byte("INSERT INTO people (name, email, age, score, active, note, created) VALUES ")
	arguments := make([]any, 0, 7*n)
	for _, p := range people {
		text = append(text, '(')
		for _, value := range []any{p.Name, p.Email, p.Age, p.Score, p.Active, p.Note, p.Created} {
			arguments = append(arguments, value)
			text = append(strconv.AppendInt(append(text, '$'), int64(len(arguments)), 10), ',')
		}
		text = append(text[:len(text)-1], "),"...)
	}
	err := transact(ctx, h.pool, func(tx *sql.Tx) error {
		i := -1
		return eachRow(ctx, tx, string(text[:len(text)-1])+" RETURNING id", arguments, func(rows *sql.Rows) error { i++; return rows.Scan(&people[i].ID) })
	})
	return keys(people), err
}

func eachRow(ctx context.Context, tx *sql.Tx, text string, arguments []any, scan func(*sql.Rows) error) error {
	rows, err := tx.QueryContext(ctx, text, arguments...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

func transact(ctx context.Context, pool *sql.DB, work func(*sql.Tx) error) error {
	tx, err := pool.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}
