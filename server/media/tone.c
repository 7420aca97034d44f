/* The curves are those of ITU-R BT.2100. Light is counted so that 1 is a sheet of white paper. */
#include "server/media/tone.h"

#include <math.h>

#define PAPER_NITS 203 /* BT.2408 */
#define HLG_PEAK_NITS 1000
#define HLG_GAMMA 1.2
#define PQ_PEAK_NITS 10000
/* Light above this is squeezed, to leave room for highlights. */
#define KNEE 0.6f
#define STEPS 4096

static const float luminance_weights[3] = { 0.2627f, 0.6780f, 0.0593f };
/* BT.2020 primaries to those of BT.709 and sRGB, from BT.2407. */
static const float to_srgb[3][3] = {
	{ 1.6605f, -0.5876f, -0.0728f },
	{ -0.1246f, 1.1329f, -0.0083f },
	{ -0.0182f, -0.1006f, 1.1187f },
};

struct tone {
	float linear[256];     /* of each code, from 0 to 1 */
	float gain[STEPS + 1]; /* from that to light, by its luminance */
	uint8_t srgb[STEPS + 1];
};

static double hlg_linear(double signal)
{
	const double a = 0.17883277, b = 0.28466892, c = 0.55991073;

	return signal <= 0.5 ? signal * signal / 3 : (exp((signal - c) / a) + b) / 12;
}

static double pq_linear(double signal)
{
	const double m1 = 0.1593017578125, m2 = 78.84375;
	const double c1 = 0.8359375, c2 = 18.8515625, c3 = 18.6875;
	double root = pow(signal, 1 / m2);

	return pow(fmax(root - c1, 0) / (c2 - c3 * root), 1 / m1);
}

static double srgb_signal(double light)
{
	return light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

struct tone *tone_create(enum AVColorTransferCharacteristic transfer)
{
	bool hlg = transfer == AVCOL_TRC_ARIB_STD_B67;

	if (!hlg && transfer != AVCOL_TRC_SMPTE2084)
		return NULL;

	struct tone *tone = xcalloc(1, sizeof *tone);

	for (int code = 0; code < 256; code++)
		tone->linear[code] = (hlg ? hlg_linear : pq_linear)(code / 255.0);
	for (int i = 0; i <= STEPS; i++) {
		double part = (double)i / STEPS;
		double nits = hlg ? HLG_PEAK_NITS * pow(part, HLG_GAMMA - 1) : PQ_PEAK_NITS;

		tone->gain[i] = nits / PAPER_NITS;
		tone->srgb[i] = lround(255 * srgb_signal(part));
	}
	return tone;
}

static float dot(const float a[3], const float b[3])
{
	return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static int step_of(float part)
{
	return (int)(CLAMP(part, 0, 1) * STEPS + 0.5f);
}

static void map_pixel(const struct tone *tone, uint8_t *pixel)
{
	float wide[3] = { tone->linear[pixel[0]], tone->linear[pixel[1]], tone->linear[pixel[2]] };
	float rgb[3] = { dot(to_srgb[0], wide), dot(to_srgb[1], wide), dot(to_srgb[2], wide) };
	float gain = tone->gain[step_of(dot(luminance_weights, wide))];
	float peak = gain * MAX(MAX(rgb[0], rgb[1]), rgb[2]);

	/* One factor for all three keeps the hue. */
	if (peak > KNEE)
		gain *= (1 - (1 - KNEE) * (1 - KNEE) / (peak + 1 - 2 * KNEE)) / peak;
	for (int c = 0; c < 3; c++)
		pixel[c] = tone->srgb[step_of(rgb[c] * gain)];
}

void tone_map(const struct tone *tone, AVFrame *frame)
{
	size_t step = frame->format == AV_PIX_FMT_RGBA ? 4 : 3;

	for (int y = 0; y < frame->height; y++)
		for (int x = 0; x < frame->width; x++)
			map_pixel(tone, frame->data[0] + (size_t)y * frame->linesize[0] + x * step);
}
