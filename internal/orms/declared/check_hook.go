package declared

import (
	"cmp"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// An Embedding is a field of a model through which it embeds a struct, at any depth.
type Embedding struct {
	Type      types.Type
	Outermost source.Span // the name of the model's own field that leads to it
	Promoted  bool        // no field on the way has a name of its own
}

// LostHooks reports the hooks of embedded structs that are not among a model's methods, so that its ORM never calls them.
func LostHooks(prog *program.Program, orm schema.ORM, model *program.TypeDecl, embeddings []Embedding, isHook func(*types.Func) bool) []finding.Finding {
	var findings []finding.Finding
	reported := map[string]bool{}
	for _, embedding := range embeddings {
		owner, ok := embedding.Type.(*types.Named)
		if !ok {
			continue
		}
		for hook := range owner.Methods() {
			if !isHook(hook) || reported[hook.Name()] {
				continue
			}
			var f finding.Finding
			switch winner := program.Method(model.Object.Type(), hook.Name()); {
			case winner == hook:
				continue
			case winner == nil && embedding.Promoted:
				f = finding.Warningf(finding.HookSignature, model.Name,
					"two structs that %s embeds have %s, so Go promotes neither and %s runs none; give %[1]s a %[2]s that calls both",
					model.Object.Name(), hook.Name(), orm.Title())
			case winner == nil:
				f = finding.Warningf(finding.HookSignature, embedding.Outermost,
					"a field with a name lends its methods to no model, so %s never runs %s.%s; give %s a %[3]s that calls it",
					orm.Title(), owner.Obj().Name(), hook.Name(), model.Object.Name())
			case overlooks(prog.Func(winner), hook, owner) && !doesNothing(prog.Func(hook)):
				f = finding.Warningf(finding.HookSignature, model.Name,
					"the %s of %s hides that of the embedded %s, so %s never runs that one; call it from the other",
					hook.Name(), receiverName(winner), owner.Obj().Name(), orm.Title()).See(MethodName(prog, winner), "this one runs")
			default:
				continue
			}
			reported[hook.Name()] = true
			findings = append(findings, f.See(MethodName(prog, hook), "this one does not run"))
		}
	}
	return findings
}

func receiverName(method *types.Func) string {
	return program.TypeString(program.Indirect(method.Signature().Recv().Type()), method.Pkg())
}

// bodyOf returns the tokens of a method's body. The loader keeps only a body that calls or assigns something.
func bodyOf(code *program.Func) (tokens []string) {
	text := code.Chunk.Text[code.Span(code.Decl.Type).End:]
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		tokens = append(tokens, cmp.Or(literal, kind.String()))
	}
	return tokens
}

func doesNothing(code *program.Func) bool {
	return code != nil && !slices.ContainsFunc(bodyOf(code), func(t string) bool { return t == "(" || strings.HasSuffix(t, "=") })
}

// overlooks reports whether a method evidently does other work than the hook that it hides. One that does
// nothing turns the hook off on purpose, and one that touches the hook's struct may replace it or call it.
func overlooks(code *program.Func, hidden *types.Func, owner *types.Named) bool {
	fields, isStruct := owner.Underlying().(*types.Struct)
	if code == nil || !isStruct || doesNothing(code) {
		return false
	}
	receiver := ""
	if names := code.Decl.Recv.List[0].Names; len(names) > 0 {
		receiver = names[0].Name
	}
	touched := map[string]bool{hidden.Name(): true, owner.Obj().Name(): true}
	for field := range fields.Fields() {
		touched[field.Name()] = true
	}
	body := append(bodyOf(code), "", "", "")
	for i, t := range body[:len(body)-3] {
		handsOn := t == receiver && (body[i+1] != "." || body[i+3] == "(") // to a function or a method that may do the work
		if touched[strings.Trim(t, `"`)] || handsOn {
			return false
		}
	}
	return true
}
