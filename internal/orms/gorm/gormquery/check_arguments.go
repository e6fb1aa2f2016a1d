package gormquery

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

func (r *reader) checkArguments(t chain.Template, placeholders []chain.Placeholder) {
	// gorm.Expr("?") is how a question mark gets past the placeholders around it.
	if !r.Countable(t) || len(placeholders)+len(t.Args) == 0 || len(t.Args) == 0 && strings.Trim(t.Text.S, "|& ") == "?" {
		return
	}
	tokens := sqltext.Tokens(t.Text.S)
	r.checkNamed(t, tokens)
	// Arguments that GORM has no use for go to the driver, which may have placeholders of its own.
	if slices.ContainsFunc(tokens, func(t sqltext.Token) bool { return t.Kind == sqltext.Parameter && t.Text != "?" }) {
		return
	}
	for _, p := range placeholders[:min(len(placeholders), len(t.Args))] {
		switch standing, _ := chain.StandingOf(tokens, p.Start); {
		case !chain.IsScalar(t.Args[p.Index]):
		case standing == chain.InString:
			r.Report(finding.Errorf(finding.QueryArguments, t.SpanOf(p), "GORM gives an argument to this question mark, but the database "+
				"takes no placeholder between quotes; pass the whole string as the argument of a bare ?"))
			return
		case standing == chain.AsOperator:
			r.Report(finding.Errorf(finding.QueryArguments, t.SpanOf(p), "GORM takes this operator for a placeholder and gives it an argument, "+
				"so the database rejects the query; call its function, such as jsonb_exists"))
			return
		}
	}
	if !r.CheckMissing(t, placeholders, tokens) && len(t.Args) > len(placeholders) {
		r.Report(finding.Errorf(finding.QueryArguments, t.Args[len(placeholders)].Span,
			"the text has %s for %s, so the database rejects the query or drops this one; add a ? for it, or remove it",
			chain.Count(len(placeholders), "placeholder"), chain.Count(len(t.Args), "argument")))
	}
}

// checkNamed reports @name when all the arguments are named and none has that name.
func (r *reader) checkNamed(t chain.Template, tokens []sqltext.Token) {
	var names []string
	for _, arg := range t.Args {
		var keys []*calls.Value
		switch {
		case arg.Calls("database/sql", "Named") && len(arg.Parts) > 0:
			keys = arg.Parts[:1]
		case arg.Kind != calls.Map || arg.Changed:
			return
		}
		for _, entry := range arg.Entries {
			keys = append(keys, entry.Key)
		}
		for _, key := range keys {
			name, known := key.String()
			if !known {
				return
			}
			names = append(names, name)
		}
	}
	// MySQL and SQL Server have variables of the same form.
	if len(names) == 0 || strings.Contains(t.Text.S, ":=") || slices.ContainsFunc(tokens, func(t sqltext.Token) bool { return t.Is("declare") }) {
		return
	}
	for i, token := range tokens {
		name, named := strings.CutPrefix(token.Text, "@")
		if token.Kind != sqltext.Parameter || !named || slices.Contains(names, name) || i > 0 && tokens[i-1].Is("into") {
			continue
		}
		span, whole := t.Text.Span(token.Start+1, token.End)
		f := finding.Errorf(finding.QueryArguments, span, "no argument is named %q, so GORM sends @%[1]s as it is; name one of %s",
			name, strings.Join(names, ", "))
		if nearest, ok := spell.Nearest(name, names); ok && whole {
			f = f.WithFix("Change to "+nearest, finding.Edit{Span: span, Text: nearest})
		}
		r.Report(f)
	}
}

// reportBareColumn reports a condition with arguments and no placeholder that is not a column and its value.
func (r *reader) reportBareColumn(v *calls.Value, text string, args []*calls.Value) {
	switch {
	case r.Either:
	case len(args) == 1:
		r.Report(finding.Errorf(finding.QueryArguments, v.Span,
			"%q has no placeholder for its argument, so GORM quotes it as the name of a column; write %q", text, text+"?"))
	default:
		r.Report(finding.Errorf(finding.QueryArguments, v.Span,
			"%q has no placeholder for its %s, so GORM takes them all for primary keys; write a condition such as %q",
			text, chain.Count(len(args), "argument"), text+" = ?"))
	}
}
