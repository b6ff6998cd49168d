# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
# The kernels that the modules are built for. Functions answer for the one named by $flavour.

KERNELS=(release debug stock arm64 arm)
flavour=release

choose_kernel() {
	[[ " ${KERNELS[*]} " == *" $1 "* && $1 != *" "* ]] || die "no kernel '$1'; choose one of: ${KERNELS[*]}"
	flavour=$1
}

# Debian's binary kernels. The others are built here.
is_stock() { [[ $flavour == stock || $flavour == arm64 ]]; }

# As Debian names it.
kernel_architecture() {
	case $flavour in
	arm64) echo arm64 ;;
	arm) echo armhf ;;
	*) echo amd64 ;;
	esac
}

kernel_release() {
	if is_stock; then
		ls "$cache/kernel-$flavour/usr/lib/modules"
	else
		cat "$cache/kernel-$flavour/include/config/kernel.release"
	fi
}

# What make needs to be told for a kernel that is built here. With GCC, KASAN turns CONFIG_RUST off.
kernel_make_options() {
	case $flavour in
	debug) echo LLVM=1 ;;
	arm) echo LLVM=1 ARCH=arm ;;
	esac
}

stock_headers() { echo "/usr/src/linux-headers-$(kernel_release)"; }

# with_stock_packages [BWRAP_OPTION...] -- COMMAND...
# As in_tree, with the headers, the source and their tools where Debian installs them.
with_stock_packages() {
	local root=$cache/kernel-$flavour path mounts=()
	for path in "$root"/usr/lib/linux-kbuild-* "$root"/usr/src/*; do
		[[ $path != "$root"/usr/lib/* ]] || mkdir -p "$tree${path#"$root"}"
		[ -L "$path" ] || mounts+=(--ro-bind "$path" "${path#"$root"}")
	done
	in_tree "${mounts[@]}" --setenv RUST_V4L2_CTRLS_CACHE "$cache" "$@"
}
