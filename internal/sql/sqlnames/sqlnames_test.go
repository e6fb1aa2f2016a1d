package sqlnames

import (
	"slices"
	"strings"
	"testing"
)

// describe lists a block's tables in brackets, then its certain names, with ! before a keyword and
// subqueries in braces.
func describe(b *Block) string {
	var parts []string
	for _, table := range b.Tables {
		parts = append(parts, "["+strings.TrimSpace(table.Name.Name()+" "+table.Alias.Name())+"]")
	}
	for _, name := range b.Names {
		text := name.Column.Name()
		if name.Table.Kind != 0 {
			text = name.Table.Name() + "." + text
		}
		if name.Keyword {
			parts = append(parts, "!"+text)
		} else if name.Certain {
			parts = append(parts, text)
		}
	}
	for _, alias := range b.Aliases {
		parts = append(parts, "="+alias)
	}
	for _, inner := range b.Inner {
		parts = append(parts, "{"+describe(inner)+"}")
	}
	if b.Open {
		parts = append(parts, "…")
	}
	return strings.Join(parts, " ")
}

var readings = []struct {
	clause    Clause
	sql, want string
}{
	{Where, "a = ? AND t.b IN (?) OR NOT c", "a t.b c"},
	{Where, "a NOT IN ? AND b NOT LIKE ? ESCAPE '!' AND c IS NOT NULL", "a b c"},
	{Where, "facts->>'orbit' = ? AND (f #>> '{a,b}')::numeric > ? AND g @> ?::jsonb", "facts f g"},
	{Where, "facts ? 'orbit' AND more ?| array['a', 'b']", "facts more"},
	{Where, "EXTRACT(year FROM seen AT TIME ZONE 'UTC') > ?", "seen"},
	{Where, "a BETWEEN CURRENT_DATE - INTERVAL '7' day AND now() AND b > 1", "a b"},
	{Where, "a > DATE_SUB(NOW(), INTERVAL ? DAY) AND TIMESTAMPDIFF(SECOND, b, c) > 1", "a b c"},
	{Where, "CAST(id AS double precision) IS DISTINCT FROM other", "id other"},
	{Where, "a::timestamp with time zone > date '2001-01-01' -- not b\n", "a"},
	{Where, "a > timestamp with time zone '2001-01-01'", "a"},
	{Where, "trim(both ' ' from name) ILIKE ? AND substring(b from 1 for 2) = ''", "name b"},
	{Where, "MATCH(a, b) AGAINST (? IN BOOLEAN MODE)", "a b"},
	{Where, "CONVERT(a USING utf8) = b AND make_interval(days => c) > d", "b c d"},
	{Where, "a = @name AND b = :b AND c = $1 AND d = ?id AND e = @@sql_mode", "a b c d e"},
	{Where, "? = ANY(tags) AND BINARY name = ?", "tags name"},
	{Where, "group = ? AND order > 1 AND a = 1", "!group !order a"},
	{Where, "from = ? AND to = ?", "!from to"},
	{Where, "id IN (SELECT u.id FROM users u WHERE name = x)", "id {[users u] u.id name x}"},
	{Where, "NOT EXISTS (SELECT 1 FROM a JOIN b USING (id))", "{[a] [b] id}"},
	{Where, "a = 1 ORDER BY b LIMIT 1 FOR UPDATE", "a b"},
	{Where, "a " + Hole + " ? AND x_" + Hole + " = 1", "a"},
	{Where, "id IN (" + Hole + " FROM t WHERE b = 1)", "id"},
	{Where, "(a = 1", "…"},
	{Where, "a = 'x", "…"},
	{Order, `CASE WHEN a = 'order' THEN 0 ELSE 1 END, b COLLATE "C" DESC NULLS LAST, 2`, "a b"},
	{Order, "order desc, desc", "!order !desc"},
	{Select, "DISTINCT a, t.*, count(*) AS n, sum(b) total, c 'label', d", "a t. b c d =n =total =label"},
	{Select, "count(*), row_number() OVER (PARTITION BY a ORDER BY b ROWS UNBOUNDED PRECEDING) r", "a b =count =r"},
	{Select, "count(a) FILTER (WHERE b > 0) AS n, GROUP_CONCAT(DISTINCT c ORDER BY d SEPARATOR ',') e", "a b c d =n =e"},
	{Select, "a, " + Hole, "a …"},
	{From, "LEFT JOIN owners o ON o.id = g.owner_id AND left(a, 1) = 'x' JOIN b AS c ON true", "[owners o] [b c] o.id g.owner_id a"},
	{From, "users USE INDEX (i), (?) AS s, unnest(a) x, public.t", "[users] [s] [x] [t]"},
	{From, Hole, "[" + Hole + "] …"},
	{Set, "a = a + 1, (b, c) = (1, 2), order = ?", "a a b c !order"},
	{Conflict, "CONFLICT (a, b) WHERE c IS NULL DO UPDATE SET d = EXCLUDED.d", "a b c d EXCLUDED.d"},
	{Statement, "WITH r AS (SELECT a FROM t) SELECT a FROM r", "{[r] a {[t] a}}"},
	{Statement, "SELECT a FROM t UNION ALL SELECT b FROM u ORDER BY a", "{[t] a {[u] b a =a}}"},
	{Statement, "UPDATE t SET a = u.b FROM u WHERE c = 1; DELETE FROM v WHERE d", "{[t] [u] a u.b c} {[v] d}"},
	{Statement, "INSERT INTO t (a) VALUES (?) ON CONFLICT (a) DO NOTHING RETURNING id", "{[t] [t excluded] a a id}"},
	{Statement, "ALTER TABLE t ADD COLUMN a int", "{…}"},
}

func TestRead(t *testing.T) {
	for _, test := range readings {
		if got := describe(Read(test.sql, test.clause)); got != test.want {
			t.Errorf("%s\n got %s\nwant %s", test.sql, got, test.want)
		}
	}
}

func TestDefinitions(t *testing.T) {
	got := Definitions(`CREATE TABLE IF NOT EXISTS public."Essays" (id int); CREATE INDEX i ON essays (id);
		CREATE UNIQUE INDEX j ON essays (slug); DO $$ BEGIN ALTER TABLE essays ADD reads int; END $$;
		ALTER TABLE %s ADD words text; CREATE VIEW v AS SELECT 1; ALTER TABLE old RENAME TO new`)
	want := []Definition{
		{Table: "essays", Words: []string{"id", "int"}, Creates: true},
		{Table: "essays", Words: []string{"slug"}, Unique: true},
		{Table: "essays", Words: []string{"add", "reads", "int"}},
		{Words: []string{"s", "add", "words", "text"}},
		{Table: "v", Words: []string{"as", "select"}, Creates: true, Open: true},
		{Table: "old", Becomes: "new"},
	}
	same := func(a, b Definition) bool {
		return a.Table == b.Table && slices.Equal(a.Words, b.Words) && a.Becomes == b.Becomes &&
			a.Creates == b.Creates && a.Unique == b.Unique && a.Open == b.Open
	}
	if !slices.EqualFunc(got, want, same) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// checkPlaces fails unless every name is where it says.
func checkPlaces(t *testing.T, sql string, b *Block) {
	t.Helper()
	for _, name := range b.Names {
		if sql[name.Column.Start:name.Column.End] != name.Column.Text {
			t.Errorf("%q: %q is not at %d", sql, name.Column.Text, name.Column.Start)
		}
	}
	for _, inner := range b.Inner {
		checkPlaces(t, sql, inner)
	}
}

func TestHalfTypedText(t *testing.T) {
	for _, test := range readings {
		for end := range len(test.sql) {
			for clause := range Statement + 1 {
				checkPlaces(t, test.sql[:end], Read(test.sql[:end], clause))
				checkPlaces(t, test.sql[end:], Read(test.sql[end:], clause))
			}
		}
	}
	if deep := Read(strings.Repeat("(SELECT ", 100_000), Where); !deep.Open {
		t.Error("text that nests without end was understood")
	}
}

func FuzzRead(f *testing.F) {
	for _, test := range readings {
		f.Add(test.sql, uint8(test.clause))
	}
	f.Fuzz(func(t *testing.T, sql string, clause uint8) {
		checkPlaces(t, sql, Read(sql, Clause(clause)%(Statement+1)))
		Definitions(sql)
	})
}
