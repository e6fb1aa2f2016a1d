package mapped

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// flushHooks are the methods that a session calls around the statements of a flush.
var flushHooks = []string{"BeforeInsert", "AfterInsert", "BeforeUpdate", "AfterUpdate", "BeforeDelete", "AfterDelete"}

const (
	loadHook        = "AfterLoad"
	nextVersion     = "NextVersion"
	validatorPrefix = "Validate"
)

func isHook(name string) bool { return name == loadHook || slices.Contains(flushHooks, name) }

// Hooks returns the names of a model's hooks, promoted ones too.
func Hooks(m *schema.Model) []string {
	return slices.DeleteFunc(append(slices.Clone(flushHooks), loadHook), func(name string) bool {
		return m.ORM != schema.Mapped || program.Method(m.Decl.Object.Type(), name) == nil
	})
}

// resolveMethods finds the methods that a session calls on a model.
func (r *reader) resolveMethods(m *model) {
	if m.Role != schema.RoleModel {
		return
	}
	if m.parent != nil {
		m.methods = slices.Clip(m.parent.methods)
	}
	m.addMethods(m.Decl.Object.Type())
	for _, a := range m.fields {
		if a.is == mixinDecl || a.is == baseDecl {
			m.addMethods(a.inner)
		}
	}
	r.checkLostHooks(m)
	for _, name := range m.methods {
		method := program.Method(m.Decl.Object.Type(), name)
		switch fieldName, validates := strings.CutPrefix(name, validatorPrefix); {
		case method == nil:
		case validates:
			if a := r.original(m.lookup(fieldName)); r.isValidator(m, a, method) {
				m.Validators = append(m.Validators, schema.Validator{Field: &a.Field, Method: method})
			}
		case name != nextVersion:
			r.checkHook(method)
		}
	}
}

// addMethods notes the methods of a type whose names mean something to a session.
func (m *model) addMethods(t types.Type) {
	named, ok := t.(*types.Named)
	if !ok {
		return
	}
	for method := range named.Origin().Methods() {
		name := method.Name()
		if (isHook(name) || program.TakesFieldValue(name)) && !slices.Contains(m.methods, name) {
			m.methods = append(m.methods, name)
		}
	}
}

// findNextVersion finds the method that gives a model's next version.
func (r *reader) findNextVersion(m *model) {
	if m.Version == nil || !slices.Contains(m.methods, nextVersion) {
		return
	}
	if method := program.Method(m.Decl.Object.Type(), nextVersion); method != nil && r.isVersionGenerator(m, method) {
		m.NextVersion = method
	}
}
