package sqlnames

import (
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A wordSet holds keywords in lower case.
type wordSet map[string]bool

func words(list string) wordSet { return source.WordSet(list) }

func (s wordSet) has(t sqltext.Token) bool {
	return t.Kind == sqltext.Word && s[strings.ToLower(t.Text)]
}

var (
	queryStarts     = words("select with values table")
	clauseWords     = words("select from where having limit offset fetch for window union intersect except returning set into do lock")
	setOperators    = words("union intersect except")
	selectModifiers = words("all distinct distinctrow sql_calc_found_rows sql_no_cache sql_cache straight_join high_priority")
	writeModifiers  = words("into or ignore replace abort fail rollback low_priority delayed only")
	commonModifiers = words("as not materialized")
	joinWords       = words("join inner left right full outer cross natural straight_join apply")
	indexHints      = words("use force ignore")
	afterTable      = words("on using use force ignore with tablesample indexed not partition final values")

	prefixes       = words("not case when exists distinct all any some binary both leading trailing symmetric variadic")
	comparisons    = words("is in like ilike between")
	infixes        = words("and or xor in like ilike rlike regexp glob match between when then else escape div mod separator against placing")
	suffixes       = words("end asc desc nulls first last isnull notnull")
	otherOperators = words("is not as collate at similar member sounds group order on using rows range")
	predicates     = words("null true false unknown json object array scalar normalized document")
	typeWords      = words("precision varying with without time zone unsigned signed integer int array")

	values = words(`null true false unknown current_date current_time current_timestamp localtime localtimestamp
		current_user session_user system_user current_role current_schema current_catalog utc_date utc_time utc_timestamp sysdate`)

	// keywords may stand where a value does, or are part of the syntax around one.
	keywords = words(`default user row rows range groups array interval values table order group on using with as end
		and or in is like between then else asc desc left right join`)

	timeUnits = words(`microsecond millisecond second minute hour day week month quarter year to weekday dayofyear
		second_microsecond minute_second hour_second hour_minute day_second day_minute day_hour year_month`)
	unitTakers = words("dateadd datediff datediff_big datepart datename datetrunc date_bucket timestampadd timestampdiff")
	typeTakers = words(`convert try_convert get_format normalize collation char json_value json_query json_table json_object
		xmlelement xmlparse xmlpi xmlserialize bm25 highlight snippet`)
)

var hiddenColumns = words("rowid _rowid_ _rowid oid tableoid ctid xmin xmax cmin cmax")

// IsHiddenColumn reports whether some database gives every table a column of a name.
func IsHiddenColumn(name string) bool { return hiddenColumns[strings.ToLower(name)] }
