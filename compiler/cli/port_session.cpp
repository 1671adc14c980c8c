#include "compiler/cli/port_session.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "compiler/system/links.h"
#include "formats/text.h"

namespace panelc::cli {
namespace {

using PartState = targets::UploadOutcome::State;

std::string password_from_user() {
  if (const char* password = std::getenv("PANELC_PASSWORD")) return password;
  if (std::optional<std::string> password = system::read_password("Password: ")) return *password;
  throw Error("no-password", "no password was given", "set PANELC_PASSWORD, or run in a terminal to be asked");
}

std::string_view part_state_name(PartState state) {
  if (state == PartState::kPlanned) return "would send";
  if (state == PartState::kUnchanged) return "unchanged";
  return state == PartState::kVerified ? "verified" : "unverified";
}

}  // namespace

link::Channel& PortSession::channel() {
  if (channel_) return *channel_;
  if (onlooker_ == nullptr) signals_.emplace();
  port_ = system::open_port(device_, {link_.baud, link_.flow == model::FlowControl::kCts});
  channel_.emplace(*port_, clock_, link_.baud);
  channel_->stop_when(
      [this] { return signals_ ? signals_->take() == system::Signals::Kind::kStop : onlooker_->stop_requested(); });
  return *channel_;
}

int PortSession::run(const targets::Target& target, targets::SerialUpload& job, const Console& console,
                     link::ProgressBar& bar) {
  onlooker_ = console.onlooker;
  job.connect = [this]() -> link::Channel& { return channel(); };
  job.ask_password = password_from_user;
  const system::Duration start = clock_.now();
  std::optional<Error> failure;
  try {
    target.upload(job);
  } catch (const Error& error) {
    if (error.check == "bad-option") throw;
    failure = error;
  }
  bar.clear();
  print_outcome(job.outcome, console);
  if (failure) {
    console.report(*failure);
  } else {
    const auto count = [&](PartState state) {
      return std::ranges::count(job.outcome.parts, state, &targets::UploadOutcome::Part::state);
    };
    console.out(fmt::format("{}: {} verified, {} unchanged, {} unverified; {} bytes sent in {:.1f} s.\n", device_,
                            count(PartState::kVerified), count(PartState::kUnchanged), count(PartState::kUnverified),
                            channel_ ? channel_->bytes_sent() : 0,
                            std::chrono::duration<double>(clock_.now() - start).count()));
  }
  console.note(job.outcome.display_state);
  return failure ? 1 : 0;
}

link::ProgressBar progress_bar(const system::Clock& clock, const Console& console) {
  // A terminal that has hung up must not end the work, as fmt::print() would.
  return {clock, [&console](std::string_view text) {
            if (console.onlooker != nullptr) console.onlooker->progress(text);
            if (console.terminal && !console.json) std::fwrite(text.data(), 1, text.size(), stderr);
          }};
}

void print_outcome(const targets::UploadOutcome& outcome, const Console& console) {
  if (!outcome.display.empty()) console.out(outcome.display + "\n");
  std::size_t width = 0;
  for (const targets::UploadOutcome::Part& part : outcome.parts) width = std::max(width, part.name.size());
  for (const targets::UploadOutcome::Part& part : outcome.parts) {
    std::string line = fmt::format("{:<10}  {:<{}}  {:>9}  {}", part_state_name(part.state), part.name, width,
                                   part.bytes == 0 ? "" : byte_count_text(part.bytes), part.detail);
    line.erase(line.find_last_not_of(' ') + 1);
    console.out(line + "\n");
  }
  for (const std::string& warning : outcome.warnings) console.warn("upload", warning);
}

}  // namespace panelc::cli
