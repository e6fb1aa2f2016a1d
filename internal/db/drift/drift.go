// Package drift plans the statements that would bring a database to some models.
//
// The models' tables are first aligned with the database's: whatever means the same takes the
// database's spelling, and whatever models cannot declare is copied over. Atlas then compares the
// two and writes the statements, in stages that keep each one runnable.
package drift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/db/database"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Options say which tables count.
type Options struct {
	DropTables bool             // drop those that no model mentions
	Exclude    catalog.Patterns // leave these alone, with a model or without
}

// A Plan is the way from a database to the models.
type Plan struct {
	Statements []Statement
	Remarks    []string // what could not be compared
}

// A Statement is one step of a plan.
type Statement struct {
	SQL    string // without a semicolon
	Losses []string
	Notes  []string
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

	models  *models
	live    map[catalog.Name]*catalog.Table // by key
	pairs   []*pair
	created map[*catalog.Table]bool // of the models' tables
	dropped []*catalog.Table
	rebuilt int // SQLite tables
	err     error
}

// A pair is a table that both sides have.
type pair struct {
	*model
	have *catalog.Table // as it is after the statements so far
}

// Compare inspects the tables that some groups of models mention, and plans their changes.
func Compare(r *database.Reader, groups []*engine.Group, options Options) (*Plan, error) {
	p := &planner{Reader: r, Options: options, live: map[catalog.Name]*catalog.Table{}, created: map[*catalog.Table]bool{}}
	var err error
	if p.models, err = readModels(r.Server, groups, options.Exclude); err != nil {
		return nil, err
	}
	if err := p.inspect(); err != nil {
		return nil, err
	}
	if err := p.match(); err != nil {
		return nil, err
	}
	enums := p.compareEnums()
	for _, pair := range p.pairs {
		p.align(pair)
	}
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
	p.protectRebuilds()
	return &p.Plan, p.err
}

func (p *planner) inspect() error {
	var schemas []string
	for _, m := range p.models.list {
		schemas = append(schemas, m.want.Name.Schema)
	}
	for _, schema := range slices.Compact(slices.Sorted(slices.Values(schemas))) {
		if schema != "" && p.Dialect == dialect.SQLite {
			return fmt.Errorf("the models use the schema %q, which a SQLite file does not have; leave it out with --exclude '%[1]s.*'", schema)
		}
		tables, err := p.Inspect(schema, func(name catalog.Name) bool {
			return p.models.find(name) != nil || p.DropTables && !p.Matches(p.Exclude, name)
		})
		if err != nil {
			return err
		}
		for _, table := range tables {
			p.live[p.Key(table.Name)] = table
			if table.Kind == catalog.BaseTable && p.models.find(table.Name) == nil {
				p.dropped = append(p.dropped, table)
			}
		}
	}
	return nil
}

func (p *planner) match() error {
	for _, m := range p.models.list {
		switch have := p.live[p.Key(m.want.Name)]; {
		case have == nil:
			p.created[m.want] = true
		case have.Kind == catalog.Hidden:
			return fmt.Errorf("the user has no privilege on table %q, so its definition is hidden; grant one, or leave it out with --exclude", have.Name)
		case have.Kind == catalog.BaseTable:
			p.pairs = append(p.pairs, &pair{model: m, have: have})
		default:
			for _, column := range m.want.Columns {
				if p.Column(have, column.Name) == nil {
					p.remark("the %s %q has no column %q, and is left alone", have.Kind, have.Name, column.Name)
				}
			}
		}
	}
	return nil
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

func (p *planner) remark(format string, arguments ...any) {
	p.Remarks = append(p.Remarks, fmt.Sprintf(format, arguments...))
}

// fail keeps the first error; the rest of the plan is then made in vain.
func (p *planner) fail(err error) { p.err = cmp.Or(p.err, err) }
