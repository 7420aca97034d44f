# shellcheck shell=bash
# Named steps that print TAP, and end the script at the first failure.

steps=0

# step NAME COMMAND...
step() {
	echo "# $1" >&2
	"${@:2}"
	echo "ok $((++steps)) - $1"
}

finish() { echo "1..$steps"; }

fail() {
	echo "not ok $((steps + 1)) - $*"
	exit 1
}

# await COMMAND...
await() {
	local deadline=$((SECONDS + 180))

	until "$@"; do
		[ $SECONDS -lt $deadline ] || fail "Gave up waiting for $*"
		sleep 0.2
	done
}

# refuses TEXT COMMAND...: it fails, and says this.
refuses() {
	local output

	! output=$("${@:2}" 2>&1) || fail "${*:2} succeeded"
	[[ $output == *"$1"* ]] || fail "${*:2} said: $output"
}

# Calls the server at $url with $token.
api() {
	curl --disable --silent --show-error --fail-with-body --noproxy '*' \
		--header "Authorization: Bearer ${token:?}" --request "$1" "${url:?}/api/v1$2" "${@:3}"
}

is_online() { [[ $(api GET "/nodes/$1" 2>/dev/null) =~ \"online\":\ *true ]]; }

# show_message WALL NODE TEXT: a still message in full colour, which a board of the wall's size shows
# exactly as the preview has it.
show_message() {
	api PUT /playlists/message -o /dev/null \
		-d "{\"items\": [{\"type\": \"text\", \"text\": \"$3\", \"font\": \"5x7\",
			\"effect\": \"still\", \"color\": \"red\"}]}"
	api PUT "/walls/$1" -o /dev/null -d "{\"default_playlist\": \"message\", \"grid\":
		{\"columns\": 1, \"rows\": 1, \"panel_width\": 64, \"panel_height\": 32, \"nodes\": [\"$2\"]}}"
	await shows_message "$1" "$2"
	# Two dark pictures would match too.
	api PUT /playlists/dark -o /dev/null \
		-d '{"items": [{"type": "color", "color": "black", "duration_ms": 1000}]}'
	! cmp -s <(api GET "/playlists/dark/frame.png?wall=$1&t_ms=0") \
		<(api GET "/nodes/$2/snapshot.png") || fail "The board is dark"
}

# shows_message WALL NODE
shows_message() {
	local want got

	want=$(api GET "/playlists/message/frame.png?wall=$1&t_ms=0" | sha256sum) &&
		got=$(api GET "/nodes/$2/snapshot.png" 2>/dev/null | sha256sum) && [ "$got" = "$want" ]
}
