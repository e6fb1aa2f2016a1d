package chain

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// requestReaders has, by the start of an import path, the methods, fields and functions that give a request's text.
var requestReaders = map[string][]string{
	"net/http":                     {"FormValue", "PostFormValue", "PathValue", "Form", "PostForm", "URL", "Header", "Referer", "UserAgent", "Cookie"},
	"github.com/gin-gonic/gin":     {"Query", "DefaultQuery", "GetQuery", "QueryArray", "Param", "PostForm", "DefaultPostForm", "GetHeader"},
	"github.com/labstack/echo":     {"QueryParam", "QueryParams", "Param", "FormValue"},
	"github.com/gofiber/fiber":     {"Query", "Params", "FormValue"},
	"github.com/go-chi/chi":        {"URLParam"},
	"github.com/gorilla/mux":       {"Vars"},
	"github.com/uptrace/bunrouter": {"Param", "FormValue", "URL"},
}

// keepers are the functions of package strings, and the methods and fields of a URL, whose result may
// be all the text that they were given.
var keepers = []string{"TrimSpace", "Trim", "TrimPrefix", "TrimSuffix", "ToLower", "ToUpper", "Join", "Split", "Fields", "Get", "Query", "Path", "Value"}

// binders begin the names of the methods that fill a struct from a request.
var binders = []string{"Bind", "ShouldBind", "BodyParser", "QueryParser"}

// CheckConcatenation reports text from outside in a string that the ORM passes on as SQL.
func (b *Builder) CheckConcatenation(v *calls.Value) {
	if b.query.Migration {
		return
	}
	parts := flatten(v)
	for i, part := range parts {
		if !isPasted(part) {
			continue
		}
		const advice = "so a quote in it breaks the query and lets its author run any SQL; pass it as an argument for a ? placeholder"
		switch {
		case (fromRequest(part) || isBound(part)) && inQuotes(parts[:i]):
			b.Report(finding.Warningf(finding.SQLConcatenation, part.Span, "text from a request becomes SQL, "+advice))
		case fromRequest(part):
			b.Report(finding.Warningf(finding.SQLConcatenation, part.Span, "text from a request becomes SQL, so its author can run any SQL; "+
				"pass a value as an argument for a ? placeholder, and look a name up in a list of those that are allowed"))
		case fromCaller(part) && inQuotes(parts[:i]) && takesArguments(TextOf(v).S):
			f := finding.Warningf(finding.SQLConcatenation, part.Span, "the caller's text is pasted between quotes, "+advice)
			if !b.Exported { // its few callers may all pass constants
				f.Severity = finding.Hint
			}
			b.Report(f)
		}
	}
}

func flatten(v *calls.Value) []*calls.Value {
	if v.Kind != calls.Concat {
		return []*calls.Value{v}
	}
	var parts []*calls.Value
	for _, part := range v.Parts {
		parts = append(parts, flatten(part)...)
	}
	return parts
}

// isPasted reports whether a part may put any text into its string.
func isPasted(v *calls.Value) bool {
	return v.Kind != calls.Constant && !v.Tested && strings.ContainsRune("\x00sv", v.Format) && (v.Type == nil || isPlainString(v.Type))
}

// isPlainString leaves out defined types, which mostly have a few constants for values.
func isPlainString(t *code.Type) bool { return t != nil && t.Kind == code.Basic && t.Name == "string" }

func inQuotes(before []*calls.Value) bool {
	sql := TextOf(&calls.Value{Kind: calls.Concat, Parts: before}).S
	standing, _ := StandingOf(sqltext.Tokens(sql+"?"), len(sql))
	return standing == InString
}

// takesArguments reports whether SQL is no statement such as CREATE or SET, which cannot have placeholders.
func takesArguments(sql string) bool {
	first, _, _ := strings.Cut(strings.TrimSpace(sql), " ")
	return !strings.HasPrefix(first, sqlnames.Hole) && !slices.Contains(utilityStatements, strings.ToLower(first))
}

var utilityStatements = strings.Fields("create alter drop comment set show pragma grant revoke vacuum attach copy do listen notify explain")

func fromRequest(v *calls.Value) bool {
	switch {
	case v == nil || v.Tested:
		return false
	case v.Kind == calls.Concat, v.Kind == calls.OneOf:
		return slices.ContainsFunc(v.Parts, func(part *calls.Value) bool { return isPasted(part) && fromRequest(part) })
	case v.Kind == calls.Element:
		return fromRequest(v.Receiver)
	case v.Kind != calls.Result && v.Kind != calls.Field:
		return false
	case v.Path == "strings" && v.Receiver == nil:
		return slices.Contains(keepers, v.Name) && len(v.Parts) > 0 && fromRequest(v.Parts[0])
	}
	return readsRequest(v) || slices.Contains(keepers, v.Name) && fromRequest(v.Receiver)
}

func readsRequest(v *calls.Value) bool {
	path := v.Path
	if v.Receiver != nil {
		owner := v.Receiver.Type.Indirect()
		if owner == nil || owner.Path == "net/http" && owner.Name != "Request" {
			return false
		}
		path = owner.Path
	}
	for prefix, names := range requestReaders {
		if strings.HasPrefix(path, prefix) && slices.Contains(names, v.Name) {
			return true
		}
	}
	return false
}

// IsRequestText reports whether a value whose type is unknown is one string of a request, and no list or map of them.
func IsRequestText(v *calls.Value) bool {
	return v.Type == nil && v.Kind == calls.Result && !slices.Contains([]string{"QueryArray", "QueryParams", "Vars", "Split", "Fields"}, v.Name) &&
		(v.Name != "Query" || len(v.Parts) > 0) && fromRequest(v)
}

// isBound reports whether a value is a string in a struct that was filled from a request.
func isBound(v *calls.Value) bool {
	name := rootOf(v).FilledBy
	return isPlainString(v.Type) && (name == "Decode" && strings.Contains(v.Span.Chunk.Text, ".Body).Decode(") ||
		slices.ContainsFunc(binders, func(start string) bool { return strings.HasPrefix(name, start) }))
}

func fromCaller(v *calls.Value) bool {
	if v.Calls("strings", "Join") && len(v.Parts) > 0 {
		return isPlainString(v.Parts[0].Type.Element()) && rootOf(v.Parts[0]).Kind == calls.Parameter
	}
	return isPlainString(v.Type) && rootOf(v).Kind == calls.Parameter
}

// rootOf returns the value that v is a field of, at any depth, or else v.
func rootOf(v *calls.Value) *calls.Value {
	for v.Kind == calls.Field && v.Receiver != nil {
		v = v.Receiver
	}
	return v
}
