package calls

import (
	"go/token"
	"maps"
	"slices"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/schema"
)

// A chain is a handle at one point of a function, with the calls that led to it. It never changes.
type chain struct {
	handle Handle
	origin Origin
	steps  []Step
	lost   bool
	model  *Value // the T of gorm.G[T]

	// statement is shared by the chains that are one object, which a call changes in place. It is zero
	// for a handle that makes a new statement at its next call.
	statement int

	ran *Use // the query that returned this handle, or one that it was made from
}

// begun reports whether a chain has a step that tells something about a query.
func (c *chain) begun() bool {
	return slices.ContainsFunc(c.steps, func(s Step) bool { return methods[s.Receiver][s.Method].effect != copies })
}

func (c *chain) has(call *Call) int {
	return slices.IndexFunc(c.steps, func(s Step) bool { return s.Call == call })
}

// A variable is a local name, or a path of fields from one or from a package-level name.
type variable struct {
	local *code.Local
	path  string
}

// A state has the handles in variables. It is nil where no path leads.
type state map[variable]*chain

// join returns the state after either of two paths.
func (t *trace) join(a, b state) state {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	left, right := t.next(), t.next()
	joined := maps.Clone(a)
	maps.Copy(joined, b)
	for key := range joined {
		x, y := a[key], b[key]
		if x == nil {
			x = t.initial[key]
		}
		if y == nil {
			y = t.initial[key]
		}
		joined[key] = either(x, y, left, right)
	}
	return joined
}

// either returns the chain that is one of two. The steps that only one has get its branch number.
func either(a, b *chain, left, right int) *chain {
	if a == nil {
		return b
	}
	if b == nil || a == b {
		return a
	}
	both := *a
	both.origin, both.lost, both.steps = max(a.origin, b.origin), a.lost || b.lost, slices.Clone(a.steps)
	if both.statement == 0 {
		both.statement = b.statement
	}
	if a.ran != b.ran {
		both.ran = nil
	}
	for i := range both.steps {
		if step := &both.steps[i]; step.Certain() {
			if step.Branch = left; b.has(step.Call) >= 0 {
				step.Branch = b.steps[b.has(step.Call)].Branch
			}
		}
	}
	for _, step := range b.steps {
		if a.has(step.Call) < 0 {
			if step.Certain() {
				step.Branch = right
			}
			both.steps = append(both.steps, step)
		}
	}
	return &both
}

// use returns what a chain is as a query, given the call that runs it or nil.
func (t *trace) use(c *chain, run *Call) *Use {
	u := &Use{ORM: c.handle.ORM(), Origin: c.origin, Steps: slices.Clone(c.steps), Run: run, Lost: c.lost, Model: c.model}
	u.Package, u.Test, u.Exported = t.root.Package, t.root.Chunk.Test, token.IsExported(t.root.Name)
	if run != nil {
		m := methods[run.Receiver][run.Method]
		if u.Steps, u.Verb = append(u.Steps, Step{Call: run}), m.verb; m.destination > 0 && m.destination <= len(run.Args) {
			u.Destination = run.Args[m.destination-1]
		}
	}
	for _, step := range u.Steps {
		t.taken[step.Call] = true
		if m := methods[step.Receiver][step.Method]; m.effect == begins {
			u.Verb = m.verb
		} else if step.Method == "Raw" && step.Certain() && u.Verb == Select {
			u.Verb = Raw
		}
	}
	if u.ORM == schema.GORM && run == nil && u.Last("Raw") != nil && u.Last("Raw").Certain() {
		u.Verb = Raw
	}
	if u.Model == nil {
		u.Model = modelOf(u)
	}
	t.made = append(t.made, u)
	return u
}

func modelOf(u *Use) *Value {
	var models []*Value
	for _, step := range slices.Backward(u.Steps) {
		if (step.Method == "Model" || step.Method == "NewValues") && len(step.Args) > 0 {
			if models = append(models, step.Args[0]); step.Certain() {
				return oneOf(models)
			}
		}
	}
	if len(models) < 2 && u.ORM == schema.GORM && u.Destination != nil {
		models = append(models, u.Destination)
	} else if len(models) == 1 {
		models = append(models, &Value{Span: models[0].Span})
	}
	return oneOf(models)
}

// finish makes uses of the chains that were never run.
func (t *trace) finish() {
	for _, c := range slices.Backward(t.chains) {
		left := slices.DeleteFunc(slices.Clone(c.steps), func(s Step) bool { return t.taken[s.Call] })
		switch {
		case len(left) == 0:
		case c.ran != nil && !slices.ContainsFunc(left, func(s Step) bool { return t.escaped[s.Call] }):
			for _, step := range left {
				step.After, t.taken[step.Call] = true, true
				c.ran.Steps = append(c.ran.Steps, step)
			}
		case (&chain{steps: left}).begun():
			t.uses = append(t.uses, t.use(c, nil))
		}
	}
}
