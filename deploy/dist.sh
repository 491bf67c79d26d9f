#!/usr/bin/env bash
# Builds the release archives and their checksums. From the repository's root:
#   deploy/dist.sh VERSION FOLDER OS/ARCH...
set -euo pipefail

if (($# < 3)); then
	echo "usage: $0 VERSION FOLDER OS/ARCH..." >&2
	exit 2
fi
version=$1
mkdir -p "$2"
out=$(cd "$2" && pwd)
shift 2

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# copy_licences FOLDER gathers the terms of what is compiled into the binary for GOOS and GOARCH.
copy_licences() {
	local modules name dir
	modules=$(go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/server)
	for dir in internal/web/static/assets/lib/*/; do
		modules+=$'\n'"$(basename "$dir") $dir"
	done
	modules+=$'\n'"go $(go env GOROOT)"
	sort -u <<<"$modules" | while read -r name dir; do
		mkdir -p "$1/$name"
		find "$dir" -maxdepth 1 -type f \( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
			-exec install -m 644 {} "$1/$name" \;
	done
}

archives=()
for platform; do
	os=${platform%/*} arch=${platform#*/}
	# A tag may hold a slash, which a file's name may not.
	name=spps_${version//\//-}_${os}_$arch
	binary=spps
	[[ $os != windows ]] || binary=spps.exe

	mkdir -p "$stage/$name/api"
	export CGO_ENABLED=0 GOOS=$os GOARCH=$arch
	go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/$binary" ./cmd/server
	copy_licences "$stage/$name/licences"
	cp -R README.md docs deploy examples "$stage/$name"
	cp api/openapi.yaml "$stage/$name/api"

	if [[ $os == windows ]]; then
		archive=$name.zip
		(cd "$stage" && zip -qr "$archive" "$name")
	else
		archive=$name.tar.gz
		tar -C "$stage" -czf "$stage/$archive" "$name"
	fi
	mv "$stage/$archive" "$out"
	archives+=("$archive")
	echo "$out/$archive"
done

# macOS has shasum in place of sha256sum.
checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
(cd "$out" && "${checksum[@]}" "${archives[@]}" >SHA256SUMS)
