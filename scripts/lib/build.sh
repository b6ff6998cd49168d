# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Kbuild and Cargo, run in the private tree.

# shellcheck source=scripts/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"
# shellcheck source=scripts/lib/kernels.sh
. "$project/scripts/lib/kernels.sh"

cargo_environment=(
	--setenv CARGO_TARGET_DIR "$output/cargo"
	--setenv CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_LINKER gcc
)

# kbuild SOURCE_DIR OUTPUT_DIR [MAKE_ARGUMENT...]
kbuild() {
	local source=$1 destination=$2 enter=in_tree kernel=$cache/kernel-$flavour options
	shift 2
	read -ra options <<<"$(kernel_make_options)"
	mkdir -p "$destination"
	if is_stock; then
		enter=with_stock_packages
		kernel=$(stock_headers)
	fi
	"$enter" --ro-bind "$source" "$source" --bind "$destination" "$destination" -- \
		make --no-print-directory "-j$(nproc)" -C "$kernel" "${options[@]}" "M=$source" "MO=$destination" "$@"
}

# stock_make [BWRAP_OPTION...] -- MAKE_ARGUMENT...: `make KDIR=`, as a user of Debian's kernel runs it.
stock_make() {
	local options=()
	while [ "$1" != -- ]; do
		options+=("$1")
		shift
	done
	with_stock_packages "${options[@]}" -- make --no-print-directory "-j$(nproc)" "KDIR=$(stock_headers)" "${@:2}"
}

offline_cargo() { in_tree "${cargo_environment[@]}" -- cargo --offline "$@"; }

# May download crates, and may write to the checkout: Cargo.lock, or what `cargo fmt` changes.
online_cargo() { "$project/scripts/toolchain" cargo "$@"; }

# fingerprint PATH...: changes whenever the toolchain or a file under a PATH do.
fingerprint() {
	find "$cache/stamps/tree" "$@" \
		\( -name .git -o -name target -o -name '*.md' -o -name rust-project.json -o -path "$project/build" \) -prune -o \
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

# lock_output PART: two builds of that part of the checkout's output take turns.
lock_output() { take_lock "$output/$1.lock"; }

prepare_cargo() {
	"$project/scripts/setup" toolchain
	when_changed crates "$(find "$project" -name 'Cargo.*' -type f -exec cat {} + | digest)" \
		online_cargo fetch
}
