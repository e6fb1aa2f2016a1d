package bun

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// silence keeps the shared rules, and the checks that follow, from a tag whose mistake is known.
func (d *fieldDecl) silence() {
	d.damaged = true
	for i := range d.tag.Options {
		d.tag.Options[i].Reported = true
	}
}

// checkSyntax finds the tags that Bun cuts elsewhere than their author meant.
func (s *structDecl) checkSyntax(d *fieldDecl) {
	f, found := cutLiteral(d.tag)
	if found {
		d.tag.Fault = nil // it is the same mistake
	} else if d.tag.Fault == nil {
		f, found = wrongSeparator(d.tag)
	}
	if found {
		s.report(f)
	}
	if found || d.tag.Fault != nil {
		d.silence()
	}
}

// cutLiteral finds a value whose SQL string or array holds a comma or a double quote, which end it.
func cutLiteral(t *tag.Tag) (finding.Finding, bool) {
	if !strings.ContainsAny(t.Value.S, "'[") {
		return finding.Finding{}, false
	}
	for s := (splitter{text: t.Value}); s.more(); {
		start := s.at
		item := s.item()
		from := start + len(item.Key.S) + 1
		if !item.HasValue || !strings.HasPrefix(t.Value.S[start:], item.Key.S+":") || strings.HasPrefix(t.Value.S[from:], `"`) {
			continue
		}
		meant := t.Value.Slice(from, from+valueEnd(t.Value.S[from:], ","))
		if meant.S == item.Value.S || !balanced(meant.S) || !strings.ContainsAny(meant.S, "'[") {
			continue
		}
		return finding.Errorf(finding.MalformedTag, meant.Span(),
			"Bun reads this value as %q, as it gives single quotes and brackets no meaning; put the whole value in double quotes", item.Value.S).
			WithSafeFix("Put the value in double quotes", t.Replace(meant.Span(), quoteValue(meant.S))), true
	}
	return finding.Finding{}, false
}

// valueEnd returns the offset of the first of some bytes that is outside quotes and brackets, or the length.
func valueEnd(text, stops string) int {
	var quote byte
	depth := 0
	for i := range len(text) {
		switch c := text[i]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case depth <= 0 && strings.IndexByte(stops, c) >= 0:
			return i
		}
	}
	return len(text)
}

func balanced(text string) bool { return valueEnd(text+",", ",") == len(text) }

// wrongSeparator finds options that semicolons or spaces separate.
func wrongSeparator(t *tag.Tag) (finding.Finding, bool) {
	if !strings.ContainsAny(t.Value.S, "; ") {
		return finding.Finding{}, false
	}
	var separators []tag.Text
	item := 0
	for text, at := t.Value.S, 0; ; {
		if at += valueEnd(text[at:], ",; "); at == len(text) {
			break
		}
		next := len(text) - len(strings.TrimLeft(text[at+1:], "; "))
		if text[at] == ',' {
			item = next
		} else if strings.Contains(text[at:next], ";") || at > item && text[at-1] != ':' && startsOption(text[next:], text[item:at]) {
			separators, item = append(separators, t.Value.Slice(at, next)), next
		}
		at = next
	}
	if len(separators) == 0 {
		return finding.Finding{}, false
	}
	var edits []finding.Edit
	if first := t.Value.S[:valueEnd(t.Value.S, ",; ")]; flagMeant(first, t.Place) != "" {
		edits = append(edits, t.Replace(t.Value.Span().Before(), ","))
	}
	for _, separator := range separators {
		comma := ","
		if separator.Span().End == t.Value.Span().End {
			comma = ""
		}
		edits = append(edits, t.Replace(separator.Span(), comma))
	}
	wrong := "a space"
	if strings.Contains(separators[0].S, ";") {
		wrong = "a semicolon"
	}
	return finding.Warningf(finding.MalformedTag, t.Value.Span(),
		"Bun separates options with commas, so it reads %s and what follows as part of the word before", wrong).
		WithSafeFix("Separate the options with commas", edits...), true
}

// startsOption reports whether text begins with one of Bun's options, and does not go on with the
// SQL of the item before it.
func startsOption(text, previous string) bool {
	end := strings.IndexAny(text+",", ",;: ")
	spec := Grammar.Find(text[:end], tag.Anywhere)
	switch {
	case spec == nil:
		return false
	case strings.HasPrefix(text[end:], ":"):
		return !strings.HasPrefix(text[end:], "::")
	case spec.Name == "unique" || spec.Name == "array" || spec.Name == "identity": // words of SQL too
		return !strings.HasPrefix(previous, "type:") && !strings.HasPrefix(previous, "default:")
	}
	return spec.Value == tag.NoValue || spec.Optional
}

// checkGoPGTag finds a field of a Bun model that has only go-pg's tag, where that says something
// which Bun does not do by itself.
func checkGoPGTag(p *check.Pass, d *fieldDecl, column *schema.Column) {
	if d.tag.Present || !strings.Contains(d.syntax.Tag.Text(), "pg:") {
		return
	}
	for _, entry := range tag.ParseLiteral(d.syntax.Tag).Entries {
		said := strings.TrimSuffix(entry.Value.S, ",use_zero")
		if entry.Key.S == "pg" && said != "" && said != column.Name {
			p.Report(finding.Warningf(finding.UnknownOption, entry.Key.Span(),
				"Bun does not read go-pg's tag, so %s is the plain column %q; write a bun tag", column.Field.Name, column.Name).
				WithFix("Change the key to bun", finding.Edit{Span: entry.Key.Span(), Text: "bun"}))
		}
	}
}
