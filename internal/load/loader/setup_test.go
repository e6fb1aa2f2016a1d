package loader_test

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/ormtest"
)

// layOut writes an archive, in which ' stands for a backquote, and returns its directory.
func layOut(t *testing.T, archive string) string {
	t.Helper()
	files := map[string]string{}
	for _, file := range txtar.Parse([]byte(strings.ReplaceAll(archive, "'", "`"))).Files {
		files[file.Name] = string(file.Data)
	}
	return ormtest.Module(t, files)
}

func load(t *testing.T, l *loader.Loader, tags ...string) *loader.Result {
	t.Helper()
	result, err := l.Load(t.Context(), tags)
	if err != nil {
		t.Fatal(err)
	}
	var absent []string
	for _, name := range result.Absent {
		absent = append(absent, name.Path)
	}
	if l.Fetch(t.Context(), absent, func(string) {}) {
		return load(t, l, tags...)
	}
	return result
}

// structs describes each struct of the workspace as "pkg.Name{Field type, …}". A defined type that
// is not a struct comes with its underlying type, and an unknown one with a question mark.
func structs(result *loader.Result) []string {
	var described []string
	for _, pkg := range result.Program.Packages {
		for _, decl := range pkg.Decls {
			fields, ok := decl.Object.Type().Underlying().(*types.Struct)
			if !ok || !pkg.Workspace {
				continue
			}
			var parts []string
			for field := range fields.Fields() {
				part := field.Name() + " " + program.TypeString(types.Unalias(field.Type()), pkg.Types)
				if program.Unknown(field.Type()) {
					part += "?"
				} else if basic, ok := field.Type().Underlying().(*types.Basic); ok && types.Unalias(field.Type()) != basic {
					part += "=" + basic.Name()
				}
				parts = append(parts, part)
			}
			described = append(described, fmt.Sprintf("%s.%s{%s}", pkg.Types.Name(), decl.Object.Name(), strings.Join(parts, ", ")))
		}
	}
	return described
}

func expectStructs(t *testing.T, result *loader.Result, want ...string) {
	t.Helper()
	if got := structs(result); !slices.Equal(got, want) {
		t.Errorf("loaded\n%s\nwant\n%s\nnotices: %q", strings.Join(got, "\n"), strings.Join(want, "\n"), result.Notices)
	}
}

// complaints returns the notices, the broken files and the findings.
func complaints(result *loader.Result) string {
	lines := slices.Clone(result.Notices)
	for _, broken := range result.Broken {
		lines = append(lines, broken.Path+":"+broken.Cause)
	}
	for _, pkg := range result.Program.Packages {
		for _, f := range pkg.Findings {
			lines = append(lines, fmt.Sprintf("%s at %q: %s", f.Code, f.Span.Text(), f.Message))
		}
	}
	return strings.Join(lines, "\n")
}

func expectComplaints(t *testing.T, result *loader.Result, want ...string) {
	t.Helper()
	got := complaints(result)
	if len(want) == 0 && got != "" || slices.ContainsFunc(want, func(part string) bool { return !strings.Contains(got, part) }) {
		t.Errorf("complaints:\n%s\nwant %q", got, want)
	}
}

func lookUp(t *testing.T, result *loader.Result, path, name string) *types.TypeName {
	t.Helper()
	for _, pkg := range result.Program.Packages {
		if found, ok := pkg.Names.Scope().Lookup(name).(*types.TypeName); ok && pkg.Types.Path() == path {
			return found
		}
	}
	t.Fatalf("%s.%s is not loaded", path, name)
	return nil
}
