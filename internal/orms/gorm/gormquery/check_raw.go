package gormquery

import (
	"slices"

	"github.com/ormls/ormls/internal/source/finding"
)

// shaping are the methods that only add to a statement which GORM builds.
var shaping = []string{"Where", "Or", "Not", "Order", "Group", "Having", "Limit", "Offset"}

// checkBesideRaw reports the steps that hand-written SQL makes void.
func (r *reader) checkBesideRaw() {
	raw := r.last("Raw", "Exec")
	if raw == nil || !raw.Certain() || r.use.Run == nil {
		return
	}
	for _, step := range r.steps {
		if slices.Contains(shaping, step.Method) && !step.After && step.Name.Chunk == raw.Name.Chunk {
			r.ReportIfAlways(step.Call, finding.Warningf(finding.IneffectiveCall, step.Name,
				"%s is the whole statement, so this %s has no effect; write it in the SQL", raw.Method, step.Method).See(raw.Name, "the statement"))
		}
	}
}
