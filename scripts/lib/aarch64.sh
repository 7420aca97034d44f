# shellcheck shell=bash
# Debian's arm64 libraries, unpacked into a directory. Installing them instead would make dpkg move
# each native library to the same version as its arm64 twin.

# make_sysroot ABSOLUTE-DIRECTORY PACKAGE...
make_sysroot() {
	local sysroot=$1 apt=$1/apt file

	shift
	[ "$(cat "$sysroot/packages" 2>/dev/null)" != "$*" ] || return 0
	echo "Unpacking for arm64: $*"
	mkdir -p "$apt/lists/partial" "$apt/archives/partial"
	touch "$apt/status"
	local private=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
		-o "APT::Sandbox::User=$(id -un)" -o "Dir::State=$apt" -o "Dir::Cache=$apt"
		-o "Dir::State::status=$apt/status")

	apt-get "${private[@]}" update
	apt-get "${private[@]}" install -y --download-only --no-install-recommends "$@"
	for file in "$apt"/archives/*.deb; do
		dpkg-deb --extract "$file" "$sysroot"
	done
	rm -rf "$apt"
	find "$sysroot" -type l -lname '/*' | while read -r file; do
		ln -sfnr "$sysroot$(readlink "$file")" "$file"
	done
	printf "[constants]\nsysroot = '%s'\n" "$sysroot" >"$sysroot/constants.ini"
	echo "$*" >"$sysroot/packages"
}
