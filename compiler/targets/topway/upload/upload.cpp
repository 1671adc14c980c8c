#include "compiler/targets/topway/upload/upload.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/topway/upload/goals.h"
#include "compiler/targets/topway/upload/options.h"
#include "compiler/targets/topway/upload/plan.h"
#include "compiler/targets/topway/upload/variables.h"
#include "formats/topway/file_names.h"

namespace panelc::topway {
namespace {

using UploadPart = targets::UploadOutcome::Part;
using UploadState = targets::UploadOutcome::State;

// No manual gives these times, so they are generous. They cost nothing unless an answer is lost.
constexpr system::Duration kRestartWork = system::seconds(5);
constexpr system::Duration kFormatWork = system::seconds(60);
constexpr system::Duration kPageWork = system::seconds(1);
constexpr system::Duration kBitmapWork = system::seconds(1);
constexpr system::Duration kClockTolerance = system::seconds(2);
constexpr std::size_t kClockBytes = 6;
constexpr int kTriesForStartPage = 4;
constexpr int kTriesToRecognise = 3;

std::string flash_part_name(const FlashRun& run) {
  return fmt::format("flash 0x{:06X}", run.offset);
}

/// The parts of a plan, as a dry run lists them.
std::vector<UploadPart> planned_parts(const UploadPlan& plan) {
  std::vector<UploadPart> parts;
  const auto add = [&](bool wanted, std::string name, std::size_t size = 0, std::string detail = {}) {
    if (wanted) parts.push_back({std::move(name), UploadState::kPlanned, size, std::move(detail)});
  };
  add(plan.format, "format", 0, "erases every file on the drive");
  add(plan.unlock, "unlock");
  for (const LoaderFile& file : plan.files) add(true, "file " + file.name, file.bytes.size(), "by YMODEM");
  add(plan.select.has_value(), "project", 0, project_folder(plan.select.value_or(0)));
  add(plan.user_data.has_value(), "usr.bin", plan.user_data.value_or(Bytes{}).size(), "compared, not written");
  add(plan.backup.has_value(), "backup", plan.backup_size(), fmt::format("to 0x{:06X}", plan.backup.value_or(0)));
  for (const FlashRun& run : plan.flash) add(true, flash_part_name(run), run.bytes.size(), "the blocks that differ");
  for (const BlindWrite& write : plan.blind) add(true, write.name, write.size);
  add(plan.restore.has_value(), "restore", plan.backup_size(), fmt::format("from 0x{:06X}", plan.restore.value_or(0)));
  add(!plan.initialised.empty(), "initial values", total_size(plan.initialised), plan.preload ? "from usr.bin" : "");
  add(plan.code_page.has_value(), "code page");
  add(plan.clock.has_value(), "clock");
  add(plan.start.has_value(), "start page");
  return parts;
}

/// Writes everything first and verifies afterwards, so that no write can spoil what was verified.
class Uploader {
 public:
  Uploader(targets::SerialUpload& job, const UploadPlan& plan)
      : job_(job), plan_(plan), conversation_(job.connect(), plan.framing, plan.longest_payload()) {}

  void run(const std::string& password) {
    // A module that an earlier run left in its loader would not shake hands.
    if (plan_.files.empty() || plan_.unlock || plan_.backup || plan_.restore) connect();
    if (plan_.format) format();
    // Loading files and selecting a project restart the module, which clears its variables.
    const bool restarts = plan_.select || !plan_.files.empty();
    if (plan_.user_data && !restarts) compare_user_data();
    const std::optional<FlashRun> backup = prepare_backups();
    if (plan_.unlock) unlock(password);
    if (!plan_.files.empty()) load_files();
    if (plan_.select) select();
    if (plan_.user_data && restarts) compare_user_data();
    if (plan_.start) recognise_project();

    if (sends_data()) {
      set_state("The module is running, but may hold only part of what was to be sent. Run the command again.");
    }
    // A damaged read of the flash can pass for a write of a string, so the flash is verified before the variables.
    const std::vector<std::size_t> flash_ends = write_flash();
    write_blind();
    if (backup) add_goals(restore(conversation_, plan_, *backup));
    add_goals(plan_.preload ? preload(conversation_, plan_) : initialise(conversation_, plan_, job_.progress));
    if (plan_.code_page) set_code_page();
    if (plan_.clock) set_clock();

    reach_goals(conversation_, goals_, job_.progress);
    report_flash(flash_ends);
    if (plan_.restore) report("restore", UploadState::kVerified);
    if (!plan_.initialised.empty()) report("initial values", UploadState::kVerified);
    if (plan_.code_page) report("code page", UploadState::kVerified);
    if (plan_.clock) report("clock", UploadState::kVerified);
    if (plan_.start) show_start_page();
    judge_line();
    job_.outcome.display_state = final_state();
  }

 private:
  bool sends_data() const {
    return !plan_.flash.empty() || !plan_.blind.empty() || !plan_.initialised.empty() || plan_.restore ||
           plan_.code_page || plan_.clock;
  }

  std::string final_state() const {
    if (plan_.format) return "The module's drive is empty. Copy a build to it with --drive.";
    if (!plan_.files.empty())
      return "The module has restarted, and answers. Look at its screen: no command reads the files back.";
    return "The module is running.";
  }

  void set_state(const std::string& state) {
    job_.outcome.display_state = state;
    if (!backed_up_) return;
    job_.outcome.display_state +=
        fmt::format(" The backup at 0x{:06X} is finished, so leave out --backup next time.", *plan_.backup);
  }

  /// Takes the backup, and returns the one to restore. Whatever is wrong with either is found before anything changes.
  std::optional<FlashRun> prepare_backups() {
    std::optional<FlashRun> to_restore;
    if (plan_.restore && plan_.restore != plan_.backup) to_restore = read_backup(conversation_, plan_);
    if (!plan_.backup) return to_restore;
    if (!job_.force) require_backup_harmless(conversation_, plan_);
    set_state("The backup is unfinished, and cannot be restored. Run the command again before the module restarts.");
    add_goals(back_up(conversation_, plan_, job_.progress));
    report("backup", UploadState::kVerified);
    backed_up_ = true;
    set_state("The module is running.");
    if (plan_.restore == plan_.backup) to_restore = read_backup(conversation_, plan_);
    return to_restore;
  }

  void load_files() {
    link::Channel& channel = conversation_.channel();
    job_.progress.start("starting the loader", 0);
    set_state("No file was sent. If the module's screen has stopped, switch it off and on.");
    start_loader(channel, plan_.framing);
    set_state(
        "The module may hold a mixture of old, new and cut-off files, and was not restarted. Run the command again, "
        "or copy the build with --drive.");
    send_batch(channel, plan_.files, job_.progress, [&](const LoaderFile& file) {
      report("file " + file.name, UploadState::kUnverified).detail += "; no command reads it back";
    });
    set_state(
        "The module took every file, but was not seen to restart. Switch it off and on, and upload without --ymodem; "
        "it should then have this build's baud rate and framing.");
    job_.progress.start("restarting", 0);
    restart_module(channel, plan_.framing);
    connect();
    set_state("The module took every file, and answers again. Upload without --ymodem to send the rest.");
  }

  /// No command reads a page, so usr.bin is the only sign of which project a module runs.
  void recognise_project() {
    const Bytes& head = plan_.user_data_head;
    if (head.empty()) return;
    const protocol::Query query = protocol::read_bytes(protocol::Command::kReadUserData, 0, head.size());
    for (int tries = 0; tries < kTriesToRecognise && !runs_this_build_; ++tries) {
      runs_this_build_ = conversation_.ask_if_there(query) == head;
    }
    if (runs_this_build_) return;
    job_.outcome.warnings.emplace_back(
        "the module seems to run another project or an older build: it does not have this build's usr.bin. Its pages "
        "may give the variables other meanings; copy the build with --drive");
  }

  UploadPart& report(std::string_view name, UploadState state) {
    UploadPart& part = job_.outcome.parts.emplace_back(*std::ranges::find(planned_, name, &UploadPart::name));
    part.state = state;
    return part;
  }

  void add_goals(std::vector<Goal> more) { std::ranges::move(more, std::back_inserter(goals_)); }

  void connect() {
    job_.progress.start("connecting", 0);
    job_.outcome.display = conversation_.connect();
  }

  /// For what cannot be read back. Only a CRC and an acknowledgement together show that a packet arrived whole.
  void report_blind(const std::string& name, bool has_payload = false) {
    const bool guarded = !has_payload && conversation_.acknowledges() && plan_.framing == protocol::Framing::kCrc;
    if (!guarded) unguarded_.push_back(name);
    std::string& detail = report(name, UploadState::kUnverified).detail;
    detail += fmt::format("{}{}; no command reads it back", detail.empty() ? "" : "; ",
                          conversation_.acknowledges() ? "acknowledged" : "sent");
  }

  /// Sends a request whose refusal has one likely cause.
  void request(const protocol::Packet& packet, system::Duration work, const Error& if_refused) {
    try {
      conversation_.tell(packet, work);
    } catch (const Error& error) {
      throw Error(error.check == "refused" ? if_refused : error);
    }
  }

  void format() {
    job_.progress.start("formatting", 0);
    set_state("The module's drive may be erased, wholly or in part. Run the command again.");
    conversation_.tell({protocol::Command::kFormatDrive, ByteWriter(Endian::kBig).u32(protocol::kGuard).finish()},
                       kFormatWork);
    report_blind("format");
  }

  void unlock(const std::string& password) {
    request({protocol::Command::kUnlockDrive, ByteWriter(Endian::kBig).text(password).u8(0).finish()}, kRestartWork,
            {"refused", "the module refuses the password", "--format-drive removes the lock, with all the files"});
    report_blind("unlock");
  }

  void select() {
    const std::string folder = project_folder(*plan_.select);
    set_state(fmt::format("The module may have restarted with {}, which clears its variables.", folder));
    request({protocol::Command::kSelectProject, {static_cast<std::uint8_t>(*plan_.select)}}, kRestartWork,
            {"refused", fmt::format("the module refuses to run {}", folder), "copy the project there with --drive"});
    report_blind("project");
    // The other project may have another setting for acknowledgements.
    connect();
  }

  void compare_user_data() {
    const std::string hint = "copy the build with --drive, and restart the module";
    std::vector<Goal> goals;
    for (std::size_t at = 0; at < plan_.user_data->size(); at += protocol::kMostFlashBytes) {
      const ByteView rest = ByteView(*plan_.user_data).subspan(at);
      const ByteView block = rest.first(std::min(rest.size(), protocol::kMostFlashBytes));
      goals.push_back(exact_goal(conversation_, fmt::format("the module's usr.bin, from offset {},", at),
                                 protocol::read_bytes(protocol::Command::kReadUserData, at, block.size()),
                                 to_bytes(block)));
      goals.back().hint = hint;
    }
    try {
      reach_goals(conversation_, goals, job_.progress);
    } catch (const Error& error) {
      if (error.check != "refused") throw;
      throw Error("verify-failed", "the module has no usr.bin, or a shorter one than the build", hint);
    }
    report("usr.bin", UploadState::kUnchanged);
  }

  /// Returns the bounds of each run's goals.
  std::vector<std::size_t> write_flash() {
    std::vector<std::size_t> ends{goals_.size()};
    std::uint64_t total = 0;
    for (const FlashRun& run : plan_.flash) {
      add_goals(flash_goals(conversation_, run));
      ends.push_back(goals_.size());
      total += run.bytes.size();
    }
    if (total > 0) job_.progress.start("writing flash", total);
    for (Goal& block : std::span(goals_).subspan(ends.front())) {
      if (job_.force || !block.is_met(block.read())) write_goal(block);
      job_.progress.advance(block.size);
    }
    return ends;
  }

  void report_flash(const std::vector<std::size_t>& ends) {
    for (std::size_t i = 0; i < plan_.flash.size(); ++i) {
      const std::span<const Goal> blocks = std::span(goals_).subspan(ends[i], ends[i + 1] - ends[i]);
      const auto written = std::ranges::count_if(blocks, [](const Goal& block) { return block.writes > 0; });
      report(flash_part_name(plan_.flash[i]), written == 0 ? UploadState::kUnchanged : UploadState::kVerified).detail =
          fmt::format("{} of {} blocks written", written, blocks.size());
    }
  }

  void write_blind() {
    std::uint64_t total = 0;
    for (const BlindWrite& write : plan_.blind) total += write.size;
    if (total > 0) job_.progress.start("bitmaps and graphs", total);
    for (const BlindWrite& write : plan_.blind) {
      // A module drops a damaged packet in silence. If it is silent anyway, a second copy is the only remedy.
      const int copies = conversation_.acknowledges() || !write.payload.empty() ? 1 : 2;
      for (const protocol::Packet& packet : write.packets) {
        for (int copy = 0; copy < copies; ++copy) conversation_.tell(packet, kBitmapWork, write.payload);
      }
      job_.progress.advance(write.size);
      report_blind(write.name, !write.payload.empty());
    }
  }

  void set_code_page() {
    const Bytes wanted{static_cast<std::uint8_t>(plan_.country), static_cast<std::uint8_t>(*plan_.code_page)};
    Goal goal = exact_goal(conversation_, "the code page", {}, wanted);
    goal.read = [this] {
      Bytes held = conversation_.ask(protocol::read_register(protocol::kCountryRegister));
      append(held, conversation_.ask(protocol::read_register(protocol::kCodePageRegister)));
      return held;
    };
    goal.write = [this, wanted] { conversation_.tell({protocol::Command::kSetCodePage, wanted}); };
    goal.hint = "check that `display` names this model; a V5.04 module has no command for it";
    write_goal(goals_.emplace_back(std::move(goal)));
  }

  void set_clock() {
    const auto wanted = [this, given = system::parse_date_time(*plan_.clock), since = conversation_.now()] {
      return given + (conversation_.now() - since);
    };
    Goal goal{"the clock", kClockBytes};
    goal.read = [this] { return conversation_.ask({{protocol::Command::kReadClock, {}}, kClockBytes}); };
    goal.is_met = [wanted](ByteView held) {
      const system::DateTime time = clock_from_bytes(held);
      return std::chrono::abs(system::since_epoch(time) - system::since_epoch(wanted())) <= kClockTolerance;
    };
    goal.write = [this, wanted] { conversation_.tell({protocol::Command::kSetClock, clock_bytes(wanted())}); };
    goal.hint = "the module may have no clock, or no battery for it";
    write_goal(goals_.emplace_back(std::move(goal)));
  }

  /// Last and by itself, since a start page may give way to another within seconds.
  void show_start_page() {
    const Bytes page = ByteWriter(Endian::kBig).u16(plan_.start->value).finish();
    set_state("The module is running, and took all but the start page.");
    const Error missing("verify-failed", fmt::format("the module does not show page {}", plan_.start->value),
                        "it may not have this build's pages yet; copy them with --drive, and restart it");
    for (int tries = 0; tries < kTriesForStartPage; ++tries) {
      request({protocol::Command::kShowPage, page}, kPageWork, missing);
      const auto read = [&] { return conversation_.ask({{protocol::Command::kReadPage, {}}, page.size()}); };
      if (read_reliably(conversation_, read) != page) continue;
      // The module took an earlier try for some other command.
      if (tries > 0) reach_goals(conversation_, goals_, job_.progress);
      report("start page", runs_this_build_ ? UploadState::kVerified : UploadState::kUnverified).detail =
          fmt::format("page {} is showing{}", plan_.start->value,
                      runs_this_build_ ? "" : ", but nothing shows that it is this build's");
      return;
    }
    throw Error(missing);
  }

  void judge_line() {
    if (conversation_.damage() == 0) return;
    const std::string faults = fmt::format("the line lost or altered bytes {} time{}", conversation_.damage(),
                                           conversation_.damage() == 1 ? "" : "s");
    job_.outcome.warnings.push_back(
        plan_.framing == protocol::Framing::kCrc
            ? faults
            : faults + "; without crc framing, a damaged command may have changed data that is not in this build");
    if (unguarded_.empty()) return;
    set_state("The module is running, and holds all that is listed as verified. The rest may be wrong.");
    throw Error("noisy-line", fmt::format("{}, and '{}' cannot be read back", faults, unguarded_.front()),
                "all that can be read back matched; check the cable or lower the baud rate, and run the command again");
  }

  targets::SerialUpload& job_;
  const UploadPlan& plan_;
  std::vector<UploadPart> planned_ = planned_parts(plan_);
  Conversation conversation_;
  std::vector<Goal> goals_;
  std::vector<std::string> unguarded_;
  bool backed_up_ = false;
  bool runs_this_build_ = false;
};

std::string checked_password(const targets::SerialUpload& job) {
  std::string password = job.ask_password();
  const bool plain = std::ranges::all_of(password, [](char c) { return c >= ' ' && c <= '~'; });
  if (plain && !password.empty() && password.size() <= kMaxStringBytes) return password;
  throw Error("no-password", fmt::format("a password is 1 to {} printable ASCII characters", kMaxStringBytes));
}

}  // namespace

void upload(targets::SerialUpload& job) {
  const UploadPlan plan = plan_upload(job);
  if (job.dry_run) {
    job.outcome.parts = planned_parts(plan);
    return;
  }
  const std::string password = plan.unlock ? checked_password(job) : "";
  Uploader(job, plan).run(password);
}

}  // namespace panelc::topway
