#pragma once

#include <deque>

#include "compiler/cli/command.h"
#include "compiler/targets/target.h"

// The options that `upload`, `device` and `simulate` share.

namespace panelc::cli {

/// What overrides the `link` of a description. An empty value changes nothing.
struct LinkArguments {
  std::optional<std::int64_t> baud;
  std::string framing;
  std::string ack;
  std::string flow;

  /// `--baud` and `--framing`.
  void declare(std::vector<Option>& options);
  /// Those, and `--flow`.
  void declare_for_port(std::vector<Option>& options);
  bool any() const { return baud || !framing.empty() || !ack.empty() || !flow.empty(); }
  /// Throws UsageError for a baud rate that no port has.
  model::Link applied_to(model::Link link) const;
};

/// Every family's own options for one command.
class FamilyArguments {
 public:
  void declare(targets::FamilyOption::Command command, std::vector<Option>& options);
  /// The name of one that was given, if any was.
  std::optional<std::string_view> first_given() const;
  /// Throws UsageError if one was given that this family lacks.
  targets::GivenOptions given_to(const targets::Target& target) const;

 private:
  struct Argument {
    targets::FamilyOption option;
    std::string families;
    bool flag = false;
    std::string text;
    bool given() const { return flag || !text.empty(); }
  };

  std::deque<Argument> arguments_;  ///< Options point into these, so they must not move.
};

/// Runs `work`, and turns an Error with the check `bad-option` into a UsageError.
int with_usage_errors(const std::function<int()>& work);

}  // namespace panelc::cli
