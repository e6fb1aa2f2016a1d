package loader_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/ormtest"
)

const threePackages = `
-- ids/ids.go --
package ids

type Key int32

func Next() Key { return 1 }
-- users/user.go --
package users

import "example.com/app/ids"

type User struct {
	ID ids.Key 'gorm:"primaryKey"'
}

func (u *User) BeforeSave() error { return nil }

func greet() string { return "hello" }
-- posts/post.go --
package posts

type Post struct {
	ID int 'gorm:"primaryKey"'
}
-- web/web.go --
package web

type Server struct{ port int }
`

func TestAnEditRedoesOnlyWhatItTouches(t *testing.T) {
	for _, test := range []struct {
		name, file, old, new string
		redone               []string
	}{
		{"function body", "users/user.go", `"hello"`, `"hi"`, nil},
		{"hook body", "users/user.go", "return nil", "return u.check()", nil},
		{"lines above", "users/user.go", "type User", "// A comment.\n\ntype User", nil},
		{"function in an import", "ids/ids.go", "return 1", "return 2", nil},
		{"file with no models", "web/web.go", "port int", "port, timeout int", nil},
		{"model", "posts/post.go", "ID int", "ID uint", []string{"posts"}},
		{"type in an import", "ids/ids.go", "int32", "int64", []string{"ids", "users"}},
		{"first model of a package", "web/web.go", "port int", "Port int `gorm:\"index\"`", []string{"web"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			l := loader.New(layOut(t, threePackages))
			before := load(t, l)
			path := filepath.Join(l.Dir(), test.file)
			l.SetOverlay(path, strings.Replace(ormtest.Read(t, path), test.old, test.new, 1))
			after := load(t, l)
			var redone []string
			for _, pkg := range after.Program.Packages {
				if !slices.Contains(before.Program.Packages, pkg) {
					redone = append(redone, pkg.Types.Name())
				}
			}
			if !slices.Equal(redone, test.redone) || (before.Program == after.Program) != (test.redone == nil) {
				t.Errorf("redid %q, want %q; same program: %v", redone, test.redone, before.Program == after.Program)
			}
			at, ok := after.Files.Locate(after.Program.Decl(lookUp(t, after, "example.com/app/users", "User")).Name)
			if !ok || at.File.Text[at.Start:at.End] != "User" {
				t.Errorf("User is at %+v", at)
			}
		})
	}
}

// An edit may spare the walk, so each one's outcome is held to that of a fresh load.
func TestEditsAgreeWithAFreshLoad(t *testing.T) {
	l := loader.New(layOut(t, threePackages))
	path := filepath.Join(l.Dir(), "users", "user.go")
	text := ormtest.Read(t, path) + "\ntype Extra struct{ N Missing }\n"
	for _, edit := range [][2]string{
		{"", ""}, {"primaryKey", "index"}, {"\tID ", "\tAge int\n\tID "}, {"Age int", "Age Extra"}, {"N Missing", "N, M Missing"},
		{"`gorm:\"index\"`", "`gorm:\"-\"`"}, {"Age Extra", "Age *Extra"}, {"Age *Extra", "Age string"}, {"\"-\"", "\"\""}, {"Age string", "Age ["},
	} {
		text = strings.Replace(text, edit[0], edit[1], 1)
		fresh := loader.New(l.Dir())
		fresh.SetOverlay(path, text)
		l.SetOverlay(path, text)
		got, want := load(t, l), load(t, fresh)
		if expectStructs(t, got, structs(want)...); complaints(got) != complaints(want) {
			t.Errorf("after %q:\n%s\nwant\n%s", edit, complaints(got), complaints(want))
		}
	}
}

func TestOverlaysAndChangesOnDisk(t *testing.T) {
	l := loader.New(layOut(t, threePackages))
	in := func(name string) string { return filepath.Join(l.Dir(), name) }
	const post, user = "posts.Post{ID int}", "users.User{ID ids.Key=int32}"
	const tag = "package tags\ntype Tag struct { N int `bun:\",pk\"` }"
	expectStructs(t, load(t, l), post, user)

	l.SetOverlay(in("tags/tag.go"), tag)
	expectStructs(t, load(t, l), post, "tags.Tag{N int}", user)
	l.RemoveOverlay(in("tags/tag.go"))
	expectStructs(t, load(t, l), post, user)

	ormtest.Write(t, in("new/tags/tag.go"), tag)
	l.Changed(in("new"))
	expectStructs(t, load(t, l), "tags.Tag{N int}", post, user)

	ormtest.Write(t, in("new/go.mod"), "module other")
	l.Changed(in("new/go.mod"))
	expectStructs(t, load(t, l), post, user)

	if err := os.RemoveAll(in("ids")); err != nil {
		t.Fatal(err)
	}
	l.Changed(in("ids"))
	expectStructs(t, load(t, l), post, "users.User{ID ids.Key?}")

	ormtest.Write(t, in("ids/key.go"), "package ids\ntype Key string")
	l.Changed(in("ids/key.go"))
	expectStructs(t, load(t, l), post, "users.User{ID ids.Key=string}")
}

func TestALoneFileImportsFromTheModuleAroundIt(t *testing.T) {
	path := filepath.Join(layOut(t, threePackages), "Untitled-1")
	l := loader.NewFile(path)
	l.SetOverlay(path, "package p\nimport \"example.com/app/ids\"\ntype A struct { ID ids.Key `gorm:\"index\"` }")
	expectStructs(t, load(t, l), "p.A{ID ids.Key=int32}")
}

func TestALaterLoadMakesUpForACancelledOne(t *testing.T) {
	l := loader.New(layOut(t, threePackages))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, key := range []string{"int32", "int8"} {
		l.SetOverlay(filepath.Join(l.Dir(), "ids", "ids.go"), "package ids\ntype Key "+key)
		if _, err := l.Load(cancelled, nil); err == nil {
			t.Error("a cancelled load succeeded")
		}
		expectStructs(t, load(t, l), "posts.Post{ID int}", "users.User{ID ids.Key="+key+"}")
	}
}
