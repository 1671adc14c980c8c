#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <thread>

#include "compiler/serve/warm_store.h"

namespace panelc::serve {

/// Sends builds to a display on a thread of its own. An upload is not cut short for a newer one; of those that wait,
/// only the newest is sent.
class Uploader {
 public:
  struct Job {
    std::string folder;  ///< An output folder.
    std::function<void(std::string_view)> printed;
    std::function<void(std::string_view)> progress;
    std::function<bool()> stop_requested;  ///< True only once, so that the job can tidy up.
  };
  /// Returns whether it succeeded.
  using Send = std::function<bool(const Job&)>;

  struct Status {
    enum class State { kIdle, kSending, kSent, kFailed, kWithheld };

    State state = State::kIdle;
    std::string progress;
    std::string report;
    int ended = 0;  ///< How many have.
  };

  explicit Uploader(Send send);
  /// Asks a running upload to stop, and waits for it.
  ~Uploader();

  void offer(std::shared_ptr<const ScratchOutput> build);
  /// Tells why a build is not sent.
  void withhold(std::string reason);
  Status status();
  /// Returns the last status.
  Status stop();

 private:
  void run();
  bool send_one(const std::string& folder, std::string& report);

  Send send_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::shared_ptr<const ScratchOutput> waiting_;
  Status status_;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace panelc::serve
