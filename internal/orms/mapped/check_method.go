package mapped

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

var errorType = types.Universe.Lookup("error").Type()

// checkHook reports a method with the name of a hook that a session would not call, or would call on a copy.
func (r *reader) checkHook(method *types.Func) {
	signature, wanted := method.Signature(), "func(context.Context, *orm.Session) error"
	sound := signature.Params().Len() == 2 && !signature.Variadic() &&
		r.hasParameter(method, 0, false, "context", "Context") && r.hasParameter(method, 1, true, ormPath, "Session")
	if method.Name() == loadHook {
		wanted, sound = "func() error", signature.Params().Len() == 0
	}
	at := declared.MethodName(r.program, method)
	_, onPointer := signature.Recv().Type().(*types.Pointer)
	switch {
	case !sound || !areTypes(signature.Results(), errorType):
		r.report(finding.Warningf(finding.HookSignature, at,
			"a session calls %s only if it is a %s, so this hook never runs", method.Name(), wanted))
	case !onPointer:
		r.report(finding.Warningf(finding.HookSignature, at,
			"%s gets a copy of the object, so what it sets is lost; give it a pointer receiver", method.Name()))
	}
}

// hasParameter reports whether a parameter may be of a type. Packages that no model needs are not loaded, so it may go by the text.
func (r *reader) hasParameter(method *types.Func, index int, pointer bool, path, name string) bool {
	if t := method.Signature().Params().At(index).Type(); !program.Unknown(t) {
		_, isPointer := types.Unalias(t).(*types.Pointer)
		return isPointer == pointer && program.Is(program.Indirect(t), path, name)
	}
	code := r.program.Func(method)
	if code == nil {
		return true
	}
	var written []ast.Expr
	for _, group := range code.Decl.Type.Params.List {
		written = append(written, slices.Repeat([]ast.Expr{group.Type}, max(len(group.Names), 1))...)
	}
	expr := written[index]
	star, isPointer := expr.(*ast.StarExpr)
	if isPointer {
		expr = star.X
	}
	selector, qualified := expr.(*ast.SelectorExpr)
	if !qualified || code.ImportPath(expr) == "" {
		return true
	}
	return isPointer == pointer && code.ImportPath(expr) == path && selector.Sel.Name == name
}

func areTypes(list *types.Tuple, wanted ...types.Type) bool {
	return slices.EqualFunc(slices.Collect(list.Variables()), wanted, func(v *types.Var, t types.Type) bool {
		return program.Unknown(v.Type()) || program.Unknown(t) || types.Identical(v.Type(), t)
	})
}

// checkLostHooks reports the hooks and validators of embedded structs that are not among a model's methods.
func (r *reader) checkLostHooks(m *model) {
	if len(m.methods) == 0 || m.uncertain() {
		return
	}
	var embeddings []declared.Embedding
	for at := m; at != nil; at = at.parent {
		for _, a := range at.fields {
			if (a.is == mixinDecl || a.is == baseDecl) && a.inner != nil {
				embeddings = append(embeddings, declared.Embedding{Type: a.inner, Promoted: true})
			}
		}
	}
	for _, f := range declared.LostHooks(r.program, schema.Mapped, m.Decl, embeddings, func(method *types.Func) bool {
		name := method.Name()
		winner := program.Method(m.Decl.Object.Type(), name)
		if m.lookup(name) != nil || m.parent != nil && slices.Contains(m.parent.methods, name) && winner == program.Method(m.parent.Decl.Object.Type(), name) {
			return false // the parent has the finding
		}
		fieldName, validates := strings.CutPrefix(name, validatorPrefix)
		return isHook(name) || validates && winner == nil && m.lookup(fieldName) != nil
	}) {
		r.report(f)
	}
}

// isValidator reports whether a method Validate<Field> is a validator, and speaks up if it nearly is. The field may be nil.
// A method of another shape, like ValidatePassword(plain string) bool, is the program's own business.
func (r *reader) isValidator(m *model, a *field, method *types.Func) bool {
	signature, at := method.Signature(), declared.MethodName(r.program, method)
	parameters, results := signature.Params(), signature.Results()
	if parameters.Len() != 1 || signature.Variadic() {
		return false
	}
	parameter := parameters.At(0).Type()
	if a == nil || !a.Kind.Attribute() || a.Kind == schema.ExpressionField || a.value == nil {
		own := program.Indirect(signature.Recv().Type()) == m.Decl.Object.Type()
		if own && areTypes(results, parameter, errorType) && !m.uncertain() {
			r.report(finding.Hintf(finding.HookSignature, at, "%s has no stored field %s, so no session calls this as a validator",
				m.Name(), strings.TrimPrefix(method.Name(), validatorPrefix)))
		}
		return false
	}
	if areTypes(parameters, a.value) && areTypes(results, a.value, errorType) {
		return true
	}
	f := finding.Warningf(finding.HookSignature, at, "a session calls %s only if it is a func(%s) (%[2]s, error), so this validator never runs",
		method.Name(), program.TypeString(a.value, method.Pkg())).See(a.span(), "the field")
	if results.Len() == 2 && (areTypes(results, parameter, errorType) || areTypes(results, a.value, errorType)) {
		r.report(f)
	} else if f.Severity = finding.Hint; areTypes(results, errorType) && areTypes(parameters, a.value) {
		r.report(f)
	}
	return false
}

// isVersionGenerator reports whether a session can call a model's NextVersion, and says why not.
func (r *reader) isVersionGenerator(m *model, method *types.Func) bool {
	signature, version, at := method.Signature(), m.Version.Type, declared.MethodName(r.program, method)
	switch {
	case version == nil:
	case m.VersionExternal:
		r.report(finding.Warningf(finding.HookSignature, at,
			"with version_id_generator:false no session calls %s; remove the option, or the method", nextVersion))
	case !areTypes(signature.Params(), version) || !areTypes(signature.Results(), version):
		r.report(finding.Warningf(finding.HookSignature, at, "a session calls %s only if it is a func(previous %s) %[2]s, so it never runs",
			nextVersion, program.TypeString(version, method.Pkg())))
	default:
		return true
	}
	return false
}
