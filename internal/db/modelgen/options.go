package modelgen

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/orms/mapped"
)

// options are those of one orm tag.
type options []string

func (o *options) flag(name string, set bool) {
	if set {
		*o = append(*o, name)
	}
}

func (o *options) has(name string) bool {
	return slices.ContainsFunc(*o, func(option string) bool { return option == name || strings.HasPrefix(option, name+":") })
}

// add adds a value that is already in the tag's syntax, unless it is empty.
func (o *options) add(name, value string) { o.flag(name+":"+value, value != "") }

// text adds a name or a comment.
func (o *options) text(name, value string) { o.flag(name+":"+mapped.Quote(value), value != "") }

func (o *options) sql(name, value string) { o.add(name, balanced(value)) }

// balanced returns SQL that a tag takes as one value. A tag knows nothing of quoted names, so
// comments make up for any apostrophe, parenthesis or semicolon inside those.
func balanced(sql string) string {
	depth, opened, quoted := 0, 0, false
	for _, c := range []byte(sql) {
		switch {
		case c == '\'':
			quoted = !quoted
		case quoted:
		case c == '(':
			depth++
		case c == ')':
			depth--
			opened = max(opened, -depth)
		case c == ';':
			opened = max(opened, 1-depth)
		}
	}
	closing := strings.Repeat(")", opened+depth)
	if quoted {
		closing = "'" + closing
	}
	if opened > 0 {
		sql = "/*" + strings.Repeat("(", opened) + "*/ " + sql
	}
	if closing != "" {
		sql += " /*" + closing + "*/"
	}
	return sql
}

// literal returns the struct tag as Go source.
func (o options) literal() string {
	if len(o) == 0 {
		return ""
	}
	tag := "orm:" + strconv.Quote(strings.Join(o, ";"))
	if strconv.CanBackquote(tag) {
		return "`" + tag + "`"
	}
	return strconv.Quote(tag)
}

// mention returns a name from the database as a comment shows it.
func mention(name string) string {
	return strings.ReplaceAll(strconv.Quote(name), "//", `/\x2f`) // or it could hold a directive
}

// inComment returns text from the database as one line of a comment.
func inComment(text string) string {
	quoted := mention(text)
	return strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}
