package database

// These read PostgreSQL 12 and later. The first column of each query about a schema is a table's name.

const postgresSchemas = `
SELECT nspname FROM pg_namespace n WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'
AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_namespace'::regclass AND objid = n.oid AND deptype = 'e') ORDER BY 1`

const postgresTables = `
SELECT c.relname, CASE
	WHEN c.relispartition OR EXISTS (
		SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e'
	) THEN 'internal table'
	WHEN c.relkind = 'v' THEN 'view' WHEN c.relkind = 'm' THEN 'materialized view' WHEN c.relkind = 'f' THEN 'foreign table'
	WHEN pg_has_role(c.relowner, 'USAGE') OR has_any_column_privilege(c.oid, 'SELECT, INSERT, UPDATE, REFERENCES')
		OR has_table_privilege(c.oid, 'DELETE, TRUNCATE, TRIGGER') THEN 'table'
	ELSE 'hidden table' END
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = $1 AND c.relkind IN ('r', 'p', 'v', 'm', 'f')`

const postgresOthers = `
SELECT o.kind, o.name FROM (
	SELECT tableoid, oid, pronamespace, CASE prokind WHEN 'p' THEN 'procedure' ELSE 'function' END, proname FROM pg_proc
	UNION ALL SELECT tableoid, oid, relnamespace, 'sequence', relname FROM pg_class WHERE relkind = 'S'
	UNION ALL SELECT tableoid, oid, extnamespace, 'extension', extname FROM pg_extension
	UNION ALL SELECT tableoid, oid, collnamespace, 'collation', collname FROM pg_collation
	UNION ALL SELECT tableoid, oid, typnamespace, CASE typtype WHEN 'd' THEN 'domain' ELSE 'type' END, typname FROM pg_type t
		WHERE typtype IN ('d', 'r') OR typtype = 'c' AND (SELECT relkind FROM pg_class WHERE oid = typrelid) = 'c'
		OR typtype = 'e' AND NOT EXISTS (SELECT FROM pg_attribute WHERE atttypid IN (t.oid, t.typarray))
) o (class, id, place, kind, name) JOIN pg_namespace n ON n.oid = o.place
WHERE n.nspname = $1 AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = o.class AND objid = o.id AND deptype IN ('e', 'a', 'i'))`

// postgresColumns follows each domain to the type behind it. A NOT NULL that is NOT VALID does not count.
const postgresColumns = `
WITH RECURSIVE behind (domain, base, modifier, required) AS (
	SELECT oid, typbasetype, typtypmod, typnotnull FROM pg_type WHERE typtype = 'd'
	UNION ALL SELECT b.domain, t.typbasetype, t.typtypmod, b.required OR t.typnotnull
	FROM behind b JOIN pg_type t ON t.oid = b.base AND t.typtype = 'd'
)
SELECT c.relname, a.attname, format_type(a.atttypid, a.atttypmod),
	format_type(b.base, b.modifier) || CASE WHEN b.domain = t.oid THEN '' ELSE '[]' END, (b.required AND b.domain = t.oid)::text,
	(a.attnotnull AND NOT EXISTS (
		SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'n' AND conkey[1] = a.attnum AND NOT convalidated
	))::text,
	(SELECT collname FROM pg_collation WHERE oid = a.attcollation AND oid <> t.typcollation), col_description(c.oid, a.attnum),
	en.nspname, e.typname, pg_get_expr(d.adbin, d.adrelid), a.attgenerated::text, a.attidentity::text,
	s.seqrelid::regclass::text, s.seqstart::text, s.seqincrement::text
FROM pg_attribute a
JOIN pg_class c ON c.oid = a.attrelid
JOIN pg_namespace n ON n.oid = c.relnamespace
JOIN pg_type t ON t.oid = a.atttypid
LEFT JOIN behind b ON b.domain IN (t.oid, t.typelem) AND (SELECT typtype FROM pg_type WHERE oid = b.base) <> 'd'
LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
LEFT JOIN pg_type e ON e.typtype = 'e' AND e.oid = coalesce(b.base, nullif(t.typelem, 0), t.oid)
LEFT JOIN pg_namespace en ON en.oid = e.typnamespace
LEFT JOIN LATERAL (
	SELECT q.* FROM pg_depend JOIN pg_sequence q ON q.seqrelid = objid
	WHERE classid = 'pg_class'::regclass AND refclassid = classid AND refobjid = c.oid AND refobjsubid = a.attnum AND deptype IN ('a', 'i')
	LIMIT 1
) s ON true
WHERE n.nspname = $1 AND c.relkind IN ('r', 'p', 'v', 'm', 'f') AND a.attnum > 0 AND NOT a.attisdropped
ORDER BY c.oid, a.attnum`

// postgresConstraints leaves out the copies that a key to a partitioned table has, one for each partition.
const postgresConstraints = `
SELECT c.relname, k.conname, pg_get_constraintdef(k.oid), tn.nspname, t.relname,
	(SELECT 'disabled' FROM pg_trigger WHERE tgconstraint = k.oid AND tgenabled IN ('D', 'R') LIMIT 1)
FROM pg_constraint k JOIN pg_class c ON c.oid = k.conrelid JOIN pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_class t ON t.oid = k.confrelid LEFT JOIN pg_namespace tn ON tn.oid = t.relnamespace
WHERE n.nspname = $1 AND k.contype IN ('p', 'u', 'f', 'c', 'x') AND k.conparentid = 0 AND c.relkind IN ('r', 'p') ORDER BY k.conname`

const postgresIndexes = `
SELECT c.relname, pg_get_indexdef(i.indexrelid), CASE WHEN NOT i.indisvalid THEN 'invalid' END
FROM pg_index i JOIN pg_class c ON c.oid = i.indrelid JOIN pg_class x ON x.oid = i.indexrelid JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = $1 AND c.relkind IN ('r', 'p')
AND NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND conindid = i.indexrelid AND contype IN ('p', 'u', 'x')) ORDER BY x.relname`

// postgresFeatures has a table's comment, a view's query, and what a table has beyond any model.
const postgresFeatures = `
SELECT c.relname, f.feature, f.name, f.text FROM (
	SELECT tgrelid, 'trigger', tgname::text, pg_get_triggerdef(t.oid) || ' ' || p.prosrc
		FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid WHERE NOT tgisinternal
	UNION ALL SELECT objoid, 'comment', '', description FROM pg_description WHERE classoid = 'pg_class'::regclass AND objsubid = 0
	UNION ALL SELECT v.oid, 'query', '', pg_get_viewdef(v.oid) FROM pg_class v JOIN pg_namespace vn ON vn.oid = v.relnamespace
		WHERE v.relkind IN ('v', 'm') AND vn.nspname = $1
	UNION ALL SELECT relation, feature, name, '' FROM (
		SELECT polrelid, 'the policy', polname::text FROM pg_policy
		UNION ALL SELECT oid, 'the row security', CASE WHEN relforcerowsecurity THEN '(forced)' END FROM pg_class WHERE relrowsecurity
		UNION ALL SELECT ev_class, 'the rule', rulename::text FROM pg_rewrite WHERE rulename <> '_RETURN'
		UNION ALL SELECT conrelid, 'the NOT VALID constraint', conname::text FROM pg_constraint WHERE contype = 'n' AND NOT convalidated
		UNION ALL SELECT oid, 'the table being', 'UNLOGGED' FROM pg_class WHERE relpersistence = 'u' AND relkind = 'r'
		UNION ALL SELECT oid, 'the options', array_to_string(reloptions, ', ') FROM pg_class WHERE reloptions IS NOT NULL
		UNION ALL SELECT oid, 'the replica identity', '' FROM pg_class WHERE relkind IN ('r', 'p') AND relreplident <> 'd'
		UNION ALL SELECT r.oid, 'the tablespace', spcname::text FROM pg_class r JOIN pg_tablespace s ON s.oid = r.reltablespace
		UNION ALL SELECT stxrelid, 'the statistics', stxname::text FROM pg_statistic_ext
		UNION ALL SELECT attrelid, 'the storage of column', attname::text FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
			WHERE attstorage <> t.typstorage AND attnum > 0
		UNION ALL SELECT refobjid, 'the options of sequence', seqrelid::regclass::text FROM pg_sequence
			JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = seqrelid AND deptype IN ('a', 'i')
			WHERE seqcycle OR seqcache <> 1 OR deptype = 'a' AND (seqincrement <> 1 OR seqstart <> 1)
			OR seqincrement > 0 AND (seqmin <> 1 OR seqmax NOT IN (32767, 2147483647, 9223372036854775807))
		UNION ALL SELECT partrelid, 'the partitioning by', pg_get_partkeydef(partrelid) FROM pg_partitioned_table
		UNION ALL SELECT inhrelid, 'the inheritance from', inhparent::regclass::text FROM pg_inherits
	) g (relation, feature, name)
) f (relation, feature, name, text)
JOIN pg_class c ON c.oid = f.relation JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = $1 ORDER BY 2, 3`

// postgresEnums counts a domain over an enum as a use of it.
const postgresEnums = `
SELECT n.nspname, e.typname,
	((SELECT count(*) FROM pg_attribute a JOIN pg_class c ON c.oid = a.attrelid
		WHERE a.atttypid IN (e.oid, e.typarray) AND NOT a.attisdropped AND c.relkind NOT IN ('i', 'I') AND NOT c.relispartition)
	+ (SELECT count(*) FROM pg_type WHERE typbasetype IN (e.oid, e.typarray)))::text,
	to_json(ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = e.oid ORDER BY enumsortorder))::text
FROM pg_type e JOIN pg_namespace n ON n.oid = e.typnamespace WHERE e.typtype = 'e'`
