package chain

import (
	"go/constant"
	"slices"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/source/finding"
)

// An Effect says how a call bears on the earlier calls of its method.
type Effect uint8

// The effects.
const (
	NoEffect     Effect = iota // it does not shape the query
	Adds                       // they add up
	Replaces                   // the last one counts
	ReplacesSame               // the last one with the same first argument counts
)

// CheckIneffective reports the steps that come after the query has run, or that a later one replaces.
// effectOf also names the part of the query that a call sets, which is mostly the name of its method.
func (b *Builder) CheckIneffective(use *calls.Use, effectOf func(*calls.Call) (effect Effect, part string)) {
	for i, step := range use.Steps {
		effect, part := effectOf(step.Call)
		replacing := func(later calls.Step) bool {
			_, other := effectOf(later.Call)
			return other == part && replaces(later, step, effect)
		}
		switch {
		case effect == NoEffect:
		case step.After && use.Run != nil && !resets(step.Call):
			b.ReportIfAlways(step.Call, finding.Warningf(finding.IneffectiveCall, step.Name,
				"%s has already run the query, so this %s has no effect; call it before %[1]s", use.Run.Method, step.Method))
		case effect != Adds && !step.After:
			later := use.Steps[i+1:]
			if j := slices.IndexFunc(later, replacing); j >= 0 {
				b.ReportIfAlways(step.Call, finding.Warningf(finding.IneffectiveCall, step.Name,
					"a later %s replaces this call, so it has no effect; make one call of the two", later[j].Method).
					See(later[j].Name, "the call that counts"))
			}
		}
	}
}

func replaces(later, earlier calls.Step, effect Effect) bool {
	// What another function sets is a default, which its callers may well override.
	if later.After || later.Name.Chunk != earlier.Name.Chunk ||
		!later.Certain() && later.Branch != earlier.Branch || later.Span.Text() == earlier.Span.Text() || resets(later.Call) {
		return false
	}
	if effect == Replaces {
		return true
	}
	if len(earlier.Args) < 2 || len(later.Args) == 0 || earlier.Args[1].Kind == calls.Nil {
		return false
	}
	first, known := earlier.Args[0].String()
	second, _ := later.Args[0].String()
	return known && first == second
}

// resets reports whether a call undoes another on purpose, as Limit(-1) does.
func resets(call *calls.Call) bool {
	if len(call.Args) != 1 || call.Args[0].Kind != calls.Constant {
		return false
	}
	value := call.Args[0].Const
	return value.Kind() == constant.Int && constant.Sign(value) <= 0
}
