package generate

import (
	"fmt"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const ormPath = "github.com/ormls/ormls/orm"

// A file is Go source in the making. Its first error sticks.
type file struct {
	pkg     *types.Package
	body    strings.Builder
	imports map[string]string // the name of each, by path
	taken   map[string]bool
	err     error
}

func newFile(pkg *types.Package) *file {
	f := &file{pkg: pkg, imports: map[string]string{}, taken: map[string]bool{}}
	for _, local := range []string{"m", "c", "to", "ctx", "member", "members"} {
		f.taken[local] = true
	}
	return f
}

func (f *file) printf(format string, arguments ...any) { fmt.Fprintf(&f.body, format, arguments...) }

func (f *file) failf(format string, arguments ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, arguments...)
	}
}

// importAs returns the file's name for a package.
func (f *file) importAs(importPath, name string) string {
	if f.imports[importPath] == "" {
		free := name
		for n := 2; f.taken[free]; n++ {
			free = name + strconv.Itoa(n)
		}
		f.imports[importPath], f.taken[free] = free, true
	}
	return f.imports[importPath]
}

func (f *file) orm(name string) string { return f.importAs(ormPath, "orm") + "." + name }

// mapping avoids the package's own name, which a program may well have declared.
func (f *file) mapping(name string) string {
	return f.importAs(ormPath+"/mapping", "ormgen") + "." + name
}

func (f *file) qualifier(pkg *types.Package) string {
	if pkg.Path() == f.pkg.Path() {
		return ""
	}
	return f.importAs(pkg.Path(), pkg.Name())
}

func (f *file) qualify(pkg *types.Package, name string) string {
	return strings.TrimPrefix(f.qualifier(pkg)+"."+name, ".")
}

func (f *file) spell(t types.Type) string { return types.TypeString(t, f.qualifier) }

// canName reports whether the file's package can refer to an object.
func (f *file) canName(object types.Object) bool {
	if object.Pkg() == nil || object.Pkg().Path() == f.pkg.Path() {
		return true
	}
	i := strings.LastIndex(object.Pkg().Path()+"/", "/internal/")
	return object.Exported() && (i < 0 || strings.HasPrefix(f.pkg.Path()+"/", object.Pkg().Path()[:i+1]))
}

// canSpell reports whether the file's package can write a type.
func (f *file) canSpell(t types.Type) bool {
	switch t := t.(type) {
	case interface {
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		return f.canName(t.Obj()) && !slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), func(t types.Type) bool { return !f.canSpell(t) })
	case *types.Map:
		return f.canSpell(t.Key()) && f.canSpell(t.Elem())
	case interface{ Elem() types.Type }:
		return f.canSpell(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(v *types.Var) bool { return !f.canName(v) || !f.canSpell(v.Type()) })
	}
	return true
}

func (f *file) importBlock() string {
	var groups [2]string
	for _, importPath := range slices.Sorted(maps.Keys(f.imports)) {
		name, group := f.imports[importPath], 0
		if first, _, _ := strings.Cut(importPath, "/"); strings.Contains(first, ".") {
			group = 1
		}
		if name == path.Base(importPath) {
			name = ""
		}
		groups[group] += name + " " + strconv.Quote(importPath) + "\n"
	}
	return "import (\n" + groups[0] + "\n" + groups[1] + ")\n\n"
}

// A literal is the keyed elements of a composite literal. It leaves out those with a zero value.
type literal []string

func (l *literal) add(key, value string) {
	if value != "" {
		*l = append(*l, key+": "+value)
	}
}

func (l *literal) text(key, value string) {
	if value != "" {
		l.add(key, quote(value))
	}
}

func (l *literal) flag(key string, value bool) {
	if value {
		l.add(key, "true")
	}
}

// inline returns a composite literal on one line, or nothing when it has no elements.
func inline(goType string, elements []string) string {
	if len(elements) == 0 {
		return ""
	}
	return goType + "{" + strings.Join(elements, ", ") + "}"
}

// lines is inline with a line for each element.
func lines(goType string, elements []string) string {
	if len(elements) == 0 {
		return ""
	}
	return goType + "{\n" + strings.Join(elements, ",\n") + ",\n}"
}

func each[T any](items []T, spell func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = spell(item)
	}
	return texts
}

// quote returns a string literal, which is raw where that reads better.
func quote(text string) string {
	if strings.ContainsAny(text, "\n\"\\") && !strings.ContainsAny(text, "`\r\x00\uFEFF") && utf8.ValidString(text) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
