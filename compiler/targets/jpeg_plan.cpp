#include "compiler/targets/jpeg_plan.h"

#include <fmt/core.h>

#include <bit>
#include <queue>

#include "formats/image/jpeg_search.h"
#include "formats/image/pixels.h"

namespace panelc::targets {
namespace {

using image::JpegTrial;

/// Where the aim is out of reach, the last tenth of a decibel would often double the size.
constexpr double kUnreachableSlackDb = 0.1;
/// Below this a picture is plainly blocky.
constexpr double kPoorPsnr = 24;
constexpr std::size_t kLargestImagesNamed = 3;

/// One or more requests that are the same in all but name.
struct JpegJob {
  const JpegRequest* request = nullptr;
  Digest pixels;
  std::uint64_t copies = 0;
  JpegTrial aim;  ///< What it would have with room to spare.
  std::vector<JpegTrial> options;
  JpegTrial chosen;
  output::Blob blob;
};

Image render_for_jpeg(const Build& build, const JpegRequest& request) {
  Image picture = build.painter.render(request.view);
  if (!image::is_opaque(picture)) {
    Image matted(picture.size(), {request.matte.r, request.matte.g, request.matte.b});
    image::draw(matted, {}, picture);
    picture = std::move(matted);
  }
  if (request.quarter_turns != 0) picture = image::rotate_clockwise(picture, request.quarter_turns);
  return picture;
}

double psnr_of(const JpegJob& job, const JpegTrial& trial) {
  return image::psnr(trial.error, job.request->view.area.size());
}

Recipe search_recipe(std::string_view purpose, const JpegJob& job) {
  Recipe recipe(purpose);
  recipe.add(job.pixels, job.request->styles.size());
  for (const image::JpegStyle style : job.request->styles) recipe.add(style);
  return recipe;
}

Digest file_recipe(const JpegJob& job, const image::JpegSetting& setting) {
  return Recipe("jpeg").add(job.pixels, setting.style, setting.quality, setting.thrift).digest();
}

std::vector<JpegTrial> remember_trials(Build& build, const Recipe& recipe,
                                       const std::function<std::vector<JpegTrial>()>& search) {
  const Bytes kept = build.store.remember(recipe.digest(), [&] {
    ByteWriter writer(Endian::kLittle);
    for (const auto& [setting, bytes, error] : search()) {
      writer.u8(static_cast<int>(setting.style.chroma)).u8(static_cast<int>(setting.style.huffman)).u8(setting.quality);
      writer.u32(std::bit_cast<std::uint32_t>(setting.thrift)).u32(bytes).u64(error);
    }
    return writer.finish();
  });
  std::vector<JpegTrial> trials;
  for (ByteReader reader(kept, Endian::kLittle); !reader.at_end();) {
    const image::JpegStyle style{image::Chroma{reader.u8()}, image::Huffman{reader.u8()}};
    trials.push_back({{style, reader.u8(), std::bit_cast<float>(reader.u32())}, reader.u32(), reader.u64()});
  }
  return trials;
}

void find_aim(Build& build, JpegJob& job) {
  const JpegRequest& request = *job.request;
  const auto search = [&] {
    const Image picture = render_for_jpeg(build, request);
    std::optional<image::FoundJpeg> found = image::smallest_jpeg(picture, request.styles, request.psnr);
    if (!found) {
      const double reach = psnr_of(job, image::finest_jpeg(picture, request.styles));
      found =
          image::smallest_jpeg(picture, request.styles, request.psnr_required ? reach : reach - kUnreachableSlackDb);
    }
    // It is usually the one that is chosen, so store it while we have it.
    build.store.produce(file_recipe(job, found.value().trial.setting), [&] { return std::move(found->file); });
    return std::vector{found->trial};
  };
  job.aim =
      remember_trials(build, search_recipe("jpeg-aim", job).add(request.psnr, request.psnr_required), search).at(0);
  job.chosen = job.aim;
}

/// Lists the encodings of at most `most_bytes` that the job may have. If there is none, the smallest stands in.
void find_options(Build& build, JpegJob& job, std::uint64_t most_bytes) {
  std::vector<JpegTrial> all;
  if (!job.request->psnr_required) {
    all = remember_trials(build, search_recipe("jpeg-ladder", job).add(most_bytes), [&] {
      return image::jpeg_ladder(render_for_jpeg(build, *job.request), job.request->styles, most_bytes);
    });
  }
  all.push_back(job.aim);
  if (job.request->psnr_required)
    std::erase_if(all, [&](const JpegTrial& trial) { return trial.error > job.aim.error; });
  std::ranges::stable_sort(all, {}, &JpegTrial::bytes);
  job.options = {all.front()};
  for (const JpegTrial& trial : all) {
    if (trial.bytes <= most_bytes && trial.error < job.options.back().error) job.options.push_back(trial);
  }
}

std::uint64_t chosen_bytes(const std::vector<JpegJob>& jobs) {
  std::uint64_t total = 0;
  for (const JpegJob& job : jobs) total += job.copies * job.chosen.bytes;
  return total;
}

/// Again and again, takes the step that fits and removes the most error for each byte.
void spend_bytes(std::vector<JpegJob>& jobs, std::uint64_t spare) {
  struct Step {
    double gain;
    std::size_t job;
    std::size_t option;
    auto operator<=>(const Step&) const = default;
  };
  const auto cost = [](const JpegJob& job, const JpegTrial& to) { return job.copies * (to.bytes - job.chosen.bytes); };
  std::priority_queue<Step> steps;
  const auto queue_best_step = [&](std::size_t index) {
    const JpegJob& job = jobs[index];
    Step best{0, index, 0};
    for (std::size_t i = 0; i < job.options.size(); ++i) {
      const JpegTrial& to = job.options[i];
      if (to.error >= job.chosen.error || to.bytes < job.chosen.bytes || cost(job, to) > spare) continue;
      const auto bytes = static_cast<double>(std::max<std::uint64_t>(1, to.bytes - job.chosen.bytes));
      best = std::max(best, {static_cast<double>(job.chosen.error - to.error) / bytes, index, i});
    }
    if (best.gain > 0) steps.push(best);
  };
  for (std::size_t i = 0; i < jobs.size(); ++i) queue_best_step(i);
  while (!steps.empty()) {
    const Step step = steps.top();
    steps.pop();
    JpegJob& job = jobs[step.job];
    if (const JpegTrial& to = job.options[step.option]; cost(job, to) <= spare) {
      spare -= cost(job, to);
      job.chosen = to;
    }
    queue_best_step(step.job);
  }
}

bool report_oversize_images(Build& build, const std::vector<JpegJob>& jobs) {
  bool any = false;
  for (const JpegJob& job : jobs) {
    const JpegRequest& request = *job.request;
    if (job.chosen.bytes <= request.max_bytes) continue;
    any = true;
    build.diagnostics.error(
        "no-room", request.place,
        fmt::format("'{}' takes {} bytes at {}, which is {} more than the {} it may have", request.name,
                    job.chosen.bytes,
                    request.psnr_required ? fmt::format("{:g} dB", request.psnr) : "the lowest quality",
                    job.chosen.bytes - request.max_bytes, request.max_bytes),
        request.psnr_required ? "lower its 'psnr', or leave that out to get the best that fits" : "make it smaller");
  }
  return any;
}

void report_overrun(Build& build, std::vector<JpegJob> jobs, std::uint64_t budget) {
  std::ranges::stable_sort(jobs, std::greater{}, [](const JpegJob& job) { return job.copies * job.chosen.bytes; });
  std::string largest;
  for (const JpegJob& job : std::span(jobs).first(std::min(jobs.size(), kLargestImagesNamed))) {
    largest +=
        fmt::format("{}'{}' ({} bytes)", largest.empty() ? "" : ", ", job.request->name, job.copies * job.chosen.bytes);
  }
  const bool pinned = std::ranges::any_of(jobs, [](const JpegJob& job) { return job.request->psnr_required; });
  const std::uint64_t total = chosen_bytes(jobs);
  build.diagnostics.error(
      "no-room", jobs.front().request->place,
      fmt::format("the images take at least {} bytes, which is {} more than the {} there is room "
                  "for; largest: {}",
                  total, total - budget, budget, largest),
      pinned ? "lower or leave out 'psnr', or use fewer or smaller images" : "use fewer or smaller images");
}

/// Returns whether it warned.
bool warn_of_low_quality(Build& build, const JpegJob& job) {
  const JpegRequest& request = *job.request;
  const double reached = psnr_of(job, job.chosen);
  if (request.psnr_required && reached < std::min(request.psnr, image::kLosslessPsnr)) {
    build.diagnostics.warning("jpeg-quality", request.place,
                              fmt::format("'{}' reaches {:.2f} dB at the highest quality, not the {:g} dB asked for",
                                          request.name, reached, request.psnr),
                              "lower its 'psnr'");
  } else if (reached < kPoorPsnr && reached < psnr_of(job, job.aim) - 1) {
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
      throw source::PlacedError(jobs[i].request->place, error);
    }
  });
}

bool share_budget(Build& build, std::vector<JpegJob>& jobs, JpegBudget budget) {
  if (chosen_bytes(jobs) <= budget.bytes) return true;
  // No image gets more than its aim.
  const bool listed = for_each_jpeg(build, jobs, [&](JpegJob& job) {
    find_options(build, job, std::min(job.request->max_bytes, job.aim.bytes));
    job.chosen = job.options.front();
  });
  if (!listed) return false;
  if (chosen_bytes(jobs) > budget.bytes) {
    report_overrun(build, jobs, budget.bytes);
    return false;
  }
  spend_bytes(jobs, budget.bytes - chosen_bytes(jobs));
  return true;
}

}  // namespace

std::optional<std::vector<JpegResult>> plan_jpegs(Build& build, const std::vector<JpegRequest>& requests,
                                                  JpegBudget budget) {
  std::vector<JpegJob> jobs;
  std::vector<std::size_t> job_of_request;
  std::map<Digest, std::size_t> job_by_recipe;
  for (const JpegRequest& request : requests) {
    const JpegJob job{
        &request,
        Recipe("jpeg-pixels").add(paint::digest(request.view), request.matte, request.quarter_turns).digest()};
    const Digest recipe = search_recipe("", job).add(request.psnr, request.psnr_required, request.max_bytes).digest();
    const auto [entry, added] = job_by_recipe.emplace(recipe, jobs.size());
    if (added) jobs.push_back(job);
    ++jobs[entry->second].copies;
    job_of_request.push_back(entry->second);
  }

  const bool aimed = for_each_jpeg(build, jobs, [&](JpegJob& job) {
    find_aim(build, job);
    if (job.aim.bytes <= job.request->max_bytes) return;
    find_options(build, job, job.request->max_bytes);
    job.chosen = job.options.back();
  });
  if (!aimed || report_oversize_images(build, jobs) || !share_budget(build, jobs, budget)) return std::nullopt;
  const bool encoded = for_each_jpeg(build, jobs, [&](JpegJob& job) {
    job.blob = build.store.produce(file_recipe(job, job.chosen.setting), [&] {
      return image::encode_jpeg(render_for_jpeg(build, *job.request), job.chosen.setting);
    });
  });
  if (!encoded) return std::nullopt;

  // The frames of one widget share its place, and one warning says enough for them all.
  std::set<std::pair<const source::SourceFile*, std::uint32_t>> warned;
  for (const JpegJob& job : jobs) {
    const std::pair place(job.request->place.file, job.request->place.offset);
    if (!warned.contains(place) && warn_of_low_quality(build, job)) warned.insert(place);
  }
  std::vector<JpegResult> results;
  results.reserve(requests.size());
  for (const std::size_t index : job_of_request) {
    const JpegJob& job = jobs[index];
    results.push_back({job.blob, job.chosen.setting.style, job.chosen.setting.quality, psnr_of(job, job.chosen)});
  }
  return results;
}

std::string describe(const std::vector<JpegResult>& results) {
  if (results.empty()) return "no images";
  const auto [lowest, highest] = std::ranges::minmax(results, {}, &JpegResult::quality);
  std::string qualities = std::to_string(lowest.quality);
  if (highest.quality != lowest.quality) qualities += fmt::format(" to {}", highest.quality);
  const double tenths = static_cast<int>(10 * std::ranges::min(results, {}, &JpegResult::psnr).psnr);
  if (results.size() == 1) return fmt::format("1 image, quality {}, {:.1f} dB", qualities, tenths / 10);
  return fmt::format("{} images, quality {}, at least {:.1f} dB", results.size(), qualities, tenths / 10);
}

}  // namespace panelc::targets
