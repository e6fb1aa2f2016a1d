package sqltext

import "strings"

// Embed returns sql ready to have more SQL after it: a line comment at its end gets its line break.
func Embed(sql string) string {
	if !strings.Contains(sql, "--") {
		return sql
	}
	rest := sql
	if tokens := Tokens(sql); len(tokens) > 0 {
		rest = sql[tokens[len(tokens)-1].End:]
	}
	if strings.Contains(rest, "--") {
		return sql + "\n"
	}
	return sql
}
