package loader

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/ormls/ormls/internal/load/program"
)

// TestSkimAgreesWithParser reads Go's own source tree.
func TestSkimAgreesWithParser(t *testing.T) {
	t.Parallel()
	root, err := filepath.EvalSymlinks(filepath.Join(readGoEnv().root, "src"))
	if err != nil {
		t.Fatal(err)
	}
	compared := 0
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".go" {
			return err
		}
		text, err := readFile(path)
		if want, parses := parsedOutline(text); parses {
			compared++
			if got := skimmedOutline(text); !slices.Equal(got, want) {
				i := 0
				for i < min(len(got), len(want))-1 && got[i] == want[i] {
					i++
				}
				t.Errorf("%s: skimmed %q, parsed %q", path, got[i:min(i+1, len(got))], want[i:min(i+1, len(want))])
			}
		}
		return err
	})
	if err != nil || compared < 3000 {
		t.Fatalf("compared %d files: %v", compared, err)
	}
	t.Logf("compared %d files", compared)
}

func skimmedOutline(text string) (lines []string) {
	for _, e := range skim(text) {
		names, receiver := declaredNames(e.kind, text[e.start:e.end])
		if e.kind == token.IMPORT {
			names = nil
			for _, spec := range importsOf(text[e.start:e.end]) {
				names = append(names, spec.name+spec.path)
			}
		}
		lines = append(lines, fmt.Sprint(e.kind, e.start, e.end, e.broken, names, receiver))
	}
	return lines
}

func parsedOutline(text string) (lines []string, parses bool) {
	set := token.NewFileSet()
	tree, err := parser.ParseFile(set, "", text, parser.SkipObjectResolution)
	if err != nil {
		return nil, false
	}
	add := func(kind token.Token, from, to token.Pos, names []string, receiver string) {
		lines = append(lines, fmt.Sprint(kind, int(from-tree.FileStart), int(to-tree.FileStart), false, names, receiver))
	}
	add(token.PACKAGE, tree.Package, tree.Name.End(), []string{tree.Name.Name}, "")
	for _, decl := range tree.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			receiver := ""
			if decl.Recv != nil && len(decl.Recv.List) > 0 {
				name, ok := program.BareType(decl.Recv.List[0].Type).(*ast.Ident)
				if !ok || len(decl.Recv.List) > 1 {
					return nil, false // it parses, but no compiler takes it
				}
				receiver = name.Name
			}
			add(token.FUNC, decl.Pos(), decl.End(), []string{decl.Name.Name}, receiver)
		case *ast.GenDecl:
			add(decl.Tok, decl.Pos(), decl.End(), namesIn(decl), "")
		}
	}
	return lines, true
}

func namesIn(decl *ast.GenDecl) (names []string) {
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			if path, _ := strconv.Unquote(spec.Path.Value); spec.Name == nil {
				names = append(names, path)
			} else if spec.Name.Name != "_" {
				names = append(names, spec.Name.Name+path)
			}
		case *ast.TypeSpec:
			names = append(names, spec.Name.Name)
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				names = append(names, name.Name)
			}
		}
	}
	return names
}
