# shellcheck shell=bash
# For integration/release, which runs the pre-commit hook.
command -v pre-commit >/dev/null || DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends pre-commit
