#!/usr/bin/env bash
# Builds the release archives, the wheels and their checksums. From the repository's root:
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

archives=()
for platform; do
	os=${platform%/*} arch=${platform#*/}
	# A tag may hold a slash, which a file's name may not.
	name=spps_${version//\//-}_${os}_$arch
	binary=spps
	[[ $os != windows ]] || binary=spps.exe

	mkdir -p "$stage/$name"/{api,deploy,testdata}
	export CGO_ENABLED=0 GOOS=$os GOARCH=$arch
	go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/$binary" ./cmd/server
	deploy/licences.sh "$stage/$name/licences"
	# The archive has its own opening, and the README's table of pages.
	{
		cat deploy/archive-readme.md
		echo
		sed -n '/^## Documentation/,${/^|/p;}' README.md
	} >"$stage/$name/README.md"
	cp -R docs examples "$stage/$name"
	cp -R deploy/{k8s,nginx,prometheus} "$stage/$name/deploy"
	cp testdata/bench.json "$stage/$name/testdata"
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

	wheel=$("${PYTHON:-python3}" python/backend/wheels.py "$version" "$platform" "$stage/$name/$binary" "$stage/$name/licences" "$out")
	if [[ $wheel ]]; then
		archives+=("${wheel##*/}")
		echo "$wheel"
	fi
done

# macOS has shasum in place of sha256sum.
checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
(cd "$out" && "${checksum[@]}" "${archives[@]}" >SHA256SUMS)
