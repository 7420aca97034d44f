# shellcheck shell=bash
# shellcheck disable=SC2034 # The package lists are for the scripts that source this.
# What the scripts share: Debian packages by purpose, and building. Sourcing it moves to the root.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit

node_libraries=(libc6-dev libinih-dev liblz4-dev libsodium-dev libzmq3-dev)
node_packages=(gcc meson ninja-build pkgconf "${node_libraries[@]}")
server_libraries=(
	libgnutls28-dev libical-dev libicu-dev libjansson-dev libmicrohttpd-dev libsqlite3-dev
	libavcodec-dev libavformat-dev libavutil-dev libpng-dev libswscale-dev
	libgif-dev libseccomp-dev libwebp-dev
	libarchive-dev libcsv-dev libuchardet-dev
	libmosquitto-dev libxkbcommon-dev
	libfontconfig-dev libfreetype-dev libfribidi-dev libharfbuzz-dev zlib1g-dev
	ca-certificates
)
# Node.js from elsewhere brings its own npm, which Debian's would remove.
command -v npm >/dev/null || server_libraries+=(nodejs npm)
server_packages=(
	"${server_libraries[@]}" tzdata xkb-data
	fonts-dejavu-core fonts-noto-cjk fonts-noto-color-emoji fonts-noto-core fonts-unifont
)
demo_packages=(curl ffmpeg)
test_libraries=(libcmocka-dev libcurl4-openssl-dev)
test_packages=(
	"${test_libraries[@]}"
	chromium-headless-shell git iproute2 jq openssl procps python3-pil xfonts-unifont
)
bench_packages=("${demo_packages[@]}" python3-imageio wrk)
aarch64_packages=(iproute2 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
fuzz_packages=(clang libclang-rt-dev llvm)
deb_packages=(debhelper dpkg-dev fakeroot)
lint_packages=(clang-format clang-tidy git shellcheck)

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

has_package() { apt-cache show "$1" 2>/dev/null | grep -q '^Version:'; }

# Debian 12 has it only in prometheus, which is unpacked and not installed: that package would start
# a server that listens on every address.
fetch_promtool() {
	if command -v promtool >/dev/null || [ -x .cache/usr/bin/promtool ] ||
		! command -v apt-get >/dev/null; then
		return
	fi
	as_root apt-get update -qq
	if has_package promtool; then
		install_packages promtool
		return
	fi
	echo "Fetching promtool"
	mkdir -p .cache
	(
		cd .cache || exit
		apt-get download -qq prometheus
		dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x ./usr/bin/promtool
		rm prometheus_*.deb
	)
}

# install_daemons PACKAGE...: the tests start their own, so the service that each package adds is
# turned off. One that was here before is left alone.
install_daemons() {
	local daemon

	for daemon; do
		PATH=$PATH:/usr/sbin command -v "$daemon" >/dev/null && continue
		install_packages "$daemon"
		if [ -d /run/systemd/system ]; then
			as_root systemctl disable --now "$daemon"
		elif [ -x "/etc/init.d/$daemon" ]; then
			as_root invoke-rc.d "$daemon" stop || true
			as_root update-rc.d "$daemon" disable
		fi
	done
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
