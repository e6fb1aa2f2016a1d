package mapped

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A registry is a schema.Registry with its type map and its tables by name.
type registry struct {
	schema.Registry
	model *model // nil for a package's implicit registry

	entries  []typeEntry
	resolved map[types.Type]chosenType // what the type maps give for a Go type

	byName     map[tableKey]*table
	tables     []*schema.Table
	testScopes []scope
	testTables map[scope][]*schema.Table
}

// A scope is the models that see each other's tables. The zero scope is everything outside tests,
// which all scopes see.
type scope struct {
	file     string
	function *source.Chunk
}

// anyTest is where a test finds the tables of other test files.
var anyTest = scope{file: "*"}

type tableKey struct {
	scope
	schema, name string
}

func (m *model) scope() scope {
	switch chunk := m.Decl.Span.Chunk; {
	case !m.test():
		return scope{}
	case m.Decl.Local:
		return scope{chunk.Path, chunk}
	default:
		return scope{file: chunk.Path}
	}
}

func (r *reader) addRegistry(name string) *registry {
	g := &registry{Registry: schema.Registry{Name: name}, resolved: map[types.Type]chosenType{}, byName: map[tableKey]*table{}}
	r.registries = append(r.registries, g)
	return g
}

func (r *reader) implicitRegistry(pkg *types.Package) *registry {
	if r.implicit[pkg] == nil {
		r.implicit[pkg] = r.addRegistry(pkg.Path())
	}
	return r.implicit[pkg]
}

func (r *reader) newRegistry(m *model) {
	g := r.addRegistry(m.ID())
	g.model, g.Span, g.Schema = m, m.Decl.Name, m.options.text("schema")
	g.Dialect, _ = dialect.Parse(m.options.text("dialect")) // the tag rules report a wrong one
	m.setRegistry(g)
	r.flatten(m)
	r.readTypeMap(g)
	r.checkConventions(m.Tag)
}

// add makes a table findable, unless an earlier one has its name.
func (g *registry) add(t *table) {
	scopes := []scope{t.owner.scope()}
	if t.Test {
		scopes = append(scopes, anyTest)
	}
	for _, s := range scopes {
		if key := (tableKey{s, t.Schema, t.Name}); g.byName[key] == nil {
			g.byName[key] = t
		} else if s != anyTest {
			t.lacksKey = true // keys that were meant for it lead to the earlier table
		}
	}
}

// findTable returns the table that a model means by a name, or nil.
func (r *reader) findTable(m *model, schemaName, name string) *table {
	own, g := m.scope(), m.registry
	scopes := []scope{own}
	if m.test() {
		scopes = append(scopes, scope{file: own.file}, scope{}, anyTest)
	}
	for _, s := range scopes {
		if t := g.byName[tableKey{s, cmp.Or(schemaName, g.Schema), name}]; t != nil {
			return t
		}
	}
	return r.strays[name]
}

// list appends a table to its namespace.
func (g *registry) list(t *table) {
	switch s := t.owner.scope(); {
	case t.original != nil:
	case !t.Test:
		g.tables = append(g.tables, &t.Table)
	default:
		if g.testTables == nil {
			g.testTables = map[scope][]*schema.Table{}
		}
		if g.testTables[s] == nil {
			g.testScopes = append(g.testScopes, s)
		}
		g.testTables[s] = append(g.testTables[s], &t.Table)
	}
}

func (g *registry) namespaces() [][]*schema.Table {
	all := [][]*schema.Table{g.tables}
	for _, s := range g.testScopes {
		all = append(all, g.testTables[s])
	}
	return slices.DeleteFunc(all, func(tables []*schema.Table) bool { return len(tables) == 0 })
}
