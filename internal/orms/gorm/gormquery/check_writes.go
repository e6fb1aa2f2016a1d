package gormquery

import (
	"cmp"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source/finding"
)

func (r *reader) reportZero(zero chain.Zero, effect, advice string) {
	if !r.Doubtful {
		r.Report(finding.Warningf(finding.ZeroValueIgnored, zero.NameSpan,
			"GORM leaves zero values out of a struct that %s %s; %s", effect, zero.Column.Name, advice))
	}
}

func (r *reader) checkUpdatedZeros(call *calls.Call, v *calls.Value) {
	if r.last("Select") != nil || r.use.Lost {
		return
	}
	for _, zero := range chain.Zeros(v, cmp.Or(r.ModelOf(v), r.model)) {
		if !zero.Column.PrimaryKey && !r.MayOmit(zero.Column) {
			r.reportZero(zero, call.Method+" is given, so it does not write", "name the columns in Select, or pass a map")
		}
	}
}

// checkDeleted reports a copy that a soft delete cannot mark.
func (r *reader) checkDeleted(v *calls.Value) {
	model := r.ModelOf(v)
	if v.Type.Form() == code.Struct && model != nil && model == r.model && model.Table != nil && r.last("Unscoped", "Model") == nil && !r.use.Lost &&
		slices.ContainsFunc(model.Table.Columns, func(c *schema.Column) bool { return program.Is(c.Field.Type, gormPath, "DeletedAt") }) {
		r.ReportCopy(v, "Delete cannot write the time of a soft delete to a copy, so it fails")
	}
}

// checkCreated reports a row to which GORM cannot write what it generates.
func (r *reader) checkCreated(call *calls.Call, v *calls.Value) {
	model := r.ModelOf(v)
	switch {
	case chain.IsNilPointer(v):
		r.CheckDestination(call.Method, v)
	case v.Type.Form() != code.Struct || model == nil || model.Table == nil || r.last("Model") != nil || r.hasClause("Returning"):
	case call.Method == "Save" && mayHaveKey(v, model):
	case slices.ContainsFunc(model.Table.Columns, func(c *schema.Column) bool { return c.AutoIncrement && v.Field(c.Field.Name) == nil }):
		r.ReportCopy(v, call.Method+" cannot write the new key to a copy, so it fails")
	case r.last("Select", "Omit") != nil:
	case slices.ContainsFunc(model.Table.Columns, func(c *schema.Column) bool { return isStamped(c.Field) && chain.IsUnset(v, c.Field) }):
		r.ReportCopy(v, call.Method+" cannot write the time to a copy, so it fails")
	}
}

func isStamped(field *schema.Field) bool {
	return (field.Name == "CreatedAt" || field.Name == "UpdatedAt") && len(field.Tag.Options) == 0 && program.Is(field.Type, "time", "Time")
}

func mayHaveKey(v *calls.Value, model *schema.Model) bool {
	return model.Incomplete || slices.ContainsFunc(model.PrimaryKey, func(c *schema.Column) bool { return !chain.IsUnset(v, c.Field) })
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
		if m, args := methodOf(step.Call); mayLimit(m.role, args) { // one that comes too late has a finding of its own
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
		return r.model == nil || r.mayBeKeyed(r.use.Destination)
	}
	return r.mayBeKeyed(r.use.Model) || r.verb == calls.Delete && r.mayBeKeyed(r.use.Destination)
}

// mayLimit reports whether a call may add a condition.
func mayLimit(role role, args []*calls.Value) bool {
	switch role {
	case remove:
		return len(args) > 1
	case condition:
		return len(args) != 1 || !isEmptyCondition(args[0])
	case clauses:
		return slices.ContainsFunc(chain.Items(args...), func(v *calls.Value) bool {
			return !slices.Contains([]string{"Returning", "Locking", "Assignment", "Assignments"}, clauseName(v))
		})
	}
	return role == statement
}

func isEmptyCondition(v *calls.Value) bool {
	if text, ok := v.String(); ok {
		return text == ""
	}
	return (v.Kind == calls.Struct && !isClause(v) && v.Type.Indirect().Form() == code.Struct || v.Kind == calls.Map) && !v.Changed &&
		!slices.ContainsFunc(v.Entries, func(e calls.Entry) bool { return !e.Zero })
}

func (r *reader) mayBeKeyed(v *calls.Value) bool {
	if v == nil || v.Kind == calls.Map || v.Kind == calls.Nil {
		return false
	}
	model := r.ModelOf(v)
	return model == nil || model.Table == nil || mayHaveKey(v, model)
}
