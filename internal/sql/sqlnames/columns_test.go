package sqlnames

import (
	"strings"
	"testing"
)

// columnCases lists each text's names; ? marks one that is not certain.
var columnCases = map[string]string{
	"a < b AND t.c = s.t.d":                                  "a b t.c s.t.d",
	"given || ' it''s ' || family":                           "given family",
	"count(orders.id) + coalesce(x, 1e-3, .5)":               "orders.id x",
	"CAST(a AS double precision) > b::numeric(10, 2)":        "a b",
	"CASE WHEN kind = 'a' THEN low ELSE NULL END":            "kind low",
	"extract(year FROM born) > 1900":                         "born",
	"at_time > now() - INTERVAL 1 DAY":                       "at_time",
	"day > date '2020-01-01' AND name = N'x'":                "day name",
	"name COLLATE nocase <> \"other\" AND `a b` IS NOT NULL": "name \"other\"? `a b`",
	"(SELECT max(x.n) FROM x WHERE x.id = t.id) > n":         "x.n? x.id? t.id? n",
	"tags[1] = :tag OR doc->>'k' = $1 OR @v = ? -- a note":   "tags doc",
	"body <> $q$ it's $q$ /* b */ AND größe > 0":             "body größe",
	"pg_catalog.lower(a) = current_user AND (home).zip > 0":  "a home",
	"t.* , a.b.c.d, from.id":                                 "from.id",
	"f(days => n) AND doc IS NOT JSON":                       "days? n doc",
	"CAST(a AS varchar(max)) = user":                         "a user?",
	"t gist_trgm_ops(siglen=32), lower(u)":                   "t? siglen? u",
	"'never closed":                                          "",
}

func spell(sql string, c Column) string { return sql[c.Start():c.Name.End] }

func TestColumns(t *testing.T) {
	for sql, want := range columnCases {
		var got []string
		for _, column := range Columns(sql) {
			got = append(got, spell(sql, column)+map[bool]string{false: "?"}[column.Certain])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", sql, got, want)
		}
	}
}

func TestEqualities(t *testing.T) {
	for sql, want := range map[string]string{
		"a.id = b.a_id": "a.id=b.a_id",
		"(a.x = b.x AND (y = z)) and kind = 'a' AND n = NULL": "a.x=b.x y=z",
		"a = b OR c = d":                          "",
		"a = b AND (c = d OR e = f)":              "a=b",
		"x BETWEEN 1 AND a = b":                   "",
		"NOT a = b AND c = d + 1 AND e >= f":      "",
		"CASE WHEN p AND a = b AND q THEN 1 END":  "",
		"(a = b) IS FALSE AND \"end\".id = t.end": "\"end\".id=t.end",
	} {
		var got []string
		for _, e := range Equalities(sql) {
			got = append(got, spell(sql, e.Left)+"="+spell(sql, e.Right))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", sql, got, want)
		}
	}
}

func FuzzColumns(f *testing.F) {
	for sql := range columnCases {
		f.Add(sql)
	}
	f.Fuzz(func(t *testing.T, sql string) {
		listed := map[int]bool{}
		for _, column := range Columns(sql) {
			listed[column.Start()] = true
			if len(column.Name.Name()) > len(spell(sql, column)) {
				t.Fatalf("%+v is longer than its text", column)
			}
		}
		for _, e := range Equalities(sql) {
			if !listed[e.Left.Start()] || !listed[e.Right.Start()] {
				t.Fatalf("%+v equates a name that is no column", e)
			}
		}
	})
}
