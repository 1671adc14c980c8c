#pragma once

#include "compiler/targets/jpeg_plan.h"
#include "formats/image/jpeg_search.h"

namespace panelc::targets {

/// One or more requests that are the same in all but name, and the encodings that have been tried for them.
class JpegJob {
 public:
  /// `request` must outlive the job.
  explicit JpegJob(const JpegRequest& request);

  const JpegRequest& request() const { return *request_; }
  /// Equal for requests that one job can serve.
  Digest identity() const;

  /// Chooses what it would have with room to spare: its aim, or the best within its `max_bytes`. That becomes its
  /// limit.
  void find_aim(Build& build);
  /// In place of find_aim(), where lower_to_fit() will follow: foresees its sizes by a job that is much like it.
  void borrow_aim(const JpegJob& alike);
  const image::JpegTrial& aim() const { return tried_.at(kAimRung).trial; }
  const image::JpegTrial& chosen() const { return tried_.at(chosen_).trial; }

  /// Chooses the encoding on a rung of jpeg_at_rung(), unless its limit is smaller or its quality was asked for.
  void choose(Build& build, int rung);
  /// Whether choose() would have to encode.
  bool is_untried(int rung) const { return lowers(rung) ? !tried_.contains(rung) : borrowed_; }
  /// What choose() would take: exactly, unless the rung is untried.
  double foreseen_bytes(int rung) const;
  /// Whether that rests on the aim alone.
  bool is_far_guess(int rung) const { return lowers(rung) && tried_.size() == 1; }

  /// Stores the chosen file.
  void produce(Build& build);
  const output::Blob& blob() const { return blob_; }

  std::uint64_t copies = 0;

 private:
  static constexpr int kAimRung = -1;

  bool lowers(int rung) const { return !request_->psnr_required && rung > tried_.at(limit_).trial.rung; }
  Digest recipe(std::string_view purpose, int rung) const;
  image::FoundJpeg encode(const Build& build, int rung) const;
  void measure(Build& build, int rung);

  const JpegRequest* request_;
  Digest pixels_;
  std::map<int, image::FoundJpeg> tried_;  ///< By rung. Those from the cache have no file.
  bool borrowed_ = false;
  int limit_ = kAimRung;
  int chosen_ = kAimRung;
  output::Blob blob_;
};

/// Runs a step for each job, and returns false after an error.
using ForEachJpegJob = std::function<bool(const std::function<void(JpegJob&)>&)>;

std::uint64_t chosen_bytes(std::span<const JpegJob> jobs);

/// Takes the jobs down the rungs together until they fit in `budget`, with about 1% to spare at most, or to the last
/// rung if they never do. Returns false after an error.
bool lower_to_fit(Build& build, std::span<JpegJob> jobs, std::uint64_t budget, const ForEachJpegJob& for_each);

}  // namespace panelc::targets
