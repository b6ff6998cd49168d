# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Long steps that fill the cache: each runs once, shows its progress and explains its failure.

# Steps under one lock take turns.
step_lock=$cache/setup.lock

free_gib() { df --output=avail -BG "$cache" | tr -dc 0-9; }

# step NAME INPUTS PRODUCT TITLE DURATION COMMAND...
# Runs COMMAND unless it has completed before for the same INPUTS, and PRODUCT is still there.
step() {
	local name=$1 inputs=$2 product=$3 title=$4 duration=$5 log=$cache/logs/$1.log
	shift 5
	is_done() { [[ -e $product && $(cat "$cache/stamps/$name" 2>/dev/null) == "$inputs" ]]; }
	is_done && return
	take_lock "$step_lock"
	if ! is_done; then
		mkdir -p "$cache/logs" "$cache/stamps"
		rm -f "$cache/stamps/$name"
		say "$title (once; about $duration on two cores)"
		run_logged "$log" "$@" || explain_failure "$title" "$log"
		echo "$inputs" >"$cache/stamps/$name"
	fi
	exec 9>&-
}

run_logged() {
	local log=$1 reporter status
	shift
	report_progress "$log" 9>&- &
	reporter=$!
	# A new shell, because `set -e` is off in this one while our caller tests the status.
	bash -euo pipefail -c "$(declare -f; declare -p "${step_variables[@]}"); \"\$@\"" "${0##*/}" "$@" \
		>"$log" 2>&1 </dev/null
	status=$?
	kill "$reporter" 2>/dev/null
	return "$status"
}

# What a step's command can see besides the functions and the environment.
step_variables=(project cache tree launcher network online_options)

report_progress() {
	local start=$SECONDS
	while sleep 1 >/dev/null 2>&1 && kill -0 $$ 2>/dev/null; do
		(((SECONDS - start) % 30)) ||
			say "  $(((SECONDS - start) / 60))m$(((SECONDS - start) % 60))s $(tail -n 1 "$1" | cut -c1-64)"
	done
}

explain_failure() {
	tail -n 15 "$2" >&2
	(($(free_gib) > 1)) || say "The disk of $cache is full."
	die "$1 failed. Full log: $2. Run the command again to resume."
}
