package completion

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

var orms = []schema.ORM{schema.Mapped, schema.GORM, schema.Bun}

// caret stands for the cursor while a tag is split, so that even an empty option there is found.
const caret = "x"

// An entry is an ORM's key:"value" in a tag, up to the cursor.
type entry struct {
	orm     schema.ORM
	value   tag.Text // it ends with the caret
	literal source.Span
}

// parseEntry returns the entry in which the written part of a tag ends, or nil.
func parseEntry(written string) *entry {
	closing := "\"`"
	if written[0] == '"' {
		closing = `\""`
	}
	literal := spanOf(written + caret + closing)
	parsed := tag.ParseLiteral(literal)
	if parsed.Unread.S != "" || len(parsed.Entries) == 0 {
		return nil
	}
	last := parsed.Entries[len(parsed.Entries)-1]
	i := slices.IndexFunc(orms, func(orm schema.ORM) bool { return orm.String() == last.Key.S })
	if i < 0 || last.Invalid || !strings.HasSuffix(last.Value.S, caret) {
		return nil
	}
	return &entry{orm: orms[i], value: last.Value, literal: literal}
}

func spanOf(text string) source.Span {
	return source.Span{Chunk: &source.Chunk{Text: text}, End: len(text)}
}

func (r *request) inEntry() []Item {
	site := r.siteOf(r.entry.orm)
	if site == nil {
		return nil
	}
	items := site.inValue(r.entry.value)
	escaper := tag.Tag{Literal: r.entry.literal}
	for i := range items {
		if edit := &items[i].Edit; strings.ContainsAny(edit.Text, "\"\\`\n") {
			edit.Text, items[i].Snippet = escaper.Escape(edit.Text), ""
		}
	}
	return items
}

// betweenEntries reports whether the cursor is in the key of a tag's entry, or where one may start.
func (c *Cursor) betweenEntries() bool {
	if c.field == nil || c.text[c.literal] != '`' {
		return false
	}
	earlier := strings.TrimRightFunc(c.text[c.literal:c.offset], isWordRune)
	return (earlier == "`" || strings.HasSuffix(earlier, " ")) && tag.ParseLiteral(spanOf(earlier+"`")).Unread.S == ""
}

// tagKeys offers orm:"" and its kin, for the ORMs that the struct or its file has to do with. A GORM
// model needs no import, so its package counts too.
func (r *request) tagKeys() []Item {
	rest := r.restOfLine("`")
	if rest != "" && rest[0] != ' ' {
		return nil
	}
	entries := strings.Fields(r.text[r.literal+1:r.offset] + rest)
	var items []Item
	for _, orm := range orms {
		opening := orm.String() + `:"`
		present := slices.ContainsFunc(entries, func(entry string) bool { return strings.HasPrefix(entry, opening) })
		if !present && (r.enclosingModel(orm) != nil || r.header().qualifier(orm) != "" || orm == schema.GORM && len(r.neighbours(orm)) > 0) {
			items = append(items, Item{Label: opening + `"`, Kind: Option, Detail: orm.Title() + " tag", Snippet: opening + `$0"`})
		}
	}
	return r.replacing(lastWord(r.text[:r.offset]), items)
}

// inValue completes between the quotes of the ORM's entry, given its text through the caret.
func (s *site) inValue(value tag.Text) []Item {
	grammar := engine.Grammar(s.orm)
	before, _ := grammar.Split(value)
	all, _ := grammar.Split(tag.Plain(value.S + s.restOfLine("\"`")))
	var current tag.Option
	if len(before) > 0 {
		current = before[len(before)-1]
		if len(all) >= len(before) {
			all = slices.Delete(all, len(before)-1, len(before))
		}
	}
	for _, option := range all {
		if spec := grammar.Find(option.Key.S, tag.Anywhere); spec != nil {
			s.set[spec.Name] = option.Value.S
		}
	}

	places := s.places()
	key, typed := current.Key.S, strings.TrimSuffix(current.Value.S, caret)
	switch {
	case len(before) == 0 && grammar.NameFirst && !strings.Contains(value.S, grammar.Separator):
		return s.replacing(strings.TrimSuffix(value.S, caret), s.leadingItems(grammar, places))
	case len(before) == 0:
		return nil
	case !current.HasValue:
		return s.replacing(strings.TrimSuffix(key, caret), s.options(grammar.Specs, places, s.set))
	}
	if spec := grammar.Find(key, places); spec != nil {
		return s.valuesOf(spec, typed)
	}
	return nil
}

// usualValues are for the flags that are mostly written to turn something off.
var usualValues = map[string][]string{
	"orm nullable":             {"", ":false"},
	"orm autoincrement":        {":false"},
	"orm version_id_generator": {":false"},
}

// options lists the rows of a table that are valid at one of some places and are not yet set.
func (s *site) options(specs []tag.Spec, places tag.Place, set map[string]string) []Item {
	if places&tag.OnRelationship != 0 {
		specs = preferring(specs, describesRelationship)
	}
	specs = preferring(specs, func(spec tag.Spec) bool { return !strings.Contains(spec.Name, ".") }) // type.mysql is rare
	var items []Item
	for i := range specs {
		spec := &specs[i]
		if _, isSet := set[spec.Name]; spec.Places&places == 0 || isSet && !spec.Repeats || s.isPointless(spec, places) {
			continue
		}
		item := Item{Label: spec.Name, Kind: Option, Detail: describeValue(spec), Help: spec.Help}
		if spec.Value != tag.NoValue && spec.Value != tag.Bool && !spec.Optional {
			item.Edit.Text = spec.Name + ":"
		}
		suffixes, ok := usualValues[s.orm.String()+" "+spec.Name]
		if !ok {
			suffixes = []string{""}
		}
		for _, suffix := range suffixes {
			item.Label = spec.Name + suffix
			items = append(items, item)
		}
	}
	return items
}

func describesRelationship(spec tag.Spec) bool {
	return spec.Places == tag.OnRelationship || spec.Name == "rel" || spec.Name == "m2m"
}

var valueDescriptions = map[tag.ValueKind]string{
	tag.Int: "number", tag.SQL: "SQL", tag.SQLType: "SQL type", tag.OwnField: "field", tag.TargetField: "field",
	tag.EitherField: "field", tag.TableName: "table", tag.TableColumn: "table.column", tag.JoinPair: "own=other",
}

func describeValue(spec *tag.Spec) string {
	if description := valueDescriptions[spec.Value]; description == "" || !spec.List {
		return description
	}
	return valueDescriptions[spec.Value] + ",…"
}

// leadingItems completes the start of a Bun tag, where a flag with no comma would be a name.
func (s *site) leadingItems(grammar *tag.Grammar, places tag.Place) []Item {
	var items []Item
	if places&tag.OnColumn != 0 {
		items = s.defaultColumnName()
	}
	for _, item := range s.options(grammar.Specs, places, s.set) {
		if item.Edit.Text == "" {
			item.Label = grammar.Separator + item.Label
		}
		items = append(items, item)
	}
	if len(s.set) == 0 && places != tag.OnModel {
		items = append(items, Item{Label: "-", Kind: Option, Help: "Leave the field out"})
	}
	return items
}

// parts completes a value made of settings, such as GORM's index:name,unique,sort:desc.
func (s *site) parts(spec *tag.Spec, value string) []Item {
	earlier, typed := lastItem(value)
	if key, partValue, ok := strings.Cut(typed, ":"); ok {
		i := slices.IndexFunc(spec.Parts, func(part tag.Spec) bool { return strings.EqualFold(part.Name, key) })
		if i < 0 {
			return nil
		}
		return s.valuesOf(&spec.Parts[i], partValue)
	}

	// The first item of an index is always its name; that of a constraint need not be.
	named := spec.Repeats
	set := map[string]string{}
	for i, item := range slices.Concat(earlier, strings.Split(s.restOfLine("\"`;"), ",")[1:]) {
		key, _, _ := strings.Cut(item, ":")
		for _, part := range spec.Parts {
			if strings.EqualFold(part.Name, key) && (i > 0 || !named || len(earlier) == 0) {
				set[part.Name] = ""
			}
		}
	}
	items := s.options(spec.Parts, tag.Anywhere, set)
	switch {
	case len(earlier) > 0:
	case named:
		for i := range items {
			items[i].Label = "," + items[i].Label
			if items[i].Edit.Text != "" {
				items[i].Edit.Text = "," + items[i].Edit.Text
			}
		}
		items = append(s.siblingValues(spec), items...)
	default:
		items = append(items, fixedValues(spec.Choices...)...)
	}
	return s.replacing(typed, items)
}
