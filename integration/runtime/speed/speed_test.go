package speed

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/timed"
	"github.com/ormls/ormls/orm"
)

// A contender does each piece of work in one transaction, which it commits. It returns a sum of what it read or wrote.
type contender interface {
	get(ctx context.Context, id int64) (int, error)
	load(ctx context.Context, n int64) (int, error)
	loadAuthors(ctx context.Context) (int, error)
	change(ctx context.Context, id int64) (int, error)
	insert(ctx context.Context, n int) (int, error)
}

// A race is the same work, done in several ways.
type race struct {
	name    string
	want    int
	runners []runner
}

type runner struct {
	name string
	run  func(context.Context) (int, error)
}

var created = time.Date(2020, time.May, 17, 8, 0, 0, 0, time.UTC)

const rows = `
INSERT INTO people (name, email, age, score, active, note, created)
SELECT 'Person ' || i, 'person' || i || '@example.com', 40, i / 8.0, i % 2 = 0, CASE WHEN i % 2 = 0 THEN 'Note ' || i END,
	TIMESTAMP '2020-01-01' + i * INTERVAL '1 hour' FROM generate_series(1, 10000) i;
INSERT INTO authors (name) SELECT 'Author ' || i FROM generate_series(1, 100) i;
INSERT INTO books (title, pages, author_id) SELECT 'Book ' || i, 300, i % 100 + 1 FROM generate_series(1, 1000) i;
INSERT INTO staff (kind, name, salary) SELECT (ARRAY['staff', 'coder', 'lead'])[i % 3 + 1], 'Staff ' || i, 5000 FROM generate_series(1, 10000) i;
INSERT INTO coder SELECT id, 'Go' FROM staff WHERE kind = 'coder';
INSERT INTO lead SELECT id, 1000 FROM staff WHERE kind = 'lead';
ANALYZE`

// races returns the work on a fresh database: that of the contenders, which writes last, and that of the hierarchy.
func races(t testing.TB) (contested, hierarchy []race) {
	database := dbtest.PostgreSQL.New(t)
	db := harness.Must(orm.NewDB(database.DB, orm.PostgreSQL)).In(t)
	if err := db.CreateAll(t.Context(), timed.BaseMetadata); err != nil {
		t.Fatal(err)
	}
	database.Run(t, rows)
	names := []string{"database/sql", "GORM", "Bun", "orm"}
	contenders := []contender{byHand{database.DB}, newGORM(t, database.DB), newBun(database.DB), withOrm{db}}
	add := func(name string, want int, work func(context.Context, contender) (int, error)) {
		r := race{name: name, want: want}
		for i, c := range contenders {
			r.runners = append(r.runners, runner{names[i], func(ctx context.Context) (int, error) { return work(ctx, c) }})
		}
		contested = append(contested, r)
	}
	add("Load 10,000 rows", 400_000, func(ctx context.Context, c contender) (int, error) { return c.load(ctx, 10_000) })
	add("Load 100 rows", 4000, func(ctx context.Context, c contender) (int, error) { return c.load(ctx, 100) })
	add("Get by key", 40, func(ctx context.Context, c contender) (int, error) { return c.get(ctx, 5000) })
	add("100 parents with 1,000 children", 300_000, func(ctx context.Context, c contender) (int, error) { return c.loadAuthors(ctx) })
	add("Load, change and commit 1", 1, func(ctx context.Context, c contender) (int, error) { return c.change(ctx, 7000) })
	add("Insert 1", 1, func(ctx context.Context, c contender) (int, error) { return c.insert(ctx, 1) })
	add("Insert 100", 100, func(ctx context.Context, c contender) (int, error) { return c.insert(ctx, 100) })
	o := withOrm{db}
	return contested, []race{{"Load 10,000 rows of a hierarchy", 50_000_000, []runner{
		{"one model, same joins", o.loadFlat},
		{"a statement for each table", func(ctx context.Context) (int, error) { return o.loadStaff(ctx) }},
		{"with_polymorphic", func(ctx context.Context) (int, error) { return o.loadStaff(ctx, orm.WithPolymorphic[timed.Staff]()) }},
	}}}
}

// batch runs one runner n times, and returns the time and the allocations of one run.
func (r race) batch(t testing.TB, runner runner, n int) (time.Duration, uint64) {
	var before, after runtime.MemStats
	runtime.GC() // nobody pays for another's garbage
	runtime.ReadMemStats(&before)
	start := time.Now()
	for range n {
		if sum, err := runner.run(context.Background()); err != nil || sum != r.want {
			t.Fatalf("%s, %s: got %d and %v, want %d", r.name, runner.name, sum, err, r.want)
		}
	}
	elapsed := time.Since(start)
	runtime.ReadMemStats(&after)
	return elapsed / time.Duration(n), (after.Mallocs - before.Mallocs) / uint64(n)
}

// measure lets the runners take turns, so that other load on the machine hits all alike, and returns the median of each.
func (r race) measure(t testing.TB) (medians []time.Duration, allocations []uint64) {
	const rounds, turn = 41, 40 * time.Millisecond
	fastest := time.Hour
	for _, runner := range r.runners {
		r.batch(t, runner, 6) // PostgreSQL settles on a plan at the sixth run
		each, _ := r.batch(t, runner, 2)
		fastest = min(fastest, each)
	}
	times, allocations := make([][]time.Duration, len(r.runners)), make([]uint64, len(r.runners))
	for round := range rounds {
		for i := range r.runners {
			i = (i + round) % len(r.runners)
			each, allocated := r.batch(t, r.runners[i], max(3, int(turn/fastest)))
			times[i], allocations[i] = append(times[i], each), allocated
		}
	}
	for _, all := range times {
		slices.Sort(all)
		medians = append(medians, all[rounds/2])
	}
	return medians, allocations
}

func TestAllDoTheSameWork(t *testing.T) {
	for _, r := range slices.Concat(races(t)) {
		for _, runner := range r.runners {
			r.batch(t, runner, 2)
		}
	}
}

// BenchmarkTable prints each runner's time and allocations, and the time of the last against each of the others.
func BenchmarkTable(b *testing.B) {
	contested, hierarchy := races(b)
	for _, all := range [][]race{contested, hierarchy} {
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		last := len(all[0].runners) - 1
		fmt.Fprint(table, "\nµs (allocations)")
		for _, runner := range all[0].runners {
			fmt.Fprintf(table, "\t%s", runner.name)
		}
		for _, runner := range all[0].runners[:last] {
			fmt.Fprintf(table, "\t÷ %s", runner.name)
		}
		for _, r := range all {
			medians, allocations := r.measure(b)
			fmt.Fprintf(table, "\n%s", r.name)
			for i, median := range medians {
				fmt.Fprintf(table, "\t%d (%d)", median.Microseconds(), allocations[i])
			}
			for _, median := range medians[:last] {
				fmt.Fprintf(table, "\t%.2f×", float64(medians[last])/float64(median))
			}
		}
		fmt.Fprintln(table)
		table.Flush()
	}
	b.SkipNow() // the framework's own figure would mean nothing
}

// BenchmarkRunner runs one runner alone, for the profiler: -bench 'Runner/Load_10,000_rows$/orm' -cpuprofile FILE.
func BenchmarkRunner(b *testing.B) {
	for _, r := range slices.Concat(races(b)) {
		for _, runner := range r.runners {
			b.Run(r.name+"/"+runner.name, func(b *testing.B) {
				b.ReportAllocs()
				r.batch(b, runner, b.N)
			})
		}
	}
}

func sumOf[T any](items []T, value func(T) int) (sum int) {
	for _, item := range items {
		sum += value(item)
	}
	return sum
}

// numbered counts a row whose key came back.
func numbered(id int64) int { return int(min(id, 1)) }
