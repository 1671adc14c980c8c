#include "fonts/code_page.h"

#include <algorithm>

#include "fonts/glyph_table.h"
#include "tests/support/test.h"

namespace panelc::fonts {

using test::hex;

TEST_CASE("each code page gives its published bytes, and reads them back") {
  struct Sample {
    std::string_view page;
    std::string_view text;
    std::string_view bytes;
  };
  const Sample samples[] = {
      {"ascii", "A~", "41 7E"},     {"437", "é°░", "82 F8 B0"},
      {"737", "Αω", "80 E0"},       {"852", "ůŁ", "85 9D"},
      {"860", "ãÕ", "84 99"},       {"863", "Â¶", "84 86"},
      {"865", "øØ", "9B 9D"},       {"866", "Ая", "80 EF"},
      {"874", "น้ำ", "B9 E9 D3"},    {"932", "ｱ温\\~", "B1 89B7 5C 7E"},
      {"1250", "Šł", "8A B3"},      {"1251", "Ая", "C0 FF"},
      {"1252", "€é", "80 E9"},      {"1253", "Αω", "C1 F9"},
      {"1254", "Ğı", "D0 FD"},      {"1255", "שלום", "F9 EC E5 ED"},
      {"1256", "ماء", "E3 C7 C1"},  {"1257", "Āž", "C2 FE"},
      {"1258", "Đơn", "D0 F5 6E"},  {"gb2312", "1啊℃·—", "31 B0A1 A1E6 A1A4 A1AA"},
      {"gbk", "丂啊", "8140 B0A1"}, {"euc-kr", "가", "B0A1"},
      {"big5", "一", "A440"},       {"utf-16", "A温", "0041 6E29"},
  };
  for (const Sample& sample : samples) {
    INFO(sample.page);
    const CodePage page = parse_code_page(sample.page).value();
    CHECK(name(page) == sample.page);
    const Encoded encoded = encode(sample.text, page);
    CHECK(encoded.bytes == hex(sample.bytes));
    CHECK(encoded.missing.empty());
    CHECK(decode(hex(sample.bytes), page).value_or("invalid") == sample.text);
  }
  CHECK_FALSE(parse_code_page("1259"));
}

TEST_CASE("missing characters become question marks and are named once") {
  const Encoded encoded = encode("a€温€", CodePage::k437);
  CHECK(encoded.bytes == to_bytes("a???"));
  CHECK(describe(encoded.missing) == "'€' (U+20AC), '温' (U+6E29)");
  CHECK(encode("°", CodePage::kAscii).missing.size() == 1);
  CHECK(encode("€", CodePage::kGbk).bytes == to_bytes("?"));
  CHECK(encode("\U000E0041", CodePage::k1252).bytes == to_bytes("?"));
  CHECK(encode("😀", CodePage::kUtf16).bytes == hex("003F"));
  CHECK(describe({0x1B, 0x202E}) == "U+001B, U+202E");
  CHECK(describe(std::vector<char32_t>(11, U'x')).ends_with("'x' (U+0078) and 3 more"));
}

TEST_CASE("marks are joined to letters only where the code page needs it") {
  CHECK(encode("e\u0301", CodePage::k1252).bytes == hex("E9"));
  CHECK(encode("ế", CodePage::k1258).bytes == hex("EA EC"));
  CHECK(encode("e\u0302\u0301", CodePage::k1258).bytes == hex("EA EC"));
  // iconv would merge each of these pairs, so that an import would not build back to the same bytes.
  CHECK(decode(hex("61 CC"), CodePage::k1258).value() == "a\u0300");
  CHECK(encode("a\u0300", CodePage::k1258).bytes == hex("61 CC"));
  CHECK(decode(hex("F9 D1"), CodePage::k1255).value() == "\u05E9\u05C1");
}

TEST_CASE("bytes that a code page does not have are refused") {
  CHECK_FALSE(decode(hex("80"), CodePage::kAscii));
  CHECK_FALSE(decode(hex("81 41"), CodePage::k1252));
  CHECK_FALSE(decode(hex("41 B0"), CodePage::kGb2312));
  CHECK_FALSE(decode(hex("81 40"), CodePage::kGb2312));
  CHECK_FALSE(decode(hex("00 41 00"), CodePage::kUtf16));
}

TEST_CASE("faulty UTF-8 becomes replacement characters") {
  CHECK(to_utf8(to_utf32("aé温😀")) == "aé温😀");
  CHECK((to_utf32("\xC0\x80") == U"\uFFFD\uFFFD"));
  CHECK((to_utf32("\xED\xA0\x80") == U"\uFFFD\uFFFD\uFFFD"));
  CHECK((to_utf32("\xE9t\xE6") == U"\uFFFDt\uFFFD"));
}

TEST_CASE("glyph tables list characters in the displays' order") {
  const auto count = [](const std::vector<char32_t>& codes) {
    return std::count_if(codes.begin(), codes.end(), [](char32_t code) { return code != 0; });
  };
  const std::vector<char32_t> gb2312 = gb2312_codes(87);
  REQUIRE(gb2312.size() == 8178);
  CHECK(count(gb2312) == 7445);
  CHECK((gb2312[15 * 94] == U'啊'));
  const std::vector<char32_t> gbk = gbk_codes();
  REQUIRE(gbk.size() == 23940);
  CHECK((gbk[0] == U'丂'));
  CHECK((gbk[(0xB0 - 0x81) * 190 + 0xA1 - 0x41] == U'啊'));

  const std::vector<char32_t> katakana = single_byte_codes(CodePage::k932, 0x80, 128);
  CHECK(count(katakana) == 63);
  CHECK((katakana[0xB1 - 0x80] == U'ｱ'));
  CHECK((single_byte_codes(CodePage::k1255, 0xE0, 1)[0] == U'א'));
  CHECK((single_byte_codes(CodePage::k1258, 'a', 1)[0] == U'a'));
  CHECK((single_byte_codes(CodePage::kUtf16, 0xE9, 1)[0] == U'é'));
  CHECK(count(single_byte_codes(CodePage::kGbk, 0x80, 128)) == 0);
}

}  // namespace panelc::fonts
