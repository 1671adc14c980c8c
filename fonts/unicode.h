#pragma once

#include <optional>
#include <vector>

// What layout and the code pages need to know of a character. None of it depends on the locale.

namespace panelc::fonts {

/// An accent or other mark that attaches to the character before it.
bool is_mark(char32_t code);
/// Joiners, direction marks, variation selectors and the like, which steer shaping and have no ink.
bool is_invisible(char32_t code);
bool is_control(char32_t code);
/// Of any script, ideographs too.
bool is_letter(char32_t code);
/// Han, kana, Hangul, their punctuation and the full-width forms, all of which are designed on a square.
bool is_ideographic(char32_t code);
/// Lines and blocks that must meet those of the neighbouring cells.
bool is_box_drawing(char32_t code);

/// The one character that stands for a letter with a mark, if there is one.
std::optional<char32_t> compose(char32_t letter, char32_t mark);
/// Whether a line may end between these two.
bool may_break_between(char32_t before, char32_t after);

/// Appends `code` unless it is there already.
void add_once(std::vector<char32_t>& codes, char32_t code);

}  // namespace panelc::fonts
