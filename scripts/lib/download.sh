# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Debian's kernel packages, and kernel sources. The backports suite keeps only its two newest
# series, so a package that it has dropped comes from the permanent archive.

pinned_packages=$project/scripts/config/kernel-packages
downloads=$cache/download
kernel_archive=${KERNEL_ARCHIVE:-https://snapshot.debian.org}

# pinned_package PATTERN: prints the file of the one package whose name matches PATTERN.
pinned_package() { grep -oE "^$1_\S+" "$pinned_packages" || die "no package $1 is pinned"; }

# from_suite FILE DIRECTORY
from_suite() {
	local name version architecture mirror apt
	IFS=_ read -r name version architecture <<<"${1%.deb}"
	[ "$architecture" != all ] || architecture=amd64
	mirror=${KERNEL_MIRROR:-$(awk -v suite="$DEBIAN_SUITE" \
		'$1 == "deb" && $(NF - 1) == suite { print $(NF - 2); exit }' "$tree/etc/apt/sources.list")}
	mkdir -p "$2/lists/partial"
	echo "deb [arch=$architecture] $mirror $DEBIAN_SUITE-backports main" >"$2/sources.list"
	apt=(apt-get -qq -o "Dir::Etc::SourceList=$2/sources.list" -o "Dir::State::Lists=$2/lists"
		-o "Dir::Cache=$2" -o "APT::Architectures::=$architecture" -o APT::Sandbox::User=root
		-o Acquire::Retries=3 -o Acquire::Languages=none)
	online in_tree -- "${apt[@]}" update --error-on=any &&
		online in_tree --chdir "$2" -- "${apt[@]}" download "$name:$architecture=$version"
}

# from_archive FILE DIRECTORY SHA1
from_archive() {
	online in_tree -- curl --fail --silent --show-error --location --retry 3 \
		--output "$2/$1" "$kernel_archive/file/$3"
}

# fetch_package FILE: leaves it in $downloads.
fetch_package() {
	local file=$1 sha1 sha256 found origin work
	[ ! -e "$downloads/$file" ] || return 0
	read -r _ sha1 sha256 < <(awk -v file="$file" '$1 == file' "$pinned_packages")
	mkdir -p "$downloads"
	work=$(mktemp -d "$downloads/partial.XXXXXX")
	for origin in suite archive; do
		say "Fetching $file from the $origin"
		"from_$origin" "$file" "$work" "$sha1" || continue
		read -r found _ < <(sha256sum "$work/$file")
		if [ "$found" = "$sha256" ]; then
			mv "$work/$file" "$downloads"
			break
		fi
		say "The $origin's $file has the wrong checksum: SHA-256 $found, not $sha256"
	done
	rm -rf "$work"
	[ -e "$downloads/$file" ] ||
		die "cannot fetch $file. Put a copy in $downloads, or name a kernel's tarball or tree in KERNEL_SOURCE"
}

# unpack_package PATTERN DIRECTORY
unpack_package() {
	local file
	file=$(pinned_package "$1")
	fetch_package "$file"
	mkdir -p "$2"
	in_tree -- dpkg-deb --fsys-tarfile "$downloads/$file" | tar -x -C "$2" --no-same-owner --exclude=dtb
}
