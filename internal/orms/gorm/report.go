package gorm

import (
	"go/types"

	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

func (d *declaration) reportTag(f finding.Finding) { d.tagFindings = append(d.tagFindings, f) }

func (d *declaration) reportInModel(f finding.Finding) { d.modelFindings = append(d.modelFindings, f) }

func (d *declaration) reportOnRows(f finding.Finding) { d.rowFindings = append(d.rowFindings, f) }

// withRemoval adds the fix that takes one of the field's own options out.
func (d *declaration) withRemoval(f finding.Finding, key string) finding.Finding {
	if option := d.own.find(key); option != nil {
		return f.WithFix("Remove "+option.text(), d.Tag.Remove(option.option))
	}
	return f
}

// withReplacement adds the fix that puts text in place of an option.
func (d *declaration) withReplacement(f finding.Finding, option *setting, text string) finding.Finding {
	return f.WithFix("Change to "+text, d.Tag.Replace(option.option.Span, text))
}

// newField spells a field that a fix adds to the struct.
func (s *shape) newField(name string, t types.Type) fix.Code {
	return declared.NewField(s.decl, name, t, Grammar.Key, "")
}

// outermost returns the field, written in the struct itself, through which f got there.
func (f *field) outermost() *field {
	for f.via != nil {
		f = f.via
	}
	return f
}

// text returns the option as it was written.
func (s *setting) text() string {
	if s.option.HasValue {
		return s.option.Key.S + ":" + s.option.Value.S
	}
	return s.option.Key.S
}
