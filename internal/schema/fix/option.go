package fix

import (
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// WithRewrite adds the fix that puts text in place of a part of a tag.
func WithRewrite(f finding.Finding, t *tag.Tag, part source.Span, text string, safe bool) finding.Finding {
	if safe {
		return f.WithSafeFix("Change to "+text, t.Replace(part, text))
	}
	return f.WithFix("Change to "+text, t.Replace(part, text))
}

// WithRemoval adds the fix that takes an option out.
func WithRemoval(f finding.Finding, t *tag.Tag, option *tag.Option) finding.Finding {
	return f.WithFix("Remove "+option.Text(), RemoveOption(t, option))
}

// RemoveOption is Tag.Remove, except that it leaves no empty tag behind for GORM and Bun. An empty
// orm tag stays, as it may be what makes the field a column.
func RemoveOption(t *tag.Tag, option *tag.Option) finding.Edit {
	edit := t.Remove(option)
	if t.Grammar.Key != "orm" && edit.Span == t.Value.Span() && t.Literal.Text() == "`"+t.Grammar.Key+`:"`+edit.Span.Text()+"\"`" {
		edit.Span = t.Literal
	}
	return edit
}

// WithoutOption adds the fix that removes the option with a name, if the tag has it.
func WithoutOption(f finding.Finding, t *tag.Tag, name string) finding.Finding {
	if option := t.Option(name); option != nil {
		return WithRemoval(f, t, option)
	}
	return f
}
