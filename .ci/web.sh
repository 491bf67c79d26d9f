#!/usr/bin/env bash
# Checks the playground, the API reference and a generated client.
#   web.sh install   installs what the checks need; it takes Debian, Node.js, and root for apt
#   web.sh check     runs them against bin/spps, or the binary that SPPS names
set -euo pipefail
cd "$(dirname "$0")/.."

# Debian's libraries belong to Debian's interpreter, which need not be the first on PATH.
export PYTHON=${PYTHON:-/usr/bin/python3}
export PYTHONDONTWRITEBYTECODE=1

packages=(
	chromium-headless-shell curl fonts-dejavu-core
	python3-pandas python3-requests
)

install() {
	local package missing=()
	for package in "${packages[@]}"; do
		[[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
	done
	if ((${#missing[@]})); then
		apt-get update -qq
		DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
			-o DPkg::Lock::Timeout=600 -o Dpkg::Options::=--force-unsafe-io "${missing[@]}"
	fi
	npm --prefix e2e/browser ci --ignore-scripts --no-audit --no-fund
	npm --prefix e2e/client ci --ignore-scripts --no-audit --no-fund
}

finish() {
	local job
	for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
	wait
	rm -rf "$scratch"
}

# Starts the server on a free port and under a path prefix, and sets SPPS_URL.
serve() {
	local address prefix=/lab/spps tries
	touch "$scratch/log"
	"${SPPS:-bin/spps}" -addr 127.0.0.1:0 -path-prefix "$prefix" >>"$scratch/log" 2>&1 &
	for ((tries = 0; tries < 600; tries++)); do
		address=$(sed -n '/listening/s/.*\(127\.0\.0\.1:[0-9]*\).*/\1/p' "$scratch/log")
		if [[ $address ]]; then
			export SPPS_URL=http://$address$prefix
			return
		fi
		kill -0 $! 2>/dev/null || break
		sleep 0.1
	done
	cat "$scratch/log" >&2
	echo "the server did not start" >&2
	return 1
}

check() {
	local status=0
	scratch=$(mktemp -d)
	trap finish EXIT
	serve
	npm --prefix e2e/browser run lint || status=1
	npm --prefix e2e/browser run types || status=1
	npm --prefix e2e/browser test || status=1
	npm --prefix e2e/client test || status=1
	return "$status"
}

case ${1:-} in
install | check) "$1" ;;
*)
	echo "usage: $0 install|check" >&2
	exit 2
	;;
esac
