#include "fonts/shaping.h"

#include <fribidi.h>

#include <algorithm>

#include "fonts/unicode.h"

namespace panelc::fonts {
namespace {

/// Nothing before the Hebrew block runs from right to left.
constexpr char32_t kFirstRightToLeft = 0x590;

bool face_has(const SizedFace& face, char32_t code) {
  return face.state->facts().glyphs.contains(code);
}

/// Whether a character is meant as a picture, although a text face may have a plain sign for it too.
bool is_meant_as_emoji(std::u32string_view text, std::size_t at) {
  constexpr char32_t kAsText = 0xFE0E;
  constexpr char32_t kAsEmoji = 0xFE0F;
  constexpr char32_t kJoiner = 0x200D;
  // These include the letters of flags, and the skin tones that may follow a sign.
  const auto is_pictograph = [](char32_t code) { return code >= 0x1F1E6 && code <= 0x1FAFF; };
  const auto is_skin_tone = [](char32_t code) { return code >= 0x1F3FB && code <= 0x1F3FF; };
  const char32_t next = at + 1 < text.size() ? text[at + 1] : 0;
  const bool is_joined = at > 0 && text[at - 1] == kJoiner;
  return next != kAsText && (next == kAsEmoji || is_skin_tone(next) || is_joined || is_pictograph(text[at]));
}

}  // namespace

Shaper::Shaper(std::u32string text, std::span<const SizedFace> faces, std::vector<char32_t>& missing)
    : text_(std::move(text)), traits_(text_.size()) {
  choose_faces(faces, missing);
  find_scripts();
  find_levels();
}

void Shaper::choose_faces(std::span<const SizedFace> faces, std::vector<char32_t>& missing) {
  for (std::size_t i = 0; i < text_.size(); ++i) {
    const char32_t code = text_[i];
    const SizedFace* previous = i > 0 ? traits_[i - 1].face : faces.data();
    // A mark can only be placed on a letter of its own face.
    if (is_invisible(code) || (is_mark(code) && face_has(*previous, code))) {
      traits_[i].face = previous;
      continue;
    }
    const auto has = [&](const SizedFace& face) { return face_has(face, code); };
    const auto has_in_color = [&](const SizedFace& face) { return face.state->facts().colored && has(face); };
    auto found = is_meant_as_emoji(text_, i) ? std::ranges::find_if(faces, has_in_color) : faces.end();
    if (found == faces.end()) found = std::ranges::find_if(faces, has);
    if (found == faces.end()) add_once(missing, code);
    traits_[i].face = found == faces.end() ? faces.data() : &*found;
  }
}

// Spaces, digits and marks take the script before them, or at the start the one after.
void Shaper::find_scripts() {
  hb_unicode_funcs_t* unicode = hb_unicode_funcs_get_default();
  hb_script_t current = HB_SCRIPT_COMMON;
  for (std::size_t i = 0; i < text_.size(); ++i) {
    const hb_script_t script = hb_unicode_script(unicode, text_[i]);
    if (script != HB_SCRIPT_COMMON && script != HB_SCRIPT_INHERITED && script != HB_SCRIPT_UNKNOWN) {
      for (std::size_t before = 0; current == HB_SCRIPT_COMMON && before < i; ++before) traits_[before].script = script;
      current = script;
    }
    traits_[i].script = current;
  }
}

void Shaper::find_levels() {
  if (std::all_of(text_.begin(), text_.end(), [](char32_t code) { return code < kFirstRightToLeft; })) return;
  const std::vector<FriBidiChar> codes(text_.begin(), text_.end());
  const auto count = static_cast<FriBidiStrIndex>(codes.size());
  std::vector<FriBidiCharType> types(codes.size());
  std::vector<FriBidiBracketType> brackets(codes.size());
  std::vector<FriBidiLevel> levels(codes.size());
  FriBidiParType direction = FRIBIDI_PAR_ON;
  fribidi_get_bidi_types(codes.data(), count, types.data());
  fribidi_get_bracket_types(codes.data(), count, types.data(), brackets.data());
  if (fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), count, &direction, levels.data()) == 0) {
    throw std::bad_alloc();
  }
  for (std::size_t i = 0; i < codes.size(); ++i) traits_[i].level = static_cast<unsigned char>(levels[i]);
}

// Rule L2 of the Unicode bidirectional algorithm: from the highest level down, reverse each stretch at or above it.
std::vector<Shaper::Run> Shaper::visual_runs(std::size_t begin, std::size_t end) const {
  std::vector<Run> runs;
  int highest = 0;
  for (std::size_t i = begin; i < end; ++i) {
    if (runs.empty() || runs.back().traits != traits_[i]) runs.push_back({i, i, traits_[i]});
    ++runs.back().end;
    highest = std::max(highest, traits_[i].level);
  }
  for (int level = highest; level > 0; --level) {
    const auto reversed = [level](const Run& run) { return run.traits.level >= level; };
    for (auto from = runs.begin(); from != runs.end();) {
      from = std::find_if(from, runs.end(), reversed);
      const auto to = std::find_if_not(from, runs.end(), reversed);
      std::reverse(from, to);
      from = to;
    }
  }
  return runs;
}

ShapedLine Shaper::shape(std::size_t begin, std::size_t end) const {
  ShapedLine line;
  line.glyphs.reserve(end - begin);
  for (const Run& run : visual_runs(begin, end)) {
    if (run.traits.face->state->facts().shaper) {
      shape_with_tables(run, line);
    } else {
      shape_plainly(run, line);
    }
  }
  return line;
}

void Shaper::shape_with_tables(const Run& run, ShapedLine& line) const {
  const SizedFace& face = *run.traits.face;
  const FaceFacts& facts = face.state->facts();
  const std::unique_ptr<hb_buffer_t, decltype(&hb_buffer_destroy)> owner(hb_buffer_create(), hb_buffer_destroy);
  hb_buffer_t* buffer = owner.get();
  hb_buffer_add_utf32(buffer, reinterpret_cast<const std::uint32_t*>(text_.data()), static_cast<int>(text_.size()),
                      run.begin, static_cast<int>(run.end - run.begin));
  // The language stays unset: HarfBuzz would guess it from the locale.
  hb_buffer_set_script(buffer, run.traits.script);
  hb_buffer_set_direction(buffer, run.traits.level % 2 == 0 ? HB_DIRECTION_LTR : HB_DIRECTION_RTL);
  hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
  hb_shape(facts.shaper.get(), buffer, nullptr, 0);

  unsigned count = 0;
  const hb_glyph_info_t* glyphs = hb_buffer_get_glyph_infos(buffer, &count);
  const hb_glyph_position_t* positions = hb_buffer_get_glyph_positions(buffer, nullptr);
  const auto scaled = [&](std::int64_t units) { return units * face.scale.em_height / facts.units_per_em; };
  std::int64_t pen = 0;
  for (unsigned i = 0; i < count; ++i) {
    line.glyphs.push_back({&face, GlyphId(glyphs[i].codepoint), line.advance + scaled(pen + positions[i].x_offset),
                           -scaled(positions[i].y_offset)});
    pen += positions[i].x_advance;
  }
  line.advance += scaled(std::max<std::int64_t>(pen, 0));
}

void Shaper::shape_plainly(const Run& run, ShapedLine& line) const {
  const SizedFace& face = *run.traits.face;
  const FaceFacts& facts = face.state->facts();
  const bool backwards = run.traits.level % 2 != 0;
  for (std::size_t i = 0; i < run.end - run.begin; ++i) {
    FriBidiChar code = text_[backwards ? run.end - 1 - i : run.begin + i];
    if (is_invisible(code)) continue;
    if (backwards) fribidi_get_mirror_char(code, &code);
    const GlyphId id = facts.glyph_of(code);
    line.glyphs.push_back({&face, id, line.advance, 0});
    line.advance += face.state->draw_cached(id, face.scale, 0)->advance;
  }
}

}  // namespace panelc::fonts
