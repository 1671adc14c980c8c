#include "compiler/cli/link_options.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::cli {
namespace {

constexpr std::int64_t kSlowestBaud = 300;
constexpr std::int64_t kFastestBaud = 12'000'000;

}  // namespace

void LinkArguments::declare(std::vector<Option>& options) {
  options.push_back({"--baud", &baud, "Baud rate, instead of the description's", "RATE"});
  options.push_back(
      {"--framing", &framing, "Framing, instead of the description's", "KIND", false, {"basic", "length", "crc"}});
}

void LinkArguments::declare_for_port(std::vector<Option>& options) {
  declare(options);
  options.push_back({"--flow", &flow, "Flow control, instead of the description's", "KIND", false, {"none", "cts"}});
}

model::Link LinkArguments::applied_to(model::Link link) const {
  if (baud && (*baud < kSlowestBaud || *baud > kFastestBaud)) {
    throw UsageError(fmt::format("--baud must be from {} to {}", kSlowestBaud, kFastestBaud));
  }
  if (baud) link.baud = static_cast<int>(*baud);
  for (const model::Framing kind : {model::Framing::kBasic, model::Framing::kLength, model::Framing::kCrc}) {
    if (framing == model::name(kind)) link.framing = kind;
  }
  if (!ack.empty()) link.ack = ack == "on";
  if (!flow.empty()) link.flow = flow == "cts" ? model::FlowControl::kCts : model::FlowControl::kNone;
  return link;
}

void FamilyArguments::declare(targets::FamilyOption::Command command, std::vector<Option>& options) {
  for (const targets::Target* target : targets::all_targets()) {
    for (const targets::FamilyOption& option : target->own_options()) {
      if (option.command != command) continue;
      const auto same = std::ranges::find(arguments_, option.name, [](const Argument& a) { return a.option.name; });
      if (same == arguments_.end()) {
        arguments_.push_back({option, std::string(target->family())});
      } else {
        same->families += fmt::format(", {}", target->family());
      }
    }
  }
  for (Argument& argument : arguments_) {
    Option option{std::string(argument.option.name), &argument.text,
                  fmt::format("{} ({})", argument.option.help, argument.families),
                  std::string(argument.option.placeholder)};
    if (option.placeholder.empty()) option.value = &argument.flag;
    options.push_back(std::move(option));
  }
}

std::optional<std::string_view> FamilyArguments::first_given() const {
  const auto found = std::ranges::find_if(arguments_, &Argument::given);
  return found == arguments_.end() ? std::nullopt : std::optional(found->option.name);
}

targets::GivenOptions FamilyArguments::given_to(const targets::Target& target) const {
  const std::vector<targets::FamilyOption> own = target.own_options();
  targets::GivenOptions given;
  for (const Argument& argument : arguments_) {
    if (!argument.given()) continue;
    const bool has_it = std::ranges::any_of(own, [&](const targets::FamilyOption& option) {
      return option.name == argument.option.name && option.command == argument.option.command;
    });
    if (!has_it) {
      throw UsageError(fmt::format("{} is only for {}, and this build is for {}", argument.option.name,
                                   argument.families, target.family()));
    }
    given.set(argument.option, argument.text);
  }
  return given;
}

int with_usage_errors(const std::function<int()>& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (error.check != "bad-option") throw;
    throw UsageError(error.hint.empty() ? error.what() : fmt::format("{}; {}", error.what(), error.hint));
  }
}

}  // namespace panelc::cli
