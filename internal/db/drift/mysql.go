package drift

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source"
)

// mysqlMode makes a value that does not fit an error, keeps a 0 in a column that becomes AUTO_INCREMENT,
// and has quotes and backslashes mean what the script takes them to.
const mysqlMode = "'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION'"

// encloseMySQL checks before it changes, since MySQL commits each statement. A client may go on after
// an error, so the session is made read-only unless every check has passed.
func (p *planner) encloseMySQL(planned []Statement) {
	p.add("SET NAMES utf8mb4")
	if p.DefaultSchema != "" {
		p.add("USE " + p.Dialect.Quote(p.DefaultSchema))
	}
	p.add("SET @ormls_mode = @@sql_mode, @ormls_passed = 0, sql_mode = " + mysqlMode + ", foreign_key_checks = 1")
	trial := &trial{planner: p, copies: map[*pair]string{}}
	if len(planned) > 1 || slices.ContainsFunc(p.pairs, func(t *pair) bool { return t.risky }) { // else it is all or nothing by itself
		trial.run()
	}
	if trial.checks > 0 {
		p.add("DROP TEMPORARY TABLE IF EXISTS " + strings.Join(trial.tables, ", "))
		p.add(fmt.Sprintf("SET SESSION %s = @ormls_passed < %d", p.ReadOnlySetting, trial.checks), "nothing below can run unless every check has passed")
	}
	p.Statements = append(p.Statements, planned...)
	p.add("SET sql_mode = @ormls_mode" + when(trial.checks > 0, ", SESSION "+p.ReadOnlySetting+" = 0"))
}

// A trial makes a temporary table of each new definition, and copies into it the rows that may not fit.
type trial struct {
	*planner
	tables []string
	copies map[*pair]string
	checks int
}

func (r *trial) run() {
	for _, t := range r.pairs {
		if t.risky = t.risky || len(r.keysAtRisk(t)) > 0; t.risky || r.bodySQL(t.before) != r.bodySQL(t.want) || t.before.Engine != t.want.Engine {
			name := r.create(t.want)
			if t.risky {
				r.copies[t] = name
				r.add(r.copyRows(t, "INSERT", name, t.former.table.SQL(r.Dialect), t.former.column))
			}
			r.countSuccess()
		}
	}
	for _, m := range r.models.list {
		if r.created[m.want] {
			r.create(m.want)
			r.countSuccess()
		}
	}
	for _, t := range r.pairs {
		for _, column := range t.want.Columns {
			if r.Column(t.before, column.Name) == nil && !needsNoValue(column) && r.zero(t, column) == "" { // MySQL may make up a value
				r.refuseIf("SELECT 1 FROM "+t.former.table.SQL(r.Dialect), fmt.Sprintf("the rows have no value for column %q", qualified(t.have, column.Name)))
			}
		}
		for _, key := range r.keysAtRisk(t) {
			r.checkKey(t, key)
		}
	}
}

func (r *trial) newName() string {
	r.tables = append(r.tables, fmt.Sprint("ormls_trial_", len(r.tables)+1))
	return r.tables[len(r.tables)-1]
}

// create leaves out what a temporary table cannot have.
func (r *trial) create(table *catalog.Table) string {
	table = stage(table)
	table.ForeignKeys = nil
	table.Indexes = slices.DeleteFunc(table.Indexes, func(index *catalog.Index) bool { return index.Method != "" && index.Method != "hash" })
	name := r.newName()
	r.add(source.Words("CREATE TEMPORARY TABLE", name, r.bodySQL(table), after("ENGINE =", table.Engine), after("CHARSET =", table.Charset),
		after("COLLATE =", table.Collation)), fmt.Sprintf("MySQL cannot roll back, so table %q is tried first", table.Name))
	return name
}

func (r *trial) countSuccess() {
	r.checks++
	r.add("SET @ormls_passed = @ormls_passed + (ROW_COUNT() >= 0)")
}

// refuseIf adds a check that fails if a query has a row. Only a stored program can raise an error, so the
// message is given as a mode, which the server refuses and quotes up to its first comma.
func (r *trial) refuseIf(query, message string) {
	r.checks++
	r.add(fmt.Sprintf("SET @ormls_passed = @ormls_passed + 1, sql_mode = IF(EXISTS (\n\t%s\n), %s, @@sql_mode)",
		query, r.Dialect.Literal(strings.ReplaceAll(message, ",", ""))))
}

func (r *trial) checkKey(t *pair, key *catalog.ForeignKey) {
	d, target := r.Dialect, r.pairOf(key.Target)
	parent, name := key.Target.SQL(d), func(name string) string { return name }
	switch {
	case target == t: // one query cannot read a temporary table twice
		parent = r.newName()
		r.add(fmt.Sprintf("CREATE TEMPORARY TABLE %s (KEY %s) SELECT %s FROM %s",
			parent, list(key.TargetColumns, d.Quote), strings.Trim(list(key.TargetColumns, d.Quote), "()"), r.copies[t]))
	case r.copies[target] != "":
		parent = r.copies[target]
	case target != nil:
		parent, name = target.former.table.SQL(d), target.former.column
	case r.models.find(key.Target) != nil:
		parent = "" // it is new
	}
	var conditions, matches []string
	for i, column := range key.Columns {
		conditions = append(conditions, "c."+d.Quote(column)+" IS NOT NULL")
		if i < len(key.TargetColumns) {
			matches = append(matches, "p."+d.Quote(name(key.TargetColumns[i]))+" = c."+d.Quote(column))
		}
	}
	if parent != "" {
		conditions = append(conditions, "NOT EXISTS (SELECT 1 FROM "+parent+" p WHERE "+strings.Join(matches, " AND ")+")")
	}
	r.refuseIf("SELECT 1 FROM "+r.copies[t]+" c WHERE "+strings.Join(conditions, " AND "),
		fmt.Sprintf("a row of table %q refers to no row of table %q", t.have.Name, key.Target))
}
