# shellcheck shell=bash
# For the other scripts here, which are sourced in alphabetical order.

# from_conda_forge DIR PROGRAM PACKAGE... installs packages in DIR, unless DIR/bin/PROGRAM is there.
from_conda_forge() {
	[ ! -x "$1/bin/$2" ] || return 0
	if ! command -v micromamba >/dev/null; then
		echo "the tests need micromamba, to install ${*:3} from conda-forge" >&2
		return 1
	fi
	micromamba create --quiet --yes --prefix "$1" --channel conda-forge "${@:3}"
}
