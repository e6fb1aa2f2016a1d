package gormquery

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkZeros reports the fields to which a struct literal gives a constant zero.
func (r *reader) checkZeros(v *calls.Value, model *schema.Model, effect, advice string) {
	if model == nil || v.Kind != calls.Struct || v.Changed || r.Doubtful {
		return
	}
	for _, entry := range v.Entries {
		field := model.Field(entry.Name)
		if field == nil || field.Kind != schema.ColumnField || len(field.Columns) == 0 || field.Columns[0].PrimaryKey || entry.Possible {
			continue
		}
		if isZero(entry.Value) && !holdsAnything(field) || entry.Value.Span.Text() == "nil" {
			r.Report(finding.Warningf(finding.ZeroValueIgnored, entry.NameSpan, "GORM %s %s; %s", effect, field.Columns[0].Name, advice))
		}
	}
}

func holdsAnything(field *schema.Field) bool {
	return program.Unknown(field.Type) || types.IsInterface(field.Type)
}

func (r *reader) checkUpdatedZeros(call *calls.Call, v *calls.Value) {
	if r.last("Select", "Omit") == nil && !r.use.Lost {
		r.checkZeros(v, r.ModelOf(v), "leaves zero values out of a struct that "+call.Method+" is given, so it does not write",
			"name the columns in Select, or pass a map")
	}
}

// checkCreated reports a row to which GORM cannot write what it generates.
func (r *reader) checkCreated(call *calls.Call, v *calls.Value) {
	model := r.ModelOf(v)
	switch {
	case chain.IsNilPointer(v):
		r.CheckDestination(call.Method, v)
	case v.Type.Form() != code.Struct || model == nil || model.Table == nil || r.last("Model", "Clauses", "Select", "Omit") != nil:
	case call.Method == "Save" && mayHaveKey(v, model):
	case slices.ContainsFunc(model.Table.Columns, func(c *schema.Column) bool { return c.AutoIncrement && v.Field(c.Field.Name) == nil }):
		r.ReportCopy(v, call.Method+" cannot write the new key to a copy, so it fails")
	case slices.ContainsFunc(model.Table.Columns, func(c *schema.Column) bool { return isStamped(c.Field) && isUnset(v, c.Field) }):
		r.ReportCopy(v, call.Method+" cannot write the time to a copy, so it fails")
	}
}

func isStamped(field *schema.Field) bool {
	return (field.Name == "CreatedAt" || field.Name == "UpdatedAt") && len(field.Tag.Options) == 0 && program.Is(field.Type, "time", "Time")
}

// isUnset reports whether a value certainly has nothing in a field.
func isUnset(v *calls.Value, field *schema.Field) bool {
	if v.Changed || v.Kind != calls.Struct && v.Kind != calls.Zero && v.Kind != calls.Nil {
		return false
	}
	return !slices.ContainsFunc(v.Entries, func(e calls.Entry) bool {
		return e.Name == "" || e.Name == field.Name || e.Name == field.Outermost().Name
	})
}

func mayHaveKey(v *calls.Value, model *schema.Model) bool {
	return model.Incomplete || slices.ContainsFunc(model.PrimaryKey, func(c *schema.Column) bool { return !isUnset(v, c.Field) })
}

// checkCondition reports an update or a delete that GORM refuses to run on every row.
func (r *reader) checkCondition() {
	if r.verb != calls.Update && r.verb != calls.Delete || r.Scope.Certainty != queries.Whole || r.mayBeLimited() {
		return
	}
	run := r.use.Run
	advice := "add a Where, or a Session with AllowGlobalUpdate to mean every row"
	if values := r.use.Destination; r.model != nil && values != r.use.Model && values != nil && values.Kind == calls.Struct && mayHaveKey(values, r.model) {
		advice = "the key among the values is none, so put it in Model or add a Where"
	}
	r.Report(finding.Errorf(finding.MissingCondition, run.Name,
		`%s has no condition, so it fails with "WHERE conditions required"; %s`, run.Method, advice))
}

func (r *reader) mayBeLimited() bool {
	if r.Sets("AllowGlobalUpdate") {
		return true
	}
	for _, step := range r.steps {
		m, args := methodOf(step.Call)
		if m.role == condition || m.role == statement || m.role == remove && len(args) > 1 || m.role == clauses && step.Method != "Set" {
			return true
		}
	}
	for _, step := range r.use.Steps {
		if step.Method == "Session" && len(step.Args) == 1 && (step.Args[0].Kind != calls.Struct || step.Args[0].Changed ||
			step.Args[0].Field("AllowGlobalUpdate") != nil) {
			return true
		}
	}
	if r.model != nil && slices.ContainsFunc([]string{"BeforeSave", "BeforeUpdate", "BeforeDelete"}, func(hook string) bool {
		return program.Method(r.model.Decl.Object.Type(), hook) != nil
	}) {
		return true
	}
	if r.steps[0].Method == "G" {
		return r.model == nil
	}
	return r.mayBeKeyed(r.use.Model) || r.verb == calls.Delete && r.mayBeKeyed(r.use.Destination)
}

func (r *reader) mayBeKeyed(v *calls.Value) bool {
	if v == nil || v.Kind == calls.Map || v.Kind == calls.Nil {
		return false
	}
	model := r.ModelOf(v)
	return model == nil || model.Table == nil || mayHaveKey(v, model)
}
