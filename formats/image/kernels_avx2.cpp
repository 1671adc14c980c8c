#include "formats/image/kernels.h"

#if defined(__x86_64__) && defined(__GNUC__)

#include <immintrin.h>

// Each function names its own target, so that no inline function from a header is compiled for AVX2 and then shared.
#define PANELC_AVX2 [[gnu::target("avx2")]]
#define PANELC_AVX2_INLINE [[gnu::target("avx2"), gnu::always_inline]] inline

namespace panelc::image {
namespace {

/// Pixels in a vector.
constexpr int kLanes = 8;

PANELC_AVX2_INLINE __m256i load8(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

PANELC_AVX2_INLINE void store8(void* to, __m256i pixels) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), pixels);
}

PANELC_AVX2_INLINE __m256i alpha_bits() {
  return _mm256_slli_epi32(_mm256_set1_epi32(255), 24);
}

PANELC_AVX2_INLINE bool all_opaque(__m256i pixels) {
  return _mm256_testc_si256(pixels, alpha_bits()) != 0;
}

/// `weights` moves red and blue to their places by multiplying.
PANELC_AVX2_INLINE __m256i to_565(__m256i pixels, __m256i weights) {
  const __m256i red_blue = _mm256_and_si256(_mm256_srli_epi32(pixels, 3), _mm256_set1_epi32(0x001F001F));
  const __m256i green = _mm256_and_si256(_mm256_srli_epi32(pixels, 5), _mm256_set1_epi32(0x07E0));
  return _mm256_or_si256(_mm256_madd_epi16(red_blue, weights), green);
}

PANELC_AVX2 void pack_565_avx2(std::span<const Color> from, ChannelOrder order, std::uint8_t* to) {
  constexpr int kTop = 1 << 11;
  const __m256i weights = _mm256_set1_epi32(order == ChannelOrder::kRgb ? 1 << 16 | kTop : kTop << 16 | 1);
  const Color* pixels = from.data();
  const std::size_t whole = from.size() / (2 * kLanes) * (2 * kLanes);
  for (std::size_t i = 0; i < whole; i += 2 * kLanes) {
    const __m256i packed =
        _mm256_packus_epi32(to_565(load8(pixels + i), weights), to_565(load8(pixels + i + kLanes), weights));
    store8(to + 2 * i, _mm256_permute4x64_epi64(packed, _MM_SHUFFLE(3, 1, 2, 0)));
  }
  portable_kernels().pack_565(from.subspan(whole), order, to + 2 * whole);
}

PANELC_AVX2 bool is_opaque_avx2(std::span<const Color> pixels) {
  const std::size_t whole = pixels.size() / (2 * kLanes) * (2 * kLanes);
  for (const Color *at = pixels.data(), *end = at + whole; at != end; at += 2 * kLanes) {
    if (!all_opaque(_mm256_and_si256(load8(at), load8(at + kLanes)))) return false;
  }
  return portable_kernels().is_opaque(pixels.subspan(whole));
}

/// Rounds 16-bit lanes exactly as (x + 127) / 255.
PANELC_AVX2_INLINE __m256i divide_by_255(__m256i lanes) {
  return _mm256_mulhi_epu16(_mm256_add_epi16(lanes, _mm256_set1_epi16(128)), _mm256_set1_epi16(257));
}

/// Mixes the bytes in the low half of each 16-bit lane.
PANELC_AVX2_INLINE __m256i mix_low_bytes(__m256i bottom, __m256i top, __m256i alpha) {
  const __m256i low = _mm256_set1_epi16(255);
  return divide_by_255(
      _mm256_add_epi16(_mm256_mullo_epi16(_mm256_and_si256(top, low), alpha),
                       _mm256_mullo_epi16(_mm256_and_si256(bottom, low), _mm256_xor_si256(alpha, low))));
}

/// Blends eight pixels, or returns false if they need the division that a translucent bottom calls for.
PANELC_AVX2_INLINE bool blend8(Color* to, __m256i top) {
  if (_mm256_testz_si256(top, alpha_bits()) != 0) return true;
  if (!all_opaque(top)) {
    const __m256i bottom = load8(to);
    if (!all_opaque(bottom)) return false;
    __m256i alpha = _mm256_srli_epi32(top, 24);
    alpha = _mm256_or_si256(alpha, _mm256_slli_epi32(alpha, 16));
    const __m256i green = mix_low_bytes(_mm256_srli_epi16(bottom, 8), _mm256_srli_epi16(top, 8), alpha);
    top =
        _mm256_or_si256(_mm256_or_si256(mix_low_bytes(bottom, top, alpha), _mm256_slli_epi16(green, 8)), alpha_bits());
  }
  store8(to, top);
  return true;
}

PANELC_AVX2 void blend_avx2(std::span<Color> bottom, const Color* top) {
  Color* to = bottom.data();
  const std::size_t whole = bottom.size() / kLanes * kLanes;
  for (std::size_t i = 0; i < whole; i += kLanes) {
    if (!blend8(to + i, load8(top + i))) portable_kernels().blend({to + i, kLanes}, top + i);
  }
  portable_kernels().blend(bottom.subspan(whole), top + whole);
}

PANELC_AVX2 void blend_color_avx2(std::span<Color> bottom, Color top, const std::uint8_t* coverage) {
  const __m256i color = _mm256_set1_epi32(top.r | top.g << 8 | top.b << 16);
  const __m256i strength = _mm256_set1_epi32(top.a);
  Color* to = bottom.data();
  const std::size_t whole = bottom.size() / kLanes * kLanes;
  for (std::size_t i = 0; i < whole; i += kLanes) {
    const __m256i covered = _mm256_cvtepu8_epi32(_mm_loadl_epi64(reinterpret_cast<const __m128i*>(coverage + i)));
    const __m256i alpha = _mm256_slli_epi32(divide_by_255(_mm256_mullo_epi16(covered, strength)), 24);
    if (!blend8(to + i, _mm256_or_si256(color, alpha)))
      portable_kernels().blend_color({to + i, kLanes}, top, coverage + i);
  }
  portable_kernels().blend_color(bottom.subspan(whole), top, coverage + whole);
}

PANELC_AVX2 std::uint64_t squared_error_avx2(std::span<const Color> a, const Color* b) {
  const Color* from = a.data();
  const std::size_t whole = a.size() / kLanes * kLanes;
  __m256i sums = _mm256_setzero_si256();
  for (std::size_t i = 0; i < whole; i += kLanes) {
    const __m256i p = load8(from + i);
    const __m256i q = load8(b + i);
    const __m256i distance = _mm256_sub_epi8(_mm256_max_epu8(p, q), _mm256_min_epu8(p, q));
    const __m256i red_blue = _mm256_and_si256(distance, _mm256_set1_epi32(0x00FF00FF));
    const __m256i green = _mm256_and_si256(_mm256_srli_epi32(distance, 8), _mm256_set1_epi32(255));
    sums = _mm256_add_epi32(sums,
                            _mm256_add_epi32(_mm256_madd_epi16(red_blue, red_blue), _mm256_madd_epi16(green, green)));
  }
  std::uint32_t lanes[kLanes];
  store8(lanes, sums);
  std::uint64_t sum = portable_kernels().squared_error(a.subspan(whole), b + whole);
  for (const std::uint32_t lane : lanes) sum += lane;
  return sum;
}

// A PNG pixel depends on those to its left and above, so one row cannot be vectorised. Eight can: each lane takes a
// row, and runs one pixel behind the lane above it.

/// Spreads stored pixels of any number of channels over four bytes each.
struct PngLoader {
  int channels;
  __m256i shuffle;
  __m256i added_alpha;

  PANELC_AVX2 explicit PngLoader(int count)
      : channels(count), added_alpha(count % 2 == 0 ? _mm256_setzero_si256() : alpha_bits()) {
    std::uint8_t sources[4 * kLanes];
    for (int i = 0; i < 4 * kLanes; ++i) sources[i] = i / 4 % 4 * count + png_channel_of(i % 4, count);
    shuffle = load8(sources);
  }

  PANELC_AVX2_INLINE __m256i load(const std::uint8_t* row, int x) const {
    const auto* low = reinterpret_cast<const __m128i*>(row + x * channels);
    const auto* high = reinterpret_cast<const __m128i*>(row + (x + 4) * channels);
    return _mm256_shuffle_epi8(_mm256_loadu2_m128i(high, low), shuffle);
  }
};

/// All ones for those of the eight pixels from `x` that are in the row.
PANELC_AVX2_INLINE __m256i within_row(int x, int width) {
  const __m256i columns = _mm256_add_epi32(_mm256_set1_epi32(x), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
  return _mm256_andnot_si256(_mm256_srai_epi32(columns, 31), _mm256_cmpgt_epi32(_mm256_set1_epi32(width), columns));
}

PANELC_AVX2_INLINE __m256i load_clipped(const Color* row, int x, int width) {
  if (x + kLanes <= width) return load8(row + x);
  if (x >= width) return _mm256_setzero_si256();
  return _mm256_maskload_epi32(reinterpret_cast<const int*>(row + x), within_row(x, width));
}

PANELC_AVX2_INLINE void store_clipped(Color* row, int x, int width, __m256i pixels) {
  if (x >= 0 && x + kLanes <= width) return store8(row + x, pixels);
  Color spare[kLanes];
  store8(spare, pixels);
  for (int i = std::max(0, -x); i < std::min(kLanes, width - x); ++i) row[x + i] = spare[i];
}

PANELC_AVX2_INLINE void transpose8(__m256i* vectors) {
  __m256i pairs[kLanes];
  __m256i quads[kLanes];
  for (int i = 0; i < kLanes; i += 2) {
    pairs[i] = _mm256_unpacklo_epi32(vectors[i], vectors[i + 1]);
    pairs[i + 1] = _mm256_unpackhi_epi32(vectors[i], vectors[i + 1]);
  }
  for (int i = 0; i < kLanes; i += 2) {
    const int first = i / 4 * 4 + i / 2 % 2;
    quads[i] = _mm256_unpacklo_epi64(pairs[first], pairs[first + 2]);
    quads[i + 1] = _mm256_unpackhi_epi64(pairs[first], pairs[first + 2]);
  }
  for (int i = 0; i < 4; ++i) {
    vectors[i] = _mm256_permute2x128_si256(quads[i], quads[i + 4], 0x20);
    vectors[i + 4] = _mm256_permute2x128_si256(quads[i], quads[i + 4], 0x31);
  }
}

/// As paeth() in kernels.cpp, without leaving eight bits.
PANELC_AVX2_INLINE __m256i paeth8(__m256i left, __m256i above, __m256i corner) {
  const __m256i zero = _mm256_setzero_si256();
  const __m256i low = _mm256_min_epu8(left, above);
  const __m256i high = _mm256_max_epu8(left, above);
  const __m256i down = _mm256_subs_epu8(corner, low);
  const __m256i up = _mm256_subs_epu8(high, corner);
  const __m256i take_high = _mm256_cmpeq_epi8(_mm256_subs_epu8(down, _mm256_subs_epu8(up, down)), zero);
  const __m256i take_low = _mm256_cmpeq_epi8(_mm256_subs_epu8(up, _mm256_subs_epu8(down, up)), zero);
  return _mm256_blendv_epi8(_mm256_blendv_epi8(corner, low, take_low), high, take_high);
}

/// For each lane, all ones if its row has one of the filters in the bit set.
PANELC_AVX2_INLINE __m256i lanes_with(__m256i filters, int set) {
  const __m256i one = _mm256_set1_epi32(1);
  return _mm256_cmpeq_epi32(_mm256_and_si256(_mm256_srlv_epi32(_mm256_set1_epi32(set), filters), one), one);
}

PANELC_AVX2 void unfilter_eight_rows(const PngRows& rows, const PngLoader& loader) {
  const std::uint8_t* stored = rows.stored;
  const std::size_t stride = rows.stride();
  const int width = rows.width;
  int filter_of[kLanes];
  for (int i = 0; i < kLanes; ++i) filter_of[i] = stored[i * stride];
  // With the neighbours that a filter ignores set to zero, Paeth's rule also gives None, Sub and Up.
  const __m256i filters = load8(filter_of);
  const __m256i uses_left = lanes_with(filters, 1 << kPngSub | 1 << kPngPaeth);
  const __m256i uses_above = lanes_with(filters, 1 << kPngUp | 1 << kPngPaeth);
  const __m256i uses_corner = lanes_with(filters, 1 << kPngPaeth);
  const __m256i averages = lanes_with(filters, 1 << kPngAverage);
  const __m256i lane_above = _mm256_setr_epi32(0, 0, 1, 2, 3, 4, 5, 6);

  __m256i left = _mm256_setzero_si256();
  __m256i corner = left;
  for (int x = 0; x < width + kLanes - 1; x += kLanes) {
    __m256i block[kLanes];
    for (int i = 0; i < kLanes; ++i) block[i] = loader.load(stored + i * stride + 1, x - i);
    for (int i = 0; x == 0 && i < kLanes; ++i) block[i] = _mm256_and_si256(block[i], within_row(-i, width));
    int top_row[kLanes];
    store8(top_row, load_clipped(rows.above, x, width));
    transpose8(block);
    for (int i = 0; i < kLanes; ++i) {
      const __m256i above =
          _mm256_blend_epi32(_mm256_permutevar8x32_epi32(left, lane_above), _mm256_set1_epi32(top_row[i]), 1);
      const __m256i odd = _mm256_and_si256(_mm256_xor_si256(left, above), _mm256_set1_epi8(1));
      const __m256i mean = _mm256_and_si256(_mm256_sub_epi8(_mm256_avg_epu8(left, above), odd), averages);
      const __m256i nearest = paeth8(_mm256_and_si256(left, uses_left), _mm256_and_si256(above, uses_above),
                                     _mm256_and_si256(corner, uses_corner));
      block[i] = left = _mm256_add_epi8(_mm256_add_epi8(block[i], mean), nearest);
      corner = above;
    }
    transpose8(block);
    for (int i = 0; i < kLanes; ++i) {
      store_clipped(rows.to + i * width, x - i, width, _mm256_or_si256(block[i], loader.added_alpha));
    }
  }
}

/// For a row whose filter is None or Up.
PANELC_AVX2 void unfilter_simple_row(const PngRows& rows, const PngLoader& loader) {
  const PngRows row = rows;  // A copy, which the stores cannot alias.
  const bool up = row.stored[0] == kPngUp;
  for (int x = 0; x < row.width; x += kLanes) {
    __m256i pixels = loader.load(row.stored + 1, x);
    if (up) pixels = _mm256_add_epi8(pixels, load_clipped(row.above, x, row.width));
    store_clipped(row.to, x, row.width, _mm256_or_si256(pixels, loader.added_alpha));
  }
}

PANELC_AVX2 void unfilter_png_avx2(PngRows rows) {
  const PngLoader loader(rows.channels);
  while (rows.count > 0) {
    if (rows.stored[0] == kPngNone || rows.stored[0] == kPngUp) {
      unfilter_simple_row(rows, loader);
      rows.advance(1);
    } else if (rows.count >= kLanes) {
      unfilter_eight_rows(rows, loader);
      rows.advance(kLanes);
    } else {
      return portable_kernels().unfilter_png(rows);
    }
  }
}

}  // namespace

const Kernels& kernels() {
  static constexpr Kernels kAvx2{pack_565_avx2,    is_opaque_avx2,     blend_avx2,
                                 blend_color_avx2, squared_error_avx2, unfilter_png_avx2};
  return __builtin_cpu_supports("avx2") ? kAvx2 : portable_kernels();
}

}  // namespace panelc::image

#else

const panelc::image::Kernels& panelc::image::kernels() {
  return portable_kernels();
}

#endif
