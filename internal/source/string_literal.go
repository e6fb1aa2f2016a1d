package source

import "strings"

// StringAt returns the offset of the quote that opens the string literal around an offset of Go
// source. The literal need not be closed.
func StringAt(text string, offset int) (quote int, ok bool) {
	for i := 0; i < offset; i++ {
		var closer string
		switch c := text[i]; {
		case c == '"', c == '`', c == '\'':
			closer = text[i : i+1]
		case c == '/' && strings.HasPrefix(text[i:], "//"):
			closer = "\n"
		case c == '/' && strings.HasPrefix(text[i:], "/*"):
			closer = "*/"
		default:
			continue
		}
		start, escapes := i, closer == `"` || closer == "'"
		for i++; i < offset && !strings.HasPrefix(text[i:], closer) && (!escapes || text[i] != '\n'); i++ {
			if escapes && text[i] == '\\' {
				i++
			}
		}
		if i >= offset {
			return start, closer == `"` || closer == "`"
		}
		i += len(closer) - 1
	}
	return 0, false
}
