// Company stores and loads a hierarchy of models in SQLite, with the statements that ormls prints.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"time"
)

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	db, err := open(ctx)
	if err != nil {
		return err
	}
	defer db.Close()

	var research Department
	research.Name.Set("Research")
	if err := db.write(ctx, "insert", &research); err != nil {
		return err
	}
	hire := func(e *Employee, name string) {
		e.Name.Set(name)
		e.Hired.Set(time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC))
		e.DepartmentID.Set(research.ID.Get())
	}
	engineer, manager := &Engineer{}, &Manager{}
	hire(&engineer.Employee, "Ada")
	engineer.Level.Set(Junior)
	hire(&manager.Employee, "Grace")
	manager.Budget.Set(new(int64(50_000)))
	// An engineer is two INSERTs, and a manager one.
	if err := errors.Join(db.write(ctx, "insert", engineer), db.write(ctx, "insert", manager)); err != nil {
		return err
	}

	staff, err := related[Employee](ctx, db, &research, "Staff")
	if err != nil {
		return err
	}
	for _, e := range staff {
		fmt.Fprintf(out, "%s: %s, %s since %d\n", research.Name.Get(), e.Name.Get(), e.Type.Get(), e.Hired.Get().Year())
	}
	return promote(ctx, db, out)
}

// promote updates two copies of one row. The second has an old version by then.
func promote(ctx context.Context, db *database, out io.Writer) error {
	engineers, err := all[Engineer](ctx, db)
	if err != nil {
		return err
	}
	first, second := *engineers[0], *engineers[0]
	first.Level.Set(Senior)
	if err := db.write(ctx, "update", &first); err != nil {
		return err
	}
	second.Name.Set("Augusta")
	fmt.Fprintln(out, "the second update:", db.write(ctx, "update", &second))

	if engineers, err = all[Engineer](ctx, db); err != nil {
		return err
	}
	e := engineers[0]
	fmt.Fprintf(out, "%s is %s, in version %d\n", e.Name.Get(), e.Level.Get(), e.Version.Get())
	return nil
}
