package baseline

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"sort"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// Keys returns the key of each of some findings of a snapshot.
func Keys(snapshot *engine.Snapshot, findings []finding.Located) []Key {
	packages := map[string]string{} // by directory
	for _, pkg := range snapshot.Program.Packages {
		for _, decl := range pkg.Decls {
			if dir := filepath.Dir(decl.Span.Path()); packages[dir] == "" {
				packages[dir] = strings.TrimSuffix(pkg.Types.Path(), "_test")
			}
		}
	}
	var file *source.File
	var syntax *ast.File
	keys := make([]Key, len(findings))
	for i, f := range findings {
		if f.At.File != file { // findings come by file
			file = f.At.File
			syntax, _ = parser.ParseFile(token.NewFileSet(), "", file.Text, parser.SkipObjectResolution)
		}
		dir := filepath.Dir(file.Path)
		if packages[dir] == "" { // it declares no model
			relative, _ := filepath.Rel(snapshot.Root, dir)
			packages[dir] = filepath.ToSlash(relative)
		}
		text := strings.Join(strings.Fields(file.Text[f.At.Start:f.At.End]), " ")
		keys[i] = Key{packages[dir], declarationAt(syntax, f.At.Start), string(f.Code), strings.ToValidUTF8(text, "\uFFFD")}
	}
	return keys
}

// declarationAt joins the names of the function, the types and the fields around an offset.
func declarationAt(file *ast.File, offset int) string {
	var names []string
	pos := file.FileStart + token.Pos(offset)
	i := sort.Search(len(file.Decls), func(i int) bool { return file.Decls[i].End() > pos })
	if i == len(file.Decls) {
		return ""
	}
	ast.Inspect(file.Decls[i], func(node ast.Node) bool {
		if node == nil || pos < node.Pos() || node.End() <= pos {
			return false
		}
		switch node := node.(type) {
		case *ast.TypeSpec:
			names = append(names, node.Name.Name)
		case *ast.ValueSpec:
			names = append(names, node.Names[0].Name)
		case *ast.FuncDecl:
			if node.Recv != nil && len(node.Recv.List) > 0 {
				names = append(names, typeName(node.Recv.List[0].Type))
			}
			names = append(names, node.Name.Name)
		case *ast.Field:
			if len(node.Names) == 0 {
				names = append(names, typeName(node.Type))
			} else {
				names = append(names, node.Names[0].Name)
			}
		}
		return true
	})
	return strings.Join(names, ".")
}

// typeName returns a type's name without a pointer, a package and type arguments.
func typeName(expression ast.Expr) string {
	name, _, _ := strings.Cut(types.ExprString(expression), "[")
	return name[strings.LastIndexAny(name, "*.")+1:]
}
