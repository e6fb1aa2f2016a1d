package sqltext

import "strings"

// A wordClass says how a word bears on the names around it.
type wordClass uint8

const (
	plain     wordClass = iota
	connector           // an operand follows it
	suffix              // it follows an operand, and what follows it is no column
	value               // a keyword that is an operand
	doubtful            // a column to some databases, and a keyword or a hidden column to others
	wordTaker           // a function with arguments that are keywords or types
	query               // it opens a subquery, which has names of its own
)

var classes = classify(map[wordClass]string{
	connector: "and or not xor in like ilike rlike regexp glob between case when then else distinct from for div mod",
	suffix:    "as is isnull notnull collate end asc desc nulls escape similar at over filter within using",
	value: `null true false unknown default current_date current_time current_timestamp localtime localtimestamp
		current_user session_user system_user current_role current_schema current_catalog utc_date utc_time utc_timestamp`,
	doubtful: `user value sysdate rowid _rowid_ _rowid oid tableoid ctid xmin xmax cmin cmax all any some array row
		interval binary both leading trailing symmetric max`,
	wordTaker: `extract convert try_convert dateadd datediff datediff_big datepart datename datetrunc date_bucket
		timestampadd timestampdiff get_format normalize collation xmlelement xmlparse xmlpi xmlserialize`,
	query: "select with values table",
})

func classify(lists map[wordClass]string) map[string]wordClass {
	byWord := map[string]wordClass{}
	for class, list := range lists {
		for word := range strings.FieldsSeq(list) {
			byWord[word] = class
		}
	}
	return byWord
}

func (t Token) class() wordClass {
	if t.Kind != Word {
		return plain
	}
	return classes[strings.ToLower(t.Text)]
}
