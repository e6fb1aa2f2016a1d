package gorm

import (
	"go/types"

	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// Checks need the dialect, and so run on the finished schema. The others run while a struct is read.
var Checks = &check.ORM{List: check.List{Late: []check.Func{
	check.PerPackage(checkNumberedColumns), check.PerPackage(checkDrivers), check.PerPackage(checkTextKeys), checkCycles,
	check.PerPackage(checkBackslashes), check.PerPackage(checkDriverTypes),
}}}

// ownFindings returns the field's findings, to add to them.
func (d *fieldDecl) ownFindings() *fieldFindings {
	if d.fieldFindings == noFindings {
		d.fieldFindings = &fieldFindings{}
	}
	return d.fieldFindings
}

func (d *fieldDecl) reportTag(f finding.Finding) {
	d.ownFindings().tagFindings = append(d.tagFindings, f)
}

func (d *fieldDecl) reportInModel(f finding.Finding) {
	d.ownFindings().modelFindings = append(d.modelFindings, d.blameRelease(f))
}

func (d *fieldDecl) reportOnRows(f finding.Finding) {
	d.ownFindings().rowFindings = append(d.rowFindings, d.blameRelease(f))
}

// withRemoval adds the fix that takes one of the field's own options out.
func (d *fieldDecl) withRemoval(f finding.Finding, key string) finding.Finding {
	if option := d.own.find(key); option != nil {
		return f.WithFix("Remove "+option.option.Text(), d.Tag.Remove(option.option))
	}
	return f
}

// withReplacement adds the fix that puts text in place of an option.
func (d *fieldDecl) withReplacement(f finding.Finding, option *setting, text string) finding.Finding {
	return f.WithFix("Change to "+text, d.Tag.Replace(option.option.Span, text))
}

// newField spells a field that a fix adds to the struct.
func (s *flatStruct) newField(name string, t types.Type) fix.Code {
	return declared.NewField(s.decl, name, t, Grammar.Key, "")
}

// outermost returns the field, written in the struct itself, through which f got there.
func (f *field) outermost() *field {
	for f.via != nil {
		f = f.via
	}
	return f
}
