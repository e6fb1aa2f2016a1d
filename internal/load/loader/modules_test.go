package loader_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ormls/ormls/internal/load/loader"
)

const usesLibrary = `package app

import "example.com/lib/ids"

type User struct {
	ID ids.Key 'gorm:"primaryKey"'
}
`

func TestReplace(t *testing.T) {
	dir := layOut(t, `
-- go.mod --
module example.com/app
go 1.26
require example.com/lib v1.0.0
replace example.com/lib => "./third party"
-- user.go --
`+usesLibrary+`
-- third party/go.mod --
module example.com/lib
-- third party/ids/ids.go --
package ids
type Key int32
type NotOurs struct { ID int 'gorm:"primaryKey"' }
`)
	result := load(t, loader.New(dir))
	expectStructs(t, result, "app.User{ID ids.Key=int32}")
	expectComplaints(t, result)
	if want := []string{filepath.Join(dir, "third party")}; !slices.Equal(result.Nested, want) {
		t.Errorf("nested modules = %q", result.Nested)
	}
}

func TestVendor(t *testing.T) {
	result := load(t, loader.New(layOut(t, `
-- go.mod --
module example.com/app
go 1.26
require example.com/lib v1.0.0
-- user.go --
`+usesLibrary+`
-- vendor/modules.txt --
# example.com/lib v1.0.0
## explicit
example.com/lib/ids
-- vendor/example.com/lib/ids/ids.go --
package ids
type Key int16
type NotOurs struct { ID int 'gorm:"primaryKey"' }
`)))
	expectStructs(t, result, "app.User{ID ids.Key=int16}")
	expectComplaints(t, result)
}

func TestGoWork(t *testing.T) {
	t.Setenv("GOWORK", "")
	dir := layOut(t, `
-- go.work --
go 1.26
use (
	./app
	./lib
)
-- app/go.mod --
module example.com/app2
go 1.26
-- app/user.go --
`+usesLibrary+`
-- lib/go.mod --
module example.com/lib
go 1.26
-- lib/ids/ids.go --
package ids
type Key int8
type Ours struct { ID int 'gorm:"primaryKey"' }
-- alone/go.mod --
module example.com/alone
`)
	for from, want := range map[string]string{"app": ".", "lib/ids": ".", "alone": "alone"} {
		if root, ok := loader.Root(filepath.Join(dir, from)); !ok || root != filepath.Join(dir, want) {
			t.Errorf("root of %s = %s, %v", from, root, ok)
		}
	}
	expectStructs(t, load(t, loader.New(dir)), "app.User{ID ids.Key=int8}", "ids.Ours{ID int}")

	t.Setenv("GOWORK", "off")
	if root, _ := loader.Root(filepath.Join(dir, "app")); root != filepath.Join(dir, "app") {
		t.Errorf("root with GOWORK=off = %s", root)
	}
}

func TestBuildConstraints(t *testing.T) {
	l := loader.New(layOut(t, `
-- free.go --
//go:build !paid

package app
type User struct { Free int 'gorm:"index"' }
-- paid.go --
// A licence.

//go:build paid

package app
type User struct { Paid int 'gorm:"index"' }
-- user_plan9.go --
package app
type Elsewhere struct { ID int 'gorm:"index"' }
-- testdata/a.go --
package a
type Skipped struct { ID int 'gorm:"index"' }
-- _old/a.go --
package a
type Skipped struct { ID int 'gorm:"index"' }
`))
	expectStructs(t, load(t, l), "app.User{Free int}")
	expectStructs(t, load(t, l, "paid"), "app.User{Paid int}")
	l.Include(filepath.Join(l.Dir(), "testdata"))
	expectStructs(t, load(t, l, "paid"), "app.User{Paid int}", "a.Skipped{ID int}")
}

func TestMissingDependencyCostsOnlyItsFields(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	result := load(t, loader.New(layOut(t, `
-- go.mod --
module example.com/app
go 1.26
require example.com/gone v1.0.0
-- user.go --
package app

import (
	"time"

	"example.com/gone"
	"example.com/unrequired"
	"github.com/ormls/ormls/orm"
)

type User struct {
	A orm.Mapped[gone.Key]
	B unrequired.Key
	C orm.Mapped[time.Time]
	D Undeclared
}
`)))
	expectStructs(t, result, "app.User{A orm.Mapped[gone.Key]?, B unrequired.Key?, C orm.Mapped[time.Time], D Undeclared?}")
	expectComplaints(t, result, "cannot load example.com/gone", "run go get example.com/unrequired",
		`unresolved-type at "gone.Key"`, `unresolved-type at "Undeclared"`, "package app does not declare it")
}

const usesTheUsual = `
-- user.go --
package app

import (
	"database/sql"
	"net/netip"

	"gorm.io/gorm"
)

type User struct {
	gorm.Model
	Name sql.NullString
	From netip.Addr
}
`

func TestWithoutTheGoCommand(t *testing.T) {
	dir := layOut(t, usesTheUsual)
	for _, name := range []string{"PATH", "GOMODCACHE"} {
		t.Setenv(name, t.TempDir())
	}
	t.Setenv("GOROOT", "")
	result := load(t, loader.New(dir))
	expectStructs(t, result, "app.User{Model gorm.Model, Name sql.NullString, From netip.Addr?}")
	expectComplaints(t, result, "the go command is not on PATH")
}

func TestWithoutGoMod(t *testing.T) {
	dir := layOut(t, usesTheUsual)
	if err := os.Remove(filepath.Join(dir, "go.mod")); err != nil {
		t.Fatal(err)
	}
	result := load(t, loader.New(dir))
	expectStructs(t, result, "app.User{Model gorm.Model, Name sql.NullString, From netip.Addr}")
	expectComplaints(t, result, "there is no go.mod in or above")
}

func TestBrokenGoMod(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	result := load(t, loader.New(layOut(t, "-- go.mod --\nmodule example.com/app\nrequire (\n"+usesTheUsual)))
	expectStructs(t, result, "app.User{Model gorm.Model, Name sql.NullString, From netip.Addr}")
	expectComplaints(t, result, "dependencies may be missing", "go.mod:")
}
