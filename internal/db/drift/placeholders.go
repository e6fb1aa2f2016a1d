package drift

import (
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// placeholders stand for names and SQL while Atlas works. It escapes no name, quotes text as Go does
// and rejects types that it does not know, so it sees none of them. Equal things get one placeholder.
type placeholders struct {
	d     dialect.Dialect
	byKey map[any]string
	pairs []string // what Atlas prints, and what that stands for
}

// stand returns the placeholder for a key. Atlas will print it in place of each % in a form; the
// forms alternate with what they stand for.
func (h *placeholders) stand(key any, forms ...string) string {
	if h.byKey[key] == "" {
		h.byKey[key] = "p" + strconv.Itoa(len(h.byKey)) + "_"
		for i := 0; i < len(forms); i += 2 {
			h.pairs = append(h.pairs, strings.ReplaceAll(forms[i], "%", h.byKey[key]), forms[i+1])
		}
	}
	return h.byKey[key]
}

// quoted is the form of a name.
func (h *placeholders) quoted() string {
	if h.d == dialect.PostgreSQL {
		return `"%"`
	}
	return "`%`"
}

func (h *placeholders) name(name string) string {
	return h.stand("name "+name, h.quoted(), h.d.Quote(name))
}

// constraint is name for something that may have none, and is then told from others by its identity.
func (h *placeholders) constraint(name string, identity any) string {
	if name != "" {
		return h.name(name)
	}
	return h.stand(identity, "CONSTRAINT "+h.quoted()+" ", "", h.quoted()+" ", "")
}

// word stands for SQL that Atlas prints as it is.
func (h *placeholders) word(sql string) string { return h.stand("word "+sql, "%", sql) }

// literal stands for SQL where Atlas wants a string literal.
func (h *placeholders) literal(sql string) string {
	return "'" + h.stand("literal "+sql, "'%'", sql) + "'"
}

// restore also gives each clause of an ALTER TABLE with several its own line.
func (h *placeholders) restore(statement string) string {
	if strings.HasPrefix(statement, "ALTER TABLE") {
		statement = breakClauses(statement)
	}
	return strings.NewReplacer(h.pairs...).Replace(strings.ReplaceAll(statement, "\t ", "\t"))
}

func breakClauses(statement string) string {
	statement = strings.Join(strings.Fields(statement), " ") // Atlas breaks the line before a foreign key
	broken := strings.NewReplacer(", ADD ", ",\n\tADD ", ", DROP ", ",\n\tDROP ", ", ALTER ", ",\n\tALTER ", ", MODIFY ", ",\n\tMODIFY ").Replace(statement)
	if words := strings.SplitN(broken, " ", 4); broken != statement {
		return strings.Join(words[:3], " ") + "\n\t" + words[3]
	}
	return statement
}
