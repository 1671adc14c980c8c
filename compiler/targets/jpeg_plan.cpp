#include "compiler/targets/jpeg_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "compiler/targets/jpeg_job.h"

namespace panelc::targets {
namespace {

using image::JpegTrial;

/// Below this a picture is plainly blocky.
constexpr double kPoorPsnr = 24;
constexpr std::size_t kLargestImagesNamed = 3;

/// The frames of one widget share it.
using JpegOrigin = std::pair<const source::SourceFile*, std::uint32_t>;

JpegOrigin origin_of(const JpegJob& job) {
  return {job.request().place.file, job.request().place.offset};
}

double psnr_of(const JpegJob& job, const JpegTrial& trial) {
  return image::psnr(trial.error, job.request().view.area.size());
}

bool report_oversize_images(Build& build, const std::vector<JpegJob>& jobs) {
  bool any = false;
  for (const JpegJob& job : jobs) {
    const JpegRequest& request = job.request();
    if (job.chosen().bytes <= request.max_bytes) continue;
    any = true;
    build.diagnostics.error(
        "no-room", request.place,
        fmt::format("'{}' takes {} bytes at {}, which is {} more than the {} it may have", request.name,
                    job.chosen().bytes,
                    request.psnr_required ? fmt::format("{:g} dB", request.psnr) : "the lowest quality",
                    job.chosen().bytes - request.max_bytes, request.max_bytes),
        request.psnr_required ? "lower its 'psnr', or leave that out to get the best that fits" : "make it smaller");
  }
  return any;
}

void report_overrun(Build& build, std::vector<JpegJob> jobs, std::uint64_t budget) {
  std::ranges::stable_sort(jobs, std::greater{}, [](const JpegJob& job) { return job.copies * job.chosen().bytes; });
  std::string largest;
  for (const JpegJob& job : std::span(jobs).first(std::min(jobs.size(), kLargestImagesNamed))) {
    largest += fmt::format("{}'{}' ({} bytes)", largest.empty() ? "" : ", ", job.request().name,
                           job.copies * job.chosen().bytes);
  }
  const bool pinned = std::ranges::any_of(jobs, [](const JpegJob& job) { return job.request().psnr_required; });
  const std::uint64_t total = chosen_bytes(jobs);
  build.diagnostics.error(
      "no-room", jobs.front().request().place,
      fmt::format("the images take at least {} bytes, which is {} more than the {} there is room "
                  "for; largest: {}",
                  total, total - budget, budget, largest),
      pinned ? "lower or leave out 'psnr', or use fewer or smaller images" : "use fewer or smaller images");
}

/// Returns whether it warned.
bool warn_of_low_quality(Build& build, const JpegJob& job) {
  const JpegRequest& request = job.request();
  const double reached = psnr_of(job, job.chosen());
  if (request.psnr_required && reached < std::min(request.psnr, image::kLosslessPsnr)) {
    build.diagnostics.warning("jpeg-quality", request.place,
                              fmt::format("'{}' reaches {:.2f} dB at the highest quality, not the {:g} dB asked for",
                                          request.name, reached, request.psnr),
                              "lower its 'psnr'");
  } else if (reached < kPoorPsnr && reached < psnr_of(job, job.aim()) - 1) {
    build.diagnostics.warning("jpeg-quality", request.place,
                              fmt::format("'{}' fits only at {:.1f} dB, and will look blocky", request.name, reached),
                              "use fewer, smaller or simpler images");
  } else {
    return false;
  }
  return true;
}

/// Runs `step` for each job in parallel, giving an error the job's place if it has none.
bool for_each_jpeg(Build& build, std::vector<JpegJob>& jobs, const std::function<void(JpegJob&)>& step) {
  return build.parallel(jobs.size(), [&](std::size_t i) {
    try {
      step(jobs[i]);
    } catch (const source::PlacedError&) {
      throw;
    } catch (const Error& error) {
      throw source::PlacedError(jobs[i].request().place, error);
    }
  });
}

/// For each job, one that is much like it: the middle one of a few in a row that have one size, or else itself.
std::vector<const JpegJob*> representatives(const std::vector<JpegJob>& jobs) {
  constexpr std::size_t kMostAlike = 8;
  const auto kind = [&](std::size_t i) {
    const JpegRequest& request = jobs[i].request();
    return std::tuple(request.view.area.size(), request.styles, request.psnr_required, request.max_bytes);
  };
  std::vector<const JpegJob*> found;
  while (found.size() < jobs.size()) {
    const std::size_t first = found.size();
    const JpegRequest& request = jobs[first].request();
    const std::size_t most = request.psnr_required || request.styles.size() > 1 ? 1 : kMostAlike;
    std::size_t count = 1;
    while (count < most && first + count < jobs.size() && kind(first + count) == kind(first)) ++count;
    found.insert(found.end(), count, &jobs[first + count / 2]);
  }
  return found;
}

/// Gives each job its aim, and returns false after an error. If a sample shows that they pass the budget by far, the
/// aims of the rest would be of no use, and are borrowed.
bool find_aims(Build& build, std::vector<JpegJob>& jobs, std::uint64_t budget) {
  const std::vector<const JpegJob*> alike = representatives(jobs);
  const auto alike_of = [&](const JpegJob& job) -> const JpegJob& { return *alike[&job - jobs.data()]; };
  const bool sampled = for_each_jpeg(build, jobs, [&](JpegJob& job) {
    if (&alike_of(job) == &job) job.find_aim(build);
  });
  if (!sampled) return false;
  std::uint64_t least = 0;
  bool all_within_limits = true;
  for (const JpegJob& job : jobs) {
    const JpegJob& other = alike_of(job);
    // The frames of one widget differ little, and pages much.
    const std::uint64_t tenths = origin_of(job) == origin_of(other) ? 9 : 5;
    least += job.copies * other.chosen().bytes * tenths / 10;
    all_within_limits = all_within_limits && other.aim().bytes <= job.request().max_bytes;
  }
  return for_each_jpeg(build, jobs, [&](JpegJob& job) {
    if (&alike_of(job) == &job) return;
    if (least > budget && all_within_limits) return job.borrow_aim(alike_of(job));
    job.find_aim(build);
  });
}

}  // namespace

std::optional<std::vector<JpegResult>> plan_jpegs(Build& build, const std::vector<JpegRequest>& requests,
                                                  JpegBudget budget) {
  std::vector<JpegJob> jobs;
  std::vector<std::size_t> job_of_request;
  std::map<Digest, std::size_t> job_by_recipe;
  for (const JpegRequest& request : requests) {
    const JpegJob job(request);
    const auto [entry, added] = job_by_recipe.emplace(job.identity(), jobs.size());
    if (added) jobs.push_back(job);
    ++jobs[entry->second].copies;
    job_of_request.push_back(entry->second);
  }

  const auto for_each = [&](const std::function<void(JpegJob&)>& step) { return for_each_jpeg(build, jobs, step); };
  if (!find_aims(build, jobs, budget.bytes)) return std::nullopt;
  if (chosen_bytes(jobs) > budget.bytes && !lower_to_fit(build, jobs, budget.bytes, for_each)) return std::nullopt;
  if (report_oversize_images(build, jobs)) return std::nullopt;
  if (chosen_bytes(jobs) > budget.bytes) {
    report_overrun(build, std::move(jobs), budget.bytes);
    return std::nullopt;
  }
  if (!for_each([&](JpegJob& job) { job.produce(build); })) return std::nullopt;

  // One warning says enough for all the frames of a widget.
  std::set<JpegOrigin> warned;
  for (const JpegJob& job : jobs) {
    if (!warned.contains(origin_of(job)) && warn_of_low_quality(build, job)) warned.insert(origin_of(job));
  }
  std::vector<JpegResult> results;
  results.reserve(requests.size());
  for (const std::size_t index : job_of_request) {
    const JpegJob& job = jobs[index];
    results.push_back({job.blob(), job.chosen().style, job.chosen().quality, psnr_of(job, job.chosen())});
  }
  return results;
}

std::string describe(const std::vector<JpegResult>& results) {
  if (results.empty()) return "no images";
  const auto [lowest, highest] = std::ranges::minmax(results, {}, &JpegResult::quality);
  const std::string images = results.size() == 1 ? "1 image" : fmt::format("{} images", results.size());
  const double tenths = static_cast<int>(10 * std::ranges::min(results, {}, &JpegResult::psnr).psnr);
  std::string qualities = lowest.quality == 0 ? "" : fmt::format(" {},", lowest.quality);
  if (lowest.quality != 0 && highest.quality != lowest.quality)
    qualities = fmt::format(" {} to {},", lowest.quality, highest.quality);
  return fmt::format("{}, quality{} {}{:.1f} dB", images, qualities, results.size() == 1 ? "" : "at least ",
                     tenths / 10);
}

}  // namespace panelc::targets
