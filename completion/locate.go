package completion

import (
	"go/ast"
	"go/parser"
	"strings"
	"unicode"
)

// A position is what the text alone says about the cursor.
type position struct {
	topLevel bool // outside every brace, comment and string

	// The rest is set inside a field's tag.
	field   *ast.Field
	literal int    // offset of the tag's opening quote
	owner   string // the name of the outermost struct around the field
	body    int    // offset after the opening brace of the innermost one
}

// A brace is an opening brace that has not been closed.
type brace struct {
	isStruct bool
	offset   int
	field    int // where the struct's current field starts
}

// locate reads text up to the cursor. Unlike go/scanner it ends a tag with its line, so that one
// missing backquote does not turn the rest of the file inside out.
func locate(text string, offset int) position {
	var open []brace
	inStruct := func() bool { return len(open) > 0 && open[len(open)-1].isStruct }
	before := text[:offset]
	for i := 0; i < offset; i++ {
		length := 0
		switch c := before[i]; c {
		case '{':
			keyword := lastWord(strings.TrimRight(before[:i], " \t"))
			open = append(open, brace{isStruct: keyword == "struct", offset: i, field: i + 1})
		case '}':
			open = open[:max(len(open)-1, 0)]
		case '\n', ';':
			if rest := before[i:]; strings.HasPrefix(rest, "\ntype ") || strings.HasPrefix(rest, "\nfunc ") {
				open = open[:0] // whatever was left open above
			} else if len(open) > 0 {
				open[len(open)-1].field = i + 1
			}
		case '/':
			if length = commentLength(before[i:]); length < 0 {
				return position{}
			}
		case '`', '"', '\'':
			if length = literalLength(before[i:], c == '`' && !inStruct()); length >= 0 {
				break
			}
			if c == '\'' || !inStruct() {
				return position{}
			}
			return inLiteral(text, open, i)
		}
		i += max(length-1, 0)
	}
	return position{topLevel: len(open) == 0}
}

func inLiteral(text string, open []brace, literal int) position {
	innermost, outermost := open[len(open)-1], len(open)-1
	for outermost > 0 && open[outermost-1].isStruct {
		outermost--
	}
	head := text[innermost.field:literal]
	if strings.TrimSpace(head) == "}" { // of a struct type that is written out in the field
		head = "_ struct{}"
	}
	return position{field: parseField(head), literal: literal, body: innermost.offset + 1, owner: declaredName(text[:open[outermost].offset])}
}

// commentLength returns the length of the comment that s starts with: 0 for none, -1 if s ends in it.
func commentLength(s string) int {
	switch {
	case strings.HasPrefix(s, "//"):
		return strings.IndexByte(s, '\n')
	case !strings.HasPrefix(s, "/*"):
		return 0
	}
	if end := strings.Index(s[2:], "*/"); end >= 0 {
		return end + 4
	}
	return -1
}

// literalLength returns the length of the literal that s starts with, or -1 if s ends in it.
func literalLength(s string, multiline bool) int {
	quote := s[0]
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case c == quote:
			return i + 1
		case c == '\n' && !multiline:
			return i
		case c == '\\' && quote != '`':
			i++
		}
	}
	return -1
}

// declaredName returns the name that the last line of s declares: User for "type User[T any] struct".
func declaredName(s string) string {
	line := s[strings.LastIndexAny(s, "\n;")+1:]
	for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return !isWordRune(r) }) {
		if word != "type" {
			return word
		}
	}
	return ""
}

// parseField reads a field's names and type. It returns nil for anything else.
func parseField(head string) *ast.Field {
	expression, err := parser.ParseExpr("struct{" + head + "\n}")
	if structure, ok := expression.(*ast.StructType); ok && err == nil && len(structure.Fields.List) == 1 {
		if field := structure.Fields.List[0]; field.Tag == nil {
			return field
		}
	}
	return nil
}

// writtenFields reads, line by line, the fields of the struct whose body starts the text.
func writtenFields(body string) []*ast.Field {
	var fields []*ast.Field
	for line := range strings.Lines(body) {
		line, _, _ = strings.Cut(line, "`")
		if strings.HasPrefix(strings.TrimSpace(line), "}") || strings.HasPrefix(line, "type ") {
			break
		}
		if field := parseField(line); field != nil {
			fields = append(fields, field)
		}
	}
	return fields
}

// A typeName is the named type at the heart of a field's type: User in orm.Mapped[[]*User].
type typeName struct {
	qualifier, name string
	collection      bool
}

func nameOfType(expression ast.Expr) typeName {
	var element ast.Expr
	switch t := expression.(type) {
	case *ast.Ident:
		return typeName{name: t.Name}
	case *ast.SelectorExpr:
		return typeName{qualifier: nameOfType(t.X).name, name: t.Sel.Name}
	case *ast.StarExpr:
		return nameOfType(t.X)
	case *ast.IndexListExpr:
		return nameOfType(t.X)
	case *ast.IndexExpr:
		if generic := nameOfType(t.X); generic.name != "Mapped" {
			return generic
		}
		return nameOfType(t.Index)
	case *ast.ArrayType:
		element = t.Elt
	case *ast.MapType:
		element = t.Value
	default:
		return typeName{}
	}
	name := nameOfType(element)
	name.collection = true
	return name
}

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// lastWord returns the letters, digits and underscores that s ends with.
func lastWord(s string) string { return s[len(strings.TrimRightFunc(s, isWordRune)):] }

// lastItem cuts a comma-separated list before the item that is being typed.
func lastItem(list string) (earlier []string, typed string) {
	items := strings.Split(list, ",")
	for i, item := range items[:len(items)-1] {
		items[i] = strings.TrimSpace(item)
	}
	return items[:len(items)-1], strings.TrimLeft(items[len(items)-1], " ")
}
