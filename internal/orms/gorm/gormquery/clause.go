package gormquery

import (
	"slices"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// clauseName returns the type or the function of package clause that makes a value, or "".
func clauseName(v *calls.Value) string {
	switch t := v.Type.Indirect(); {
	case v.Calls(gormPath, "Expr"):
		return "Expr"
	case v.Kind == calls.Result && v.Receiver == nil && v.Path == clausePath:
		return v.Name
	case t != nil && t.Path == clausePath:
		return t.Name
	}
	return ""
}

func isClause(v *calls.Value) bool { return clauseName(v) != "" }

// readClause reads a value of package clause. Of any other that Clauses takes, nothing is known.
func (r *reader) readClause(v *calls.Value, clause sqlnames.Clause) {
	each := func(list *calls.Value, clause sqlnames.Clause) {
		if list != nil {
			for _, item := range chain.Items(list) {
				r.readClause(item, clause)
			}
		}
	}
	name := clauseName(v)
	if name == "" && clause == sqlnames.Set && v.Field("Column") != nil {
		name = "Assignment" // an element of clause.Set
	}
	switch name {
	case "Expr", "NamedExpr":
		r.SQL(r.expression(v, clause), clause)
	case "Column":
		r.readColumn(v, clause)
	case "Eq", "Neq", "Gt", "Gte", "Lt", "Lte", "Like", "IN":
		r.readColumn(v.Field("Column"), clause)
	case "And", "Or", "Not":
		for _, part := range v.Parts {
			each(part, clause)
		}
	case "Where", "AndConditions", "OrConditions", "NotConditions":
		each(v.Field("Exprs"), clause)
	case "OrderBy":
		each(v.Field("Columns"), sqlnames.Order)
		each(v.Field("Expression"), sqlnames.Order)
	case "OrderByColumn":
		r.readColumn(v.Field("Column"), sqlnames.Order)
	case "GroupBy":
		each(v.Field("Columns"), sqlnames.Group)
		each(v.Field("Having"), sqlnames.Having)
	case "Returning":
		each(v.Field("Columns"), sqlnames.Select)
	case "Assignment":
		r.readColumn(v.Field("Column"), sqlnames.Set).Target = true
		r.readOperand(v.Field("Value"))
	case "Assignments", "AssignmentColumns":
		r.readAssignments(v)
	case "OnConflict":
		r.readConflict(v)
		each(v.Field("TargetWhere"), sqlnames.Where)
		each(v.Field("Where"), sqlnames.Where)
		each(v.Field("DoUpdates"), sqlnames.Set)
	case "Association":
		r.Path(r.model, chain.TextOf(v.Field("Association")))
	case "Locking", "Limit", "Insert", "Set":
	case "From", "Join", "Select":
		r.Doubt(queries.Open)
	default:
		r.Doubt(queries.Partial)
	}
}

// columnText returns the SQL of a clause.Column, or of a string in its place, and whether GORM leaves it unquoted.
func columnText(v *calls.Value) (text calls.Text, raw bool) {
	if v == nil || v.Kind != calls.Struct {
		return chain.TextOf(v), false
	}
	if v.Changed {
		return chain.Hole(), false
	}
	text = chain.TextOf(v.Field("Name"))
	if table := v.Field("Table"); table != nil && (table.Kind != calls.Global || table.Name != "CurrentTable") {
		text = chain.Join(chain.TextOf(table), chain.Plain("."), text)
	}
	flag := v.Field("Raw")
	return text, flag != nil && !flag.IsZero()
}

func (r *reader) readColumn(v *calls.Value, clause sqlnames.Clause) *queries.Name {
	text, raw := columnText(v)
	if raw {
		r.SQL(text, clause)
		return &queries.Name{}
	}
	name := r.name(text, clause)
	name.Implied = v.Field("Table") != nil
	return name
}

func (r *reader) readAssignments(v *calls.Value) {
	for _, item := range chain.Items(v.Parts...) {
		if item.Kind != calls.Map {
			r.name(chain.TextOf(item), sqlnames.Set).Target = true
		}
		for _, entry := range item.Entries {
			if entry.Key != nil {
				r.name(chain.TextOf(entry.Key), sqlnames.Set).Target = true
				r.readOperand(entry.Value)
			}
		}
	}
}

func (r *reader) readConflict(v *calls.Value) {
	if len(r.Scope.Sources) == 0 {
		return
	}
	own := *r.Scope.Sources[0]
	r.Add(queries.Source{Name: queries.Word{Text: "excluded"}, Table: own.Table, Approximate: own.Approximate, Pseudo: true})
	if name, ok := v.Field("OnConstraint").String(); ok && name != "" && !v.Changed {
		r.Conflict(&queries.Conflict{Span: v.Field("OnConstraint").Span, Table: own.Table, Constraint: name})
	}
	columns := v.Field("Columns")
	if columns == nil {
		if updates := v.Field("DoUpdates"); updates != nil && len(v.Entries) == 1 && !v.Changed && r.verb == calls.Insert {
			r.Conflict(&queries.Conflict{Span: v.Entries[0].NameSpan, Table: own.Table})
		}
		return
	}
	conflict := &queries.Conflict{Span: columns.Span, Filtered: v.Field("TargetWhere") != nil}
	for _, item := range chain.Items(columns) {
		name := r.readColumn(item, sqlnames.Conflict)
		name.Target, conflict.Columns = true, append(conflict.Columns, name)
	}
	for _, entry := range columns.Entries {
		if entry.Possible {
			return
		}
	}
	if columns.Kind == calls.List && len(conflict.Columns) > 0 && !v.Changed && v.Field("OnConstraint") == nil && r.verb != calls.Update {
		r.Conflict(conflict)
	}
}

// readOperand reads a value that is assigned, if it is SQL or a subquery.
func (r *reader) readOperand(v *calls.Value) {
	switch {
	case v == nil:
	case v.Kind == calls.Query:
		r.readSubquery(v)
	case clauseName(v) == "Expr" || clauseName(v) == "NamedExpr":
		r.SQL(r.expression(v, sqlnames.Assigned), sqlnames.Assigned)
	}
}

// hasClause reports whether the statement may be given a value of some type of package clause.
func (r *reader) hasClause(name string) bool {
	return slices.ContainsFunc(r.steps, func(step calls.Step) bool {
		m, args := methodOf(step.Call)
		return m.role == clauses && slices.ContainsFunc(chain.Items(args...), func(v *calls.Value) bool { return clauseName(v) == name || !isClause(v) })
	})
}
