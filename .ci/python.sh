#!/usr/bin/env bash
# Checks the Python package as its users get it.
#   python.sh install   installs Python, its libraries and its linters from conda-forge, into PYTHON_TOOLS
#   python.sh check     lints the code, then tests a wheel of make dist and an install from a git URL
set -euo pipefail
cd "$(dirname "$0")/.."
repository=$PWD

tools=${PYTHON_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/spps/python}
packages=(
	python=3.14 pip ruff=0.16 mypy=1.20 pytest=9
	numpy=2 pandas=3 matplotlib-base=3 sympy=1 tqdm=4 ipykernel nbclient
)
unset PYTHONPATH SPPS_URL SPPS_BINARY

install() {
	[[ $(cat "$tools/wanted" 2>/dev/null) != "${packages[*]}" ]] || return 0
	if ! command -v micromamba >/dev/null; then
		echo "$0 needs micromamba; install it, or leave these checks out with SKIP=python" >&2
		return 1
	fi
	micromamba create --quiet --yes --prefix "$tools" --override-channels --channel conda-forge "${packages[@]}"
	echo "${packages[*]}" >"$tools/wanted"
}

lint() {
	cd python
	"$tools/bin/ruff" check --no-cache --config pyproject.toml . ../examples &&
		"$tools/bin/ruff" format --no-cache --config pyproject.toml --diff . ../examples &&
		"$tools/bin/mypy" --cache-dir /dev/null
}

# environment NAME SOURCE [FLAG] makes an environment outside the checkout, and installs spps in it.
environment() {
	"$tools/bin/python" -m venv --without-pip "${@:3}" "$scratch/$1"
	"$tools/bin/pip" --python "$scratch/$1/bin/python" install --quiet --no-index --no-deps --no-cache-dir "$2"
}

test_wheel() {
	make dist PYTHON="$tools/bin/python" DISTDIR="$scratch/dist" PLATFORMS="$(go env GOOS)/$(go env GOARCH)"
	environment wheel "$scratch"/dist/*.whl --system-site-packages
	cd "$scratch"
	wheel/bin/spps --version
	wheel/bin/python -m pytest --quiet -p no:cacheprovider "$repository/python"
}

# A clone holds only what is committed. This environment has NumPy and no optional library.
test_git_url() {
	environment git "git+file://$repository#subdirectory=python"
	cd "$scratch"
	ln -s "$("$tools/bin/python" -c 'import numpy; print(*numpy.__path__)')" git/lib/python*/site-packages
	git/bin/python "$repository/python/tests/bare.py"
}

check() {
	local job status=0
	scratch=$(mktemp -d)
	trap 'wait; rm -rf "$scratch"' EXIT
	(test_git_url) >"$scratch/git.log" 2>&1 &
	job=$!
	(test_wheel) &
	wait $! || status=1
	wait "$job" || status=1
	cat "$scratch/git.log"
	(lint) || status=1
	return "$status"
}

case ${1:-} in
install | check) "$1" ;;
*)
	echo "usage: $0 install|check" >&2
	exit 2
	;;
esac
