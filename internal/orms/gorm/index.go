package gorm

import (
	"cmp"
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// An index gathers the index options that have one name.
type index struct {
	name                                  sqlName
	class, method, where, comment, option string
	parts                                 []indexPart
	span                                  source.Span // of the first of those options
}

type indexPart struct {
	field    *field
	named    bool // its option gives the index's name, or a composite word
	settings settings
	span     source.Span
}

func (p indexPart) priority() int { return number(p.settings.get("PRIORITY"), 10) }

func (p indexPart) length() int { return number(p.settings.get("LENGTH"), 0) }

func (p indexPart) expression() string { return p.settings.get("EXPRESSION") }

func (x *index) unique() bool { return strings.EqualFold(strings.TrimSpace(x.class), "UNIQUE") }

// at returns a setting of the index, or else its first option.
func (x *index) at(key string) source.Span {
	for _, part := range x.parts {
		if span := part.settings.span(key); span.Valid() {
			return span
		}
	}
	return x.span
}

// A constraint is a UNIQUE or a CHECK.
type constraint struct {
	name  sqlName
	field *field
	sql   string // of a CHECK
}

func (t *tableDecl) readConstraints() {
	stopped := false
	for _, f := range t.fields {
		if f.settings.get("INDEX") != "" || f.settings.get("UNIQUEINDEX") != "" {
			if stopped = stopped || t.release.has(compositeIndexes) && slices.ContainsFunc(f.own, hasEmptyComposite); !stopped {
				t.readIndexes(f)
			}
		}
		if f.unique && t.release.has(namedUniques) {
			t.uniques = withConstraint(t.uniques, constraint{name: t.generatedName(gormschema.NamingStrategy.UniqueName, f.column), field: f})
		}
		if text := f.settings.get("CHECK"); text != "" && t.holds(f) {
			name, sql := leadingName(text, t.release)
			check := constraint{givenName(name), f, sql}
			if name == "" {
				check.name = t.generatedName(gormschema.NamingStrategy.CheckerName, f.column)
			}
			t.checkCheckName(check)
			t.checks = withConstraint(t.checks, check)
		}
	}
	for _, x := range t.indexes {
		slices.SortStableFunc(x.parts, func(p, q indexPart) int { return cmp.Compare(p.priority(), q.priority()) })
	}
}

func withConstraint(all []constraint, c constraint) []constraint {
	if slices.ContainsFunc(all, func(other constraint) bool { return other.name == c.name }) {
		return all
	}
	return append(all, c)
}

func isIndexKey(key string) bool { return key == "INDEX" || key == "UNIQUEINDEX" }

// splitIndex cuts an index option's value into its name and its settings.
func splitIndex(value tag.Text) (name tag.Text, parts settings) {
	// GORM reads indexes from the tag anew, and there a backslash does not protect a semicolon.
	value, _, _ = value.Cut(";")
	name, rest, _ := value.Cut(",")
	return name, splitParts(rest)
}

// hasEmptyComposite reports whether an option makes GORM give up on the remaining indexes.
func hasEmptyComposite(option setting) bool {
	if !isIndexKey(option.key) {
		return false
	}
	name, parts := splitIndex(option.option.Value)
	word := parts.find("COMPOSITE")
	return name.S == "" && word != nil && (word.value == "" || word.value == "COMPOSITE")
}

func (t *tableDecl) readIndexes(f *field) {
	for _, option := range f.own {
		if !isIndexKey(option.key) {
			continue
		}
		given, parts := splitIndex(option.option.Value)
		if !t.release.has(compositeIndexes) {
			parts = slices.DeleteFunc(parts, func(part setting) bool { return part.key == "COMPOSITE" })
		}
		name := givenName(given.S)
		if given.S == "" {
			name = t.generatedName(gormschema.NamingStrategy.IndexName, cmp.Or(parts.get("COMPOSITE"), f.name()))
		}
		i := slices.IndexFunc(t.indexes, func(x *index) bool { return x.name == name })
		if i < 0 {
			i, t.indexes = len(t.indexes), append(t.indexes, &index{name: name, span: option.option.Span})
		}
		x, class := t.indexes[i], parts.get("CLASS")
		if option.key == "UNIQUEINDEX" || parts.get("UNIQUE") != "" {
			class = "UNIQUE"
		}
		x.class, x.method, x.where = cmp.Or(x.class, class), cmp.Or(x.method, parts.get("TYPE")), cmp.Or(x.where, parts.get("WHERE"))
		x.comment, x.option = cmp.Or(x.comment, parts.get("COMMENT")), cmp.Or(x.option, parts.get("OPTION"))
		x.parts = append(x.parts, indexPart{f, given.S != "" || parts.has("COMPOSITE"), parts, option.option.Span})
	}
}

// uniqueAlone reports whether no two rows can have the same value in f.
func (s *flatStruct) uniqueAlone(f *field) bool {
	return s.soleKey(f) || f.unique || f.own.has("UNIQUEINDEX")
}
