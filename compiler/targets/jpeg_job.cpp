#include "compiler/targets/jpeg_job.h"

#include <algorithm>
#include <bit>

#include "compiler/output/cache_bytes.h"
#include "formats/image/pixels.h"

namespace panelc::image {

void cache_fields(auto& io, JpegTrial& v) {
  io(v.style, v.quality, v.rung, v.bytes, v.error);
  for (float& bytes : v.outlook) io(bytes);
}

}  // namespace panelc::image

namespace panelc::targets {
namespace {

/// The ways to lower a set of jobs, in order. Each takes one more job a stride down, so all stay near one rung, and an
/// edit to one image moves few of the others.
class Descent {
 public:
  explicit Descent(std::span<JpegJob> jobs)
      : jobs_(jobs),
        stride_(static_cast<int>(std::bit_floor(std::clamp<std::size_t>(jobs.size() / 2, 1, kLongestStride)))) {}

  std::int64_t last() const { return std::ssize(jobs_) * (image::kCoarsestRung / stride_); }
  std::int64_t index_of(const JpegJob& job) const { return &job - jobs_.data(); }
  int rung(const JpegJob& job, std::int64_t way) const {
    return stride_ * static_cast<int>((way + index_of(job)) / std::ssize(jobs_));
  }

  /// The first way that is foreseen to fit, or the last. Guesses from the aim alone are multiplied by `bias`.
  std::int64_t first_within(double bytes, double bias) const {
    std::int64_t low = 0;
    for (std::int64_t high = last(); low < high;) {
      const std::int64_t way = (low + high) / 2;
      double total = 0;
      for (const JpegJob& job : jobs_) {
        const int at = rung(job, way);
        total += static_cast<double>(job.copies) * job.foreseen_bytes(at) * (job.is_far_guess(at) ? bias : 1);
      }
      total <= bytes ? high = way : low = way + 1;
    }
    return low;
  }

 private:
  static constexpr std::size_t kLongestStride = image::kRungsPerOctave / 2;

  std::span<JpegJob> jobs_;
  int stride_;
};

}  // namespace

JpegJob::JpegJob(const JpegRequest& request)
    : request_(&request),
      pixels_(Recipe("jpeg-pixels").add(paint::digest(request.view), request.matte, request.quarter_turns).digest()) {}

Digest JpegJob::identity() const {
  return Recipe("jpeg-job").add(recipe("", kAimRung), request_->max_bytes).digest();
}

Digest JpegJob::recipe(std::string_view purpose, int rung) const {
  Recipe recipe(purpose);
  recipe.add(pixels_, request_->quantisers, rung);
  if (rung != kAimRung) return recipe.add(aim().style).digest();
  for (const image::JpegStyle style : request_->styles) recipe.add(style);
  return recipe.add(request_->psnr, request_->psnr_required).digest();
}

image::FoundJpeg JpegJob::encode(const Build& build, int rung) const {
  const JpegRequest& request = *request_;
  Image picture = build.painter.render(request.view);
  if (!image::is_opaque(picture)) {
    Image matted(picture.size(), {request.matte.r, request.matte.g, request.matte.b});
    image::draw(matted, {}, picture);
    picture = std::move(matted);
  }
  if (request.quarter_turns != 0) picture = image::rotate_clockwise(picture, request.quarter_turns);
  if (rung != kAimRung) return image::jpeg_at_rung(picture, aim().style, request.quantisers, rung);
  return image::smallest_jpeg(picture, request.styles, {request.psnr, request.psnr_required, request.quantisers});
}

void JpegJob::measure(Build& build, int rung) {
  image::FoundJpeg found;
  const Bytes kept = build.store.remember(recipe("jpeg-trial", rung), [&] {
    found = encode(build, rung);
    output::Saver saver;
    saver(found.trial);
    return saver.finish();
  });
  output::Loader{kept}(found.trial);
  tried_.insert_or_assign(rung, std::move(found));
}

void JpegJob::find_aim(Build& build) {
  tried_.clear();
  borrowed_ = false;
  chosen_ = kAimRung;
  measure(build, kAimRung);
  if (aim().bytes > request_->max_bytes) {
    lower_to_fit(build, {this, 1}, copies * request_->max_bytes, [&](const std::function<void(JpegJob&)>& step) {
      step(*this);
      return true;
    });
  }
  limit_ = chosen_;
  // It is usually the one that is chosen, and all of them together could fill the memory.
  if (!tried_.at(chosen_).file.empty()) produce(build);
}

void JpegJob::borrow_aim(const JpegJob& alike) {
  tried_[kAimRung].trial = alike.aim();
  borrowed_ = true;
}

void JpegJob::choose(Build& build, int rung) {
  if (borrowed_ && !lowers(rung)) find_aim(build);
  if (is_untried(rung)) measure(build, rung);
  if (borrowed_ && tried_.at(rung).trial.bytes > request_->max_bytes) {
    find_aim(build);
    if (is_untried(rung)) measure(build, rung);
  }
  chosen_ = lowers(rung) && (borrowed_ || tried_.at(rung).trial.bytes < tried_.at(limit_).trial.bytes) ? rung : limit_;
}

double JpegJob::foreseen_bytes(int rung) const {
  const auto limit = static_cast<double>(tried_.at(limit_).trial.bytes);
  if (!lowers(rung)) return limit;
  const auto own = std::next(tried_.begin(), borrowed_ && tried_.size() > 1 ? 1 : 0);
  const auto distance = [&](const auto& entry) { return std::abs(entry.second.trial.rung - rung); };
  const image::JpegTrial& nearest = std::ranges::min_element(own, tried_.end(), {}, distance)->second.trial;
  const double bytes =
      nearest.rung == rung ? static_cast<double>(nearest.bytes) : image::foreseen_bytes(aim(), nearest, rung);
  return borrowed_ ? bytes : std::min(limit, bytes);
}

void JpegJob::produce(Build& build) {
  Bytes file = std::exchange(tried_.at(chosen_).file, {});
  blob_ = build.store.produce(recipe("jpeg", chosen_),
                              [&] { return file.empty() ? encode(build, chosen_).file : std::move(file); });
}

std::uint64_t chosen_bytes(std::span<const JpegJob> jobs) {
  std::uint64_t total = 0;
  for (const JpegJob& job : jobs) total += job.copies * job.chosen().bytes;
  return total;
}

bool lower_to_fit(Build& build, std::span<JpegJob> jobs, std::uint64_t budget, const ForEachJpegJob& for_each) {
  constexpr double kSpare = 0.01;
  constexpr int kSampleStride = 8;
  const Descent descent(jobs);
  const double target = static_cast<double>(budget) * (1 - kSpare / 2);

  // Forecasts from the aims err alike, so a few real encodings correct them all.
  std::int64_t way = descent.first_within(target, 1);
  const auto is_sampled = [&](const JpegJob& job) { return descent.index_of(job) % kSampleStride == 0; };
  const auto sample_bytes = [&] {
    double bytes = 1;
    for (const JpegJob& job : jobs) {
      if (is_sampled(job) && !job.request().psnr_required) bytes += job.foreseen_bytes(descent.rung(job, way));
    }
    return bytes;
  };
  const double foreseen = sample_bytes();
  const bool sampled = for_each([&](JpegJob& job) {
    if (is_sampled(job)) job.choose(build, descent.rung(job, way));
  });
  if (!sampled) return false;
  const double bias = sample_bytes() / foreseen;

  // Each round but the last measures something new.
  for (;;) {
    way = descent.first_within(target, bias);
    const bool known =
        std::ranges::none_of(jobs, [&](const JpegJob& job) { return job.is_untried(descent.rung(job, way)); });
    if (!for_each([&](JpegJob& job) { job.choose(build, descent.rung(job, way)); })) return false;
    const std::uint64_t total = chosen_bytes(jobs);
    if (known || (total <= budget && static_cast<double>(budget - total) <= kSpare * static_cast<double>(budget)))
      return true;
  }
}

}  // namespace panelc::targets
