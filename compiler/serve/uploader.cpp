#include "compiler/serve/uploader.h"

#include <utility>

namespace panelc::serve {

Uploader::Uploader(Send send) : send_(std::move(send)), thread_([this] { run(); }) {}

Uploader::~Uploader() {
  stop();
}

Uploader::Status Uploader::stop() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
  return status();
}

void Uploader::offer(std::shared_ptr<const ScratchOutput> build) {
  const std::scoped_lock lock(mutex_);
  waiting_ = std::move(build);
  wake_.notify_one();
}

void Uploader::withhold(std::string reason) {
  const std::scoped_lock lock(mutex_);
  if (status_.state != Status::State::kSending)
    status_ = {Status::State::kWithheld, "", std::move(reason), status_.ended + 1};
}

Uploader::Status Uploader::status() {
  const std::scoped_lock lock(mutex_);
  return status_;
}

bool Uploader::send_one(const std::string& folder, std::string& report) {
  bool told_to_stop = false;
  try {
    return send_({folder, [&](std::string_view text) { report += text; },
                  [&](std::string_view text) {
                    const std::scoped_lock lock(mutex_);
                    status_.progress = text;
                  },
                  [&] { return stopping_ && !std::exchange(told_to_stop, true); }});
  } catch (const std::exception& error) {
    report += error.what();
    return false;
  }
}

void Uploader::run() {
  while (true) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [this] { return stopping_ || waiting_; });
    if (stopping_) return;
    const std::shared_ptr<const ScratchOutput> build = std::move(waiting_);
    status_.state = Status::State::kSending;
    lock.unlock();

    const std::string& folder = build->compiled().root;
    std::string report;
    const bool sent = send_one(folder, report);
    // The folder is ours, so advice must not name it.
    for (std::size_t at = 0; (at = report.find(folder, at)) != std::string::npos;)
      report.replace(at, folder.size(), "OUT");
    const std::scoped_lock relock(mutex_);
    status_ = {sent ? Status::State::kSent : Status::State::kFailed, "", std::move(report), status_.ended + 1};
  }
}

}  // namespace panelc::serve
