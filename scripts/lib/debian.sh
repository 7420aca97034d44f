# shellcheck shell=bash
# Bare Debian systems in directories, for checks on a system other than this one.

declare -A debian_suites=([12]=bookworm [13]=trixie)

# make_root VERSION DIRECTORY [DEBOOTSTRAP OPTION...]: leaves one that is there alone.
make_root() {
	local suite=${debian_suites[$1]:-} root=$2

	if [ -z "$suite" ]; then
		echo "\"$1\" is not a version of Debian that is checked. Use 12 or 13." >&2
		return 2
	fi
	[ ! -d "$root" ] || return 0
	install_packages debootstrap debian-archive-keyring
	echo "Making a bare Debian $1"
	rm -rf --one-file-system "$root.new"
	mkdir -p "$root.new"
	debootstrap --variant=minbase "${@:3}" "$suite" "$root.new" >"$root.log" ||
		{ tail "$root.log" >&2 && return 1; }
	rm "$root.log"
	mv "$root.new" "$root"
}
