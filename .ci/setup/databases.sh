# shellcheck shell=bash
# PostgreSQL and MariaDB for integration/dbtest, which starts private servers from their programs.
if ! compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || ! command -v mariadb-install-db >/dev/null; then
	DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends postgresql mariadb-server
fi
