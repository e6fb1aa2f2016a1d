package runtime_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/internal/ormtest"
)

const storiesMain = `package main

import (
	"context"
	"database/sql"
	"os"
	"strconv"

	_ "github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/mattn/go-sqlite3"
	"github.com/ormls/ormls/orm"
	_ "modernc.org/sqlite"

	"example.com/cases/story"
%s)

var stories = map[string]func(*story.T){
%s}

func main() {
	pool := story.Must(sql.Open(os.Args[1], os.Args[2]))
	db := story.Must(orm.NewDB(pool, orm.Dialect(story.Must(strconv.Atoi(os.Args[3])))))
	stories[os.Args[4]](&story.T{Ctx: context.Background(), Pool: pool, DB: db, Out: os.Stdout})
}
`

// A story is random models and transactions, with what SQLAlchemy stored and loaded for them. ORMLS_STORIES names
// a directory of other stories.
func TestStories(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(cmp.Or(os.Getenv("ORMLS_STORIES"), "testdata/stories"), "*.txtar"))
	if len(paths) == 0 {
		t.Fatal("there are no stories")
	}
	files, wanted := map[string]string{"story/story.go": ormtest.Read(t, "testdata/story.go")}, map[string]string{}
	var imports, entries strings.Builder
	for _, path := range paths {
		name := strings.ReplaceAll(strings.TrimSuffix(filepath.Base(path), ".txtar"), "-", "")
		story, _ := ormtest.Archive(t, path)
		for file, text := range story {
			files[name+"/"+file] = text
		}
		wanted[name] = story["want.txt"]
		fmt.Fprintf(&imports, "\t%s %q\n", name, harness.ModulePath+"/"+name)
		fmt.Fprintf(&entries, "\t%q: %[1]s.Story,\n", name)
	}
	files["main.go"] = fmt.Sprintf(storiesMain, &imports, &entries)
	program := harness.Build(t, harness.Generate(t, files))

	for _, target := range harness.Targets {
		t.Run(target.Name, func(t *testing.T) {
			for _, name := range slices.Sorted(maps.Keys(wanted)) {
				t.Run(name, func(t *testing.T) {
					got, want := strings.Split(program.Run(t, target.New(t, nil), name), "\n"), strings.Split(wanted[name], "\n")
					for i := range min(len(got), len(want)) { // each ends in an empty line
						if got[i] != want[i] {
							t.Fatalf("line %d of want.txt is\n%s\ngot\n%s", i+1, want[i], got[i])
						}
					}
				})
			}
		})
	}
}
