package tag

import "github.com/ormls/ormls/internal/source"

// A Tag is what one field's struct tag says to one ORM. Every field has one, perhaps not Present.
type Tag struct {
	Grammar *Grammar
	Place   Place
	Present bool        // reflect finds the grammar's key
	Value   Text        // what reflect returns for that key
	Options []Option    // in source order
	Fault   *Fault      // why Value could not be split whole
	Literal source.Span // the whole string literal; nowhere when the field has none
	Type    source.Span // the field's type, which a new literal would follow
}

// An Option is one key or key:value of a tag.
type Option struct {
	Key, Value Text
	HasValue   bool
	Span       source.Span // key through value
	Spec       *Spec       // nil when the table has no such key
	Reported   bool        // the reader has a finding of its own for it, so the tag rules keep quiet
}

// A Fault is a syntax error in a tag.
type Fault struct {
	Span    source.Span
	Message string
}

// Parse reads the tag of a field at a place, given the spans of its type and its string literal.
func (g *Grammar) Parse(fieldType, literal source.Span, place Place) *Tag {
	t := &Tag{Grammar: g, Literal: literal, Type: fieldType}
	if t.Value, t.Present = Lookup(literal, g.Key); t.Present {
		t.Options, t.Fault = g.Split(t.Value)
	}
	t.MoveTo(place)
	return t
}

// MoveTo changes the tag's place, for a reader that learns what a field is from its options.
func (t *Tag) MoveTo(place Place) {
	t.Place = place
	for i := range t.Options {
		t.Options[i].Spec = t.Grammar.Find(t.Options[i].Key.S, place)
	}
}

// Option returns the last option whose row has a name, or nil. A nil tag has no options.
func (t *Tag) Option(name string) *Option {
	if t == nil {
		return nil
	}
	for i := len(t.Options) - 1; i >= 0; i-- {
		if spec := t.Options[i].Spec; spec != nil && spec.Name == name {
			return &t.Options[i]
		}
	}
	return nil
}

// Span returns the place of the option with a name, or nowhere.
func (t *Tag) Span(name string) source.Span {
	if option := t.Option(name); option != nil {
		return option.Span
	}
	return source.Span{}
}

// ValueOf returns the value of the option with a name, or "".
func (t *Tag) ValueOf(name string) string {
	if option := t.Option(name); option != nil {
		return option.Value.S
	}
	return ""
}

// Text returns the option as it was written.
func (o *Option) Text() string {
	if o.HasValue {
		return o.Key.S + ":" + o.Value.S
	}
	return o.Key.S
}
