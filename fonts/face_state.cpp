#include "fonts/face_state.h"

#include FT_BDF_H
#include FT_TRUETYPE_TABLES_H

#include <algorithm>
#include <cstdlib>

#include "fonts/color_glyph.h"
#include "fonts/iconv_converter.h"

namespace panelc::fonts {
namespace {

/// A face's remembered glyphs are dropped when they reach this.
constexpr std::size_t kGlyphCacheBytes = 8 << 20;
constexpr std::size_t kGlyphCacheOverhead = 160;
/// Symbol fonts keep their 256 glyphs here, and are typed as if they began at 0.
constexpr char32_t kSymbolArea = 0xF000;
constexpr char32_t kLastCharacter = 0x10FFFF;

/// iconv's name for the character set of a BDF or PCF face, such as `KOI8-R`. Empty if it names none.
std::string legacy_encoding(FT_Face face) {
  const char* encoding = nullptr;
  const char* registry = nullptr;
  if (FT_Get_BDF_Charset_ID(face, &encoding, &registry) != 0 || encoding == nullptr || registry == nullptr) return {};
  std::string name = std::string(registry) + "-" + encoding;
  for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  if (name.starts_with("GB2312")) return "EUC-CN";
  if (name.starts_with("KSC5601")) return "EUC-KR";
  if (name.starts_with("JISX0208")) return "EUC-JP";
  if (name.starts_with("BIG5")) return "BIG5";
  const std::size_t numbered = name.find("-CP");
  return numbered == std::string::npos ? name : name.substr(numbered + 1);
}

std::unordered_map<char32_t, GlyphId> read_character_map(FT_Face face) {
  std::optional<IconvConverter> legacy;
  unsigned high_bits = 0;
  if (face->charmap == nullptr && face->num_charmaps > 0) FT_Set_Charmap(face, face->charmaps[0]);
  if (face->charmap == nullptr) return {};
  const std::string encoding = face->charmap->encoding == FT_ENCODING_UNICODE ? "" : legacy_encoding(face);
  if (!encoding.empty()) legacy.emplace(encoding);
  if (encoding.starts_with("EUC")) high_bits = 0x8080;

  std::unordered_map<char32_t, GlyphId> glyphs;
  FT_UInt id = 0;
  for (FT_ULong code = FT_Get_First_Char(face, &id); id != 0 && code <= kLastCharacter;
       code = FT_Get_Next_Char(face, code, &id)) {
    std::optional<char32_t> character = static_cast<char32_t>(code);
    if (legacy && legacy->available()) {
      ByteWriter bytes(Endian::kBig);
      character = legacy->decode(as_text((code > 0xFF ? bytes.u16(code | high_bits) : bytes.u8(code)).view()));
    }
    if (character) glyphs.emplace(*character, GlyphId(id));
    if (face->charmap->encoding == FT_ENCODING_MS_SYMBOL && (code & ~0xFFUL) == kSymbolArea) {
      glyphs.emplace(code - kSymbolArea, GlyphId(id));
    }
  }
  return glyphs;
}

std::vector<Strike> read_strikes(FT_Face face) {
  std::vector<Strike> strikes;
  for (int i = 0; i < face->num_fixed_sizes && FT_Select_Size(face, i) == 0; ++i) {
    const FT_Size_Metrics& metrics = face->size->metrics;
    const auto pixels = [](FT_Pos length) { return static_cast<int>(std::clamp(length / kSubpixels, 0L, 4096L)); };
    Strike strike{pixels(metrics.max_advance), pixels(metrics.ascender), pixels(metrics.ascender - metrics.descender)};
    if (strike.height == 0) strike.ascent = strike.height = std::max<int>(1, face->available_sizes[i].height);
    strikes.push_back(strike);
  }
  if (strikes.empty()) throw FormatError("the font has neither outlines nor bitmaps");
  return strikes;
}

FaceFacts read_facts(FT_Face face) {
  FaceFacts facts;
  facts.name = face->family_name != nullptr ? face->family_name : "unnamed";
  const std::string style = face->style_name != nullptr ? face->style_name : "Regular";
  if (style != "Regular" && style != "Book") facts.name += " " + style;
  facts.monospaced = FT_IS_FIXED_WIDTH(face);
  facts.glyphs = read_character_map(face);
  facts.colored = FT_HAS_COLOR(face);
  const auto set_metrics = [&](int em, int ascender, int descender) {
    facts.units_per_em = std::max(1, em);
    facts.ascent = ascender;
    facts.height = ascender + std::abs(descender);
  };
  // FreeType gives a face without outlines no metrics but those of its strikes.
  const auto* head = static_cast<const TT_Header*>(FT_Get_Sfnt_Table(face, FT_SFNT_HEAD));
  const auto* line = static_cast<const TT_HoriHeader*>(FT_Get_Sfnt_Table(face, FT_SFNT_HHEA));
  if (FT_IS_SCALABLE(face)) {
    set_metrics(face->units_per_EM, face->ascender, face->descender);
  } else if (has_color_bitmaps(face) && head != nullptr && line != nullptr) {
    set_metrics(head->Units_Per_EM, line->Ascender, line->Descender);
  } else {
    facts.strikes = read_strikes(face);
    return facts;
  }
  // Icon fonts often leave these unset.
  if (facts.ascent <= 0 || facts.height < facts.units_per_em / 2) facts.ascent = facts.height = facts.units_per_em;
  return facts;
}

}  // namespace

GlyphId FaceFacts::glyph_of(char32_t code) const {
  const auto found = glyphs.find(code);
  return found == glyphs.end() ? GlyphId(0) : found->second;
}

/// A rasteriser for one thread's use. A face makes as many as are ever wanted at once.
class Face::State::Loan {
 public:
  explicit Loan(State& state) : state_(state) {
    const std::lock_guard lock(state.mutex_);
    if (state.idle_.empty())
      state.idle_.push_back(std::make_unique<Rasteriser>(state.file_, state.index_, state.weight_));
    rasteriser_ = std::move(state.idle_.back());
    state.idle_.pop_back();
  }
  ~Loan() {
    const std::lock_guard lock(state_.mutex_);
    state_.idle_.push_back(std::move(rasteriser_));
  }
  Rasteriser* operator->() const { return rasteriser_.get(); }

 private:
  State& state_;
  std::unique_ptr<Rasteriser> rasteriser_;
};

Face::State::State(Bytes file, int index, std::optional<int> weight)
    : owned_(std::move(file)), file_(owned_), index_(index), weight_(weight) {
  // Only opening can fail for a sound reason; the character map can wait until some text needs it.
  const Loan rasteriser(*this);
  if (!FT_IS_SCALABLE(rasteriser->face())) read_strikes(rasteriser->face());
}

Face::State::State(ByteView embedded_file) : file_(embedded_file) {}

const FaceFacts& Face::State::facts() {
  std::call_once(opened_, [this] { open(); });
  return facts_;
}

void Face::State::open() {
  bool has_tables = false;
  {
    const Loan rasteriser(*this);
    facts_ = read_facts(rasteriser->face());
    has_tables = FT_IS_SFNT(rasteriser->face()) && !facts_.is_bitmap();
  }
  if (!has_tables) return;
  // Tables come through FreeType, which also unpacks WOFF.
  const std::unique_ptr<hb_face_t, decltype(&hb_face_destroy)> tables(
      hb_face_create_for_tables(load_table, this, nullptr), hb_face_destroy);
  facts_.shaper.reset(hb_font_create(tables.get()));
  hb_font_set_scale(facts_.shaper.get(), facts_.units_per_em, facts_.units_per_em);
  if (weight_) {
    const hb_variation_t variation{HB_TAG('w', 'g', 'h', 't'), static_cast<float>(*weight_)};
    hb_font_set_variations(facts_.shaper.get(), &variation, 1);
  }
  hb_font_make_immutable(facts_.shaper.get());
}

hb_blob_t* Face::State::load_table(hb_face_t*, hb_tag_t tag, void* state) {
  const Loan rasteriser(*static_cast<State*>(state));
  FT_ULong length = 0;
  if (FT_Load_Sfnt_Table(rasteriser->face(), tag, 0, nullptr, &length) != 0) return nullptr;
  Bytes table(length);
  if (FT_Load_Sfnt_Table(rasteriser->face(), tag, 0, table.data(), &length) != 0) return nullptr;
  return hb_blob_create(reinterpret_cast<const char*>(table.data()), length, HB_MEMORY_MODE_DUPLICATE, nullptr,
                        nullptr);
}

Glyph Face::State::draw(GlyphId id, const Scale& scale) {
  return Loan(*this)->draw(id, scale);
}

std::shared_ptr<const Glyph> Face::State::draw_cached(GlyphId id, const Scale& scale, int shift) {
  const std::tuple key(id.value, shift, scale);
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = drawn_.find(key); found != drawn_.end()) return found->second;
  }
  auto glyph = std::make_shared<const Glyph>(Loan(*this)->draw(id, scale, shift));
  const std::lock_guard lock(mutex_);
  if (drawn_bytes_ > kGlyphCacheBytes) {
    drawn_.clear();
    drawn_bytes_ = 0;
  }
  drawn_bytes_ += glyph->mask.pixels().size() + glyph->colors.pixels().size_bytes() + kGlyphCacheOverhead;
  drawn_.emplace(key, glyph);
  return glyph;
}

CellFit Face::State::cell_fit(const FitKey& key, const std::function<CellFit()>& find) {
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = fits_.find(key); found != fits_.end()) return found->second;
  }
  const CellFit fit = find();
  const std::lock_guard lock(mutex_);
  fits_.emplace(key, fit);
  return fit;
}

Scale nearest_strike(const FaceFacts& face, int height) {
  const auto zoom = [&](const Strike& strike) { return std::max(1, height / strike.height); };
  const auto distance = [&](const Strike& strike) {
    return std::tuple(std::abs(strike.height * zoom(strike) - height), zoom(strike), strike.height);
  };
  const auto best = std::min_element(face.strikes.begin(), face.strikes.end(),
                                     [&](const Strike& a, const Strike& b) { return distance(a) < distance(b); });
  return {.strike = static_cast<int>(best - face.strikes.begin()), .zoom = zoom(*best)};
}

}  // namespace panelc::fonts
