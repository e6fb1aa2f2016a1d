package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkPrimaryJoin reports a condition that does not say which side holds the key, whose a column is, or what to write.
func (r *reader) checkPrimaryJoin(j *primaryJoin, l *link, unmarked []*operand) {
	switch {
	case l == nil:
		r.reportUndirected(j.relationship, j.Relationship.Join)
	case slices.Contains(l.refers, nil) && !j.Relationship.ViewOnly:
		j.disputed = true
		r.report(finding.Errorf(finding.RelationshipJoin, j.optionSpan("primaryjoin"),
			"primaryjoin does not always equate the key %s with a column, so there is no value to write to it; add viewonly", l.holds[0].Name).
			WithFix("Add viewonly", setFlag(j.fieldDecl, "viewonly")))
	case unmarked != nil:
		r.reportUnmarked(j, unmarked)
	}
}

func (r *reader) reportUnmarked(j *primaryJoin, unmarked []*operand) {
	at := j.spanOf(unmarked[0])
	f := finding.Warningf(finding.RelationshipJoin, at,
		"both sides of %s have %s, so it is not clear whose is meant; put remote(…) around each column that is the target's", j.Name, at.Text())
	// Once one name is marked, those that are not are the owner's.
	var decided []finding.Edit
	for _, o := range j.operands {
		if o.side == targetSide && o.own != nil && !slices.Contains(unmarked, o) {
			decided = append(decided, j.markRemote(o)...)
		}
	}
	if len(unmarked) == 1 {
		f = f.WithFix("It is the target's: mark it remote(…)", append(j.markRemote(unmarked[0]), decided...)...)
	}
	r.report(f.WithFix("It is the owner's: mark the others remote(…)", decided...))
}

func (j *primaryJoin) spanOf(o *operand) source.Span {
	return j.options.value("primaryjoin").Slice(j.written[o.Start()], j.written[o.Name.End-1]+1).Span()
}

func (j *primaryJoin) markRemote(o *operand) []finding.Edit {
	return []finding.Edit{{Span: j.spanOf(o).Before(), Text: "remote("}, {Span: j.spanOf(o).After(), Text: ")"}}
}
