package runtime_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/works"
	"github.com/ormls/ormls/orm"
)

// inProportion runs work at a tenth of a size and at that size, on one database of each dialect. What it
// allocates must grow no faster than the size does.
func inProportion(t *testing.T, size int, work func(t *testing.T, db *harness.DB, n int)) {
	for _, target := range []harness.Target{harness.SQLiteCgo, harness.PostgreSQL, harness.MariaDB} {
		t.Run(target.Name, func(t *testing.T) {
			allocated := func(n int) uint64 {
				db := target.New(t, works.BaseMetadata)
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				work(t, db, n)
				runtime.ReadMemStats(&after)
				return after.TotalAlloc - before.TotalAlloc
			}
			small, large := allocated(size/10), allocated(size)
			if t.Logf("%d MB, and %d MB for a tenth", large>>20, small>>20); large > 14*small {
				t.Error("ten times the size takes more than 14 times the memory")
			}
		})
	}
}

func TestScaleManyObjects(t *testing.T) {
	inProportion(t, 100_000, func(t *testing.T, db *harness.DB, n int) {
		root, keys := &works.Node{}, make([]int, n)
		for i := range n {
			root.AddChildren(&works.Node{Depth: orm.Of(i)})
		}
		db.Do(t, func(s *orm.Session) { s.Add(root) })
		for i, child := range root.Children.Get() {
			keys[i] = child.ID.Get()
		}
		db.Do(t, func(s *orm.Session) {
			nodes := harness.Must(orm.Query[works.Node](s).Where(works.NodeFields.ID.In(keys...)).OrderBy(works.NodeFields.Depth.Asc()).All(t.Context())).In(t)
			for i, node := range nodes {
				if node.ID.Get() != keys[i] {
					t.Fatalf("object %d was given the key of another row", i)
				}
				node.Depth.Set(1)
			}
		})
		wantStored(t, db, "SELECT SUM(depth) FROM node", fmt.Sprint(n))
		db.Do(t, func(s *orm.Session) { s.Delete(fetch[works.Node](t, s, root.ID.Get())) })
		wantStored(t, db, "SELECT COUNT(*) FROM node", "0")
	})
}

func TestScaleDeepTree(t *testing.T) {
	inProportion(t, 10_000, func(t *testing.T, db *harness.DB, n int) {
		root := &works.Node{}
		leaf := root
		for depth := 1; depth < n; depth++ {
			child := &works.Node{Depth: orm.Of(depth)}
			child.SetParent(leaf)
			leaf = child
		}
		db.Do(t, func(s *orm.Session) { s.Add(leaf) })
		wantStored(t, db, "SELECT COUNT(*) FROM node c JOIN node p ON p.id = c.parent_id AND p.depth = c.depth - 1", fmt.Sprint(n-1))
		db.Do(t, func(s *orm.Session) { s.Delete(fetch[works.Node](t, s, root.ID.Get())) })
		wantStored(t, db, "SELECT COUNT(*) FROM node", "0")
	})
}
