package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// A side is one end of a relationship.
type side int8

const (
	eitherSide side = 0
	ownerSide  side = -1
	targetSide side = 1
)

// An operand is one name in a primaryjoin. Where the two sides have a table in common, it names a column of both.
type operand struct {
	sqlnames.Column
	mark
	own, other *schema.Column // the owner's column of that name, and the target's
	side       side
}

func (o *operand) column() *schema.Column {
	if o.side == targetSide || o.own == nil {
		return o.other
	}
	return o.own
}

// A primaryJoin is the condition of a relationship with no secondary table.
type primaryJoin struct {
	*relationship
	joinText
	operands []*operand
	keys     []link // between the two sides, in either direction
	marked   mark   // which marks the text has
}

// joinOnCondition reads primaryjoin. It returns the columns that hold the key, and whether they are the owner's.
// A column that they refer to is nil where the text does not equate it.
func (r *reader) joinOnCondition(rel *relationship) (l *link, holdsKey bool) {
	condition, sound := r.condition(rel.options, "primaryjoin", rel.local, rel.remote)
	j := newPrimaryJoin(rel)
	unmarked := j.decideSides()
	condition.Remote = map[int]bool{}
	for _, o := range j.operands {
		condition.Remote[o.Start()] = o.side == targetSide
	}
	rel.equated, l, holdsKey = j.equalities()
	if condition.Pairs = rel.equated; l != nil {
		condition.Pairs = l.pairs(holdsKey) // the other equalities only narrow the rows, and are not written
	} else if holder := j.looseHolder(); holder != nil {
		l, holdsKey = &link{holds: []*schema.Column{holder.column()}, refers: []*schema.Column{nil}}, holder.side == ownerSide
	}
	rel.Relationship.Join = condition
	rel.filtered = len(j.operands) > 2*len(rel.equated)
	rel.marked = j.marked != mark{}
	if sound && !rel.local.unsure() && !rel.remote.unsure() {
		r.checkPrimaryJoin(j, l, unmarked)
	}
	return l, holdsKey
}

func newPrimaryJoin(rel *relationship) *primaryJoin {
	j := &primaryJoin{
		relationship: rel, joinText: parseJoinText(rel.options.value("primaryjoin").S),
		keys: slices.Concat(rel.local.linksTo(rel.remote), rel.remote.linksTo(rel.local)),
	}
	// Of a bare name that several tables of a hierarchy have, the nearest is meant.
	nearest := func(in sources, name sqlnames.Column) *schema.Column {
		if _, columns := in.matching(name); len(columns) > 0 {
			return columns[len(columns)-1]
		}
		return nil
	}
	for _, name := range sqlnames.Columns(j.sql) {
		o := &operand{Column: name, mark: j.marks[name.Start()], own: nearest(rel.local, name), other: nearest(rel.remote, name)}
		if o.own != nil || o.other != nil {
			j.operands = append(j.operands, o)
			j.marked = mark{j.marked.foreign || o.foreign, j.marked.remote || o.remote}
		}
	}
	return j
}

// decideSides says of each name whose it is. It returns those for which the text does not tell.
func (j *primaryJoin) decideSides() (unmarked []*operand) {
	for _, o := range j.operands {
		o.side = j.evidentSide(o)
	}
	plain := withoutCasts(j.sql)
	for i := 1; i < len(j.operands); i++ {
		if a, b := j.operands[i-1], j.operands[i]; compares(plain[a.Name.End:b.Start()]) {
			j.oppose(a, b)
		}
	}
	for _, equality := range sqlnames.Equalities(plain) {
		// It is the same whichever side is which.
		if a, b := j.at(equality.Left), j.at(equality.Right); a != nil && b != nil && a.side == eitherSide && a.own == b.own {
			a.side, b.side = ownerSide, targetSide
		}
	}
	for _, o := range j.operands {
		switch {
		case o.side != eitherSide:
		case j.marked.remote:
			o.side = ownerSide
		case slices.Contains(j.remoteSide, o.other), o.foreign && j.remoteSide == nil:
			o.side = targetSide
		default:
			if o.side = j.guessSide(o); o.Certain && !o.foreign {
				unmarked = append(unmarked, o)
			}
		}
	}
	return unmarked
}

// guessSide takes a name for the owner's, unless the rest of the text has its column as the target's alone.
func (j *primaryJoin) guessSide(o *operand) side {
	isOn := func(s side) bool {
		return slices.ContainsFunc(j.operands, func(same *operand) bool { return same.side == s && same.own == o.own })
	}
	if isOn(targetSide) && !isOn(ownerSide) {
		return targetSide
	}
	return ownerSide
}

func (j *primaryJoin) evidentSide(o *operand) side {
	switch {
	case o.other == nil:
		return ownerSide
	case o.own == nil, o.remote:
		return targetSide
	case j.owner == j.target:
		return eitherSide
	}
	// Models of one hierarchy share a table, and yet each has columns of its own in it.
	switch mine, theirs := j.owner.maps(o.own), j.target.maps(o.other); {
	case mine && !theirs:
		return ownerSide
	case theirs && !mine:
		return targetSide
	}
	return eitherSide
}

// maps reports whether a column is that of one of a model's fields.
func (m *model) maps(c *schema.Column) bool {
	return slices.ContainsFunc(m.visible(), func(a *field) bool { return slices.Contains(a.Columns, c) })
}

// oppose puts two names that are compared on opposite sides, if anything says which is where.
func (j *primaryJoin) oppose(a, b *operand) {
	isRemote := func(o *operand) bool { return slices.Contains(j.remoteSide, o.other) }
	switch {
	case a.side != eitherSide && b.side != eitherSide:
	case a.side != eitherSide:
		b.side = -a.side
	case b.side != eitherSide:
		a.side = -b.side
	case a.own == b.own && a.foreign == b.foreign:
	case isRemote(a) != isRemote(b):
		if a.side, b.side = ownerSide, targetSide; isRemote(a) {
			a.side, b.side = targetSide, ownerSide
		}
	// As in SQLAlchemy, the target holds the key unless something says otherwise.
	case j.refers(a, b):
		a.side, b.side = targetSide, ownerSide
	case j.refers(b, a):
		a.side, b.side = ownerSide, targetSide
	}
}

// refers reports whether one name holds a key to another.
func (j *primaryJoin) refers(holder, other *operand) bool {
	switch {
	case j.marked.foreign:
		return holder.foreign && !other.foreign
	case j.foreign != nil:
		i, k := slices.Index(j.foreign, holder.column()), slices.Index(j.foreign, other.column())
		return i >= 0 && (k < 0 || i <= k)
	}
	return slices.ContainsFunc(j.keys, func(key link) bool {
		i := slices.Index(key.holds, holder.column())
		return i >= 0 && (slices.Contains(j.owner.joinedSources().equals(key.refers[i]), other.column()) ||
			slices.Contains(j.target.joinedSources().equals(key.refers[i]), other.column()))
	})
}

func (j *primaryJoin) at(name sqlnames.Column) *operand {
	if i := slices.IndexFunc(j.operands, func(o *operand) bool { return o.Start() == name.Start() }); i >= 0 {
		return j.operands[i]
	}
	return nil
}

// equalities returns all the columns that the text equates between the two sides, and the key among them.
func (j *primaryJoin) equalities() (equated []schema.Pair, key *link, holdsKey bool) {
	var owners, targets link
	for _, equality := range sqlnames.Equalities(withoutCasts(j.sql)) {
		mine, theirs := j.at(equality.Left), j.at(equality.Right)
		if mine == nil || theirs == nil || mine.side == theirs.side {
			continue
		}
		if mine.side == targetSide {
			mine, theirs = theirs, mine
		}
		equated = append(equated, schema.Pair{Left: mine.own, Right: theirs.other})
		if j.refers(mine, theirs) {
			owners.holds, owners.refers = append(owners.holds, mine.own), append(owners.refers, theirs.other)
		}
		if j.refers(theirs, mine) {
			targets.holds, targets.refers = append(targets.holds, theirs.other), append(targets.refers, mine.own)
		}
	}
	// A column that is equated with itself, as a tenant's in a tree, counts for both.
	switch {
	case len(targets.holds) > len(owners.holds):
		return equated, &targets, false
	case owners.holds != nil:
		return equated, &owners, true
	}
	return equated, nil, false
}

// looseHolder returns a name that holds a key which the text does not equate, or nil.
func (j *primaryJoin) looseHolder() *operand {
	for _, holder := range j.operands {
		if holder.foreign || !j.marked.foreign && (slices.Contains(j.foreign, holder.column()) ||
			slices.ContainsFunc(j.operands, func(other *operand) bool { return j.refers(holder, other) })) {
			return holder
		}
	}
	return nil
}
