# shellcheck shell=bash
# The servers and clients for integration/dbtest, which starts private servers from their programs.
if ! compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || ! command -v mariadb-install-db >/dev/null || ! command -v sqlite3 >/dev/null; then
	DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends postgresql mariadb-server sqlite3
fi

mkdir -p "$ORMLS_CACHE"
from_conda_forge "$ORMLS_CACHE/mysql-8.4" mysqld mysql-server=8.4 mysql-client=8.4

# PostgreSQL runs under its own account, and this build cannot be moved. A cache in root's home is closed to that account.
if runuser -u postgres -- test -x "$ORMLS_CACHE"; then
	from_conda_forge "$ORMLS_CACHE/postgresql-18" postgres postgresql=18
else
	from_conda_forge /var/cache/ormls-ci/postgresql-18 postgres postgresql=18
fi
