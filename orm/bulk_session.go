package orm

import "slices"

// synchronize brings the session's objects of the model in line with their rows.
func (b *bulk) synchronize() error {
	var set columnSet
	for _, in := range b.instances {
		if !b.holds(in) || in.gone || in.isNew() || !in.mapper.isA(b.model) {
			continue
		}
		for _, c := range in.mapper.columns {
			if b.settings == nil && c == in.mapper.base.key[0] || b.settings != nil && !isAbsent(in.values[c.index]) {
				set.add(in.mapper, in, c)
			}
		}
	}
	b.loader.lock = lock{wanted: b.db.dialect == MySQL, shared: true} // or it would see the rows as they were at its first read
	u := &unitOfWork{Session: b.Session, deletions: map[*instance]bool{}}
	for _, f := range set {
		missing, err := b.fetchColumns(f.mapper, f.instances, f.columns, b.takeAgain)
		if err != nil {
			return err
		}
		for _, in := range missing {
			b.forget(in)
			in.gone, u.deletions[in] = true, true
		}
	}
	u.dropDeleted()
	b.unloadCollections()
	return nil
}

// unloadCollections has the relationships that an update may have moved members into or out of be loaded again.
func (b *bulk) unloadCollections() {
	moved := map[*relationship]bool{}
	isSet := func(c *column) bool {
		return slices.ContainsFunc(b.settings, func(s setting) bool { return s.name == c.name })
	}
	for _, in := range b.instances {
		for i := 0; b.settings != nil && b.holds(in) && i < len(in.related); i++ {
			r := in.mapper.relationships[i]
			if _, known := moved[r]; !known {
				moved[r] = (r.target.isA(b.model) || b.model.isA(r.target)) && (!r.isPlain() || slices.ContainsFunc(r.target.columnsOf(r.Pairs, 1), isSet) ||
					slices.ContainsFunc(b.settings, func(s setting) bool { return s.name == r.MapKey }))
			}
			if moved[r] && in.status(r) != unloaded && !in.isNew() {
				b.fields = in.fields(b.fields)
				in.unloadRelated(b.fields, r)
			}
		}
	}
}
