# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Kbuild and Cargo, run in the private tree.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# The development kernel in use: release or debug.
flavour=release

uapi_bindings=$output/uapi/sys/uapi_generated.rs
cargo_environment=(
	--setenv CARGO_TARGET_DIR "$output/cargo"
	--setenv CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_LINKER gcc
	--setenv V4L2_UAPI_RS "$uapi_bindings"
)

kernel_release() { cat "$cache/kernel-$flavour/include/config/kernel.release"; }

# kbuild SOURCE_DIR OUTPUT_DIR [MAKE_ARGUMENT...]
kbuild() {
	local source=$1 destination=$2 llvm=()
	shift 2
	[ "$flavour" = release ] || llvm=(LLVM=1)
	mkdir -p "$destination"
	in_tree --ro-bind "$source" "$source" --bind "$destination" "$destination" -- \
		make --no-print-directory "-j$(nproc)" -C "$cache/kernel-$flavour" "${llvm[@]}" \
		"M=$source" "MO=$destination" "$@"
}

offline_cargo() { in_tree "${cargo_environment[@]}" -- cargo --offline "$@"; }

# May download crates, and may write to the checkout: Cargo.lock, or what `cargo fmt` changes.
online_cargo() { "$project/scripts/toolchain" cargo "$@"; }

# fingerprint PATH...: changes whenever the kernels or a file under a PATH do.
fingerprint() {
	find "$cache/stamps/tree" "$cache/stamps/kernel-$flavour" "$@" \
		\( -name .git -o -name target -o -name '*.md' -o -path "$project/build" \) -prune -o \
		-type f -printf '%p %T@ %s\n' | sort | digest
}

# when_changed NAME FINGERPRINT COMMAND...
# Asking Kbuild and Cargo whether anything is stale takes longer than booting the guest.
when_changed() {
	local stamp=$output/stamps/$1 inputs="$2 ${*:3}"
	shift 2
	[ "$(cat "$stamp" 2>/dev/null)" != "$inputs" ] || return 0
	mkdir -p "$output/stamps"
	rm -f "$stamp"
	"$@"
	echo "$inputs" >"$stamp"
}

# Two builds of one checkout take turns.
lock_output() { take_lock "$output/lock"; }

generate_uapi_bindings() {
	local flavour=release
	"$project/scripts/setup" release
	when_changed uapi "$(fingerprint "$project/sys/Kbuild" "$project/sys/uapi.h")" \
		kbuild "$project" "$output/uapi" -s GENERATE=sys/uapi_generated.rs modules
}

prepare_cargo() {
	generate_uapi_bindings
	when_changed crates "$(find "$project" -name 'Cargo.*' -type f -exec cat {} + | digest)" \
		online_cargo fetch
}
