package bun

import (
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
)

// split returns the options of a tag's value, without the name that may lead them.
func split(value tag.Text) ([]tag.Option, *tag.Fault) {
	s := splitter{text: value}
	var options []tag.Option
	for first := true; s.more(); first = false {
		item := s.item()
		if item.Key.S != "" && (item.HasValue || !first) {
			options = append(options, item)
		}
	}
	return options, s.fault
}

// leadingName returns the column or table name that a tag starts with; it is empty when there is none.
func leadingName(value tag.Text) tag.Text {
	s := splitter{text: value}
	if item := s.item(); !item.HasValue {
		return item.Key
	}
	return value.Slice(0, 0)
}

// A splitter cuts a tag where Bun does. Bun trims no spaces, gives single quotes no meaning, and
// honours parentheses only in values.
type splitter struct {
	text  tag.Text
	at    int
	fault *tag.Fault // the first
}

func (s *splitter) more() bool { return s.at < len(s.text.S) }

// item reads one name, flag or key:value, and the comma after it.
func (s *splitter) item() tag.Option {
	start := s.at
	var item tag.Option
	item.Key = s.word(`,:"`)
	if s.more() && s.text.S[s.at] == ':' && s.at == start+len(item.Key.S) {
		s.at++
		item.Value, item.HasValue = s.word(`,"(`), true
	} else {
		item.Value = s.text.Slice(s.at, s.at)
	}
	item.Span = s.text.Slice(start, s.at).Span()
	if s.more() && s.text.S[s.at] == ',' {
		s.at++
	}
	return item
}

// word reads up to the first of some bytes. A double quote makes what it encloses the whole word.
func (s *splitter) word(stops string) tag.Text {
	start := s.at
	for s.seek(stops) {
		switch s.text.S[s.at] {
		case '(':
			// A parenthesis in an SQL string need not close if there is nothing left to swallow.
			if opening := s.at; !s.skipParentheses() && !balanced(s.text.S[start:]) {
				s.fail(opening, s.at, "this parenthesis is never closed, so the rest of the tag becomes part of the value")
			}
		case '"':
			opening := s.at
			word := s.quoted()
			if opening > start {
				s.fail(start, s.at, "Bun keeps only what is between the double quotes and drops the text before them; "+
					"put the whole value in double quotes and escape those inside it")
			}
			return word
		default:
			return s.text.Slice(start, s.at)
		}
	}
	return s.text.From(start)
}

// seek moves to the next of some bytes, or to the end.
func (s *splitter) seek(stops string) bool {
	distance := strings.IndexAny(s.text.S[s.at:], stops)
	if distance < 0 {
		s.at = len(s.text.S)
		return false
	}
	s.at += distance
	return true
}

func (s *splitter) skipParentheses() (closed bool) {
	depth := 0
	for s.seek(`()"`) {
		switch s.text.S[s.at] {
		case '"':
			s.quoted()
			continue
		case '(':
			depth++
		default:
			depth--
		}
		if s.at++; depth == 0 {
			return true
		}
	}
	return false
}

// quoted reads a string in double quotes. Backslashes are escapes only in one that has an escaped quote.
func (s *splitter) quoted() tag.Text {
	opening := s.at
	inside := s.text.From(opening + 1)
	if plain, _, closed := inside.Cut(`"`); closed && !strings.HasSuffix(plain.S, `\`) {
		s.at += len(plain.S) + 2
		return plain
	}
	var decoded strings.Builder
	for i := 0; i < len(inside.S); i++ {
		if inside.S[i] == '"' {
			s.at += i + 2
			inside.S = decoded.String()
			return inside
		}
		if inside.S[i] == '\\' && i+1 < len(inside.S) {
			i++
		}
		decoded.WriteByte(inside.S[i])
	}
	s.at = len(s.text.S)
	s.fail(opening, s.at, "this double quote is never closed, so Bun drops the rest of the tag")
	return inside.Slice(0, 0)
}

func (s *splitter) fail(start, end int, message string) {
	if s.fault == nil {
		s.fault = &tag.Fault{Span: s.text.Slice(start, end).Span(), Message: message}
	}
}
