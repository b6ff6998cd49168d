# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs a script's test_* functions, and reports as Rust's test harness does.

# shellcheck source=scripts/lib/build.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib/build.sh"

# A test is not part of the make that may have started it.
unset MAKEFLAGS MAKELEVEL MFLAGS KDIR

fail() {
	say "$*"
	exit 1
}

# expect_status STATUS COMMAND...: leaves what it printed in $stdout and $stderr.
expect_status() {
	local expected=$1 status=0
	shift
	"$@" >"$scratch/.stdout" 2>"$scratch/.stderr" || status=$?
	stdout=$(<"$scratch/.stdout")
	stderr=$(<"$scratch/.stderr")
	((status == expected)) || fail "$stdout"$'\n'"$stderr"$'\n'"status $status, not $expected: $*"
}

expect_equal() { [ "$1" = "$2" ] || fail "expected '$2', got '$1'"; }

expect_text() { [[ $1 == *"$2"* ]] || fail "expected '$2' in: $1"; }

# run_tests [FILTER...]: each test runs in a subshell, in its own empty directory $scratch.
run_tests() {
	local test passed=0 failed=0 status root verdict=ok IFS=$' \t\n'
	root=$(mktemp -d)
	for test in $(compgen -A function test_); do
		(($# == 0)) || grep -qF "${@/#/-e}" <<<"$test" || continue
		scratch=$root/$test
		mkdir "$scratch"
		printf 'test %s ... ' "${test#test_}"
		# Not the condition of an `if`, where `set -e` would be off.
		set +e
		(
			set -e
			cd "$scratch"
			"$test"
		) </dev/null >"$root/log" 2>&1
		status=$?
		set -e
		if ((status == 0)); then
			echo ok
			((++passed))
		else
			echo FAILED
			tail -n 60 "$root/log"
			verdict=FAILED
			((++failed))
		fi
	done
	rm -rf "$root"
	echo "test result: $verdict. $passed passed; $failed failed"
	((failed == 0))
}
