package database

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of TestRandomChanges")
	seeds     = flag.Uint64("seeds", 20, "how many seeds it tries on each product")
)

// TestRandomChanges holds ormls diff to its promise, for random models with rows and random changes to them.
func TestRandomChanges(t *testing.T) {
	eachProduct(t, "", func(t *testing.T, product *dbtest.Product) {
		for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				before := newRandomSchema(rand.New(rand.NewPCG(seed, uint64(len(product.Name)))), product.Dialect)
				tryChange(t, product.New(t), before, before.changed())
			})
		}
	})
}

func tryChange(t *testing.T, db *dbtest.Database, before, after *randomSchema) {
	rows, dir := before.rows(), module(t, after.code())
	t.Logf("from:\n%s\n%s\nto:\n%s\nwith %q", strings.TrimPrefix(before.code(), preamble), rows, strings.TrimPrefix(after.code(), preamble), after.flags)
	create(t, db, module(t, before.code()))
	execute(t, db, rows)
	values, whole := readValues(t, db, before), dump(t, db)
	plan := diff(t, db, dir, after.flags...)
	if plan.status == 0 {
		return
	}
	if plan.status != 1 {
		t.Fatal(plan)
	}
	t.Log(plan.stdout)
	db.SetMaxIdleConns(0) // a connection's prepared statements would have the old types
	// A client that goes on after an error is the harder case. Its exit status says nothing.
	if output, _ := db.Pipe(t, plan.stdout, true); strings.Contains(strings.ToLower(output), "error") {
		if now := dump(t, db); now != whole {
			t.Fatalf("the script has failed:\n%s\nand has changed the database from:\n%s\nto:\n%s", output, whole, now)
		}
		if !strings.Contains(plan.stdout, "-- this fails") && !strings.Contains(plan.stdout, "-- DATA LOSS") {
			t.Fatalf("the script has failed without warning:\n%s", output)
		}
		// Only the rows can have been in the way.
		deletes := map[dialect.Dialect]string{dialect.MySQL: "SET foreign_key_checks = 0;\n"}[db.Dialect]
		for _, table := range slices.Backward(before.tables) {
			deletes += "DELETE FROM " + db.Dialect.Quote(table.name) + ";\n"
		}
		execute(t, db, deletes)
		execute(t, db, plan.stdout)
	} else {
		wantKeptOrMarked(t, plan.stdout, before, after, values, readValues(t, db, after))
	}
	if left := diff(t, db, dir, after.flags...); left.status != 0 {
		t.Fatalf("there is still drift, with %s", left)
	}
}

// readValues returns each column's values by its number, and each table's keys by the table's.
func readValues(t *testing.T, db *dbtest.Database, s *randomSchema) map[int][]string {
	values := map[int][]string{}
	for _, table := range s.tables {
		read := func(expression string) []string {
			return strings.Split(query(t, db, "SELECT "+expression+" FROM "+db.Dialect.Quote(table.name)+" ORDER BY id"), "\n")
		}
		values[table.number] = read("id")
		for _, c := range table.columns {
			switch name := db.Dialect.Quote(c.name); {
			case db.Dialect == dialect.SQLite:
				values[c.number] = read("quote(" + name + ")")
			case c.of.sql == "Float" && db.Dialect == dialect.MySQL: // whose text has too few digits
				values[c.number] = read(name + " + 0e0")
			default:
				values[c.number] = read(name)
			}
		}
	}
	return values
}

func wantKeptOrMarked(t *testing.T, script string, before, after *randomSchema, was, now map[int][]string) {
	marked := losses(script)
	check := func(number int, name string) {
		kept := len(was[number]) == len(now[number])
		for i := 0; kept && i < len(was[number]); i++ {
			kept = sameValue(was[number][i], now[number][i])
		}
		if !kept && !strings.Contains("\n"+marked, "\n"+name+"\n") {
			t.Errorf("%s has changed from %q to %q, and only these are marked:\n%s", name, was[number], now[number], marked)
		}
	}
	for _, old := range before.tables {
		table := after.table(old.number)
		if table == nil {
			check(old.number, old.name)
			continue
		}
		check(old.number, table.name+".id")
		for _, c := range old.columns {
			if renamed := table.column(c.number); renamed != nil {
				c.name = renamed.name
			}
			check(c.number, table.name+"."+c.name)
		}
	}
}

// sameValue takes 1.50 for 1.5000, and true for 1.
func sameValue(a, b string) bool {
	numbers := strings.NewReplacer("true", "1", "false", "0")
	x, xIsNumber := new(big.Rat).SetString(numbers.Replace(a))
	y, yIsNumber := new(big.Rat).SetString(numbers.Replace(b))
	return a == b || xIsNumber && yIsNumber && x.Cmp(y) == 0
}
