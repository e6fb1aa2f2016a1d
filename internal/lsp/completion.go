package lsp

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/completion"
	"github.com/ormls/ormls/internal/source"
)

// maxCompletions bounds an answer. A list that had to be cut is asked for again as the user types.
const maxCompletions = 500

var completionKinds = [...]protocol.CompletionItemKind{
	completion.Option:      protocol.CompletionItemKindProperty,
	completion.Value:       protocol.CompletionItemKindEnumMember,
	completion.Type:        protocol.CompletionItemKindTypeParameter,
	completion.Table:       protocol.CompletionItemKindStruct,
	completion.Column:      protocol.CompletionItemKindField,
	completion.Field:       protocol.CompletionItemKindField,
	completion.Declaration: protocol.CompletionItemKindSnippet,
	completion.Choice:      protocol.CompletionItemKindEnumMember,
}

// olderKinds stand in for those that the protocol's first version lacks.
var olderKinds = map[protocol.CompletionItemKind]protocol.CompletionItemKind{
	protocol.CompletionItemKindEnumMember:    protocol.CompletionItemKindValue,
	protocol.CompletionItemKindTypeParameter: protocol.CompletionItemKindKeyword,
	protocol.CompletionItemKindStruct:        protocol.CompletionItemKindClass,
}

func (r *request) complete(params *protocol.CompletionParams) (any, error) {
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	cursorIn := func(file *source.File) *completion.Cursor {
		return completion.At(file.Path, file.Text, offsetOf(file, params.Position))
	}

	// Editors hold gopls's suggestions back until every server has answered, so in ordinary code
	// the answer must not wait for an analysis.
	var doc *document
	r.locked(func() { doc = r.documents[r.documents.pathOf(params.TextDocument.URI)] })
	if doc != nil && cursorIn(doc.File) == nil {
		return list, nil
	}

	v, err := r.view(params.TextDocument.URI)
	if v == nil {
		return list, err
	}
	items := cursorIn(v.file).Items(v.snapshot)
	if !r.client.snippets {
		// Such a client, Neovim 0.10 for one, would insert all the lines as one.
		items = slices.DeleteFunc(items, func(item completion.Item) bool { return item.Kind == completion.Declaration })
	}
	if list.IsIncomplete = len(items) > maxCompletions; list.IsIncomplete {
		items = bestMatches(items, v.file.Text[:v.offset(params.Position)])
	}
	for rank, item := range items {
		list.Items = append(list.Items, r.completionItem(v.file, item, rank))
	}
	return list, nil
}

func (r *request) completionItem(file *source.File, item completion.Item, rank int) protocol.CompletionItem {
	textEdit := func(edit completion.Edit) protocol.TextEdit {
		return protocol.TextEdit{Range: rangeOf(source.Location{File: file, Start: edit.Start, End: edit.End}), NewText: edit.Text}
	}
	edit := textEdit(item.Edit)
	result := protocol.CompletionItem{Label: item.Label, Kind: completionKinds[item.Kind], TextEdit: &edit}
	if older, ok := olderKinds[result.Kind]; ok && !r.client.allCompletionKinds {
		result.Kind = older
	}
	result.SortText.Set(fmt.Sprintf("%03d", rank))
	if !strings.HasPrefix(item.Edit.Text, item.Label) {
		result.FilterText.Set(item.Label) // Neovim would go by the text
	}
	if item.Detail != "" {
		result.Detail.Set(item.Detail)
	}
	if item.Help != "" {
		result.Documentation = protocol.String(item.Help)
	}
	if item.Snippet != "" && r.client.snippets {
		edit.NewText, result.InsertTextFormat = item.Snippet, protocol.InsertTextFormatSnippet
	}
	if item.Import.Text != "" {
		result.AdditionalTextEdits = []protocol.TextEdit{textEdit(item.Import)}
	}
	return result
}

// bestMatches cuts a long list down to the labels that start with what has been typed, and then
// those that have its letters in order, which is how editors filter.
func bestMatches(items []completion.Item, beforeCursor string) []completion.Item {
	var starting, containing []completion.Item
	for _, item := range items {
		label, typed := strings.ToLower(item.Label), strings.ToLower(beforeCursor[item.Edit.Start:])
		if strings.HasPrefix(label, typed) {
			starting = append(starting, item)
		} else if hasSubsequence(label, typed) {
			containing = append(containing, item)
		}
		if len(starting) == maxCompletions {
			break
		}
	}
	matches := slices.Concat(starting, containing)
	return matches[:min(len(matches), maxCompletions)]
}

func hasSubsequence(s, letters string) bool {
	for _, r := range s {
		if next, size := utf8.DecodeRuneInString(letters); r == next {
			letters = letters[size:]
		}
	}
	return letters == ""
}
