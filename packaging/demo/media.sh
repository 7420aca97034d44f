# shellcheck shell=bash
# The demo's picture and video, each a formula of the position that FFmpeg's geq filter draws.

# draw WIDTHxHEIGHT SECONDS SETUP RED GREEN BLUE FFMPEG-ARGUMENT...
# SETUP stores values that the three colours load; the colours run from 0 to 255.
draw() {
	local source="color=size=$1:rate=30:duration=$2,format=gbrp" setup=$3

	source+=",geq=r='$setup; $4':g='$setup; $5':b='$setup; $6'"
	shift 6
	ffmpeg -nostdin -loglevel error -y -f lavfi -i "$source" "$@"
}

# make_picture FILE.png: the sun going down between mountains, over a lake.
make_picture() {
	# 0: in the lake. 1, 2: the position, mirrored there. 3: the distance from the sun.
	# 4, 5: on the far and the near ridge. 6: the warmth of the sky.
	local setup='
		st(0, gt(Y/H, 0.7));
		st(1, (X - W/2)/H + ld(0) * 0.025 * sin(Y/H * 95));
		st(2, if(ld(0), 0.7 - (Y/H - 0.7) * 1.7, Y/H));
		st(3, hypot(ld(1), ld(2) - 0.46));
		st(4, gt(ld(2), 0.66 - 0.2*abs(ld(1)) + 0.09*asin(sin(ld(1)*7 + 1.4))
			+ 0.02*sin(ld(1)*23)));
		st(5, gt(ld(2), 0.8 - 0.19*abs(ld(1)) + 0.05*asin(sin(ld(1)*9 + 4))));
		st(6, clip(ld(2) * 1.2 + 0.45 * exp(-2*ld(3)) - 0.08, 0, 1))'

	# shade ZENITH HORIZON SUN FAR-RIDGE NEAR-RIDGE WATER SKY-BLEND: one channel of the scene.
	shade() {
		echo "lerp(if(ld(5), $5, if(ld(4), $4, if(lt(ld(3), 0.25), $3,
			lerp($1, $2, $7)))), $6, 0.35 * ld(0))"
	}
	draw 768x256 1 "$setup" \
		"$(shade 50 255 255 96 30 110 'min(1, 1.5*ld(6))')" \
		"$(shade 20 150 '255 - 90*ld(2)' 36 16 10 'pow(ld(6), 2.5)')" \
		"$(shade 170 30 '210 - 260*ld(2)' 140 72 90 'ld(6)')" \
		-frames:v 1 -pix_fmt rgb24 "$1"
}

# make_video FILE.mp4: six seconds of rainbow ribbons that flow from end to end.
make_video() {
	# 0, 1: the position. 2: three waves, summed. 3: brightness. 4: hue.
	local setup='
		st(0, X/H); st(1, Y/H);
		st(2, sin(ld(0)*2.2 - T*1.9) + sin(ld(1)*3.5 + ld(0)*1.1 + T*1.2)
			+ sin(5 * hypot(ld(0) - 1.5 - 1.3*sin(T*0.9), ld(1) - 0.5) - T*2));
		st(3, 0.3 + 0.7 * pow(cos(ld(2)*1.7), 2));
		st(4, ld(2)*0.8 + ld(0)*1.3 - T)'

	hue() { echo "255 * ld(3) * clip(0.55 + 0.7*cos(ld(4) - $1*2*PI/3), 0, 1)"; }
	# The formula is slow and its picture smooth, so it is drawn at half the size.
	draw 96x32 6 "$setup" "$(hue 0)" "$(hue 1)" "$(hue 2)" -vf scale=192:64:flags=lanczos \
		-c:v libx264 -crf 14 -pix_fmt yuv420p "$1"
}
