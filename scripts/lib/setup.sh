# shellcheck shell=bash
# shellcheck disable=SC2034 # The package lists are for the scripts that source this.
# What the scripts share: Debian packages by purpose, and building. Sourcing it moves to the root.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit

node_libraries=(libc6-dev libinih-dev liblz4-dev libsodium-dev libzmq3-dev)
node_packages=(gcc meson ninja-build pkgconf "${node_libraries[@]}")
server_packages=(
	libgnutls28-dev libical-dev libicu-dev libjansson-dev libmicrohttpd-dev libsqlite3-dev tzdata
	libavcodec-dev libavformat-dev libavutil-dev libpng-dev libswscale-dev
	libgif-dev libseccomp-dev libwebp-dev
	libarchive-dev libcsv-dev libuchardet-dev
	libmosquitto-dev libxkbcommon-dev xkb-data
	libfontconfig-dev libfreetype-dev libfribidi-dev libharfbuzz-dev zlib1g-dev
	fonts-dejavu-core fonts-noto-cjk fonts-noto-color-emoji fonts-noto-core fonts-unifont
	ca-certificates
)
demo_packages=(curl ffmpeg)
test_packages=(chromium-headless-shell openssl iproute2 jq libcmocka-dev libcurl4-openssl-dev python3-imageio xfonts-unifont python3-pil)
bench_packages=("${demo_packages[@]}" wrk)
aarch64_packages=(iproute2 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
fuzz_packages=(clang libclang-rt-dev llvm)
deb_packages=(debhelper dpkg-dev fakeroot)
lint_packages=(clang-format clang-tidy git shellcheck)

# Node.js from elsewhere brings its own npm, which Debian's would remove.
command -v npm >/dev/null || server_packages+=(nodejs npm)

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		echo "There is no sudo here. Run this as root, then try again: $*" >&2
		return 1
	fi
}

install_packages() {
	local package missing=()

	if ! command -v dpkg-query >/dev/null; then
		echo "This is not Debian. Going on; the build needs the likes of: $*" >&2
		return
	fi
	for package; do
		dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
			missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	echo "Installing ${missing[*]}"
	as_root apt-get update -qq
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Unpacked and not installed, since the package would start a server that listens on every address.
fetch_promtool() {
	if command -v promtool >/dev/null || [ -x .cache/usr/bin/promtool ] ||
		! command -v apt-get >/dev/null; then
		return
	fi
	echo "Fetching promtool"
	mkdir -p .cache
	(
		cd .cache || exit
		apt-get download -qq prometheus ||
			{ as_root apt-get update -qq && apt-get download -qq prometheus; }
		dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x ./usr/bin/promtool
		rm prometheus_*.deb
	)
}

# The tests start their own broker, so the service that its package adds is turned off. A broker that
# was here before is left alone.
install_broker() {
	install_packages openssl
	[ ! -x /usr/sbin/mosquitto ] || return 0
	install_packages mosquitto
	[ -x /usr/sbin/mosquitto ] || return 0
	as_root invoke-rc.d mosquitto stop || true
	as_root update-rc.d mosquitto disable
}

# configure DIRECTORY [MESON OPTION...]
configure() {
	local directory=$1

	shift
	if [ ! -f "$directory/build.ninja" ]; then
		meson setup "$directory" "$@"
	elif [ $# -gt 0 ]; then
		meson configure "$directory" "$@"
	fi
}
