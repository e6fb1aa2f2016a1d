package bun

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// hookQuery returns the name of the type that a hook takes after its context, or "" for any other method.
func hookQuery(method string) string {
	if method == "BeforeAppendModel" {
		return "Query"
	}
	operation, ok := strings.CutPrefix(method, "Before")
	if !ok {
		operation, ok = strings.CutPrefix(method, "After")
	}
	switch operation {
	case "Select", "Insert", "Update", "Delete", "CreateTable", "DropTable":
		if ok {
			return operation + "Query"
		}
	}
	return ""
}

// checkHooks finds a method that is evidently meant as a hook, and that Bun passes over. One that
// merely has a hook's name may be called by the project itself.
func (r *reader) checkHooks(m *model) {
	var embedded []types.Type
	var embeddings []declared.Embedding
	for i := range m.fields {
		f := &m.fields[i]
		if f.kind == embeddedField {
			embedded = append(embedded, f.holds.goType)
		}
		if outermost := m.outermost(f); f.kind == embeddedField || f.kind == prefixedField {
			promoted := f.kind == embeddedField && outermost.kind == embeddedField
			embeddings = append(embeddings, declared.Embedding{Type: f.holds.goType, Outermost: outermost.syntax.Name, Promoted: promoted})
		}
	}
	r.report(declared.LostHooks(r.program, schema.Bun, m.decl, embeddings, func(method *types.Func) bool {
		query := hookQuery(method.Name())
		return query != "" && method.Signature().Params().Len() == 2 && !missesHook(r.program.Func(method), query)
	})...)
	for hook := range declared.Hooks(m.goType, embedded, func(name string) bool { return hookQuery(name) != "" }) {
		query := hookQuery(hook.Name())
		if !missesHook(r.program.Func(hook), query) {
			continue
		}
		parameter := "*bun." + query
		if query == "Query" {
			parameter = parameter[1:]
		}
		r.report(finding.Warningf(finding.HookSignature, declared.MethodName(r.program, hook).Or(m.decl.Name),
			"Bun calls %s only if it is a func(context.Context, %s) error, so this hook never runs", hook.Name(), parameter))
	}
}

// missesHook reports whether a method takes one of Bun's queries, and not as the hook for query does.
// It goes by the spelling, as the types of parameters need not have been loaded.
func missesHook(code *program.Func, query string) bool {
	if code == nil {
		return false
	}
	signature := code.Decl.Type
	for i, parameter := range signature.Params.List {
		text, pointer := strings.CutPrefix(code.Span(parameter.Type).Text(), "*")
		qualifier, name, _ := strings.Cut(text, ".")
		if strings.HasSuffix(name, "Query") && (qualifier == "bun" || qualifier == "schema") {
			return name != query || pointer == (query == "Query") || i != 1 || signature.Params.NumFields() != 2 || signature.Results.NumFields() != 1
		}
	}
	return false
}
