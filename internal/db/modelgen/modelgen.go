// Package modelgen writes the tables of a database as orm declarations.
package modelgen

import (
	"context"
	"fmt"
	"go/format"
	"go/token"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Options say how the code is written.
type Options struct {
	Package  string
	Tables   bool     // orm.Table declarations instead of models
	Prefixes []string // to strip from the names of tables and enums, in Go names only
}

// CheckPackage fails for a name that the code's package cannot have.
func CheckPackage(name string) error {
	if !token.IsIdentifier(name) || name == "_" {
		return fmt.Errorf("%q cannot be the name of a Go package", name)
	}
	return nil
}

// Source returns a formatted Go file that declares the tables of a catalog.
func Source(ctx context.Context, from *catalog.Catalog, options Options) (string, error) {
	g := &generator{
		Server: from.Server, Options: options, types: newScope(registry), byName: map[catalog.Name]*entity{}, enumsByName: map[catalog.Name]*enum{},
	}
	for _, table := range from.Tables {
		g.addEntity(table)
	}
	if len(from.Others) > 0 {
		note := "Not declared here, and left alone by ormls diff:"
		for _, other := range from.Others {
			note += "\n//   - " + inComment(other)
		}
		g.notes = append(g.notes, note)
	}
	g.classify()
	for _, e := range g.entities {
		g.addColumns(e)
	}
	for _, e := range g.entities {
		g.addTableOptions(e)
		g.addConstraints(e)
		g.describeColumns(e)
	}
	g.addRelationships()
	formatted, err := format.Source([]byte(g.print()))
	if err != nil {
		return "", fmt.Errorf("formatting the models: %w", err)
	}
	return excuse(ctx, string(formatted))
}

// registry is the name of the struct that every model embeds.
const registry = "Base"

type generator struct {
	catalog.Server
	Options

	types       scope
	entities    []*entity
	byName      map[catalog.Name]*entity
	enums       []*enum
	enumsByName map[catalog.Name]*enum
	notes       []string // about what has no struct
}

// An entity is the struct of one table.
type entity struct {
	*catalog.Table
	name    string
	model   bool // else an orm.Table
	link    bool // it only joins two models
	options options
	notes   []string // each something that is not declared

	fields        scope
	columns       []*field
	keys          []*catalog.ForeignKey // those that can be declared
	relationships []*field
	constraints   []*field
}

type field struct {
	name, goType string
	options      options

	column *catalog.Column
	typing typing
}

func (g *generator) addEntity(table *catalog.Table) {
	switch {
	case table.Kind == catalog.Internal:
	case table.Kind == catalog.Hidden:
		g.notes = append(g.notes, fmt.Sprintf("Table %s is left out: the user has no privilege on it.", mention(table.Name.String())))
	case len(table.Columns) == 0:
		g.notes = append(g.notes, fmt.Sprintf("The %s %s is left out: it has no columns that can be read.", table.Kind, mention(table.Name.String())))
	default:
		e := &entity{Table: table, fields: newScope(registry, "Table")}
		g.entities, g.byName[g.Key(table.Name)] = append(g.entities, e), e
	}
}

// classify decides which tables get a model, as SQLAlchemy's automap does, and names the structs.
func (g *generator) classify() {
	for _, e := range g.entities {
		g.chooseKeys(e)
		e.model = !g.Tables && e.Kind == catalog.BaseTable && e.PrimaryKey != nil
	}
	referred := map[*entity]bool{}
	for _, e := range g.entities {
		for _, key := range e.keys {
			referred[g.target(key)] = true
		}
	}
	for _, e := range g.entities {
		if e.link = !referred[e] && g.onlyLinks(e); e.link {
			e.model = false
		}
	}
	g.nameEntities()
}

func (g *generator) target(key *catalog.ForeignKey) *entity { return g.byName[g.Key(key.Target)] }

func (g *generator) field(e *entity, column string) *field {
	for _, f := range e.columns {
		if g.SameName(f.column.Name, column) {
			return f
		}
	}
	return nil
}

func (e *entity) note(format string, arguments ...any) {
	e.notes = append(e.notes, fmt.Sprintf(format, arguments...))
}

func (g *generator) addTableOptions(e *entity) {
	e.options.text("table", e.Name.Name)
	e.options.text("schema", e.Name.Schema)
	e.options.flag("view", e.Kind != catalog.BaseTable)
	e.options.text("comment", e.Comment)
	if e.Engine != "InnoDB" {
		e.options.text("mysql_engine", e.Engine)
	}
	if e.Charset != "utf8mb4" || e.UsualCollation && e.Collation != g.Collation {
		e.options.text("mysql_charset", e.Charset)
	}
	if e.Collation != "" && !e.UsualCollation {
		e.note("the table's collation %s, which its new columns get", inComment(e.Collation))
	}
	for _, column := range e.Columns {
		e.options.flag("sqlite_autoincrement", column.Serial && g.Dialect == dialect.SQLite)
	}
	if e.WithoutRowID {
		e.note("WITHOUT ROWID")
	}
	if e.Strict {
		e.note("STRICT")
	}
	for _, trigger := range e.Triggers {
		e.note("the trigger %s", mention(trigger.Name))
	}
	for _, note := range e.Notes {
		e.note("%s", inComment(note))
	}
}
