package runtime_test

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/orm"
)

const manyKeys = 100_000

// listOf returns manyKeys values.
func listOf[T any](value func(i int) T) []T {
	values := make([]T, manyKeys)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func TestQueryLongLists(t *testing.T) {
	line := firm.LineFields
	trials{
		"of each type": func(t trial) {
			lines := func(condition orm.Condition) string {
				return namesOf(allOf(t, orm.Query[firm.Line](t.s).Where(condition).OrderBy(line.Name.Asc()))...)
			}
			t.is(lines(line.Number.In(listOf(func(i int) int { return 2 + i })...)), "x1 y1")
			t.is(lines(line.Name.In(append(listOf(func(i int) string { return fmt.Sprint("x", i) }), `"\,{é`)...)), "x0 x1 x2")
			t.is(lines(line.Weight.In(listOf(func(i int) float64 { return float64(i+2) + 0.1 })...)), "x2 y2")
			t.is(lines(line.Digest.In(listOf(func(i int) []byte { return []byte{byte(i >> 7), byte(i << 1), 255} })...)), "x0 x2 y0 y2")
			hired := employee.Hired.In(listOf(func(i int) time.Time { return hiredIn(2015).Add(time.Duration(i) * time.Hour) })...)
			t.is(namesOf(allOf(t, t.byName().Where(hired))...), "bob ivy zed")
		},
		"several in one statement": func(t trial) {
			numbers := listOf(func(i int) int { return 251 + i })[:29_000]
			finds(t, t.byName().Where(employee.Salary.In(numbers...), employee.Yearly.In(numbers...), orm.Not(employee.Version.In(numbers...))), "dora")
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}

func TestQueryManyRows(t *testing.T) {
	for _, target := range []harness.Target{harness.SQLiteCgo, harness.PostgreSQL, harness.MariaDB, harness.MySQL} {
		t.Run(target.Name, func(t *testing.T) {
			db := target.New(t, firm.BaseMetadata)
			const number = "1 + a.id + 10 * b.id + 100 * c.id + 1000 * d.id + 10000 * e.id"
			name := map[orm.Dialect]string{orm.MySQL: "CONCAT('e', " + number + ")"}[db.Dialect]
			if name == "" {
				name = "'e' || (" + number + ")"
			}
			db.Pool.Run(t, "CREATE TABLE digit (id INTEGER)", "INSERT INTO digit VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)",
				"INSERT INTO employee (id, name, kind, version, salary, hired) SELECT "+number+", "+name+", 'engineer', 1, 1, '2020-01-01 00:00:00' "+
					"FROM digit a, digit b, digit c, digit d, digit e",
				"INSERT INTO engineer (id, level, bonus) SELECT id, 'junior', id FROM employee",
				"INSERT INTO machine (id, name, owner_id) SELECT id, 'm', id FROM engineer WHERE id % 1000 = 0")
			if db.Dialect == orm.PostgreSQL {
				db.Pool.Run(t, "ANALYZE")
			}
			for _, test := range []func(trial){streamMany, loadMany, countManyByName} {
				db.Do(t, func(s *orm.Session) {
					db.Sent()
					test(trial{t, t.Context(), db, s})
				})
			}
		})
	}
}

func loadMany(t trial) {
	all := allOf(t, t.employees().Where(employee.ID.In(listOf(func(i int) int { return i + 1 })...)).Load(engineer.Machines.SelectIn()))
	t.sent(11) // the query, and five lists of keys each for the child table and the relationship
	machines := 0
	for _, e := range all {
		whole := orm.Actual(e).(*firm.Engineer)
		if machines += len(whole.Machines.Get()); whole.Bonus.Get() != e.ID.Get() {
			t.Fatalf("engineer %d has the bonus of %d", e.ID.Get(), whole.Bonus.Get())
		}
	}
	t.is(fmt.Sprint(len(all), machines), "100000 100")
}

func countManyByName(t trial) {
	names := listOf(func(i int) string { return fmt.Sprint("e", 2*i) })
	t.is(harness.Must(t.employees().Where(employee.Name.In(names...)).Count(t.ctx)).In(t), "50000")
}

func streamMany(t trial) {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	count, early := 0, int64(0)
	for _, err := range t.employees().Load(employee.Department.Joined()).Iter(t.ctx) {
		t.check(err)
		if count++; count == 1000 {
			early = live()
		} else if count == manyKeys {
			if grown := live() - early; grown > 2*manyKeys {
				t.Errorf("the heap grew by %d bytes during the stream", grown)
			}
		}
	}
	t.is(count, fmt.Sprint(manyKeys))
}
