# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Names, paths and reporting shared by the scripts.

KERNEL_SERIES=7.3
DEBIAN_SUITE=trixie

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache=$(realpath -m "${RUST_V4L2_CTRLS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/rust-v4l2-ctrls}")
tree=$cache/tree
kernel_source=$cache/linux-$KERNEL_SERIES

# Programs in the guest read the cache as other users.
umask 022

say() { printf '%s\n' "$*" >&2; }

die() {
	say "${0##*/}: $*"
	exit 1
}

check_path() {
	[[ $1 != *[[:space:]:,%#\$\"\'\`\\\(\)\&\;\|\<\>*?=]* ]] ||
		die "Kbuild cannot work in a path with a space, or with what make or the shell interprets: $1"
}

# Holds the lock file $1 on descriptor 9 until this shell and its children exit.
take_lock() {
	mkdir -p "$(dirname "$1")" || die "cannot create $(dirname "$1")"
	exec 9>"$1"
	flock --nonblock 9 && return
	say "Waiting for another run that holds $1"
	flock 9
}

# in_tree [BWRAP_OPTION...] -- COMMAND...
# Runs COMMAND in the private Debian tree. The checkout (read-only) and the cache keep their
# paths. There is no network, except under `online in_tree ...`.
in_tree() {
	# A checkout or a cache may live under /var, /usr/local or /usr/src, so those are writable.
	local rust_source=("$tree"/usr/src/rustc-*)
	local places=(--ro-bind "$tree/var/lib/dpkg" /var/lib/dpkg --dir /var/tmp --tmpfs /usr/local
		--tmpfs /usr/src --ro-bind "${rust_source[0]}" "${rust_source[0]#"$tree"}")
	[[ " $* " == *" --chdir "* ]] || places+=(--chdir "$project")
	$launcher bwrap --die-with-parent --unshare-pid "${network[@]}" \
		--ro-bind "$tree/usr" /usr --ro-bind "$tree/etc" /etc "${places[@]}" \
		--symlink usr/bin /bin --symlink usr/sbin /sbin --symlink usr/lib /lib \
		--symlink usr/lib32 /lib32 --symlink usr/lib64 /lib64 \
		--proc /proc --dev /dev --tmpfs /tmp --dir /run --dir /sys \
		--ro-bind "$project" "$project" --bind "$cache" "$cache" \
		--clearenv --setenv PATH /usr/local/bin:/usr/bin:/usr/sbin --setenv HOME /tmp \
		--setenv LANG C.UTF-8 --setenv TERM "${TERM:-dumb}" \
		--setenv CARGO_HOME "$cache/cargo" "${online_options[@]}" "$@"
}

launcher="command"
network=(--unshare-net)
online_options=()

# Runs "$@" with the host's network, resolver, proxies and certificates visible to in_tree.
online() {
	local network=() online_options=() path name
	for path in /etc/resolv.conf /etc/hosts /etc/ssl/certs/ca-certificates.crt; do
		online_options+=(--ro-bind-try "$path" "$path")
	done
	for name in http_proxy https_proxy no_proxy; do
		[ -z "${!name:-}" ] || online_options+=(--setenv "$name" "${!name}")
	done
	"$@"
}

# release_of KDIR: prints what `uname -r` says on that kernel.
release_of() { sed -n 's/^#define UTS_RELEASE "\(.*\)"/\1/p' "$1/include/generated/utsrelease.h"; }

# version_of KDIR: prints a version such as 7.3.4, which a distribution's release need not show.
version_of() {
	sed -nE 's/^#define LINUX_VERSION_(MAJOR|PATCHLEVEL|SUBLEVEL) //p' \
		"$1/include/generated/uapi/linux/version.h" | paste -sd.
}

digest() { sha256sum | cut -c1-16; }

# Everything built from this checkout. Checkouts share the toolchain and the kernels.
output=$cache/checkouts/${project##*/}-$(digest <<<"$project")

# Prints the comment at the top of the running script, and exits.
usage() {
	sed -n '3,/^[^#]/s/^# \?//p' "$0" >&2
	exit 2
}
