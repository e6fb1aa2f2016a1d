package loader_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/ormtest"
)

func chain(first, next string) string { return chainOf(64, first, next) }

// chainOf declares a first link, and more of which each names the one before it as %[2]d.
func chainOf(links int, first, next string) string {
	lines := []string{first}
	for i := 1; i <= links; i++ {
		lines = append(lines, fmt.Sprintf(next, i, i-1))
	}
	return strings.Join(lines, "\n")
}

// Each of these would take the type checker, or what comes after it, longer than a lifetime.
func TestWhatDoublesOrNestsEndsAtOnce(t *testing.T) {
	for name, declarations := range map[string]string{
		"fields":        chain("type T0 struct{ N int }", "type T%d struct{ A, B T%d }"),
		"with pointers": chain("type T0 struct{ Next *T1 }", "type T%[1]d struct{ A, B T%[2]d; Top *T64 }"),
		"arrays":        chain("type T0 struct{ N int }", "type T%d struct{ A [1]T%[2]d; B [2]T%[2]d }"),
		"mixins":        chain("type T0 struct{ N int }", "type T%[1]d struct{ L%[1]d; R%[1]d }\ntype L%[1]d struct{ T%[2]d }\ntype R%[1]d struct{ T%[2]d }"),
		"one group":     "type (\n" + chain("T0 struct{ N int }", "T%d struct{ A, B T%d }") + "\n)",
		"aliases":       "type G[T any] struct{ V *T }\n" + chain("type A0 = int", "type A%d = map[*A%[2]d]A%[2]d") + "\ntype T64 = G[A64]",
		"generics":      chain("type G0[T any] struct{ V T }", "type G%d[T any] struct{ V G%[2]d[G%[2]d[T]] }") + "\ntype T64 = G64[int]",
		"constants":     "type T64 string\n" + chain(`const c0 T64 = "xx"`, "const c%d = c%[2]d + c%[2]d"),
		"const group":   "type T64 string\nconst (\n" + chain(`c0 T64 = "xx"`, "c%d = c%[2]d + c%[2]d") + "\n)",
		"deep slices":   "type T64 " + strings.Repeat("[]", 100_000) + "int",
		"deep structs":  "type T64 " + strings.Repeat("struct{ A ", 100_000) + "int" + strings.Repeat("}", 100_000),
		"local types":   "type T64 int\nfunc migrate() {\n" + chain("type T0 struct{ N int `gorm:\"index\"` }", "type T%d struct{ A, B T%d }") + "\n}",
		"long chain":    "type T64 = L5000\n" + chainOf(5000, "type L0 struct{ N int }", "type L%d struct{ L%d }"),
		"name lists":    "type T64 " + strings.Repeat("struct{ A, B ", 64) + "int" + strings.Repeat("}", 64),
	} {
		t.Run(name, func(t *testing.T) {
			dir := ormtest.Module(t, map[string]string{"a.go": "package app\n" + declarations +
				"\ntype User struct {\n V T64 `gorm:\"embedded\"`\n}\ntype Plain struct {\n N int `gorm:\"index\"`\n}\n"})
			result := load(t, loader.New(dir))
			expectComplaints(t, result, "too-complex")
			lookUp(t, result, ormtest.ModulePath, "Plain")
		})
	}
}

func TestDoublingAcrossPackages(t *testing.T) {
	files := map[string]string{"p0/p.go": "package p\ntype T struct{ N int `gorm:\"index\"` }"}
	for i := 1; i <= 64; i++ {
		files[fmt.Sprintf("p%d/p.go", i)] = fmt.Sprintf("package p\nimport q \"example.com/app/p%d\"\ntype T struct{ A, B q.T `gorm:\"embedded\"` }", i-1)
	}
	if got := complaints(load(t, loader.New(ormtest.Module(t, files)))); strings.Count(got, "too-complex") != 1 {
		t.Errorf("want one finding, got\n%s", got)
	}
}

func TestFileSizeLimit(t *testing.T) {
	dir := layOut(t, threePackages)
	huge := filepath.Join(dir, "posts", "huge.go")
	ormtest.Write(t, huge, "package posts\n")
	if err := os.Truncate(huge, loader.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	result := load(t, loader.New(dir))
	expectStructs(t, result, "posts.Post{ID int}", "users.User{ID ids.Key=int32}")
	expectComplaints(t, result, "huge.go is not read: it is larger than 32 MiB")
}

func FuzzLoad(f *testing.F) {
	f.Add("package p\nimport o \"github.com/ormls/ormls/orm\"\ntype A struct{ o.Base `orm:\"table:a\"`; N o.Mapped[K] }\ntype K string\nconst (a K = \"a\"; b)")
	f.Add("package p\ntype (\n\tA[T any] struct{ *A[[]T] `gorm:\"embedded\"` }\n)\nfunc (A[T]) TableName() string { return x }\nvar x = \"a\"")
	f.Add("package p\nfunc f() { type L struct{ N int `bun:\"n\n}\n db.AutoMigrate(&L{}) /* \n")
	f.Add("package p\n Intern struct {\n ID int `gorm:\"primaryKey\"`\n}")
	f.Add("package p\ntype A struct {\n F P `gorm:\"index\"`\n G, H s\n}\ntype P s")
	f.Add("package p\ntype A struct{ F Gone `gorm:\"index\"` }\nfunc (Gone) TableName() string { return \"a\" }")
	path := filepath.Join(f.TempDir(), "a.go")
	f.Fuzz(func(t *testing.T, text string) {
		l := loader.NewFile(path)
		l.SetOverlay(path, text)
		result := load(t, l)
		for _, pkg := range result.Program.Packages {
			for _, found := range pkg.Findings {
				if strings.Contains(found.Message, "cannot be read") {
					t.Errorf("the type checker panicked: %s", found.Message)
				}
				if at, ok := result.Files.Locate(found.Span); pkg.Workspace && (!ok || at.Start > at.End || at.End > len(text)) {
					t.Errorf("%s is at %+v", found.Code, at)
				}
			}
		}
	})
}
