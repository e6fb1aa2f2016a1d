package declared

import (
	"go/token"
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// A Field is a struct field that a reader offers fixes for before it is part of a schema.
type Field struct {
	Var    *types.Var
	Syntax *program.Field
	Tag    *tag.Tag
}

// forFix returns as much of a schema.Field as the builders of fixes need.
func (d Field) forFix() *schema.Field {
	return &schema.Field{Name: d.Var.Name(), Var: d.Var, Syntax: d.Syntax, Tag: d.Tag, Type: d.Var.Type(), TypeSpan: d.Syntax.Type}
}

// SharesTag reports whether the field is one of "A, B int".
func (d Field) SharesTag() bool {
	return !d.Var.Embedded() && !fix.SetType(d.forFix(), fix.Code{Text: "int"}).Span.Valid()
}

// AddOption returns the edit that appends an option. It is void, and takes its fix with it, where
// other fields would get the option too.
func (d Field) AddOption(option string) finding.Edit {
	if d.SharesTag() {
		return finding.Edit{}
	}
	return d.Tag.Add(option)
}

// WithOption adds the fix that appends an option.
func (d Field) WithOption(f finding.Finding, option string) finding.Finding {
	return f.WithFix("Add "+option, d.AddOption(option))
}

// WithPointer adds the fix that makes the field a pointer.
func (d Field) WithPointer(f finding.Finding) finding.Finding {
	return f.WithFix("Make "+d.Var.Name()+" a pointer", fix.MakeOptional(d.forFix()))
}

// WithType adds the fix that gives the field a type, or a pointer to it.
func (d Field) WithType(f finding.Finding, t types.Type, pointer bool) finding.Finding {
	code := fix.Type(t, d.Var.Pkg())
	if pointer {
		code = code.Prefixed("*")
	}
	return f.WithFix("Change the type of "+d.Var.Name()+" to "+code.Text, fix.SetType(d.forFix(), code))
}

// NewField spells a field for a fix to add to a struct. It is empty when the name cannot be a
// stored field's, or when the struct has a field or a method of that name.
func NewField(decl *program.TypeDecl, name string, t types.Type, tagKey, tagValue string) fix.Code {
	home := decl.Object.Pkg()
	if taken, _, _ := types.LookupFieldOrMethod(decl.Object.Type(), true, home, name); taken != nil ||
		!token.IsIdentifier(name) || !token.IsExported(name) {
		return fix.Code{}
	}
	return fix.Field(name, fix.Type(t, home), tagKey, tagValue)
}
