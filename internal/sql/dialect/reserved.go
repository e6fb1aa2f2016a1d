package dialect

import (
	"sync"

	"github.com/ormls/ormls/internal/source"
)

// Reserved reports whether a lower-case word must be quoted to be a name.
func (d Dialect) Reserved(word string) bool { return reserved()[max(d, Generic)][word] }

var reserved = sync.OnceValue(func() (sets [len(reservedWords)]map[string]bool) {
	for d, words := range reservedWords {
		sets[d] = source.WordSet(words)
	}
	return sets
})

// reservedWords has the words that SQLAlchemy quotes, and those that the database rejects besides.
// MySQL's are the words that either MySQL (8.0 to 9.6) or MariaDB reserves.
var reservedWords = [...]string{
	Generic: `
		all analyse analyze and any array as asc asymmetric authorization between binary both case cast check
		collate column constraint create cross current_date current_role current_time current_timestamp
		current_user default deferrable desc distinct do else end except false for foreign freeze from full
		grant group having ilike in initially inner intersect into is isnull join leading left like limit
		localtime localtimestamp natural new not notnull null off offset old on only or order outer overlaps
		placing primary references right select session_user set similar some symmetric table then to trailing
		true union unique user using verbose when where`,
	PostgreSQL: `
		all analyse analyze and any array as asc asymmetric authorization between binary both case cast check
		collate collation column concurrently constraint create cross current_catalog current_date
		current_role current_schema current_time current_timestamp current_user default deferrable desc
		distinct do else end except false fetch for foreign freeze from full grant group having ilike in
		initially inner intersect into is isnull join lateral leading left like limit localtime localtimestamp
		natural new not notnull null of off offset old on only or order outer over overlaps placing primary
		references returning right select session_user similar some symmetric system_user table tablesample
		then to trailing true union unique user using variadic verbose when where window with`,
	MySQL: `
		accessible add admin all alter analyze and array as asc asensitive before between bigint binary blob
		body both by call cascade case change char character check collate column condition constraint continue
		conversion convert create cross cube cume_dist current_date current_role current_time current_timestamp
		current_user cursor database databases day_hour day_microsecond day_minute day_second dec decimal
		declare default delayed delete delete_domain_id dense_rank desc describe deterministic distinct
		distinctrow div do_domain_ids double drop dual each else elseif elsif empty enclosed escaped except
		exists exit explain external false fetch first_value float float4 float8 for force foreign from fulltext
		function general generated get get_master_public_key goto grant group grouping groups having
		high_priority history hour_microsecond hour_minute hour_second if ignore ignore_domain_ids
		ignore_server_ids in index infile inner inout insensitive insert int int1 int2 int3 int4 int8 integer
		intersect interval into io_after_gtids io_before_gtids is iterate join json_table key keys kill lag
		last_value lateral lead leading leave left library like limit linear lines load localtime localtimestamp
		lock long longblob longtext loop low_priority manual master_bind master_demote_to_replica
		master_demote_to_slave master_heartbeat_period master_ssl_verify_server_cert match maxvalue mediumblob
		mediumint mediumtext member middleint minute_microsecond minute_second mod modifies natural
		no_write_to_binlog not nth_value ntile null numeric of offset on optimize optimizer_costs option
		optionally or order others out outer outfile over package page_checksum parallel parse_gcol_expr
		parse_vcol_expr partition percent_rank period persist persist_only portion position precision primary
		procedure purge qualify raise range rank read read_write reads real recursive ref_system_id references
		regexp release rename repeat replace require resignal restrict return returning revoke right rlike role
		row row_number rows rowtype schema schemas second_microsecond select sensitive separator set sets show
		signal slow smallint spatial specific sql sql_after_gtids sql_before_gtids sql_big_result
		sql_calc_found_rows sql_small_result sqlexception sqlstate sqlwarning ssl starting stats_auto_recalc
		stats_persistent stats_sample_pages stored straight_join system system_time table tablesample terminated
		then tinyblob tinyint tinytext to to_date trailing trigger true undo union unique unlock unsigned update
		usage use using utc_date utc_time utc_timestamp values varbinary varchar varcharacter varying vector
		versioning virtual when where while window with without write xor year_month zerofill`,
	SQLite: `
		add after all alter analyze and as asc attach autoincrement before begin between by cascade case cast
		check collate column commit conflict constraint create cross current_date current_time
		current_timestamp database default deferrable deferred delete desc detach distinct drop each else end
		escape except exclusive exists explain fail false for foreign from full glob group having if ignore
		immediate in index indexed initially inner insert instead intersect into is isnull join key left like
		limit match natural not nothing notnull null of offset on or order outer plan pragma primary query
		raise references reindex rename replace restrict returning right rollback row select set table temp
		temporary then to transaction trigger true union unique update using vacuum values view virtual when
		where`,
	MSSQL: `
		add all alter and any as asc authorization backup begin between break browse bulk by cascade case
		check checkpoint close clustered coalesce collate column commit compute constraint contains
		containstable continue convert create cross current current_date current_time current_timestamp
		current_user cursor database dbcc deallocate declare default delete deny desc disk distinct
		distributed double drop dump else end errlvl escape except exec execute exists exit external fetch
		file fillfactor for foreign freetext freetexttable from full function goto grant group having holdlock
		identity identity_insert identitycol if in index inner insert intersect into is join key kill left
		like lineno load merge national nocheck nonclustered not null nullif of off offsets on open
		opendatasource openquery openrowset openxml option or order outer over percent pivot plan precision
		primary print proc procedure public raiserror read readtext reconfigure references replication restore
		restrict return revert revoke right rollback rowcount rowguidcol rule save schema securityaudit select
		session_user set setuser shutdown some statistics system_user table tablesample textsize then to top
		tran transaction trigger truncate tsequal union unique unpivot update updatetext use user values
		varying view waitfor when where while with writetext`,
}
