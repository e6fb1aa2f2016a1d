package bun

import "strings"

// snakeCase is Bun's name for a Go name. A capital starts a word when a small letter is beside it,
// unless it ends the name: UserIDs is user_i_ds and PlanA is plana.
func snakeCase(name string) string {
	small := func(i int) bool { return 'a' <= name[i] && name[i] <= 'z' }
	var snake strings.Builder
	snake.Grow(len(name) + 4)
	for i := range len(name) {
		letter := name[i]
		if 'A' <= letter && letter <= 'Z' {
			if inner := 0 < i && i < len(name)-1; inner && (small(i-1) || small(i+1)) {
				snake.WriteByte('_')
			}
			letter += 'a' - 'A'
		}
		snake.WriteByte(letter)
	}
	return snake.String()
}

// capitalized makes a leading ASCII letter a capital.
func capitalized(name string) string {
	if name == "" || name[0] < 'a' || name[0] > 'z' {
		return name
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

// goName returns a field name from which Bun derives a column's name, if there is one.
func goName(column string) string {
	words := strings.Split(column, "_")
	for i, word := range words {
		if words[i] = capitalized(word); word == "id" {
			words[i] = "ID"
		}
	}
	return strings.Join(words, "")
}

// quote writes a name as Bun does: each part between dots is an identifier.
func quote(name, mark string) string {
	parts := strings.Split(name, ".")
	for i, part := range parts {
		if rest := strings.TrimLeft(part, "*"); rest != "" {
			parts[i] = part[:len(part)-len(rest)] + mark + strings.ReplaceAll(rest, mark, mark+mark) + mark
		}
	}
	return strings.Join(parts, ".")
}
