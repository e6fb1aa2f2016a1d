package completion

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// maxCandidates keeps an editor's menu of fixes short.
const maxCandidates = 8

// unknownNames are the findings that can be about an unknown name, with the kinds of item that it should have been.
var unknownNames = map[finding.Code][]Kind{
	finding.BackPopulates:          {Field},
	finding.Composite:              {Field},
	finding.Discriminator:          {Field},
	finding.ForeignKeyTarget:       {Table, Column},
	finding.MalformedTag:           {Choice},
	finding.MissingTable:           {Table},
	finding.PolymorphicAssociation: {Field},
	finding.PolymorphicIdentity:    {Value},
	finding.RelationshipJoin:       {Table, Column, Field},
	finding.SelectableJoin:         {Column},
	finding.TypeArgument:           {Option},
	finding.UnknownColumn:          {Column},
	finding.UnknownField:           {Field, Column},
	finding.UnknownOption:          {Option, Type},
	finding.UnknownRelation:        {Field},
	finding.VersionCounter:         {Field},
}

// Candidates returns fixes that replace the unknown name with which a finding's span ends or starts.
// They are what completion offers there, so no check has to collect them, and they cost nothing until
// an editor asks. The finding's own fixes are not repeated.
func Candidates(snapshot *engine.Snapshot, f *finding.Located) []finding.Fix {
	if unknownNames[f.Code] == nil || slices.ContainsFunc(f.Fixes, func(fix finding.Fix) bool { return fix.Safe }) {
		return nil
	}
	fixes := candidatesBefore(snapshot, f, f.At.End)
	if colon := strings.IndexByte(f.Span.Text(), ':'); len(fixes) == 0 && colon > 0 {
		fixes = candidatesBefore(snapshot, f, f.At.Start+colon)
	}
	return fixes[:min(len(fixes), maxCandidates)]
}

// candidatesBefore returns the replacements for the name that ends at an offset of the finding's file.
func candidatesBefore(snapshot *engine.Snapshot, f *finding.Located, end int) []finding.Fix {
	file := f.At.File
	written := func(item Item) string { return file.Text[item.Edit.Start:end] }
	kinds := unknownNames[f.Code]
	qualifier := slices.Contains(kinds, Column) && strings.HasPrefix(strings.TrimLeft(file.Text[end:], "\\\"`"), ".")
	if qualifier {
		kinds = []Kind{Table}
	}
	var items []Item
	for _, item := range At(file.Path, file.Text, end).Items(snapshot) {
		item, ok := item.without(file.Text[min(item.Edit.Start, f.At.Start):f.At.Start])
		if qualifier {
			item = item.table()
		}
		if ok && slices.Contains(kinds, item.Kind) && item.Edit.Start < end && (len(items) == 0 || items[len(items)-1].Label != item.Label) {
			items = append(items, item)
		}
	}
	if slices.ContainsFunc(items, func(item Item) bool {
		anyCase := item.Kind == Choice || item.Kind == Option || f.Code == finding.UnknownColumn
		return written(item) == item.name() || anyCase && strings.EqualFold(written(item), item.Label)
	}) {
		return nil // the name is known, so the finding is about something else
	}
	resembles := func(item Item) bool { return spell.Resembles(written(item), item.Label) }
	misspelled := slices.ContainsFunc(items, func(item Item) bool { return writes(f.Fixes, item.name()) && resembles(item) })
	var fixes []finding.Fix
	for _, item := range preferring(items, resembles) {
		if misspelled && !resembles(item) {
			break
		}
		// Options and types are many, and an unrelated one is no help beside a fix that was worked out.
		if (item.Kind == Option || item.Kind == Type) && len(f.Fixes) > 0 || writes(f.Fixes, item.name()) {
			continue
		}
		span := f.Span
		span.Start, span.End = f.Span.Start+item.Edit.Start-f.At.Start, f.Span.Start+end-f.At.Start
		fixes = append(fixes, finding.Fix{Title: "Change to " + item.Label, Edits: []finding.Edit{{Span: span, Text: item.name()}}})
	}
	return fixes
}

// name returns an item's text without the mark that leads on to the next thing to type.
func (item Item) name() string { return strings.TrimRight(item.Edit.Text, ":.=") }

// without returns the rest of an item whose start is already written, as the table of table.column may be.
func (item Item) without(written string) (rest Item, ok bool) {
	item.Edit.Text, ok = strings.CutPrefix(item.Edit.Text, written)
	item.Label, item.Edit.Start = strings.TrimPrefix(item.Label, written), item.Edit.Start+len(written)
	return item, ok
}

// table returns the table of an item that writes table.column, and any other item as it is.
func (item Item) table() Item {
	if dot := strings.LastIndexByte(item.Edit.Text, '.'); item.Kind == Column && dot > 0 {
		item.Kind, item.Label, item.Edit.Text = Table, item.Edit.Text[:dot], item.Edit.Text[:dot]
	}
	return item
}

// writes reports whether one of some fixes writes a name, alone or as an option's value.
func writes(fixes []finding.Fix, name string) bool {
	return slices.ContainsFunc(fixes, func(fix finding.Fix) bool {
		return len(fix.Edits) == 1 && (fix.Edits[0].Text == name || strings.HasSuffix(fix.Edits[0].Text, ":"+name))
	})
}
