package bunquery

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// tablePlaceholders are those that every query with a model fills.
var tablePlaceholders = []string{"TableName", "TableAlias", "PKs", "TablePKs", "Columns", "TableColumns"}

func (r *reader) checkArguments(t chain.Template, placeholders []chain.Placeholder) {
	if !r.Countable(t) || len(placeholders)+len(t.Args) == 0 {
		return
	}
	tokens := sqltext.Tokens(t.Text.S)
	used, named := make([]bool, len(t.Args)), false
	for _, p := range placeholders {
		standing, at := chain.StandingOf(tokens, p.Start)
		arg := t.Arg(p)
		switch {
		case p.Name != "":
			if named = named || !slices.Contains(tablePlaceholders, p.Name); standing == chain.AsValue && len(t.Args) != 1 {
				r.checkName(t, p)
			}
			continue
		case arg == nil:
			continue
		case standing == chain.InString && chain.IsText(arg) && chain.IsScalar(arg):
			r.Report(finding.Errorf(finding.QueryArguments, t.SpanOf(p), "Bun puts a quoted argument in place of this question mark, "+
				"which is between quotes already; pass the whole string as the argument of a bare ?"))
			return
		case standing == chain.AsOperator && chain.IsScalar(arg):
			r.Report(finding.Errorf(finding.QueryArguments, t.SpanOf(p),
				`Bun takes this operator for a placeholder and gives it an argument, so the database rejects the query; write \?`))
			return
		case standing == chain.AsValue && at > 1 && tokens[at-1].Is("(") && tokens[at-2].Is("in") && isList(arg):
			r.Report(finding.Errorf(finding.QueryArguments, arg.Span,
				"Bun writes a slice as one JSON value, so IN fails or matches nothing; wrap it in bun.In"))
		}
		used[p.Index] = true
	}
	// One struct may fill named placeholders.
	if unused := slices.Index(used, false); !r.CheckMissing(t, placeholders, tokens) && unused >= 0 && (!named || len(t.Args) > 1) {
		r.Report(finding.Warningf(finding.QueryArguments, t.Args[unused].Span,
			"no placeholder takes this argument, so Bun drops it; add a ? for it, or remove it"))
	}
}

func isList(v *calls.Value) bool {
	t := v.Type
	return t != nil && t.Kind == code.Slice && t.Elem != nil && t.Elem.Name != "byte" && t.Elem.Name != "uint8"
}

// checkName reports only a near miss, since WithNamedArg can add any name.
func (r *reader) checkName(t chain.Template, p chain.Placeholder) {
	if r.table() == nil {
		return
	}
	known := slices.Concat(tablePlaceholders, (&queries.Source{Table: r.table()}).Columns())
	nearest, ok := spell.NearMiss(p.Name, known)
	if !ok || slices.Contains(known, p.Name) {
		return
	}
	span, whole := t.Text.Span(p.Start+1, p.End)
	f := finding.Errorf(finding.QueryArguments, span, "nothing fills ?%s, so the database rejects the query; did you mean ?%s?", p.Name, nearest)
	if whole {
		f = f.WithFix("Change to "+nearest, finding.Edit{Span: span, Text: nearest})
	}
	r.Report(f)
}

func (r *reader) checkDestinations(call *calls.Call, args []*calls.Value) {
	if !call.Spread {
		for _, arg := range args {
			r.CheckDestination(call.Method, arg)
		}
	}
}

func (r *reader) checkModel() {
	v, step := r.use.Model, r.use.Last("Model")
	if v == nil || step == nil || v.Type == nil {
		return
	}
	switch isNil := chain.IsNilPointer(v); {
	case chain.IsCopy(v) && (r.model != nil || v.Type.Kind != code.Named), v.Type.Kind == code.Map:
		r.ReportCopy(v, "Model takes no copy, so the query fails")
	case v.Type.Kind == code.Pointer && v.Type.Elem.Form() == code.Pointer && r.model != nil:
		r.Report(finding.Errorf(finding.QueryDestination, v.Span, "Model takes no pointer to a pointer, so the query fails; pass the pointer itself"))
	case isNil && v.Type.Elem.Form() == code.Slice:
		r.ReportNil(v, "Model takes no nil pointer to a slice, so the query fails")
	case isNil && r.verb == calls.Select && r.loadsRows():
		r.ReportIfAlways(step.Call, finding.Errorf(finding.QueryDestination, v.Span,
			"%s has no destination and the model is a nil pointer, so it fails; point it at a value first, as new does", r.use.Run.Method))
	case isNil && r.verb == calls.Insert && r.use.Run != nil && r.use.Last("Table", "TableExpr") == nil && r.use.Complete():
		r.ReportNil(v, "the row to insert is a nil pointer, so the query fails")
	}
}

// checkZeros reports the zeros that OmitZero keeps out of an update.
func (r *reader) checkZeros() {
	if step := r.use.Last("OmitZero"); step == nil || !step.Certain() || r.use.Model == nil || r.use.Last("Set", "SetColumn", "Value") != nil {
		return
	}
	for _, zero := range chain.Zeros(r.use.Model, r.model) {
		if !zero.Column.PrimaryKey {
			r.Report(finding.Warningf(finding.ZeroValueIgnored, zero.NameSpan,
				"OmitZero leaves zero values out of the update, so it does not write %s; name the columns in Column instead", zero.Column.Name))
		}
	}
}

// checkCondition reports an update or a delete that Bun refuses to run on every row.
func (r *reader) checkCondition() {
	use := r.use
	if r.verb != calls.Update && r.verb != calls.Delete || use.Run == nil || !use.Complete() || use.Last("Bulk") != nil {
		return
	}
	if slices.ContainsFunc(use.Steps, func(s calls.Step) bool {
		return strings.HasPrefix(s.Method, "Where") && s.Method != "WhereAllWithDeleted" && !s.After
	}) {
		return
	}
	hook := map[calls.Verb]string{calls.Update: "BeforeUpdate", calls.Delete: "BeforeDelete"}[r.verb]
	if use.Model != nil && (r.model == nil || program.Method(r.model.Decl.Object.Type(), hook) != nil) {
		return
	}
	r.Report(finding.Errorf(finding.MissingCondition, use.Run.Name,
		`the query has no condition, so Bun refuses to run it; add WherePK or a Where, such as Where("TRUE") to mean every row`))
}
