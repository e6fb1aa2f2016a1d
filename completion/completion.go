// Package completion says what may be typed at a place in a Go file: the options of orm, gorm and
// bun tags, their values, the names in the strings of queries, and snippets for new models. Elsewhere it offers nothing, and leaves the
// file to gopls.
//
// A tag that is being typed rarely parses, so the cursor's context is read from the text. The
// snapshot only supplies names, and may be of an earlier version of that text.
package completion

import (
	"strings"

	"github.com/ormls/ormls/internal/engine"
)

// An Item is one thing that may be typed.
type Item struct {
	Label  string
	Kind   Kind
	Detail string // a few words beside the label
	Help   string // plain text

	Edit    Edit   // its range holds the cursor, and lies on one line
	Snippet string // Edit.Text with ${1:tab stops}; empty when it has none
	Import  Edit   // adds an import that the text needs; its Text is empty when there is none
}

// An Edit replaces the bytes from Start to End of the file.
type Edit struct {
	Start, End int
	Text       string
}

// A Kind is what an item stands for.
type Kind uint8

// The kinds of item.
const (
	Option Kind = iota
	Value
	Type
	Table
	Column
	Field
	Declaration
	Choice // one of the fixed values of an option
)

// A Cursor is a place in a file at which there may be something to offer.
type Cursor struct {
	path, text string
	offset     int
	position
	entry *entry // nil unless it is between the quotes of an ORM's entry in a tag
	query int    // the offset of the opening quote, if it is in a string that may be a query's
}

// At returns the cursor at an offset of text, the current text of the file at path. It returns nil
// where nothing is ever offered, so that a caller need not wait for a snapshot to learn that.
func At(path, text string, offset int) *Cursor {
	if offset < 0 || offset > len(text) {
		return nil
	}
	c := &Cursor{path: path, text: text, offset: offset, position: locate(text, offset)}
	if c.field != nil {
		c.entry = parseEntry(text[c.literal:offset])
	}
	if c.entry != nil || c.betweenEntries() || c.startsDeclaration() {
		return c
	}
	if quote, ok := queryLiteral(text, offset); ok {
		return &Cursor{path: path, text: text, offset: offset, query: quote}
	}
	return nil
}

// Items returns what may be typed, the likeliest first. They are not filtered by what has been
// typed of the word. A nil cursor has none.
func (c *Cursor) Items(snapshot *engine.Snapshot) []Item {
	if c == nil {
		return nil
	}
	switch r := (&request{Cursor: c, Snapshot: snapshot}); {
	case c.query > 0:
		return r.inQuery()
	case c.topLevel:
		return r.declarations()
	case c.entry == nil:
		return r.tagKeys()
	default:
		return r.inEntry()
	}
}

// restOfLine returns the text from the cursor to the end of its line, or to the first of some bytes.
func (c *Cursor) restOfLine(stops string) string {
	rest := c.text[c.offset:]
	if end := strings.IndexAny(rest, stops+"\r\n"); end >= 0 {
		return rest[:end]
	}
	return rest
}

// A request is a cursor with the snapshot that supplies the names.
type request struct {
	*Cursor
	*engine.Snapshot

	parsedHeader *header
}

// replacing makes items take the place of typed, the text just before the cursor. An item with no
// text of its own inserts its label, and of two with one label the first stays.
func (r *request) replacing(typed string, items []Item) []Item {
	start, seen, kept := r.startOf(typed), make(map[string]bool, len(items)), items[:0]
	for _, item := range items {
		if seen[item.Label] {
			continue
		}
		seen[item.Label] = true
		if item.Edit.Text == "" {
			item.Edit.Text = item.Label
		}
		item.Edit.Start, item.Edit.End = start, r.offset
		if strings.HasPrefix(r.text[start:], item.Edit.Text) {
			item.Edit.End = max(r.offset, start+len(item.Edit.Text)) // the cursor is in the middle of it
		} else if rest := r.text[r.offset:]; rest != "" && strings.Contains(":.=", rest[:1]) && strings.HasSuffix(item.Edit.Text, rest[:1]) {
			item.Edit.End++
		}
		kept = append(kept, item)
	}
	return kept
}

// startOf returns where the text just before the cursor starts in the file, in which a tag's value
// may be written with escapes.
func (c *Cursor) startOf(typed string) int {
	if c.entry == nil {
		return c.offset - len(typed)
	}
	value := c.entry.value
	return c.literal + value.From(max(len(value.S)-len(caret)-len(typed), 0)).Span().Start
}

// preferring moves the elements that are likely to the front, and keeps the order otherwise.
func preferring[T any](all []T, likely func(T) bool) []T {
	var others []T
	sorted := make([]T, 0, len(all))
	for _, element := range all {
		if likely(element) {
			sorted = append(sorted, element)
		} else {
			others = append(others, element)
		}
	}
	return append(sorted, others...)
}

func values(detail string, labels ...string) []Item {
	items := make([]Item, len(labels))
	for i, label := range labels {
		items[i] = Item{Label: label, Kind: Value, Detail: detail}
	}
	return items
}

func fixedValues(labels ...string) []Item {
	items := values("", labels...)
	for i := range items {
		items[i].Kind = Choice
	}
	return items
}
