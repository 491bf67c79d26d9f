# shellcheck shell=bash
# Runs and times the steps of .ci/run, in the foreground or beside it. It relies on set -e.

fail() {
	echo ".ci/run: $*" >&2
	exit 1
}

# step COMMAND... prints a command, runs it, and prints what it cost.
step() {
	printf '\n== %s\n' "$*"
	# In a subshell, which is not charged for the background jobs that end meanwhile.
	(
		TIMEFORMAT='-- %0R s; processor: %0U s user, %0S s system'
		time "$@"
	) 2>&1
}

logs=$(mktemp -d)
declare -A started=()

# start NAME COMMAND... runs a command in the background, at the head of its own process group.
start() {
	set -m
	"${@:2}" </dev/null >"$logs/$1" 2>&1 &
	started[$1]=$!
	set +m
}

# await NAME prints the output of a started command, and takes its status.
await() {
	local status=0
	wait "${started[$1]}" || status=$?
	unset "started[$1]"
	cat "$logs/$1"
	return "$status"
}

finish() {
	local status=$? name
	for name in "${!started[@]}"; do
		# An installation that is cut off leaves dpkg broken.
		[[ $name == tools ]] || kill -- "-${started[$name]}" 2>/dev/null || true
	done
	wait
	rm -rf "$logs"
	((status == 0)) || printf '\nFAILED after %d s; the checks after the failure were not run.\n' "$SECONDS"
}
trap finish EXIT
