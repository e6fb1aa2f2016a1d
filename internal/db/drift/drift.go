// Package drift plans the statements that would bring a database to some models.
//
// The models' tables are first aligned with the database's: whatever means the same takes the
// database's spelling, and whatever models cannot declare is copied over. What still differs
// is changed in stages that keep each statement runnable, and the whole is made all or nothing.
package drift

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/db/database"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Options say which tables count.
type Options struct {
	DropTables bool             // drop those that no model mentions
	Exclude    catalog.Patterns // leave these alone, with a model or without
	Renames    []string         // table.old=new or old_table=new_table
}

// A Plan is the way from a database to the models.
type Plan struct {
	Statements []Statement
	Remarks    []string // what could not be compared, is left behind or looks like a rename
}

// A Statement is one step of a plan.
type Statement struct {
	SQL    string // without a semicolon
	Losses []string
	Notes  []string

	auxiliary bool // it does not change the schema
}

// LossMark starts the comment above a statement that can lose data.
const LossMark = "DATA LOSS: "

// String returns the plan as a script.
func (p *Plan) String() string {
	var out strings.Builder
	for i, statement := range p.Statements {
		if i > 0 {
			out.WriteString("\n")
		}
		for _, note := range statement.Notes {
			out.WriteString(engine.SQLComment(note))
		}
		for _, loss := range statement.Losses {
			out.WriteString(engine.SQLComment(LossMark + loss))
		}
		out.WriteString(statement.SQL + ";\n")
	}
	return out.String()
}

type planner struct {
	*database.Reader
	Options
	Plan

	models       *models
	tables       []*catalog.Table                // all of the schemas that the models use
	live         map[catalog.Name]*catalog.Table // those by key
	pairs        []*pair
	created      map[*catalog.Table]bool // of the models' tables
	dropped      []*catalog.Table
	requirements []string // what each check of a SQLite script finds wrong
	err          error
}

// A pair is a table that both sides have.
type pair struct {
	*model
	have   *catalog.Table // as it is after the statements so far
	before *catalog.Table // as it is after the renames alone
	former *formerNames
	risky  bool // its rows may not fit
}

// Compare inspects the schemas that some groups of models use, and plans the changes to their tables.
func Compare(r *database.Reader, groups []*engine.Group, options Options) (*Plan, error) {
	p := &planner{Reader: r, Options: options, live: map[catalog.Name]*catalog.Table{}, created: map[*catalog.Table]bool{}}
	var err error
	if p.models, err = readModels(r.Server, groups, options.Exclude); err != nil {
		return nil, err
	}
	if err := p.inspect(); err != nil {
		return nil, err
	}
	renamed, err := p.rename()
	if err != nil {
		return nil, err
	}
	if err := p.match(renamed); err != nil {
		return nil, err
	}
	enums := p.compareEnums()
	for _, pair := range p.pairs {
		p.align(pair)
	}
	p.suggestRenames()
	p.checkNeighbours()
	p.createSchemas()
	p.loosen()
	p.dropTables()
	p.prepareEnums(enums)
	for _, pair := range p.pairs {
		p.alter(pair)
	}
	p.createTables()
	for _, pair := range p.pairs {
		p.addForeignKeys(pair)
	}
	p.dropReplacedEnums(enums)
	p.enclose()
	return &p.Plan, p.err
}

// enclose makes the statements a script that says what it is for, and that does all or nothing.
func (p *planner) enclose() {
	planned := p.Statements
	if p.Statements = nil; len(planned) == 0 {
		return
	}
	purpose := fmt.Sprintf("Made for the %s database %q.", p.Dialect.Title(), p.Database)
	switch p.Dialect {
	case dialect.PostgreSQL:
		purpose = fmt.Sprintf("Made for schema %q of the PostgreSQL database %q.", p.DefaultSchema, p.Database)
		p.enclosePostgres(planned)
	case dialect.MySQL:
		p.encloseMySQL(planned)
	default:
		p.encloseSQLite(planned)
	}
	p.Statements[0].Notes = slices.Concat([]string{purpose}, p.Remarks, p.Statements[0].Notes)
}

// inspect reads the tables without a model too, since they may stand in the way of a change.
func (p *planner) inspect() error {
	var schemas []string
	for _, m := range p.models.list {
		schemas = append(schemas, m.want.Name.Schema)
	}
	for _, view := range p.models.views {
		schemas = append(schemas, p.Name(view.Schema, view.Name).Schema)
	}
	for _, schema := range slices.Compact(slices.Sorted(slices.Values(schemas))) {
		if schema != "" && p.Dialect == dialect.SQLite {
			return fmt.Errorf("the models use the schema %q, which a SQLite file does not have; leave it out with --exclude '%[1]s.*'", schema)
		}
		tables, err := p.Inspect(schema, func(catalog.Name) bool { return true })
		if err != nil {
			return err
		}
		for _, table := range tables {
			p.tables, p.live[p.Key(table.Name)] = append(p.tables, table), table
		}
	}
	return nil
}

// versionTables are where migration tools record what they have run.
var versionTables = strings.Fields(`schema_migrations schema_migration schema_version schema_lock migrations goose_db_version
	atlas_schema_revisions gorp_migrations gopg_migrations bun_migrations bun_migration_locks darwin_migrations river_migration
	flyway_schema_history databasechangelog databasechangeloglock alembic_version django_migrations ar_internal_metadata
	_prisma_migrations knex_migrations knex_migrations_lock sequelizemeta __drizzle_migrations __efmigrationshistory
	_sqlx_migrations __diesel_schema_migrations seaql_migrations doctrine_migration_versions schema_info pgmigrations phinxlog
	kysely_migration kysely_migration_lock mikro_orm_migrations typeorm_metadata refinery_schema_history schemaversions __migrationhistory`)

// unmodelled reports whether a table is one that could have a model and has none.
func (p *planner) unmodelled(table *catalog.Table) bool {
	return table.Kind == catalog.BaseTable && p.models.find(table.Name) == nil && p.models.views[p.Key(table.Name)] == nil &&
		!p.Matches(p.Exclude, table.Name) && !slices.Contains(versionTables, strings.ToLower(table.Name.Name))
}

// pairOf returns nil for a table that is not on both sides.
func (p *planner) pairOf(name catalog.Name) *pair {
	if i := slices.IndexFunc(p.pairs, func(t *pair) bool { return p.Key(t.have.Name) == p.Key(name) }); i >= 0 {
		return p.pairs[i]
	}
	return nil
}

func (p *planner) match(renamed map[*catalog.Table]*formerNames) error {
	for _, table := range p.tables {
		if p.DropTables && p.unmodelled(table) {
			p.dropped = append(p.dropped, table)
		}
	}
	for _, m := range p.models.list {
		switch have := p.live[p.Key(m.want.Name)]; {
		case have == nil:
			p.created[m.want] = true
		case have.Kind == catalog.Hidden:
			return fmt.Errorf("the user has no privilege on table %q, so its definition is hidden; grant one, or leave it out with --exclude", have.Name)
		case have.Kind == catalog.BaseTable:
			p.pairs = append(p.pairs, &pair{model: m, have: have, before: stage(have), former: cmp.Or(renamed[have], &formerNames{table: have.Name})})
		default:
			p.compareView(have, m.declared)
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(p.models.views), func(a, b catalog.Name) int { return cmp.Compare(a.String(), b.String()) }) {
		if have := p.live[name]; have == nil {
			p.remark("the database has no view %q, and no model can make one", name)
		} else {
			p.compareView(have, p.models.views[name])
		}
	}
	return nil
}

func (p *planner) compareView(have *catalog.Table, declared *schema.Table) {
	for _, column := range declared.Columns {
		if p.Column(have, column.Name) == nil && !column.System {
			p.remark("the %s %q has no column %q, and is left alone", have.Kind, have.Name, column.Name)
		}
	}
}

func (p *planner) createSchemas() {
	existing, err := p.Schemas()
	p.fail(err)
	for _, m := range p.models.list {
		name := m.want.Name.Schema
		if p.created[m.want] && name != "" && !slices.Contains(existing, name) {
			p.add(p.named("CREATE SCHEMA IF NOT EXISTS", name) + after(" COLLATE", p.Collation))
			existing = append(existing, name)
		}
	}
}

// createTables takes the models' own DDL, so that a new table is just what its ORM would make.
func (p *planner) createTables() {
	for _, statement := range p.models.statements {
		if p.created[statement.table] {
			p.Statements = append(p.Statements, Statement{SQL: statement.SQL, Notes: statement.Notes})
		}
	}
}

func (p *planner) add(sql string, notes ...string) {
	p.Statements = append(p.Statements, Statement{SQL: sql, Notes: notes})
}

func (p *planner) addAuxiliary(sql string, notes ...string) {
	p.Statements = append(p.Statements, Statement{SQL: sql, Notes: notes, auxiliary: true})
}

func (p *planner) remark(format string, arguments ...any) {
	p.Remarks = append(p.Remarks, fmt.Sprintf(format, arguments...))
}

// fail keeps the first error; the rest of the plan is then made in vain.
func (p *planner) fail(err error) { p.err = cmp.Or(p.err, err) }
