package gorm

import (
	"go/token"
	"go/types"

	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/fix"
	"github.com/ormls/ormls/internal/schema"
)

// The codes of the findings that this reader reports.
const (
	autoIncrement          = "auto-increment"
	defaultValue           = "default-value"
	duplicateName          = "duplicate-name"
	foreignKeyType         = "foreign-key-type"
	hookSignature          = "hook-signature"
	ineffectiveOption      = "ineffective-option"
	malformedTag           = "malformed-tag"
	missingColumn          = "missing-column"
	missingPrimaryKey      = "missing-primary-key"
	nullabilityMismatch    = "nullability-mismatch"
	polymorphicAssociation = "polymorphic-association"
	relationshipJoin       = "relationship-join"
	relationshipShape      = "relationship-shape"
	softDelete             = "soft-delete"
	tableName              = "table-name"
	tooComplex             = "too-complex"
	typeMismatch           = "type-mismatch"
	unknownField           = "unknown-field"
	unknownOption          = "unknown-option"
	unmappedField          = "unmapped-field"
	unmappedType           = "unmapped-type"
	unresolvedType         = "unresolved-type"
	unsupportedVersion     = "unsupported-version"
)

func (d *declaration) reportTag(f finding.Finding) { d.tagFindings = append(d.tagFindings, f) }

func (d *declaration) reportInModel(f finding.Finding) { d.modelFindings = append(d.modelFindings, f) }

func (d *declaration) reportOnRows(f finding.Finding) { d.rowFindings = append(d.rowFindings, f) }

// withRemoval adds the fix that takes one of the field's own options out.
func (d *declaration) withRemoval(f finding.Finding, key string) finding.Finding {
	if option := d.own.find(key); option != nil {
		return f.WithFix("Remove "+option.text(), d.tag.Remove(option.option))
	}
	return f
}

// withOption adds the fix that appends an option.
func (d *declaration) withOption(f finding.Finding, option string) finding.Finding {
	if d.sharesTag() {
		return f
	}
	return f.WithFix("Add "+option, d.tag.Add(option))
}

// withReplacement adds the fix that puts text in place of an option.
func (d *declaration) withReplacement(f finding.Finding, option *setting, text string) finding.Finding {
	return f.WithFix("Change to "+text, d.tag.Replace(option.option.Span, text))
}

func (d *declaration) withPointer(f finding.Finding) finding.Finding {
	return f.WithFix("Make "+d.name()+" a pointer", fix.MakeOptional(d.asField()))
}

// asField returns as much of a schema.Field as the builders of fixes need.
func (d *declaration) asField() *schema.Field {
	return &schema.Field{Name: d.name(), Var: d.variable, Syntax: d.syntax, Tag: d.tag, Type: d.variable.Type(), TypeSpan: d.syntax.Type}
}

// sharesTag reports whether the field is one of "A, B int".
func (d *declaration) sharesTag() bool {
	return !d.variable.Embedded() && !fix.SetType(d.asField(), fix.Code{Text: "int"}).Span.Valid()
}

// newField spells a field that a fix adds to the struct.
func (s *shape) newField(name string, t types.Type) fix.Code {
	if !token.IsIdentifier(name) || !token.IsExported(name) || s.byName[name] != nil {
		return fix.Code{}
	}
	return fix.Field(name, fix.Type(t, s.decl.Object.Pkg()), Grammar.Key, "")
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

// withTypeOf adds the fix that gives the field the Go type of a key.
func (d *declaration) withTypeOf(f finding.Finding, key *field) finding.Finding {
	code := fix.Type(key.goType, d.variable.Pkg())
	if isPointer(d.variable.Type()) {
		code = code.Prefixed("*")
	}
	return f.WithFix("Change the type of "+d.name()+" to "+code.Text, fix.SetType(d.asField(), code))
}
