// Package fix builds the edits that mend a model, and turns them into changes to files.
//
// A builder that cannot do its job returns an edit that is nowhere, and finding.WithFix then leaves
// the fix out, so callers need no check of their own.
package fix

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// Code is Go source with the packages that it names. The zero Code is one that cannot be written.
type Code struct {
	Text    string
	Imports []*types.Package
}

// Type spells a type as code in package from would. It gives the zero Code for a type that is
// unknown or that from cannot name.
func Type(t types.Type, from *types.Package) Code {
	if program.Unknown(t) {
		return Code{}
	}
	if named, ok := program.Indirect(t).(*types.Named); ok {
		if object := named.Obj(); object.Pkg() != nil && object.Pkg() != from && !object.Exported() {
			return Code{}
		}
	}
	var code Code
	code.Text = types.TypeString(t, func(pkg *types.Package) string {
		if from != nil && pkg.Path() == from.Path() {
			return ""
		}
		code.Imports = append(code.Imports, pkg)
		return pkg.Name()
	})
	return code
}

// Named spells a type of a package that need not be loaded: Named("gorm.io/gorm", "DeletedAt").
func Named(path, name string) Code {
	pkg := types.NewPackage(path, assumedName(path))
	return Code{pkg.Name() + "." + name, []*types.Package{pkg}}
}

// Mapped spells orm.Mapped[T].
func Mapped(value Code) Code {
	if value.Text == "" {
		return Code{}
	}
	mapped := Named("github.com/ormls/ormls/orm", "Mapped")
	return Code{mapped.Text + "[" + value.Text + "]", slices.Concat(mapped.Imports, value.Imports)}
}

// Prefixed puts "*", "[]" or the like in front of a type.
func (c Code) Prefixed(prefix string) Code {
	if c.Text != "" {
		c.Text = prefix + c.Text
	}
	return c
}

// At returns the edit that puts the code in place of a span.
func (c Code) At(span source.Span) finding.Edit {
	if c.Text == "" {
		return finding.Edit{}
	}
	return finding.Edit{Span: span, Text: c.Text, Imports: c.Imports}
}

// Field spells a field. The tag's value is as the ORM should read it; an empty one is left out.
func Field(name string, fieldType Code, tagKey, tagValue string) Code {
	if fieldType.Text == "" {
		return Code{}
	}
	fieldType.Text = name + " " + fieldType.Text
	if tagValue != "" {
		fieldType.Text += " `" + tagKey + ":" + strings.ReplaceAll(strconv.Quote(tagValue), "`", `\x60`) + "`"
	}
	return fieldType
}

// AddField returns the edit that appends fields to a struct.
func AddField(to *program.TypeDecl, fields ...Code) finding.Edit {
	if to == nil || to.Broken || !strings.HasSuffix(to.Body.Text(), "}") {
		return finding.Edit{}
	}
	var all Code
	inside := strings.TrimRight(strings.TrimSuffix(to.Body.Text(), "}"), " \t")
	if !strings.HasSuffix(inside, "\n") {
		all.Text = "\n"
	}
	for _, field := range fields {
		if field.Text == "" {
			return finding.Edit{}
		}
		all.Text += field.Text + "\n"
		all.Imports = append(all.Imports, field.Imports...)
	}
	end := to.Body.Start + len(inside)
	return all.At(source.Span{Chunk: to.Body.Chunk, Start: end, End: end})
}

// AddFieldBefore returns the edit that puts a field in front of another, and of its comment.
func AddFieldBefore(next *schema.Field, field Code) finding.Edit {
	span := next.Syntax.Span
	if !span.Valid() || field.Text == "" {
		return finding.Edit{}
	}
	text := span.Chunk.Text
	start := lineStart(text, span.Start)
	if strings.TrimSpace(text[start:span.Start]) != "" {
		start = span.Start
	} else {
		start = commentStart(text, start)
	}
	field.Text += "\n"
	return field.At(source.Span{Chunk: span.Chunk, Start: start, End: start})
}

func lineStart(text string, offset int) int { return strings.LastIndexByte(text[:offset], '\n') + 1 }

// commentStart returns the start of the comment lines that lie directly above a line.
func commentStart(text string, line int) int {
	for line > 0 {
		above := lineStart(text, line-1)
		if !strings.HasPrefix(strings.TrimSpace(text[above:line]), "//") {
			break
		}
		line = above
	}
	return line
}

// SetType returns the edit that changes the type of a field's value: the T of Mapped[T].
func SetType(field *schema.Field, to Code) finding.Edit {
	if sharesType(field) {
		return finding.Edit{}
	}
	return to.At(field.TypeSpan)
}

// MakeOptional returns the edit that turns the type of a field's value into a pointer.
func MakeOptional(field *schema.Field) finding.Edit {
	if strings.HasPrefix(field.TypeSpan.Text(), "*") || sharesType(field) {
		return finding.Edit{}
	}
	return finding.Edit{Span: field.TypeSpan.Before(), Text: "*"}
}

// MakeRequired returns the edit that takes the pointer off the type of a field's value.
func MakeRequired(field *schema.Field) finding.Edit {
	star := field.TypeSpan
	if !strings.HasPrefix(star.Text(), "*") || sharesType(field) {
		return finding.Edit{}
	}
	star.End = star.Start + 1
	return finding.Edit{Span: star}
}

// sharesType reports whether a field is one of "A, B int", whose type is not its own to change.
func sharesType(field *schema.Field) bool {
	name := field.Syntax.Name
	if !name.Valid() {
		return false
	}
	text := name.Chunk.Text
	return strings.HasPrefix(strings.TrimLeft(text[name.End:], " \t"), ",") ||
		strings.HasSuffix(strings.TrimRight(text[:name.Start], " \t"), ",")
}
