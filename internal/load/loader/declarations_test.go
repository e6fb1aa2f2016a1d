package loader_test

import (
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestLoadsWhatModelsNeedAndNoMore(t *testing.T) {
	result := load(t, loader.New(layOut(t, `
-- base/base.go --
package base

type Stamped[K any] struct {
	ID K 'gorm:"primaryKey"'
}
type Unrelated struct{ N int }
-- go-kinds/v2/kinds.go --
package sorts

type Kind = kind
type kind string
-- users/user.go --
package users

import (
	. "example.com/app/base"
	"example.com/app/go-kinds/v2"
)

type (
	User struct {
		Stamped[uint16]
		Kind sorts.Kind
	}
)
-- users/named.go --
package users

type Named struct{ N int }

func (Named) TableName() string { return "named" }

type Migrated struct{ N int }
type Service struct{ N int }

func migrate(db interface{ AutoMigrate(...any) }) {
	type local struct {
		N int 'gorm:"index"'
	}
	db.AutoMigrate(&Migrated{}, local{})
}
-- users/user_test.go --
package users_test

type InTest struct {
	N int 'bun:",pk"'
}
`)))
	expectStructs(t, result, "base.Stamped{ID K}", "users.Named{N int}", "users.local{N int}",
		"users.User{Stamped base.Stamped[uint16], Kind sorts.kind=string}", "users_test.InTest{N int}")
	expectComplaints(t, result)
}

func TestLabels(t *testing.T) {
	result := load(t, loader.New(layOut(t, `
-- user.go --
package app

import "example.com/app/states"

type User struct {
	State states.State 'gorm:"index"'
}
-- states/a.go --
package states

type State string
type Alias = State

const (
	New     State = "new"
	hidden        = State(prefix + "hidden")
	Default       = New
	Untyped       = "untyped"
)
const prefix = "is_"
-- states/b.go --
package states

const Late Alias = "late"
const Derived = Late + "r"
-- states/b_test.go --
package states

const OnlyInTests State = "test"
`)))
	var got []string
	for _, label := range result.Program.Labels(lookUp(t, result, "example.com/app/states", "State")) {
		got = append(got, label.Value)
	}
	if want := []string{"new", "is_hidden", "late", "later"}; !slices.Equal(got, want) {
		t.Errorf("labels = %q, want %q", got, want)
	}
}

func TestHalfTypedCodeCostsOnlyItself(t *testing.T) {
	for line, want := range map[string]string{
		"B string 'gorm:\"ind":   "app.User{A int, B string, C int}",
		"B time.":                "app.User{A int, C int}",
		"B []":                   "app.User{A int, C int}",
		"B map[string":           "app.User{A int, C int}",
		"B string \"gorm:":       "app.User{A int, C int}",
		"B string 'gorm:\"\"' )": "app.User{A int, C int}",
	} {
		t.Run(line, func(t *testing.T) {
			result := load(t, loader.New(layOut(t, `
-- user.go --
package app

type User struct {
	A int 'gorm:"index"'
	`+line+`
	C int 'gorm:"index"'
}

type Next struct {
	D int 'gorm:"index"'
}
-- other.go --
package app

func broken() {
`)))
			expectStructs(t, result, want, "app.Next{D int}")
			expectComplaints(t, result, "syntax-error", "other.go:3:")
		})
	}
}

func TestImportCycle(t *testing.T) {
	result := load(t, loader.New(layOut(t, `
-- a/a.go --
package a
import "example.com/app/b"
type A struct { B *b.B 'gorm:"index"'; N int }
-- b/b.go --
package b
import "example.com/app/a"
type B struct { A *a.A 'gorm:"index"'; N int }
`)))
	expectStructs(t, result, "a.A{B *b.B, N int}", "b.B{A invalid type?, N int}")
}

func TestByteOrderMarkAndLineEnds(t *testing.T) {
	dir := ormtest.Module(t, map[string]string{
		"go.mod":       "\uFEFFmodule example.com/app\r\n\r\ngo 1.26\r\n",
		"a b/modèl.go": "\uFEFF//go:build !never\r\n\r\npackage app\r\n\r\ntype Üser struct {\r\n\tNäme string `gorm:\"index\"`\r\n}\r\n",
	})
	result := load(t, loader.New(dir))
	expectStructs(t, result, "app.Üser{Näme string}")
	expectComplaints(t, result)
	field := lookUp(t, result, "example.com/app/a b", "Üser").Type().Underlying().(*types.Struct).Field(0)
	at, _ := result.Files.Locate(result.Program.Field(field).Tag)
	if line, column := at.File.UTF16Position(at.Start); line != 5 || column != 13 || at.File.Path != filepath.Join(dir, "a b", "modèl.go") {
		t.Errorf("the tag is at %s:%d:%d", at.File.Path, line, column)
	}
}

// The stand-in has to keep up with the types that models are declared with.
func TestBuiltInORMHasEveryType(t *testing.T) {
	var source strings.Builder
	source.WriteString("package app\nimport \"github.com/ormls/ormls/orm\"\ntype All struct {\n")
	for _, file := range []string{"markers.go", "mapped.go", "union.go"} {
		text := ormtest.Read(t, filepath.Join(ormtest.Repository(), "orm", file))
		for _, match := range regexp.MustCompile(`(?m)^type ([A-Z]\w*)(\[.*\])? struct`).FindAllStringSubmatch(text, -1) {
			name, parameters := match[1], match[2]
			if parameters != "" {
				name += "[int" + strings.Repeat(", int", strings.Count(parameters, ",")) + "]"
			}
			source.WriteString("_ orm." + name + "\n")
		}
	}
	result := load(t, loader.New(ormtest.Module(t, map[string]string{"go.mod": "module app\ngo 1.26", "all.go": source.String() + "}"})))
	if got := strings.Join(structs(result), ""); strings.Contains(got, "?") || !strings.Contains(got, "orm.Union4[int, int, int, int]") {
		t.Errorf("loaded %s", got)
	}
}

// Go takes a lone CR for a blank, so such a file is one long package clause.
func TestLinesThatEndInCRAloneDoNotParse(t *testing.T) {
	result := load(t, loader.New(ormtest.Module(t, map[string]string{"a.go": "package app\r\rtype User struct {\r\tID int `gorm:\"index\"`\r}\r"})))
	if len(result.Broken) != 1 || !strings.Contains(result.Broken[0].Cause, "expected ';'") {
		t.Errorf("the broken files are %v", result.Broken)
	}
}
