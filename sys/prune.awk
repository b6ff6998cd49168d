# SPDX-License-Identifier: GPL-2.0
# Prints those items of bindgen's output that the framework names, and what they are made of.
# Whatever else a kernel's options add to the headers can then never break the build.
#
# Usage: awk -f prune.awk NAMES BINDINGS
# NAMES has one identifier a line. BINDINGS is not formatted, so white space separates its tokens.

BEGIN { DEFINER = "^(const|fn|impl|mut|static|struct|type|union|>)$" }

function need(name) {
	if (!(name in needed)) {
		needed[name]
		queue[++queued] = name
	}
}

# An item belongs to the first name that it defines, and an `impl` to its type.
function note(token, previous) {
	if (token !~ /^[A-Za-z_]/ || token == "mut")
		return
	if (depth == 0 && previous == "for" || owner == "" && previous ~ DEFINER)
		owner = token
}

FILENAME == ARGV[1] {
	need($1)
	next
}

# The header comment.
/^\/\*/ { next }

{
	gsub(/[][(){}]/, " & ")
	for (i = 1; i <= NF; i++) {
		text = text $i " "
		note($i, $(i - 1))
		# A name before a single colon is that of a field or a parameter.
		if ($i ~ /^[A-Za-z_]/ && $(i + 1) != ":")
			names = names " " $i
		depth += ($i ~ /^[[({]$/) - ($i ~ /^[])}]$/)
		if (depth == 0 && ($i == ";" || $i == "}" && $(i + 1) != ";")) {
			items[++count] = text
			owners[count] = owner
			parts[owner] = parts[owner] names
			text = names = owner = ""
		}
	}
}

END {
	for (done = 1; done <= queued; done++)
		for (i = split(parts[queue[done]], list); i; i--)
			need(list[i])
	for (i = 1; i <= count; i++)
		if (owners[i] in needed)
			print items[i]
}
