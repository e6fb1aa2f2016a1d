package drift

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ariga.io/atlas/sql/migrate"
	"ariga.io/atlas/sql/postgres"
	atlas "ariga.io/atlas/sql/schema"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// step has Atlas compare a table with its next stage, and adds the statements that lead there.
func (p *planner) step(t *pair, next *catalog.Table) {
	defer func() { t.have = next }()
	x := p.newTranslation(t.have)
	from, to := x.table(t.have), x.table(next)
	changes, err := p.Atlas.TableDiff(from, to, atlas.DiffNormalized())
	if p.fail(err); len(changes) == 0 {
		return
	}
	for _, change := range changes {
		if modify, ok := change.(*atlas.ModifyColumn); ok && modify.Change.Is(atlas.ChangeType) {
			if using := p.conversion(x.columns[modify.From], x.columns[modify.To]); using != "" {
				modify.Extra = append(modify.Extra, &postgres.ConvertUsing{X: x.word(using)})
			}
		}
	}
	for _, planned := range p.planChange(t.have, &atlas.ModifyTable{T: to, Changes: changes}) {
		statement := Statement{SQL: x.restore(planned.Cmd)}
		switch {
		case p.Dialect == dialect.SQLite:
			p.addSQLite(t, next, x.temporary, statement)
			continue
		case changesColumns(planned):
			statement.Losses, statement.Notes = p.losses(t, next), p.obstacles(t, next)
		}
		p.Statements = append(p.Statements, statement)
	}
}

func changesColumns(planned *migrate.Change) bool {
	modify, ok := planned.Source.(*atlas.ModifyTable)
	return ok && strings.HasPrefix(planned.Cmd, "ALTER TABLE") && slices.ContainsFunc(modify.Changes, func(change atlas.Change) bool {
		switch change.(type) {
		case *atlas.AddColumn, *atlas.ModifyColumn, *atlas.DropColumn, *atlas.ModifyAttr:
			return true
		}
		return false
	})
}

func (p *planner) drop(table *catalog.Table) {
	x := p.newTranslation(table)
	for _, planned := range p.planChange(table, &atlas.DropTable{T: x.table(table)}) {
		loss := fmt.Sprintf("drops table %q and its rows", table.Name)
		p.Statements = append(p.Statements, Statement{SQL: x.restore(planned.Cmd), Losses: []string{loss}})
	}
}

// planChange leaves out the pragmas that Atlas puts around a change; protectRebuilds sets them once for all.
func (p *planner) planChange(table *catalog.Table, change atlas.Change) []*migrate.Change {
	plan, err := p.Atlas.PlanChanges(context.Background(), "", []atlas.Change{change}, func(options *migrate.PlanOptions) {
		options.Mode, options.Indent = migrate.PlanModeUnsortedDump, "\t"
	})
	if err != nil {
		p.fail(fmt.Errorf("planning the changes to table %q: %w", table.Name, err))
		return nil
	}
	return slices.DeleteFunc(plan.Changes, func(planned *migrate.Change) bool { return strings.HasPrefix(planned.Cmd, "PRAGMA") })
}
