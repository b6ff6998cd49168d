# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Sets up one of Debian's binary kernels for the guest, from its packages.

arm64_tree=$cache/tree-arm64
ARM64_PACKAGES=bash,busybox-static,coreutils,dash,findutils,grep,kmod,mount,sed,util-linux,v4l-utils

# Only unpacked, since the host cannot run the packages' scripts.
make_arm64_tree() {
	bootstrap "$arm64_tree" --variant=extract --architectures=arm64 "--include=$ARM64_PACKAGES"
}

unpack_stock_kernel() {
	local root=$cache/kernel-$flavour series=$KERNEL_SERIES architecture part
	architecture=$(kernel_architecture)
	rm -rf "$root"
	for part in {base,binary,modules,headers}"-$series\S+-$architecture" \
		"headers-$series\S+-common" "kbuild-$series\S+" "source-$series"; do
		unpack_package "linux-$part" "$root"
	done
	# Every build of our modules runs depmod, which would otherwise decompress all of these.
	find "$root/usr/lib/modules" -name '*.ko.xz' | in_tree -- xargs -P "$(nproc)" -n 200 unxz
	ln -s usr/lib "$root/lib"
	in_tree -- depmod --basedir "$root" "$(kernel_release)"
	make_initramfs "$root"
}

# The driver of the guest's root file system is a module in these kernels.
make_initramfs() {
	local work=$1/initramfs userland=$tree
	[ "$flavour" != arm64 ] || userland=$arm64_tree
	mkdir -p "$work/root"
	cp "$userland/usr/bin/busybox" "$work"
	cp "$project/scripts/guest/initramfs" "$work/init"
	in_tree -- modprobe --dirname "$1" --set-version "$(kernel_release)" --show-depends -a 9pnet_virtio 9p |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' >"$work/modules"
	xargs cp -t "$work" <"$work/modules"
	sed -i 's|.*/|/|' "$work/modules"
	in_tree --chdir "$work" -- sh -c 'find . | cpio --create --format=newc --owner=0:0' >"$1/initramfs.cpio"
	rm -r "$work"
}
