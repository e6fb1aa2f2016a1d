package mapped

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// options are tags of which the first to have an option decides: a field's and then its templates',
// or a model's and then its abstract structs'.
type options []*tag.Tag

// find returns an option that is valid in its place, with its tag.
func (o options) find(name string) (*tag.Option, *tag.Tag) {
	for _, t := range o {
		if option := t.Option(name); option != nil && option.Spec.Places&t.Place != 0 {
			return option, t
		}
	}
	return nil, nil
}

func (o options) empty() bool { return len(o) == 1 && len(o[0].Options) == 0 }

func (o options) has(name string) bool {
	option, _ := o.find(name)
	return option != nil
}

func (o options) span(name string) source.Span {
	if option, _ := o.find(name); option != nil {
		return option.Span
	}
	return source.Span{}
}

// value returns an option's value. It is empty if the option is missing or could not be parsed.
func (o options) value(name string) tag.Text {
	if option, _ := o.find(name); option != nil && !option.Reported {
		return option.Value
	}
	return tag.Text{}
}

// text returns a name or a comment without its quotes.
func (o options) text(name string) string { return Unquote(o.value(name).S) }

// truth returns the value of a flag, and whether it is given in a valid form.
func (o options) truth(name string) (value, given bool) {
	option, _ := o.find(name)
	if option == nil {
		return false, false
	}
	value = !option.HasValue || strings.EqualFold(option.Value.S, "true")
	return value, value || strings.EqualFold(option.Value.S, "false")
}

func (o options) flag(name string) bool {
	value, _ := o.truth(name)
	return value
}

func (o options) number(name string) *int64 {
	if number, err := strconv.ParseInt(o.value(name).S, 10, 64); err == nil {
		return &number
	}
	return nil
}

// remove returns the edit that takes an option out of the tag that has it.
func (o options) remove(name string) finding.Edit {
	if option, t := o.find(name); option != nil {
		return t.Remove(option)
	}
	return finding.Edit{}
}

// garbled reports whether a tag has a mistake that the tag rules report. It may then have been meant
// to say more than it does, so nothing is reported as missing from it.
func (o options) garbled() bool {
	return slices.ContainsFunc(o, func(t *tag.Tag) bool {
		if !t.Present {
			return strings.Contains(strings.ToLower(t.Literal.Text()), "`orm")
		}
		return t.Fault != nil || slices.ContainsFunc(t.Options, func(option tag.Option) bool {
			return option.Spec == nil || option.Spec.Places&t.Place == 0 || !wellFormed(&option)
		})
	})
}

func wellFormed(option *tag.Option) bool {
	switch value := option.Value.S; option.Spec.Value {
	case tag.NoValue:
		return true
	case tag.Bool:
		return !option.HasValue || strings.EqualFold(value, "true") || strings.EqualFold(value, "false")
	case tag.FreeText:
		// table:a,polymorphic_on:B
		return value != "" && (value[0] == '\'' || option.Spec.Name == "comment" || !strings.ContainsAny(value, ",:"))
	default:
		return value != "" || option.Spec.Optional
	}
}
