package calls

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/source"
)

// A Setting is a literal that configures GORM or one of its drivers, or an assignment to a field of one.
type Setting struct {
	Of     string // "Config", "NamingStrategy", "mysql.Config" or "sqlserver.Config"
	Span   source.Span
	Fields map[string]*Value

	Assigned bool
	Possible bool // the assignment is in a branch

	Package string
	Test    bool
}

// configurations are the types whose fields change the DDL.
var configurations = []struct {
	of, path, name string
	fields         []string
}{
	{"Config", gormPath, "Config", configFields},
	{"Config", gormPath, "DB", configFields},
	{"NamingStrategy", gormSchemaPath, "NamingStrategy", []string{"TablePrefix", "SingularTable", "NoLowerCase", "IdentifierMaxLength", "NameReplacer"}},
	{"mysql.Config", "gorm.io/driver/mysql", "Config", []string{"DefaultStringSize"}},
	{"sqlserver.Config", "gorm.io/driver/sqlserver", "Config", []string{"DefaultStringSize"}},
}

var configFields = []string{"NamingStrategy", "DisableForeignKeyConstraintWhenMigrating", "IgnoreRelationshipsWhenMigrating", "AllowGlobalUpdate"}

// configuration returns the name of a type that configures GORM and the fields that matter, or nothing.
func configuration(t *code.Type) (of string, fields []string) {
	for _, c := range configurations {
		if t.Indirect().Is(c.path, c.name) {
			return c.of, c.fields
		}
	}
	return "", nil
}

func settingsOf(t *code.Type) []string {
	_, fields := configuration(t)
	return fields
}

// settingWords are those of which a function with a setting or a notable call has one.
var settingWords = func() []string {
	words := []string{"RegisterSerializer", "NewMigrator", "NewMigrations", "Config", tagSettings}
	for _, c := range configurations {
		words = append(words, c.fields...)
	}
	return words
}()

func (f *frame) note(s *Setting) {
	if f.caller == nil {
		s.Package, s.Test = f.root.Package, f.root.Chunk.Test
		f.settings = append(f.settings, s)
	}
}

func (f *frame) noteLiteral(literal *ast.CompositeLit) {
	name, _ := literal.Type.(*ast.Ident)
	dotted := name != nil && (name.Name == "Config" || name.Name == "NamingStrategy")
	if !dotted && !(library{}).Describes(f.Qualifier(literal.Type)) {
		return
	}
	of, names := configuration(f.TypeOf(literal))
	if of == "" || handleOf(f.TypeOf(literal)) != NoHandle {
		return
	}
	fields := map[string]*Value{}
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			if name, ok := pair.Key.(*ast.Ident); ok && slices.Contains(names, name.Name) {
				fields[name.Name] = f.value(pair.Value)
			}
		}
	}
	f.note(&Setting{Of: of, Span: f.Span(literal), Fields: fields})
}

func (f *frame) noteAssignment(statement *ast.AssignStmt) {
	if len(statement.Lhs) != len(statement.Rhs) || statement.Tok != token.ASSIGN {
		return
	}
	for i, target := range statement.Lhs {
		field, ok := target.(*ast.SelectorExpr)
		if !ok || !slices.Contains(settingWords, field.Sel.Name) {
			continue
		}
		if of, names := configuration(f.Member(f.TypeOf(field.X), field.Sel.Name).Owner); slices.Contains(names, field.Sel.Name) {
			fields := map[string]*Value{field.Sel.Name: f.value(statement.Rhs[i])}
			f.note(&Setting{Of: of, Span: f.Span(statement), Fields: fields, Assigned: true, Possible: f.branches > 0})
		}
	}
}

// noteCall keeps the calls of the ORMs' functions that change what holds for a whole program.
func (f *frame) noteCall(call *ast.CallExpr) {
	if path := f.Qualifier(call.Fun); f.caller == nil && (path == gormSchemaPath || path == bunPath+"/migrate") {
		f.notable = append(f.notable, f.value(call))
	}
}

// tagSettings is the field of GORM's schema.Field through which plugins and types read options of their own.
const tagSettings = "TagSettings"

// noteOption keeps a look-up of an option by its constant name.
func (f *frame) noteOption(index *ast.IndexExpr) {
	if of, ok := index.X.(*ast.SelectorExpr); ok && of.Sel.Name == tagSettings && f.caller == nil && !f.root.Chunk.Test {
		f.notable = append(f.notable, &Value{Kind: Field, Name: tagSettings, Span: f.Span(index), Parts: []*Value{f.value(index.Index)}})
	}
}

// ReadsOption reports whether the project's own code looks an option up in GORM's tags. GORM keeps them in upper case.
func (s *Set) ReadsOption(key string) bool {
	return slices.ContainsFunc(s.Notable, func(v *Value) bool {
		if v.Kind != Field {
			return false
		}
		read, known := v.Parts[0].String()
		return known && read == strings.ToUpper(key)
	})
}
