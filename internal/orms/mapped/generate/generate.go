// Package generate writes orm_gen.go, through which package orm saves and loads a package's models.
package generate

import (
	"fmt"
	"go/format"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
)

// FileName is the name of the generated file in each package.
const FileName = program.GeneratedName

// formatVersion is the mapping.Format that the files are written in.
const formatVersion = 1

// A Package is one that gets a generated file.
type Package struct {
	Path  string // of the file
	Types *types.Package

	// Structs are its models, extensions, tables, selectables and registries, in source order.
	Structs []*schema.Model

	// Declared has the declaration of each name that the program has in the package, and of each method as Type.Name.
	Declared map[string]*source.Chunk

	at       []int              // the position of each struct in the schema
	metadata []*schema.Registry // whose DDL it holds
	version  any                // of Declared
	names    func() []Name
	clashes  func() []finding.Finding
	text     *memo.Table
}

var generatedRoles = []schema.Role{schema.RoleModel, schema.RoleExtension, schema.RoleTable, schema.RoleSelectable, schema.RoleRegistry}

func isGenerated(m *schema.Model) bool {
	return m.ORM == schema.Mapped && m.Registry != nil && slices.Contains(generatedRoles, m.Role) &&
		!m.Decl.Local && !m.Decl.IsGeneric() && !m.Decl.Span.Chunk.Test && m.Name() != "_"
}

// hasObjects reports whether a session holds objects of a struct.
func hasObjects(m *schema.Model) bool {
	return m.Role == schema.RoleModel || m.Extends != nil && m.Extends.Role == schema.RoleModel
}

// Text returns the file of one of the set's packages. Its structs must have no errors.
func (set *Set) Text(p *Package) (string, error) {
	type outcome struct {
		text string
		err  error
	}
	written := memo.Get(p.text, struct{}{}, func() (o outcome) {
		o.text, o.err = p.write(set)
		return o
	})
	return written.text, written.err
}

// Clashes reports the program's own declarations that have a name which the file needs.
func (p *Package) Clashes() []finding.Finding { return p.clashes() }

func shapeOf(m *schema.Model) string {
	return fmt.Sprintf("{Type: (*%s)(nil), Sum: %q}", m.Name(), shapeSum(m.Decl.Object.Type()))
}

func (p *Package) write(set *Set) (string, error) {
	f := newFile(p.Types)
	for name := range p.Declared {
		f.taken[name] = true // an import may not have it
	}
	for _, registry := range p.metadata {
		f.metadata(registry, set.schema.TablesOf(registry), set.Members(registry))
	}
	var shapes, models []string
	for _, m := range p.Structs {
		shapes = append(shapes, shapeOf(m))
		if hasObjects(m) {
			f.declarations(m)
			models = append(models, f.model(m))
		}
	}
	var all literal
	all.add("Format", fmt.Sprint(formatVersion))
	all.text("Path", p.Types.Path())
	all.add("Shapes", lines("[]"+f.mapping("Shape"), shapes))
	all.add("Models", lines("[]"+f.mapping("Model"), models))
	all.add("StoredAs", lines("[][2]any", f.originals(set.program, p.Structs)))
	f.printf("var _ = %s(&%s)\n", f.orm("GeneratedPackage"), lines(f.mapping("Package"), all))
	if f.err != nil {
		return "", f.err
	}
	text, err := format.Source([]byte(program.GeneratedHeader + "\n\npackage " + p.Types.Name() + "\n\n" + f.importBlock() + f.body.String()))
	if err != nil {
		return "", fmt.Errorf("the code for package %s is not Go, which is a fault of ormls: %w", p.Types.Path(), err)
	}
	return string(text), nil
}

// Same reports whether a file is the generated one, apart from what Git may do to its line ends.
func Same(onDisk, generated string) bool {
	return strings.ReplaceAll(onDisk, "\r\n", "\n") == generated
}
