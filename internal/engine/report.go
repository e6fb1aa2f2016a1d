package engine

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/engine/suppress"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Report returns the findings that the user should see in some files, by file and offset: those
// that neither the configuration nor an //ormls:ignore comment turns off, and the comments that
// suppress nothing. More findings may be given, which rest on more than the program.
func (a *Analysis) Report(files *source.Files, more ...finding.Finding) []finding.Located {
	var located []finding.Located
	add := func(f finding.Located) {
		if severity, ok := a.Config.For(f.At.File.Path).Rules[f.Code]; ok {
			f.Severity = severity
		}
		if f.Severity != finding.Off && a.reportable(files, f) {
			located = append(located, f)
		}
	}
	comments := suppress.Read(files)
	paths := map[string]bool{}
	for i := range a.raw {
		paths[a.raw[i].Span.Path()] = true
	}
	around := &schema.Schema{Models: a.division.Around(paths)}
	for _, f := range diagnostics.Soften(&check.Input{Schema: around, Dialect: a.knownDialect}, a.raw) {
		if a.isOwnOption(f) {
			continue
		}
		if at, ok := files.Locate(f.Span); ok && !comments.Suppress(f.Code, at) && (!f.NeedsWorkspace || !a.Program.Partial) {
			add(finding.Located{Finding: f, At: at})
		}
	}
	for _, f := range more {
		at, ok := files.Locate(f.Span)
		if file := files.File(f.Span.Path()); !ok && file != nil { // the span is of the whole file
			at = source.Location{File: file, Start: f.Span.Start, End: f.Span.End}
		}
		if at.File != nil && !comments.Suppress(f.Code, at) {
			add(finding.Located{Finding: f, At: at})
		}
	}
	for f := range comments.Unused(diagnostics.Codes, a.absenceIsCertain(files)) {
		add(f)
	}
	for _, f := range suppress.UnknownDirectives(files) {
		add(f)
	}
	slices.SortStableFunc(located, func(x, y finding.Located) int {
		return cmp.Or(cmp.Compare(x.At.File.Path, y.At.File.Path), cmp.Compare(x.At.Start, y.At.Start), cmp.Compare(x.Code, y.Code))
	})
	return diagnostics.OnePerTag(around.Models, located)
}

// isOwnOption reports whether a finding is about an option that GORM lacks and the project's code reads.
func (a *Analysis) isOwnOption(f finding.Finding) bool {
	if f.Code != finding.UnknownOption {
		return false
	}
	key, _, _ := strings.Cut(f.Span.Text(), ":")
	return Grammar(schema.GORM).Find(key, tag.Anywhere) == nil && a.Calls.ReadsOption(strings.TrimSpace(key))
}

func (a *Analysis) reportable(files *source.Files, f finding.Located) bool {
	path := f.At.File.Path
	return (files.Editable(path) || f.Code == finding.StaleGenerated) && !a.Config.Excludes(path)
}

// localCodes are those whose findings in a model no package that imports it can bring about.
var localCodes = []finding.Code{
	finding.MalformedTag, finding.UnknownOption, finding.SyntaxError, finding.TypeMismatch, finding.NullabilityMismatch, finding.UnmappedField,
}

// absenceIsCertain returns a test of whether a code that has no finding at a place would have none
// with the whole workspace in view, its code mended and a dialect chosen.
func (a *Analysis) absenceIsCertain(files *source.Files) func(code finding.Code, at source.Location) bool {
	byChunk := sync.OnceValue(func() map[*source.Chunk][]*schema.Model {
		models := map[*source.Chunk][]*schema.Model{}
		for _, model := range a.Schema.Models {
			models[model.Decl.Span.Chunk] = append(models[model.Decl.Span.Chunk], model)
		}
		return models
	})
	return func(code finding.Code, at source.Location) bool {
		if severity, ok := a.Config.For(at.File.Path).Rules[code]; ok && severity == finding.Off {
			return false
		}
		span, _ := files.SpanAt(at.File.Path, at.End)
		var model *schema.Model
		for _, candidate := range byChunk()[span.Chunk] {
			if candidate.Decl.Span.Start <= span.Start && (model == nil || candidate.Decl.Span.Start > model.Decl.Span.Start) {
				model = candidate
			}
		}
		switch {
		case model == nil:
			return !a.Program.Partial
		case model.Incomplete || model.Decl.Broken || hasUnknownType(model):
			return false
		case a.Program.Partial:
			return model.Role == schema.RoleModel && slices.Contains(localCodes, code) &&
				(model.ORM == schema.Mapped || code != finding.NullabilityMismatch)
		}
		return diagnostics.Lookup(string(code)).Dialect == dialect.Unknown || a.knownDialect(model) != dialect.Unknown
	}
}

func hasUnknownType(model *schema.Model) bool {
	return slices.ContainsFunc(model.Fields, func(field *schema.Field) bool { return field.Var != nil && program.Unknown(field.Var.Type()) })
}
