#include "compiler/expand/arithmetic.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/source/limits.h"
#include "compiler/source/node.h"

namespace panelc::expand {
namespace {

constexpr std::string_view kWordCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

class Calculator {
 public:
  Calculator(std::string_view text, const std::function<std::int64_t(std::string_view)>& value_of)
      : rest_(text), value_of_(value_of) {}

  std::int64_t whole() {
    const std::int64_t value = sum(0);
    if (!rest_.empty()) throw unexpected("+, -, *, / or %");
    return value;
  }

 private:
  /// Takes the next character if it is one of `signs`.
  char take(std::string_view signs) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \n"), rest_.size()));
    if (rest_.empty() || signs.find(rest_.front()) == std::string_view::npos) return '\0';
    const char sign = rest_.front();
    rest_.remove_prefix(1);
    return sign;
  }

  Error unexpected(std::string_view wanted) const {
    return {"bad-value",
            rest_.empty() ? fmt::format("this sum ends where {} should come", wanted)
                          : fmt::format("this sum has '{:.20}' where {} should come", rest_, wanted),
            "a sum has whole numbers, names, brackets and + - * / %, as in $(gap * 2 + 4)"};
  }

  static std::int64_t apply(char sign, std::int64_t left, std::int64_t right) {
    std::int64_t result = 0;
    bool overflow = false;
    if (sign == '+') overflow = __builtin_add_overflow(left, right, &result);
    if (sign == '-') overflow = __builtin_sub_overflow(left, right, &result);
    if (sign == '*') overflow = __builtin_mul_overflow(left, right, &result);
    if (sign == '/' || sign == '%') {
      if (right == 0) throw Error("bad-value", "this sum divides by zero");
      if (right == -1) return sign == '/' ? apply('-', 0, left) : 0;
      const bool rounds_up = left % right != 0 && (left < 0) != (right < 0);
      result = sign == '/' ? left / right - (rounds_up ? 1 : 0) : left % right + (rounds_up ? right : 0);
    }
    if (overflow) throw Error("out-of-range", "this sum does not fit 64 bits");
    return result;
  }

  std::int64_t sum(int depth) {
    std::int64_t value = product(depth);
    while (const char sign = take("+-")) value = apply(sign, value, product(depth));
    return value;
  }

  std::int64_t product(int depth) {
    std::int64_t value = factor(depth);
    while (const char sign = take("*/%")) value = apply(sign, value, factor(depth));
    return value;
  }

  std::int64_t factor(int depth) {
    if (depth > source::kMaxNesting) throw Error("limit", "this sum is nested too deeply");
    if (const char sign = take("+-")) return apply(sign, 0, factor(depth + 1));
    take("$");  // Not needed inside a sum, but often written.
    if (take("(") != '\0') {
      const std::int64_t value = sum(depth + 1);
      if (take(")") == '\0') throw unexpected("a closing bracket");
      return value;
    }
    const std::string_view word = rest_.substr(0, rest_.find_first_not_of(std::string(kWordCharacters) + "."));
    const std::optional<std::int64_t> number = source::Node{.text = std::string(word)}.integer();
    if (!number && name_length(word) == 0) throw unexpected("a whole number or a name");
    rest_.remove_prefix(word.size());
    return number ? *number : value_of_(word);
  }

  std::string_view rest_;
  const std::function<std::int64_t(std::string_view)>& value_of_;
};

}  // namespace

std::int64_t calculate(std::string_view sum, const std::function<std::int64_t(std::string_view)>& value_of) {
  return Calculator(sum, value_of).whole();
}

std::size_t name_length(std::string_view text) {
  if (text.empty() || (text.front() >= '0' && text.front() <= '9')) return 0;
  return std::min(text.find_first_not_of(kWordCharacters), text.size());
}

}  // namespace panelc::expand
