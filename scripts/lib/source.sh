# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# A kernel's source, from a tarball or a tree that the user names.

# copy_source TARBALL_OR_TREE DIRECTORY
# A tree is copied and cleaned, because Kbuild cannot build apart from a source that was built in.
copy_source() {
	mkdir -p "$2"
	if [ -d "$1" ]; then
		tar -c -C "$1" --exclude=.git . | tar -x -C "$2" --no-same-owner
	else
		tar -xf "$1" -C "$2" --strip-components=1 --no-same-owner
	fi
	[ -e "$2/rust/kernel/lib.rs" ] || die "$1 is not the source of a Linux kernel with Rust"
	if [[ -e $2/.config || -e $2/include/config ]]; then
		rm -rf "$2"/{.config,include/config,include/generated} "$2"/arch/*/include/generated
		find "$2" -type f \( -name '*.o' -o -name '.*.cmd' -o -name '*.rmeta' -o -name '*_generated.*' \) -delete
	fi
}

# source_version DIRECTORY: prints a version such as 7.3.4.
source_version() {
	sed -nE 's/^(VERSION|PATCHLEVEL|SUBLEVEL) = //p' "$1/Makefile" | paste -sd.
}
