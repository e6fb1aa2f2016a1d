package sqltext

import (
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// standardQuotes rewrites MySQL's "text" and \' as the other databases spell them, and opens the
// comments that it runs, such as /*!80003 SRID 0 */.
func standardQuotes(sql string) string {
	var out []byte
	var open byte
	runs := false
	for i := 0; i < len(sql); i++ {
		if rest := sql[i:]; open == 0 && (strings.HasPrefix(rest, "/*!") || strings.HasPrefix(rest, "/*M!")) {
			_, rest, _ = strings.Cut(rest, "!")
			i, runs = len(sql)-len(strings.TrimLeft(rest, "0123456789"))-1, true
			continue
		} else if open == 0 && runs && strings.HasPrefix(rest, "*/") {
			i, runs = i+1, false
			continue
		}
		c, inString := sql[i], open == '\'' || open == '"'
		escapes := inString && i+1 < len(sql) && (c == '\\' || c == open && sql[i+1] == open)
		if escapes {
			i++
		}
		switch {
		case sql[i] == '\'' && (escapes || open == '"'):
			out = append(out, "''"...)
		case escapes && sql[i] == '"':
			out = append(out, '"')
		case escapes:
			out = append(out, c, sql[i])
		case c == open, open == 0 && strings.IndexByte("'\"`", c) >= 0:
			if open ^= c; c == '"' {
				c = '\''
			}
			fallthrough
		default:
			out = append(out, c)
		}
	}
	return string(out)
}

// standardBrackets rewrites SQLite's [name] with double quotes, since a bracket can open nothing else there.
func standardBrackets(sql string) string {
	if !strings.Contains(sql, "[") {
		return sql
	}
	var out strings.Builder
	for sql != "" {
		size := 1
		for _, pair := range [][2]string{{"[", "]"}, {"'", "'"}, {`"`, `"`}, {"`", "`"}, {"--", "\n"}, {"/*", "*/"}} {
			if rest, ok := strings.CutPrefix(sql, pair[0]); ok {
				_, after, _ := strings.Cut(rest, pair[1])
				size = len(sql) - len(after)
			}
		}
		if sql[0] == '[' {
			out.WriteString(`"` + strings.ReplaceAll(strings.TrimSuffix(sql[1:size], "]"), `"`, `""`) + `"`)
		} else {
			out.WriteString(sql[:size])
		}
		sql = sql[size:]
	}
	return out.String()
}

var mysqlEscapes = map[byte]string{'0': "\x00", 'b': "\b", 'n': "\n", 'r': "\r", 't': "\t", 'Z': "\x1a", '%': `\%`, '_': `\_`}

// Text returns the value of a string token.
func Text(d dialect.Dialect, token Token) string {
	if delimiter, rest, ok := strings.Cut(token.Text[1:], "$"); ok && token.Text[0] == '$' {
		return strings.TrimSuffix(rest, "$"+delimiter+"$")
	}
	text := strings.ReplaceAll(strings.TrimSuffix(token.Text[1:], "'"), "''", "'")
	if d != dialect.MySQL {
		return text
	}
	var out strings.Builder
	for {
		before, after, _ := strings.Cut(text, `\`)
		if out.WriteString(before); after == "" {
			return out.String()
		}
		if meaning, ok := mysqlEscapes[after[0]]; ok {
			out.WriteString(meaning)
		} else {
			out.WriteByte(after[0])
		}
		text = after[1:]
	}
}

// Listed returns a label, a default or a comment as the database's catalog lists it. MySQL's has
// room for three bytes a character, and shows a question mark for a longer one.
func Listed(d dialect.Dialect, text string) string {
	if d != dialect.MySQL {
		return text
	}
	return strings.Map(func(r rune) rune {
		if r > 0xffff {
			return '?'
		}
		return r
	}, text)
}
