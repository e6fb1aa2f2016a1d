package bun

import (
	"maps"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A unique is one UNIQUE constraint.
type unique struct {
	name    string
	entries []*entry
	span    source.Span
}

// uniques returns the constraints in Bun's order: the unnamed ones, then the others by name. Within
// each, a struct's own fields come before embedded ones.
func (l *layout) uniques() []unique {
	var single []unique
	var groups map[string]unique
	add := func(e *entry) {
		options := e.all("unique")
		for _, option := range options {
			names := []string{option.Value.S}
			if len(options) == 1 {
				names = strings.Split(option.Value.S, ",")
			}
			for _, name := range names {
				if name == "" {
					single = append(single, unique{entries: []*entry{e}, span: option.Span})
					continue
				}
				if !l.version.lastFieldWins {
					name = e.prefix + name
				}
				if groups == nil {
					groups = map[string]unique{}
				}
				groups[name] = unique{name, append(groups[name].entries, e), groups[name].span.Or(option.Span)}
			}
		}
	}
	for i := range l.entries {
		if e := &l.entries[i]; (e.kind == column || e.kind == relation) && (e.via < 0 || l.version.lastFieldWins) {
			add(e)
		}
	}
	for _, e := range l.live {
		if e.via >= 0 && !l.version.lastFieldWins && !l.version.embeddedNotUnique {
			add(e)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		single = append(single, groups[name])
	}
	return single
}

func (rec *record) addUniques() {
	table := rec.model.Table
	for _, u := range rec.uniques() {
		if columns := rec.columnsOf(u.entries); columns != nil {
			table.Uniques = append(table.Uniques, &schema.Key{Name: u.name, Columns: columns, Span: u.span})
		}
	}
	for _, e := range rec.live {
		if e.stored() && e.sqlType.says(" unique") {
			table.Uniques = append(table.Uniques, &schema.Key{Columns: rec.columnsOf([]*entry{e}), Span: e.tag.Span("type")})
		}
	}
}
