#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace panelc::targets {

/// An option of `upload --port` or `simulate` that not every family has. A family lists its own in
/// Target::own_options(), and the command line refuses it for the others. Families may share a name.
struct FamilyOption {
  enum class Command { kUpload, kSimulate };

  Command command;
  std::string_view name;         ///< Such as `--set-clock`.
  std::string_view placeholder;  ///< Stands for the value in the help; empty for a flag.
  std::string_view help;
};

/// The family's options that the user gave.
class GivenOptions {
 public:
  void set(const FamilyOption& option, std::string value = {});

  bool has(const FamilyOption& option) const { return text(option).has_value(); }
  std::optional<std::string> text(const FamilyOption& option) const;
  /// Decimal or 0x. Throws Error with the check `bad-option` if it is not a number in the range.
  std::optional<std::int64_t> number(const FamilyOption& option, std::int64_t least, std::int64_t most) const;
  /// Which of `words` was given, in any letter case. Throws Error with the check `bad-option` for another.
  std::optional<std::size_t> choice(const FamilyOption& option, std::initializer_list<std::string_view> words) const;

 private:
  std::vector<std::pair<std::string_view, std::string>> values_;
};

}  // namespace panelc::targets
