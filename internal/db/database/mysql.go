package database

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"

	atlasmysql "ariga.io/atlas/sql/mysql"
	"github.com/go-sql-driver/mysql"

	"github.com/ormls/ormls/internal/db/catalog"
)

func mysqlSystem() *system {
	amend := replacing(
		// Atlas fails on an invisible column, and leaves out MariaDB's versioned tables.
		"`EXTRA`", "TRIM(TRAILING ',' FROM TRIM(REPLACE(REPLACE(`EXTRA`, 'INVISIBLE', ''), 'WITHOUT SYSTEM VERSIONING', '')))",
		"TABLE_TYPE = 'BASE TABLE'", "TABLE_TYPE IN ('BASE TABLE', 'SYSTEM VERSIONED')",
	)
	return &system{open: openMySQL, identify: identifyMySQL, atlas: atlasmysql.Open, list: mysqlTables, complete: completeMySQL,
		amend: func(query string) string {
			if strings.HasPrefix(query, "SHOW CREATE TABLE") { // it does not escape the name, and we need nothing of the answer
				return "SELECT '', ''"
			}
			return amend(query)
		},
	}
}

// mysqlOptions says of each option of a URL whether the driver gets it. The others do not bear on
// reading a schema. An unknown one is an error, since the driver would send it as a SET statement.
var mysqlOptions = map[string]bool{
	"tls": true, "timeout": true, "readTimeout": true, "writeTimeout": true, "compress": true,
	"allowCleartextPasswords": true, "allowFallbackToPlaintext": true, "allowNativePasswords": true, "allowOldPasswords": true,
	"socket": false, "user": false, "password": false, "charset": false, "collation": false, "parseTime": false, "loc": false,
	"multiStatements": false, "interpolateParams": false, "clientFoundRows": false, "maxAllowedPacket": false, "sql_mode": false, "time_zone": false,
}

func openMySQL(address *Address) (*sql.DB, error) {
	options, passed := address.url.Query(), url.Values{}
	for name := range options {
		pass, known := mysqlOptions[name]
		if !known {
			return nil, errors.New("the URL has an option that is unknown for MySQL; the usual ones are tls, socket and timeout")
		}
		if pass {
			passed.Set(name, options.Get(name))
		}
	}
	config, err := mysql.ParseDSN("/?" + passed.Encode())
	if err != nil {
		return nil, fmt.Errorf("the URL's options are not valid for MySQL: %w", err)
	}
	password, _ := address.url.User.Password()
	config.User, config.Passwd = cmp.Or(address.url.User.Username(), options.Get("user")), cmp.Or(password, options.Get("password"))
	config.Net, config.Addr = "tcp", net.JoinHostPort(address.url.Hostname(), cmp.Or(address.url.Port(), "3306"))
	if socket := options.Get("socket"); socket != "" {
		config.Net, config.Addr = "unix", socket
	}
	config.TLS = nil // to be made anew, for this host
	config.DBName, config.Logger = strings.TrimPrefix(address.url.Path, "/"), &mysql.NopLogger{}
	config.Params = map[string]string{"sql_mode": "''"} // the mode decides how the catalog quotes
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return nil, err
	}
	return sql.OpenDB(connector), nil
}

func identifyMySQL(r *Reader) error {
	const query = "SELECT COALESCE(DATABASE(), ''), VERSION() LIKE '%MariaDB%', @@lower_case_table_names > 0"
	return r.tx.QueryRowContext(r.ctx, query).Scan(&r.DefaultSchema, &r.MariaDB, &r.FoldsTables)
}

const (
	mysqlTables = `
SELECT TABLE_NAME, CASE TABLE_TYPE WHEN 'VIEW' THEN 'view' WHEN 'SEQUENCE' THEN 'internal table' ELSE 'table' END
FROM information_schema.TABLES WHERE TABLE_SCHEMA = ?`

	mysqlColumns = `
SELECT TABLE_NAME, COLUMN_NAME, COLUMN_TYPE, IS_NULLABLE, EXTRA, COLUMN_DEFAULT
FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = ? ORDER BY ORDINAL_POSITION`

	mysqlTriggers = `SELECT EVENT_OBJECT_TABLE, TRIGGER_NAME FROM information_schema.TRIGGERS WHERE EVENT_OBJECT_SCHEMA = ? ORDER BY TRIGGER_NAME`

	mysqlFeatures = `
SELECT TABLE_NAME, IF(TABLE_TYPE = 'SYSTEM VERSIONED', 'the system versioning', 'the partitioning') FROM information_schema.TABLES
WHERE TABLE_SCHEMA = ? AND (TABLE_TYPE = 'SYSTEM VERSIONED' OR CREATE_OPTIONS LIKE '%partitioned%')`
)

func completeMySQL(r *Reader, schema string, tables map[string]*catalog.Table) error {
	for _, table := range tables {
		if table.PrimaryKey != nil {
			table.PrimaryKey.Name = ""
		}
		for _, check := range table.Checks {
			if r.MariaDB && r.Column(table, check.Name) != nil { // which names a column's check after it
				check.Column = check.Name
			}
		}
	}
	return errors.Join(
		r.eachRow(tables, mysqlColumns, schema, r.completeMySQLColumn),
		r.eachRow(tables, mysqlTriggers, schema, func(table *catalog.Table, row []string) {
			table.Triggers = append(table.Triggers, catalog.Trigger{Name: row[0]})
		}),
		r.eachRow(tables, mysqlFeatures, schema, func(table *catalog.Table, row []string) { table.Notes = append(table.Notes, row[0]) }),
	)
}

func (r *Reader) completeMySQLColumn(table *catalog.Table, row []string) {
	name, fullType, nullable, extra, value := row[0], row[1], row[2], row[3], row[4]
	if table.Kind != catalog.BaseTable {
		table.Columns = append(table.Columns, &catalog.Column{Name: name, Type: fullType, Nullable: nullable == "YES"})
	} else if column := r.Column(table, name); column != nil {
		column.Invisible = strings.Contains(extra, "INVISIBLE")
		if !r.MariaDB && strings.HasPrefix(column.Default, "'") { // MySQL lists the bare text, which Atlas quotes as Go would
			column.Default = r.Dialect.Literal(value)
		}
	}
}
