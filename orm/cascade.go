package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// cascade finds the rows that the program's changes delete or leave without a parent. It asks the database
// about what is not loaded, with one query for each relationship and level.
func (u *unitOfWork) cascade() error {
	if err := u.displace(); err != nil {
		return err
	}
	wave, err := u.findOrphans()
	if err != nil {
		return err
	}
	for _, in := range u.touched {
		if in.deleted {
			wave = append(wave, in)
		}
	}
	for len(wave) > 0 {
		if wave, err = u.deleteAll(wave); err != nil {
			return err
		}
	}
	u.finish()
	for in := range u.deletions {
		if in.isNew() {
			u.expunge(in)
		}
	}
	u.findTouched()
	return nil
}

// An ownerSet gathers objects by relationship, and keeps the order in which those came.
type ownerSet struct {
	order  []*relationship
	owners map[*relationship][]*instance
}

func (o *ownerSet) add(r *relationship, owner *instance) {
	if o.owners == nil {
		o.owners = map[*relationship][]*instance{}
	}
	if o.owners[r] == nil {
		o.order = append(o.order, r)
	}
	o.owners[r] = append(o.owners[r], owner)
}

// eachStored calls visit with each member that the database has for some owners.
func (u *unitOfWork) eachStored(o ownerSet, visit func(owner *instance, r *relationship, member *instance)) error {
	for _, r := range o.order {
		members, err := u.newLoader(u.ctx).fetchRelated(o.owners[r], &loadPlan{relationship: r, bare: true})
		if err != nil {
			return err
		}
		for i, owner := range o.owners[r] {
			for _, member := range members[i] {
				visit(owner, r, member)
			}
		}
	}
	return nil
}

// displace removes the row that a one-to-one relationship had when it was set without being loaded.
func (u *unitOfWork) displace() error {
	var replaced ownerSet
	for _, in := range u.touched {
		for i := range in.related {
			if in.related[i].replaced && !in.isNew() {
				replaced.add(in.mapper.relationships[i], in)
			}
		}
	}
	err := u.eachStored(replaced, func(owner *instance, r *relationship, old *instance) {
		if old != owner.state(r).first() {
			u.remove(owner, r, old)
		}
	})
	if replaced.order != nil {
		u.finish()
		u.findTouched()
	}
	return err
}

// findOrphans returns the objects that a delete-orphan relationship lost and no other owner took.
func (u *unitOfWork) findOrphans() (orphans []*instance, err error) {
	var repointed ownerSet
	var dropped []pairKey
	taken := map[pairKey]bool{}
	note := func(r *relationship, member *instance, wanted bool) {
		if r != nil && r.is(mapping.DeleteOrphan) && member != nil && wanted {
			taken[pairKey{r, member}] = true
		} else if r != nil && r.is(mapping.DeleteOrphan) && member != nil {
			dropped = append(dropped, pairKey{r, member})
		}
	}
	for _, in := range u.touched {
		for i := 0; in.notes != nil && i < len(in.links); i++ {
			l := in.links[i]
			if l.orphan {
				orphans = append(orphans, in)
			}
			for _, r := range l.key.references {
				if r.is(mapping.DeleteOrphan) && in.mapper.has(r) && !l.direct {
					if note(r, l.parent, true); !in.isNew() {
						repointed.add(r, in)
					}
				}
			}
		}
		for i := 0; in.notes != nil && i < len(in.pairOrder); i++ {
			if p := in.pairOrder[i]; p.wanted || p.was != missing {
				note(p.relationship, p.member, p.wanted)
				note(p.relationship.back, in, p.wanted)
			}
		}
	}
	err = u.eachStored(repointed, func(_ *instance, r *relationship, old *instance) { note(r, old, false) })
	for _, d := range dropped {
		if !taken[d] && u.holds(d.member) {
			orphans = append(orphans, d.member)
		}
	}
	return orphans, err
}

// deleteAll marks objects as deleted, and returns those that their relationships cascade to.
func (u *unitOfWork) deleteAll(wave []*instance) (next []*instance, err error) {
	if u.deletions == nil {
		u.deletions = map[*instance]bool{}
	}
	release := func(owner *instance, r *relationship, member *instance) {
		switch {
		case !u.holds(member) || member.gone || !stillHas(owner, r, member):
		case r.is(mapping.Delete):
			next = append(next, member)
		case !member.deleted:
			u.link(member, link{key: r.key}, nil)
		}
	}
	var unknown ownerSet
	for _, in := range wave {
		if u.deletions[in] {
			continue
		}
		u.deletions[in], in.deleted = true, true
		for _, r := range in.mapper.relationships {
			if r.is(mapping.ViewOnly) || !r.is(mapping.Delete) && (r.Direction != mapping.OneToMany || r.key == nil) {
				continue
			}
			if in.status(r) != loaded && !r.is(mapping.PassiveDeletes) && !in.isNew() {
				unknown.add(r, in)
			}
			for _, member := range slices.Collect(in.state(r).all) {
				if !member.isNew() && !member.attached() {
					if err := u.attach(member); err != nil {
						return nil, err
					}
				}
				release(in, r, member)
			}
		}
	}
	err = u.eachStored(unknown, release)
	return next, err
}

// stillHas reports whether no change that waits for the flush takes a member from its owner.
func stillHas(owner *instance, r *relationship, member *instance) bool {
	switch r.Direction {
	case mapping.OneToMany:
		l := member.link(r.key)
		return l == nil || l.parent == owner
	case mapping.ManyToOne:
		l := owner.link(r.key)
		return l == nil || l.parent == member
	}
	p := pending(owner, r, member)
	return p == nil || p.wanted
}
