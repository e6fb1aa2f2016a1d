// Company saves and loads a hierarchy of models. It needs no set-up: its database is SQLite, in memory.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/ormls/ormls/orm"
	_ "modernc.org/sqlite" // the driver "sqlite"
)

//go:generate go -C ../.. run ./cmd/ormls generate ./examples/company

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	pool, err := sql.Open("sqlite", ":memory:?_pragma=foreign_keys(1)")
	if err != nil {
		return err
	}
	defer pool.Close()
	pool.SetMaxOpenConns(1) // each connection would have a database of its own

	db, err := orm.NewDB(pool, orm.SQLite)
	if err != nil {
		return err
	}
	if err := db.CreateAll(ctx, BaseMetadata); err != nil {
		return err
	}
	if err := db.Transact(ctx, hire); err != nil {
		return err
	}
	if err := promote(ctx, db, out); err != nil {
		return err
	}
	return db.Transact(ctx, func(s *orm.Session) error { return list(ctx, s, out) })
}

// hire adds one object. The others follow it, and the commit orders the INSERTs and copies the keys.
func hire(s *orm.Session) error {
	ada := &Engineer{Level: orm.Of(Junior)}
	ada.Name.Set("Ada")
	ada.AddProjects(&Project{Title: orm.Of("Compiler")})

	grace := &Manager{Budget: orm.Of(new(int64(50_000)))}
	grace.Name.Set("Grace")

	research := &Department{Name: orm.Of("Research")}
	research.AddStaff(ada, grace)
	s.Add(research)
	return nil
}

// promote changes one row in two sessions. The second has an old version by then, and is refused.
func promote(ctx context.Context, db *orm.DB, out io.Writer) error {
	findAda := func(s *orm.Session) (*Engineer, error) {
		return orm.Query[Engineer](s).Where(EngineerFields.Name.Eq("Ada")).One(ctx)
	}
	slow := db.Session()
	defer slow.Close()
	outdated, err := findAda(slow)
	if err != nil {
		return err
	}
	if err := slow.Commit(ctx); err != nil { // which frees the connection, and keeps the object
		return err
	}

	err = db.Transact(ctx, func(s *orm.Session) error {
		ada, err := findAda(s)
		if err == nil {
			ada.Level.Set(Senior)
		}
		return err
	})
	if err != nil {
		return err
	}

	outdated.Name.Set("Augusta")
	fmt.Fprintln(out, "the second update is stale:", errors.Is(slow.Commit(ctx), orm.ErrStale))
	return nil
}

// list queries the root of the hierarchy, and gets each row as its own model.
func list(ctx context.Context, s *orm.Session, out io.Writer) error {
	staff, err := orm.Query[Employee](s).OrderBy(EmployeeFields.Name.Asc()).Load(EmployeeFields.Department.Joined()).All(ctx)
	if err != nil {
		return err
	}
	for _, e := range staff {
		fmt.Fprintf(out, "%s of %s, version %d: ", e.Name.Get(), e.Department.Get().Name.Get(), e.Version.Get())
		switch e := orm.Actual(e).(type) {
		case *Engineer:
			projects, err := e.LoadProjects(ctx)
			if err != nil {
				return err
			}
			fmt.Fprintf(out, "a %s engineer on %s\n", e.Level.Get(), projects[0].Title.Get())
		case *Manager:
			fmt.Fprintf(out, "a manager with a budget of %d\n", *e.Budget.Get())
		}
	}
	return nil
}
