package ormtest

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

// A compiler type-checks cases in this process, against the export data of their libraries. That
// takes a millisecond for each fix where the go command takes a tenth of a second.
type compiler struct {
	root      string
	fileSet   *token.FileSet
	exports   map[string]string // file by import path
	libraries types.Importer
}

func newCompiler(t *testing.T, root string, cases []*Loaded) *compiler {
	c := &compiler{root: root, fileSet: token.NewFileSet(), exports: map[string]string{}}
	c.libraries = importer.ForCompiler(c.fileSet, "gc", func(path string) (io.ReadCloser, error) {
		if _, ok := c.exports[path]; !ok {
			if err := c.build(path); err != nil {
				return nil, err
			}
		}
		return os.Open(c.exports[path])
	})
	imported := map[string]bool{"time": true}
	for _, loaded := range cases {
		for _, text := range loaded.sources {
			file, _ := parser.ParseFile(c.fileSet, "", text, parser.ImportsOnly)
			for _, spec := range file.Imports {
				if path := strings.Trim(spec.Path.Value, "\"`"); !loaded.Broken && !strings.HasPrefix(path, ModulePath) {
					imported[path] = true
				}
			}
		}
	}
	if err := c.build(slices.Collect(maps.Keys(imported))...); err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *compiler) build(paths ...string) error {
	list := exec.Command("go", append([]string{"list", "-e", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...)
	list.Dir, list.Stderr = c.root, os.Stderr
	output, err := list.Output()
	if err != nil {
		return fmt.Errorf("go list %s: %w", strings.Join(paths, " "), err)
	}
	for line := range strings.Lines(string(output)) {
		path, file, _ := strings.Cut(strings.TrimRight(line, "\r\n"), " ")
		c.exports[path] = file
	}
	return nil
}

// check returns the first error in some Go files, given by their names in the module.
func (c *compiler) check(sources map[string]string) error {
	run := &compilation{compiler: c, files: map[string][]*ast.File{}, done: map[string]*types.Package{}}
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		file, err := parser.ParseFile(c.fileSet, name, sources[name], parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		importPath := path.Join(ModulePath, path.Dir(name))
		if strings.HasSuffix(file.Name.Name, "_test") {
			importPath += "_test"
		}
		run.files[importPath] = append(run.files[importPath], file)
	}
	for _, importPath := range slices.Sorted(maps.Keys(run.files)) {
		if _, err := run.Import(importPath); err != nil {
			return err
		}
	}
	return nil
}

// A compilation is one version of a case's packages.
type compilation struct {
	*compiler
	files map[string][]*ast.File
	done  map[string]*types.Package // nil while it is being checked
}

func (c *compilation) Import(path string) (*types.Package, error) {
	if c.files[path] == nil {
		return c.libraries.Import(path)
	}
	if pkg, started := c.done[path]; pkg != nil {
		return pkg, nil
	} else if started {
		return nil, fmt.Errorf("import cycle through %s", path)
	}
	c.done[path] = nil
	pkg, err := (&types.Config{Importer: c}).Check(path, c.fileSet, c.files[path], nil)
	c.done[path] = pkg
	return pkg, err
}
