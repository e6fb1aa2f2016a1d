package gorm

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

var hooks = []string{"BeforeCreate", "AfterCreate", "BeforeUpdate", "AfterUpdate", "BeforeSave", "AfterSave", "BeforeDelete", "AfterDelete", "AfterFind"}

func (t *tableDecl) checkHooks(prog *program.Program) {
	var embedded []types.Type
	var embeddings []declared.Embedding
	for _, f := range t.all {
		promoted := f.Var.Embedded() && f.promoted()
		if f.embeds && promoted {
			embedded = append(embedded, f.goType)
		}
		if f.embeds || promoted {
			embeddings = append(embeddings, declared.Embedding{Type: f.goType, Outermost: f.outermost().Syntax.Name, Promoted: promoted})
		}
	}
	t.advice = append(t.advice, declared.LostHooks(prog, schema.GORM, t.decl, embeddings, func(method *types.Func) bool {
		return slices.Contains(hooks, method.Name()) && isHook(method.Signature())
	})...)
	for hook := range declared.Hooks(t.decl.Object.Type(), embedded, func(name string) bool { return slices.Contains(hooks, name) }) {
		if !isHook(hook.Signature()) {
			t.advice = append(t.advice, finding.Warningf(finding.HookSignature, declared.MethodName(prog, hook).Or(t.decl.Name),
				"GORM calls %s only if it is a func(*gorm.DB) error, so this hook never runs", hook.Name()))
		}
	}
}

func isHook(signature *types.Signature) bool {
	if signature.Params().Len() != 1 || signature.Results().Len() != 1 {
		return false
	}
	parameter, result := signature.Params().At(0).Type(), signature.Results().At(0).Type()
	takesDB := program.Unknown(parameter) || isPointer(parameter) && program.Is(program.Indirect(parameter), gormPath, "DB")
	return takesDB && (program.Unknown(result) || types.Identical(result, types.Universe.Lookup("error").Type()))
}
