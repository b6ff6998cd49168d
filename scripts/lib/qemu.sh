# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154
# The QEMU command line of scripts/vm.

# How long the kernel may be stuck before that counts as a hang.
hang_seconds=${VM_HANG_SECONDS:-90}

# Sets the machine, the kernel and what it boots from.
choose_machine() {
	local directory=$cache/kernel-$flavour
	machine=(qemu-system-x86_64)
	kernel_options=(console=ttyS0 no_timer_check tsc=reliable)
	if [ "$flavour" = arm64 ]; then
		machine=(qemu-system-aarch64 -machine virt)
		kernel_options=(console=ttyAMA0 "userland=$cache/tree-arm64")
	fi
	machine+=(-nodefaults -display none -nic none -no-reboot -m 2G)

	image=$directory/arch/x86/boot/bzImage
	initramfs=()
	if is_stock; then
		image=$directory/usr/lib/modules/$(kernel_release)/vmlinuz
		initramfs=(-initrd "$directory/initramfs.cpio")
	fi
	((${#devices[@]} == 0)) || kernel_options+=(rust_edu.dma_bits=32)
	# Fresh heap memory is then never zero by luck, so a leak of it to user space shows.
	[ "$flavour" != debug ] || kernel_options+=(slab_debug=P)
}

# /dev/kvm can exist and yet run no guest, as on some nested hosts. A kernel without a root file
# system gets as far as a panic about the missing init if KVM works. The answer holds until the host reboots.
kvm_works() {
	local answer=$cache/kvm boot log
	[[ -r /dev/kvm && -w /dev/kvm ]] || return 1
	boot=$(</proc/sys/kernel/random/boot_id)
	if ! grep -qs "^$boot " "$answer"; then
		log=$(in_tree --dev-bind /dev/kvm /dev/kvm -- timeout --signal=KILL 10 "${machine[@]}" \
			-accel kvm -cpu host -smp 2 -serial stdio -append "console=ttyS0 quiet panic=-1" \
			-kernel "$image" </dev/null 2>&1) || true
		if [[ $log =~ "No working init"|"Unable to mount root" ]]; then echo "$boot yes"; else echo "$boot no"; fi >"$answer"
	fi
	grep -q ' yes$' "$answer"
}

choose_cpu() {
	sandbox=()
	if $icount; then
		cpu=(-accel tcg -icount shift=0 -smp 1 -cpu max)
	elif [ "$flavour" = arm64 ]; then
		# Without pointer authentication, which is slow to emulate.
		cpu=(-accel 'tcg,thread=multi' -smp 2 -cpu cortex-a72)
	elif kvm_works; then
		cpu=(-accel kvm -smp 2 -cpu host)
		sandbox=(--dev-bind /dev/kvm /dev/kvm)
	else
		# Programs run faster without the emulated AVX of `-cpu max`.
		cpu=(-accel 'tcg,thread=multi' -smp 2 -cpu Nehalem)
	fi
}

kernel_command_line() {
	echo "${kernel_options[@]}" root=root rootfstype=9p rootflags=trans=virtio,cache=loose,msize=512000 ro init=/guest/init \
		loglevel=5 log_buf_len=4M panic=-1 oops=panic panic_on_warn=1 panic_console_replay \
		hung_task_panic=1 softlockup_panic=1 "watchdog_thresh=$(((hang_seconds + 2) / 3))" \
		"sysctl.kernel.hung_task_timeout_secs=$hang_seconds" \
		"rcupdate.rcu_cpu_stall_timeout=$hang_seconds"
}

# run_qemu INPUT_DEVICE
# Replaces the shell. The guest's root is the sandbox that QEMU itself runs in.
run_qemu() {
	local exports=() index=0 directory
	for directory in "$run" "${shares[@]}"; do
		sandbox+=(--bind "$directory" "/run/exports/$index")
		exports+=(-virtfs "local,path=/run/exports/$index,mount_tag=share$index,security_model=none,multidevs=remap")
		((++index))
	done
	# Mount points.
	for directory in "${shares[@]}"; do
		sandbox+=(--dir "$directory")
	done
	launcher="exec"
	in_tree --ro-bind "$cache" "$cache" "${sandbox[@]}" \
		--ro-bind "$project/scripts/guest" /guest \
		--ro-bind "$run/modules" /usr/lib/modules -- \
		"${machine[@]}" "${cpu[@]}" \
		-kernel "$image" "${initramfs[@]}" -append "$(kernel_command_line)" \
		-virtfs local,path=/,mount_tag=root,security_model=none,readonly=on,multidevs=remap \
		"${exports[@]}" -serial file:/run/exports/0/console \
		-chardev stdio,id=input,signal=off -device virtio-serial -device "$1,chardev=input,name=input" \
		"${devices[@]}"
}
