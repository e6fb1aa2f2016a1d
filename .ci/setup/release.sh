# shellcheck shell=bash
# For integration/release, which runs the pre-commit hook and lints the workflow of docs/ci.md.
command -v pre-commit >/dev/null || DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends pre-commit
from_conda_forge "$ORMLS_CACHE/actionlint-1.7" actionlint actionlint=1.7
export ORMLS_ACTIONLINT=$ORMLS_CACHE/actionlint-1.7/bin/actionlint
