package diagnostics

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/spell"
)

// isOption reports whether a key is that of an option which is valid in a tag's place.
func isOption(t *tag.Tag, key string) bool {
	spec := t.Grammar.Find(key, t.Place)
	return spec != nil && spec.Places&t.Place != 0
}

// leadingKey returns the longest key that text starts with, as whole words.
func leadingKey(t *tag.Tag, text string) string {
	const longestKey = 32
	for end := min(len(text), longestKey); end > 0; end-- {
		next, _ := utf8.DecodeRuneInString(text[end:])
		if (end == len(text) || strings.ContainsRune(":=( ：,;，；", next)) && isOption(t, text[:end]) {
			return text[:end]
		}
	}
	return ""
}

// repairOption mends an unknown option that is known ones with the wrong punctuation: size=24,
// size(24), "primaryKey,autoIncrement" or "pk;notnull".
func repairOption(t *tag.Tag, option *tag.Option) (string, bool) {
	var items []string
	for rest := strings.Trim(option.Text(), separators); rest != ""; {
		key := leadingKey(t, rest)
		if key == "" {
			return "", false
		}
		spec := t.Grammar.Find(key, t.Place)
		item, after := key, rest[len(key):]
		if parts, ok := strings.CutPrefix(after, ","); ok && startsPart(t, spec, strings.TrimSpace(parts)) {
			if spec.Optional {
				parts = "," + strings.TrimSpace(parts) // after an empty name
			}
			after = ":" + parts
		}
		value, hasValue := cutAssignment(after, needsValue(spec))
		if hasValue {
			end, _ := nextOption(t, spec, value)
			item, after = key+":"+value[:end], value[end:]
		}
		if hasValue && spec.Value == tag.NoValue || !hasValue && (needsValue(spec) || strings.HasPrefix(after, "(")) {
			return "", false
		}
		items, rest = append(items, item), strings.TrimLeft(after, separators)
	}
	repaired := strings.Join(items, t.Grammar.Separator)
	return repaired, repaired != "" && repaired != option.Text()
}

// startsPart reports whether text starts with one of an option's own settings, and not with the next option.
func startsPart(t *tag.Tag, spec *tag.Spec, text string) bool {
	key, value, _ := strings.Cut(text[:strings.IndexByte(text+",", ',')], ":")
	return slices.ContainsFunc(spec.Parts, func(part tag.Spec) bool {
		return strings.EqualFold(part.Name, key) && (!isOption(t, key) || slices.Contains(part.Choices, strings.ToLower(value)))
	})
}

// guessOptions mends what repairOption cannot: several options of which some are misspelled or another
// ORM's, or a value with nothing between it and its key. What it does not recognise stays as it is.
func guessOptions(t *tag.Tag, option *tag.Option) (string, bool) {
	items, recognised := splitLoosely(option.Text()), false
	for i, item := range items {
		key, value, hasValue := tag.Plain(item).Cut(":")
		one := tag.Option{Key: key, Value: value, HasValue: hasValue}
		if mended := guessOption(t, &one, len(items) > 1); mended != "" {
			items[i], recognised = mended, true
		}
	}
	return strings.Join(items, t.Grammar.Separator), recognised
}

// splitLoosely cuts text at the commas and semicolons outside parentheses and quotes, as far as its first colon.
func splitLoosely(text string) (items []string) {
	start, depth, quoted := 0, 0, false
	for i, r := range text {
		switch {
		case r == '\'':
			quoted = !quoted
		case quoted:
		case r == ':':
			return append(items, strings.TrimSpace(text[start:]))
		case r == '(':
			depth++
		case r == ')':
			depth--
		case depth == 0 && r != ' ' && strings.ContainsRune(separators, r):
			items, start = append(items, strings.TrimSpace(text[start:i])), i+utf8.RuneLen(r)
		}
	}
	return append(items, strings.TrimSpace(text[start:]))
}

func guessOption(t *tag.Tag, option *tag.Option, among bool) string {
	text := option.Text()
	if isOption(t, option.Key.S) {
		return text
	}
	if repaired, ok := repairOption(t, option); ok {
		return repaired
	}
	if among && t.Grammar.Advise != nil {
		if advice, _ := t.Grammar.Advise(*option); advice.Replacement != "" {
			return advice.Replacement
		}
	}
	if nearest, ok := spell.Nearest(option.Key.S, t.Grammar.Names(t.Place)); ok && among {
		return nearest + text[len(option.Key.S):]
	}
	// size255, comment'a note'
	key := text[:strings.IndexFunc(text+" ", func(r rune) bool { return r >= utf8.RuneSelf || !isLetter(byte(r)) })]
	if value := strings.TrimLeft(text[len(key):], " "); isOption(t, key) && needsValue(t.Grammar.Find(key, t.Place)) && value != "" && value[0] != '_' {
		return key + ":" + value
	}
	return ""
}

// separators are what people put between options, full-width forms too.
const separators = " ,;，；"

func needsValue(spec *tag.Spec) bool {
	return !spec.Optional && spec.Value != tag.NoValue && spec.Value != tag.Bool
}

// cutAssignment returns the value that follows a key, however it was attached.
func cutAssignment(text string, needed bool) (value string, ok bool) {
	trimmed := strings.TrimLeft(text, " ")
	for _, sign := range []string{":", "=", "："} {
		if value, ok := strings.CutPrefix(trimmed, sign); ok {
			return strings.TrimLeft(value, " "), true
		}
	}
	if strings.HasPrefix(text, "(") && strings.IndexByte(text, ')') == len(text)-1 {
		return text[1 : len(text)-1], true
	}
	return trimmed, needed && trimmed != text && !strings.Contains(trimmed, " ")
}

// nextOption finds where a value ends and an option that it has swallowed starts, as in
// "size:24,index". Both are len(value) when there is none.
func nextOption(t *tag.Tag, spec *tag.Spec, value string) (end, next int) {
	depth, quoted := 0, false
	for i, r := range value {
		switch {
		case r == '\'' || r == '"':
			quoted = !quoted
		case quoted:
		case r == '(':
			depth++
		case r == ')':
			depth--
		case depth == 0 && i > 0 && strings.ContainsRune(separators, r) && value[i-1] != '\\':
			rest := strings.TrimLeft(value[i:], separators)
			if startsOption(t, spec, strings.TrimSpace(value[i:len(value)-len(rest)]), rest) {
				return i, len(value) - len(rest)
			}
		}
	}
	return len(value), len(value)
}

// startsOption reports whether text, which follows some punctuation in a value of spec, can only
// have been meant as an option.
func startsOption(t *tag.Tag, spec *tag.Spec, punctuation, text string) bool {
	key := leadingKey(t, text)
	if key == "" || len(spec.Parts) > 0 && punctuation != "；" || spec.Name == "comment" && punctuation != "；" {
		return false
	}
	after := text[len(key):]
	if strings.HasPrefix(after, ":") {
		return !strings.HasPrefix(after, "::")
	}
	if needsValue(t.Grammar.Find(key, t.Place)) || !isLetter(key[0]) {
		return false
	}
	// A bare word may be a part of the value: an item of a list, or SQL as in "text not null".
	switch {
	case spec.List:
		return false
	case spec.Value == tag.SQL || spec.Value == tag.SQLType:
		return punctuation != "" && spec.Name != "check" && spec.Name != "group_by" && (after == "" || after[0] == ',' || after[0] == ';')
	}
	return punctuation != "" || spec.Value != tag.FreeText || spec.Name == "column"
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// repairValue mends an option whose value has swallowed other options.
func repairValue(t *tag.Tag, option *tag.Option) (repaired, swallowed string, ok bool) {
	value := option.Value.S
	if !strings.ContainsAny(value, separators) {
		return "", "", false
	}
	end, next := nextOption(t, option.Spec, value)
	if next == len(value) {
		return "", "", false
	}
	swallowed = strings.TrimSpace(value[next:])
	rest := swallowed
	if more, ok := repairOption(t, &tag.Option{Key: tag.Plain(swallowed)}); ok {
		rest = more
	}
	return option.Key.S + ":" + value[:end] + t.Grammar.Separator + rest, swallowed, true
}
