package mapped

import (
	"cmp"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkOverlaps reports each relationship of a model that writes a column which an earlier one writes too.
func (r *reader) checkOverlaps(m *model) {
	for _, a := range m.fields {
		columns := a.writtenColumns()
		if c, earlier := r.earlierWriter(a, columns); earlier != nil {
			r.reportOverlap(a, earlier, c)
			continue
		}
		for _, c := range columns {
			r.writers[c] = append(r.writers[c], a)
		}
	}
}

// writtenColumns returns the columns to which a relationship copies keys. One with a mistake of its own has none.
func (a *field) writtenColumns() []*schema.Column {
	out := a.Relationship
	if out == nil || out.ViewOnly || out.Direction == schema.Unresolved || a.disputed || a.options.has("back_populates") && out.Back == nil {
		return nil
	}
	if out.Secondary == nil {
		return a.link.holds
	}
	var columns []*schema.Column
	for _, pair := range slices.Concat(out.Join.Pairs, out.SecondaryJoin.Pairs) {
		columns = append(columns, pair.Right)
	}
	return columns
}

func (r *reader) earlierWriter(a *field, columns []*schema.Column) (*schema.Column, *field) {
	for _, c := range columns {
		for _, earlier := range r.writers[c] {
			if r.mayDisagree(a, earlier) {
				return c, earlier
			}
		}
	}
	return nil, nil
}

// mayDisagree reports whether two relationships can give one row different keys, by SQLAlchemy's rule.
func (r *reader) mayDisagree(a, b *field) bool {
	if a.isBackOf(b) || b.isBackOf(a) || b.owner.test() && !a.owner.sharesSchemaWith(b.owner) {
		return false
	}
	mine, theirs := cmp.Or(a.owner.extends, a.owner), cmp.Or(b.owner.extends, b.owner)
	if a.Name == b.Name && mine.Root() == theirs.Root() { // one replaces the other
		return false
	}
	for _, x := range []*model{mine, r.model(a.inner)} {
		for _, y := range []*model{theirs, r.model(b.inner)} {
			if x.Root() == y.Root() && !x.descendsFrom(y) && !y.descendsFrom(x) { // no row is both
				return false
			}
		}
	}
	return true
}

// isBackOf compares names, since each model of a concrete hierarchy has a field of its own.
func (a *field) isBackOf(other *field) bool {
	back := other.Relationship.Back
	return back != nil && back.Name == a.Name && (back == &a.Field || back.Model.Root() == a.Model.Root())
}

func (r *reader) reportOverlap(a, earlier *field, c *schema.Column) {
	f := finding.Warningf(finding.RelationshipOverlap, a.span(),
		"%s and %s both write %s, so the one that is flushed last wins; ", a.Name, earlier.title(), stateOf(c).title())
	if r.couldPair(a, earlier) {
		f.Message += "make them two sides of one with back_populates, or "
		f = f.WithFix("Link the two with back_populates",
			a.Tag.Add("back_populates:"+earlier.Name), earlier.Tag.Add("back_populates:"+a.Name))
	}
	if len(a.writtenColumns()) > 1 && len(earlier.writtenColumns()) == 1 && a.Relationship.Secondary == nil {
		f.Message += "put foreign(…) around only the other columns in a primaryjoin, or "
	}
	f.Message += "add viewonly to one"
	r.report(f.See(earlier.span(), "the other relationship").WithFix("Add viewonly", setFlag(a.fieldDecl, "viewonly")))
}

func (r *reader) couldPair(a, b *field) bool {
	return !a.options.has("back_populates") && !b.options.has("back_populates") && slices.Contains(r.otherSides(a), b.Name) &&
		r.model(a.inner).lookup(b.Name) == b
}
