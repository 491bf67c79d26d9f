#!/usr/bin/env bash
# Fetches the third-party files of static/assets/lib, unchanged and with their licences.
# To upgrade one, change its version below, run this script, and run .ci/web.sh check.
set -euo pipefail
lib=$(cd "$(dirname "$0")" && pwd)/static/assets/lib

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$stage"
mkdir lib

# take FOLDER PACKAGE@VERSION FILE... copies files of an npm package to lib/FOLDER.
take() {
	local folder=lib/$1 package=$2
	shift 2
	rm -rf package
	tar -xzf "$(npm pack --silent "$package")"
	mkdir "$folder"
	cp "${@/#/package/}" "$folder"
	echo "$package" >>lib/versions.txt
}

# The type checker reads Chart.js from e2e/browser/package.json; a test keeps the two versions equal.
take chart chart.js@4.6.3 dist/chart.umd.min.js LICENSE.md
take rapidoc rapidoc@12.3.0 dist/rapidoc-min.js dist/rapidoc-min.js.LICENSE.txt LICENSE.txt
take stix @fontsource/stix-two-math@5.3.0 files/stix-two-math-latin-400-normal.woff2 LICENSE

chmod -R u=rwX,go=rX lib
rm -rf "$lib"
mv lib "$lib"
