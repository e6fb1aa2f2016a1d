module example.com/app

go 1.26

require (
	github.com/google/uuid v1.6.0
	github.com/ormls/ormls/orm v0.0.0
	github.com/shopspring/decimal v1.4.0
	github.com/uptrace/bun v1.3.0
	gorm.io/datatypes v1.2.7
	gorm.io/gorm v1.31.2
)

require (
	filippo.io/edwards25519 v1.1.0 // indirect
	github.com/go-sql-driver/mysql v1.8.1 // indirect
	github.com/jinzhu/inflection v1.0.0 // indirect
	github.com/jinzhu/now v1.1.5 // indirect
	github.com/puzpuzpuz/xsync/v3 v3.5.1 // indirect
	github.com/tmthrgd/go-hex v0.0.0-20190904060850-447a3041c3bc // indirect
	github.com/vmihailenco/msgpack/v5 v5.4.1 // indirect
	github.com/vmihailenco/tagparser/v2 v2.0.0 // indirect
	golang.org/x/sys v0.41.0 // indirect
	golang.org/x/text v0.20.0 // indirect
	gorm.io/driver/mysql v1.5.7 // indirect
)

replace github.com/ormls/ormls/orm => ../../orm

replace gorm.io/driver/sqlserver => gorm.io/driver/sqlserver v1.5.1
