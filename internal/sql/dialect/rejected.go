package dialect

import (
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/source"
)

// Rejects reports whether a bare word, in any letter case, certainly does not stand for a column in an
// expression. Reserved has these words and more, since quoting too much does no harm. With no
// database chosen, it is true of the words that all of them reject.
func (d Dialect) Rejects(word string) bool {
	word = strings.ToLower(word)
	if d.Real() {
		return d.Reserved(word) && !accepted()[d][word]
	}
	return PostgreSQL.Rejects(word) && MySQL.Rejects(word) && SQLite.Rejects(word) && MSSQL.Rejects(word)
}

var accepted = sync.OnceValue(func() (sets [len(acceptedWords)]map[string]bool) {
	for d, words := range acceptedWords {
		sets[d] = source.WordSet(words)
	}
	return sets
})

// acceptedWords has those of reservedWords that may yet be columns. MySQL's are those of version 8.4.
var acceptedWords = [...]string{
	PostgreSQL: `between new of off old over`,
	MySQL: `
		admin array body conversion current_role delete_domain_id do_domain_ids elsif external general
		get_master_public_key goto history ignore_domain_ids ignore_server_ids library master_bind
		master_demote_to_replica master_demote_to_slave master_heartbeat_period master_ssl_verify_server_cert member
		offset others package page_checksum parse_gcol_expr parse_vcol_expr period persist persist_only portion
		position raise ref_system_id returning role rowtype sets slow sql_after_gtids sql_before_gtids
		stats_auto_recalc stats_persistent stats_sample_pages system_time to_date vector versioning without`,
	SQLite: `
		after analyze asc attach before begin by cascade column conflict cross database deferred desc detach each end
		exclusive explain fail for full glob if ignore immediate indexed initially inner instead key left like match
		natural of offset outer plan pragma query reindex rename replace restrict right rollback row temp temporary
		trigger vacuum view virtual`,
	MSSQL: "disk dump load precision securityaudit",
}
