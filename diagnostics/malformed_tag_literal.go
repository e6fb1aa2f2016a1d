package diagnostics

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkLiteral reports what keeps reflect from reading a field's whole struct tag.
func checkLiteral(p *check.Pass, field *schema.Field) {
	t := field.Tag
	if evidentlyReadable(t.Literal.Text(), t.Grammar.Key) {
		return
	}
	key, orm := t.Grammar.Key, field.Model.ORM
	report := func(f finding.Finding) { p.Report(withSeverity(strictness(orm), f)) }
	literal := tag.ParseLiteral(t.Literal)
	var own *tag.Entry
	for i, entry := range literal.Entries {
		switch {
		case entry.Key.S != key && strings.TrimLeft(entry.Key.S, separators) == key:
			report(withRepairedLiteral(t, finding.Errorf(finding.MalformedTag, entry.Key.Span(),
				"reflect reads the key as %q, so %s ignores the whole tag; put only a space between keys", entry.Key.S, orm.Title())))
			return
		case entry.Key.S != key:
		case entry.Invalid:
			report(withRepairedLiteral(t, finding.Errorf(finding.MalformedTag, entry.Value.Span(),
				"reflect cannot unquote this value, so %s ignores the whole tag; double each backslash, and keep the value on one line", orm.Title())))
			return
		case own != nil:
			f := finding.Errorf(finding.MalformedTag, entry.Key.Span(),
				"reflect reads only the first %s key of a tag, so these options are ignored; join the two", key)
			report(withJoinedEntries(f.See(own.Key.Span(), "the first is here"), t, literal.Entries[i-1], entry))
		default:
			own = &literal.Entries[i]
		}
	}
	unread := literal.Unread
	switch f := finding.Errorf(finding.MalformedTag, unread.Span(), ""); {
	case unread.S == "":
	case own == nil && startsEntry(unread.S, key):
		f.Message = "reflect stops reading the tag here, so " + orm.Title() +
			` ignores its options; write key:"value" pairs with only a space between them`
		report(withRepairedLiteral(t, f))
	case own == nil:
	case strings.Trim(unread.S, separators+`"'`) == "":
		f.Message = "reflect stops reading the tag here; remove " + strconv.Quote(unread.S)
		p.Report(withSeverity(finding.Hint, f.WithSafeFix("Remove "+unread.S, finding.Edit{Span: f.Span})))
	default:
		f.Message = `reflect stops reading the tag here, so the rest is ignored; ` +
			`write key:"value" pairs with only a space between them, and \" for a quote in a value`
		if options, ok := repairOption(t, &tag.Option{Key: tag.Plain(";" + strings.Trim(unread.S, `"`))}); ok {
			report(f.WithFix("Move "+options+" into the tag", t.Add(options), finding.Edit{Span: f.Span}))
		} else {
			p.Report(withSeverity(finding.Warning, withRepairedLiteral(t, f)))
		}
	}
}

// evidentlyReadable reports, without allocating, that a raw literal is well-formed pairs with no
// escapes and has a key at most once. Nearly every tag passes.
func evidentlyReadable(literal, key string) bool {
	if len(literal) < 2 || literal[0] != '`' {
		return false
	}
	seen := false
	for rest := strings.TrimLeft(literal[1:len(literal)-1], " "); rest != ""; rest = strings.TrimLeft(rest, " ") {
		name, value, opened := strings.Cut(rest, `:"`)
		end := strings.IndexByte(value, '"')
		if !opened || end < 0 || name == "" || strings.ContainsFunc(name, func(r rune) bool { return r > 'z' || r < 'A' }) ||
			strings.IndexByte(value[:end], '\\') >= 0 || strings.IndexByte(value[:end], '\n') >= 0 || seen && name == key {
			return false
		}
		seen, rest = seen || name == key, value[end+1:]
	}
	return true
}

// startsEntry reports whether text has an attempt at an entry for a key.
func startsEntry(text, key string) bool {
	for at := 0; ; at += len(key) {
		i := strings.Index(text[at:], key)
		if i < 0 {
			return false
		}
		at += i
		after := strings.TrimLeft(text[at+len(key):], " ")
		if (at == 0 || !isLetter(text[at-1])) && strings.IndexAny(after, `:="：`) == 0 {
			return true
		}
	}
}

func withJoinedEntries(f finding.Finding, t *tag.Tag, previous, second tag.Entry) finding.Finding {
	quote := len(`"`)
	if strings.HasPrefix(t.Literal.Text(), `"`) {
		quote = len(`\"`)
	}
	whole := source.Span{Chunk: t.Literal.Chunk, Start: previous.Value.Span().End + quote, End: second.Value.Span().End + quote}
	options := strings.TrimLeft(second.Value.S, t.Grammar.Separator)
	return f.WithFix("Join the two "+t.Grammar.Key+" keys", t.Add(options), finding.Edit{Span: whole})
}

var (
	// looseEntry matches a key and its value as people get them wrong: with other punctuation, in
	// single quotes, or at the end of the tag with a quote missing.
	looseEntry = lazyRegexp(`^[\s,;，；]*([\w.-]+)\s*(?:[:=：]?\s*"((?s:[^"\\]|\\.)*)"|:\s*'([^'"]*)'|:\s*"?([^"]*)"?$)`)
	lineBreak  = lazyRegexp(`\s*\n\s*`)
	escapes    = lazyRegexp(`\\.`)
)

func lazyRegexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// withRepairedLiteral adds the fix that rewrites a raw literal as well-formed pairs, if it is clear
// what they are.
func withRepairedLiteral(t *tag.Tag, f finding.Finding) finding.Finding {
	text := t.Literal.Text()
	if text[0] != '`' {
		return f
	}
	var entries []string
	safe := true
	for rest := strings.TrimRight(text[1:len(text)-1], separators+"\t\r\n"); rest != ""; {
		match := looseEntry().FindStringSubmatch(rest)
		if match == nil || strings.HasSuffix(match[2], ":") && len(match[0]) < len(rest) && isLetter(rest[len(match[0])]) {
			return f
		}
		value := lineBreak().ReplaceAllString(match[2]+match[3]+match[4], "")
		if _, err := strconv.Unquote(`"` + value + `"`); err != nil {
			value = escapes().ReplaceAllStringFunc(value, doubleBackslash)
		}
		safe = safe && value == match[2]
		entries, rest = append(entries, match[1]+`:"`+value+`"`), rest[len(match[0]):]
	}
	edit := finding.Edit{Span: t.Literal, Text: "`" + strings.Join(entries, " ") + "`"}
	switch {
	case edit.Text == text:
		return f
	case safe:
		return f.WithSafeFix("Repair the tag", edit)
	}
	return f.WithFix("Repair the tag", edit)
}

func doubleBackslash(escape string) string {
	if escape == `\"` || escape == `\\` {
		return escape
	}
	return `\` + escape
}
