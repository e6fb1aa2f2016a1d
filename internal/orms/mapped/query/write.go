package query

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/mapped/ddl"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// writes returns a model's INSERTs and UPDATEs from the root's table down, and its DELETEs upwards.
func writes(model *schema.Model, d dialect.Dialect) []Statement {
	if model.PolymorphicAbstract || model.AbstractConcrete {
		return nil
	}
	var inserts, updates, deletes []Statement
	for _, t := range writtenTables(model, d) {
		inserts = append(inserts, t.insert())
		if update, ok := t.update(); ok {
			updates = append(updates, update)
		}
		deletes = append(deletes, t.delete())
	}
	slices.Reverse(deletes)
	return slices.Concat(inserts, updates, deletes)
}

func (t *written) begin(kind Kind) (*builder, string) {
	b := newBuilder(kind, t.model, t.d)
	b.Table = t.table
	if kind == Insert && t.d == dialect.MySQL && t.table.QualifiedName() == "value" {
		return b, "`value`" // only after INTO is it a keyword
	}
	return b, t.d.Qualify(t.table.Schema, t.table.Name)
}

func (t *written) insert() Statement {
	b, table := t.begin(Insert)
	var columns, values []string
	var generated []*schema.Column
	for _, column := range t.columns {
		value := t.identities[column]
		switch {
		case t.setByDatabase(column):
			if column == t.version || slices.Contains(t.key, column) {
				generated = append(generated, column)
			}
			continue
		case value != "":
		case column == t.version && !t.model.VersionExternal:
			value = "1"
		default:
			value = b.parameter(t.selectors[column])
		}
		columns, values = append(columns, t.d.Quote(column.Name)), append(values, value)
	}
	output, returning := t.returning(b, generated)
	switch {
	case len(columns) > 0:
		return b.finish(list("INSERT INTO "+table+" (", columns)+")", output, list("VALUES (", values)+")", returning)
	case t.d == dialect.MySQL:
		return b.finish("INSERT INTO " + table + " () VALUES ()")
	}
	return b.finish("INSERT INTO "+table, output, "DEFAULT VALUES", returning)
}

// update sets what the SELECT loads. It is false when the table has nothing but its key.
func (t *written) update() (Statement, bool) {
	b, table := t.begin(Update)
	var assignments, deferred []string
	var generated []*schema.Column
	for _, column := range t.columns {
		name := t.d.Quote(column.Name)
		switch {
		case slices.Contains(t.key, column) || t.identities[column] != "" || t.inherited[column]:
		case t.setByDatabase(column):
			if column == t.version {
				generated = append(generated, column)
			}
		case column == t.version && !t.model.VersionExternal:
			assignments = append(assignments, name+" = "+countedUp(name, column))
		case t.deferred[column] && column != t.version:
			deferred = append(deferred, t.selectors[column])
		default:
			assignments = append(assignments, name+" = "+b.parameter(t.selectors[column]))
		}
	}
	if len(assignments) == 0 {
		if t.version == nil || !t.shared {
			return Statement{}, false
		}
		// The version has to be checked for the sake of the other tables.
		key := t.d.Quote(t.key[0].Name)
		assignments = []string{key + " = " + key}
	}
	if len(deferred) > 0 {
		b.note("deferred, and so not overwritten: %s", strings.Join(deferred, ", "))
	}
	output, returning := t.returning(b, generated)
	return b.finish("UPDATE "+table, list("SET ", assignments), output, t.where(b), returning), true
}

func (t *written) delete() Statement {
	b, table := t.begin(Delete)
	return b.finish("DELETE FROM "+table, t.where(b))
}

func (t *written) where(b *builder) string {
	var terms []string
	for _, column := range t.key {
		terms = append(terms, t.d.Quote(column.Name)+" = "+b.parameter(t.selectors[column]))
	}
	if t.version != nil {
		selector := t.selectors[t.version]
		if t.model.VersionExternal && !t.setByDatabase(t.version) {
			selector = "old(" + selector + ")"
		}
		terms = append(terms, t.d.Quote(t.version.Name)+" = "+b.parameter(selector))
		if t.version.Nullable {
			b.note("for a row that has no version yet, compare with IS NULL")
		}
		if t.shared {
			b.note("if this changes no row, the version is stale: roll back the transaction")
		} else {
			b.note("if this changes no row, the version is stale")
		}
	}
	return "WHERE " + and(terms...)
}

// returning fetches the values that the database makes. SQL Server's clause comes before the values
// or the condition, and PostgreSQL's last.
func (t *written) returning(b *builder, generated []*schema.Column) (output, returning string) {
	var names []string
	for _, column := range generated {
		switch selector := t.selectors[column]; {
		case t.d == dialect.PostgreSQL:
			names, b.Results = append(names, t.d.Quote(column.Name)), append(b.Results, selector)
		case t.d == dialect.MSSQL:
			names, b.Results = append(names, "inserted."+t.d.Quote(column.Name)), append(b.Results, selector)
		case ddl.Numbered(column, t.d):
			b.InsertID = selector
		default:
			b.note("the database sets %s; select it again", selector)
		}
	}
	if t.d == dialect.MSSQL {
		return list("OUTPUT ", names), ""
	}
	return "", list("RETURNING ", names)
}

// setByDatabase reports whether statements leave a column's value to the database.
func (t *written) setByDatabase(column *schema.Column) bool {
	if column.System || column.Computed != nil || !t.inherited[column] && ddl.Numbered(column, t.d) {
		return true
	}
	if sql := sqltype.Of(column.Type, t.d); sql != nil && t.d == dialect.MSSQL && (sql.Name == "ROWVERSION" || sql.Name == "TIMESTAMP") {
		return true
	}
	return column == t.version && t.model.VersionExternal && strings.Contains(strings.ToUpper(column.Default), "ON UPDATE")
}

func countedUp(name string, version *schema.Column) string {
	if version.Nullable {
		return "COALESCE(" + name + ", 0) + 1"
	}
	return name + " + 1"
}
