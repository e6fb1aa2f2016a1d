package loader_test

import (
	"fmt"
	"go/types"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/load/program"
)

// linked has, for each line of a package, what it may be. The first form is the usual one.
var linked = [][]string{
	{"package app"},
	{"type Box[T any] struct{ value T }"},
	{
		"type A struct{ ID int 'gorm:\"\"' }", "type A struct{ ID uint 'gorm:\"\"'; Cs []*C }", "type A struct{ ID int 'gorm:\"\"'; C C }",
		"type A struct{ ID int 'gorm:\"\"'; D }", "type A struct{ ID Missing 'gorm:\"\"' }", "type A string", "type A = C", "",
		"type A struct{ ID int 'gorm:\"\"'\nHalf [\n}", "type A[T any] struct{ ID T 'gorm:\"\"' }",
	},
	{"", "func (A) TableName() string { return \"a\" }", "func (*A) BeforeSave(*D) error { return nil }"},
	{
		"type B struct{ N, M int 'gorm:\"\"'; A *A; As []A; Box Box[*A]; ByKey map[string]*A; Pair [2]*A; _ any; U Unknown }",
		"type B struct{ A 'gorm:\"\"' }", "type B struct{ *A 'gorm:\"\"'; N, N int }", "type B struct{ In struct{ A *A } 'gorm:\"\"' }",
		"type B struct{ F func(A) 'gorm:\"\"' }", "type (B struct{ A *A 'gorm:\"\"' }; E struct{})",
	},
	{"func (*B) AfterFind(a *A, more ...C) (Box[B], error) { return Box[B]{}, nil }", "", "func (B) TableName() string { return \"b\" }"},
	{"type C struct{ B B 'gorm:\"\"'; Up *C }", "type C struct{ B *B 'gorm:\"\"' }", "type C B"},
	{"func (C) TableName() string { return \"c\" }", "func (C) TableName() string { return \"c\" }\nfunc (C) TableName() int { return 1 }"},
	{"type D struct{ C 'gorm:\"\"'; Name string }", "type D struct{ Name string 'gorm:\"\"'; Box[C] }"},
	{"", "type string struct{ A *A 'gorm:\"\"' }", "type D struct{ Twice int 'gorm:\"\"' }"},
}

func TestRelinkedTypesAgreeWithAFreshLoad(t *testing.T) {
	l, random := loader.New(layOut(t, "-- m.go --\npackage app\n")), rand.New(rand.NewPCG(1, 2))
	path, lines := filepath.Join(l.Dir(), "m.go"), make([]string, len(linked))
	for i := range lines {
		lines[i] = linked[i][0]
	}
	for step := range 3000 {
		i := random.IntN(len(lines))
		if lines[i] = linked[i][0]; random.IntN(3) == 0 {
			lines[i] = linked[i][random.IntN(len(linked[i]))]
		}
		text, fresh := strings.ReplaceAll(strings.Join(lines, "\n"), "'", "`"), loader.New(l.Dir())
		fresh.SetOverlay(path, text)
		l.SetOverlay(path, text)
		if got, want := typesOf(load(t, l).Program), typesOf(load(t, fresh).Program); got != want {
			t.Fatalf("edit %d, of line %d of\n%s\ngives\n%s\nwant\n%s", step, i+1, text, got, want)
		}
	}
}

func TestAStructThatNamesAnEditedOneKeepsItsOtherFields(t *testing.T) {
	const text = "package app\ntype A struct{ ID int `gorm:\"\"` }\ntype B struct{ ID int `gorm:\"\"`; A *A }\n"
	l := loader.New(layOut(t, "-- m.go --\n"+text))
	fields := func() *types.Struct {
		return lookUp(t, load(t, l), "example.com/app", "B").Type().Underlying().(*types.Struct)
	}
	before := fields()
	l.SetOverlay(filepath.Join(l.Dir(), "m.go"), strings.Replace(text, "ID int", "ID uint", 1))
	if after := fields(); after.Field(0) != before.Field(0) || after.Field(1) == before.Field(1) {
		t.Errorf("of the fields of %s, only the second should be new", after)
	}
}

// typesOf describes each declared type, and whether the ones that it names are those of the program.
func typesOf(prog *program.Program) string {
	var text strings.Builder
	var visit func(types.Type)
	variable := func(v *types.Var) {
		if fmt.Fprintln(&text, "\t", v.Name(), v.Kind(), v.Embedded(), prog.Field(v).Span.Text()); !program.Unknown(v.Type()) {
			visit(v.Type())
		}
	}
	visit = func(t types.Type) {
		fmt.Fprintf(&text, " %T", t)
		switch t := types.Unalias(t).(type) {
		case *types.Basic:
			fmt.Fprint(&text, " ", t)
		case *types.Named:
			fmt.Fprint(&text, " ", t, " ", prog.Decl(t.Obj()) != nil)
			for argument := range t.TypeArgs().Types() {
				visit(argument)
			}
		case *types.Struct:
			for i := range t.NumFields() {
				variable(t.Field(i))
				text.WriteString(t.Tag(i))
			}
		case *types.Signature:
			for _, tuple := range []*types.Tuple{t.Params(), t.Results()} {
				for v := range tuple.Variables() {
					variable(v)
				}
			}
		case interface{ Elem() types.Type }:
			visit(t.Elem())
		}
	}
	for _, pkg := range prog.Packages {
		for _, decl := range pkg.Decls {
			fmt.Fprint(&text, "\n", decl.Object.Type(), " ", decl.Broken)
			visit(decl.Object.Type().Underlying())
			for named, i := namedOf(decl), 0; named != nil && i < named.NumMethods(); i++ {
				method := named.Method(i)
				fmt.Fprint(&text, "\n\t", method.Name(), method.Signature().Variadic(), prog.Func(method) != nil)
				variable(method.Signature().Recv())
				visit(method.Signature())
			}
		}
	}
	return text.String()
}

func namedOf(decl *program.TypeDecl) *types.Named {
	named, _ := decl.Object.Type().(*types.Named)
	return named
}
