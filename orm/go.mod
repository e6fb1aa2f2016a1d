module github.com/ormls/ormls/orm

go 1.24
