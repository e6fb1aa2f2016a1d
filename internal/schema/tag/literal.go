package tag

import "github.com/ormls/ormls/internal/source"

// A Literal is a field's whole struct tag, split into key:"value" entries as reflect splits it.
type Literal struct {
	Entries []Entry
	Unread  Text // what follows the point at which reflect gives up; empty when it reads everything
}

// An Entry is one key:"value".
type Entry struct {
	Key, Value Text
	Invalid    bool // the value has a bad escape or a line break, so reflect finds nothing for the key
}

// ParseLiteral reads the string literal at span, quotes included.
func ParseLiteral(span source.Span) Literal {
	return splitEntries(Unquote(span))
}

// Unquote returns the value of the string literal at span, quotes included.
func Unquote(span source.Span) Text {
	text := NewText(span)
	if len(text.S) < 2 {
		return Text{}
	}
	inside := text.Slice(1, len(text.S)-1)
	if text.S[0] == '"' {
		inside, _ = inside.unescape()
	}
	return inside
}

func splitEntries(rest Text) Literal {
	var literal Literal
	for {
		entry, tail, ok := nextEntry(rest)
		if !ok {
			literal.Unread = tail.TrimSpace()
			return literal
		}
		literal.Entries, rest = append(literal.Entries, entry), tail
	}
}

func nextEntry(text Text) (entry Entry, rest Text, ok bool) {
	i := 0
	for i < len(text.S) && text.S[i] == ' ' {
		i++
	}
	text = text.From(i)
	s, colon := text.S, 0
	for colon < len(s) && s[colon] > ' ' && s[colon] != ':' && s[colon] != '"' && s[colon] != 0x7f {
		colon++
	}
	if colon == 0 || colon+1 >= len(s) || s[colon] != ':' || s[colon+1] != '"' {
		return Entry{}, text, false
	}
	end := colon + 2
	for ; end < len(s) && s[end] != '"'; end++ {
		if s[end] == '\\' {
			end++
		}
	}
	if end >= len(s) {
		return Entry{}, text, false
	}
	value, valid := text.Slice(colon+2, end).unescape()
	return Entry{Key: text.Slice(0, colon), Value: value, Invalid: !valid}, text.From(end + 1), true
}

// Lookup is reflect.StructTag.Lookup on the string literal at span.
func Lookup(span source.Span, key string) (Text, bool) {
	for rest := Unquote(span); ; {
		entry, tail, ok := nextEntry(rest)
		if !ok || entry.Key.S == key && entry.Invalid {
			return Text{}, false
		}
		if entry.Key.S == key {
			return entry.Value, true
		}
		rest = tail
	}
}
