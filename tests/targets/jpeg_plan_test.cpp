#include "compiler/targets/jpeg_plan.h"

#include <cmath>
#include <deque>
#include <mutex>

#include "compiler/targets/lock_file.h"
#include "formats/image/png.h"
#include "tests/support/pictures.h"
#include "tests/support/plain_jpegs.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

class CountingStore : public output::Store {
 public:
  output::Blob produce(Digest recipe, const std::function<Bytes()>& make) override {
    return put(remember(recipe, make));
  }

  Bytes remember(Digest recipe, const std::function<Bytes()>& make) override {
    if (const std::scoped_lock lock(mutex_); kept_.contains(recipe)) return kept_[recipe];
    const Bytes bytes = make();
    const std::scoped_lock lock(mutex_);
    ++made;
    return kept_[recipe] = bytes;
  }

  output::Blob put(ByteView bytes) override {
    const std::scoped_lock lock(mutex_);
    kept_[Digest::of(bytes)] = to_bytes(bytes);
    return {Digest::of(bytes), bytes.size()};
  }

  Bytes read(const output::Blob& blob) override { return kept_.at(blob.digest); }

  int made = 0;

 private:
  std::mutex mutex_;
  std::map<Digest, Bytes> kept_;
};

/// Requests for pictures on disk, and what planning them reports.
struct JpegBench {
  TempFolder folder;
  std::deque<model::ImageAsset> assets;
  std::vector<targets::JpegRequest> requests;
  CountingStore store;
  std::string messages;

  targets::JpegRequest& add(const std::string& name, const Image& picture) {
    const Bytes file = image::encode_png(picture);
    system::write_file(folder / name, file);
    model::ImageAsset& asset = assets.emplace_back();
    asset.files = {{folder / name, Digest::of(file), file.size()}};
    asset.info = image::probe(file);
    asset.size = picture.size();
    requests.push_back({.name = name, .view = paint::image_view({&asset}), .styles = {kFullFitted}});
    return requests.back();
  }

  /// Empty after an error.
  std::vector<targets::JpegResult> plan(targets::JpegBudget budget = {}, int threads = 2) {
    const model::Project project;
    source::Diagnostics diagnostics;
    source::Inputs inputs;
    const paint::Painter painter;
    targets::LockFile lock;
    targets::Build build{project, diagnostics, {project, diagnostics, inputs}, painter, store, lock, threads};
    const auto results = targets::plan_jpegs(build, requests, budget);
    CHECK(results.has_value() != diagnostics.failed());
    messages.clear();
    for (const source::Diagnostic& one : diagnostics.sorted()) messages += one.message + " [" + one.check + "]\n";
    return results.value_or(std::vector<targets::JpegResult>());
  }
};

std::uint64_t total_jpeg_bytes(const std::vector<targets::JpegResult>& results) {
  std::uint64_t total = 0;
  for (const targets::JpegResult& result : results) total += result.blob.size;
  return total;
}

std::string jpeg_digests(const std::vector<targets::JpegResult>& results) {
  std::string all;
  for (const targets::JpegResult& result : results) all += result.blob.digest.hex() + " ";
  return all;
}

}  // namespace

TEST_CASE("a plan mattes, turns and encodes equal views once") {
  JpegBench bench;
  Image half({32, 16}, kClear);
  image::fill(half, {0, 0, 16, 16}, kRed);
  for (const char* name : {"a", "b"}) {
    targets::JpegRequest& request = bench.add(name, half);
    request.matte = kWhite;
    request.quarter_turns = 1;
  }
  const auto results = bench.plan();
  REQUIRE(results.size() == 2);
  CHECK(bench.store.made == 2);  // One search and one file.
  CHECK(results[0].blob.digest == results[1].blob.digest);
  Image expected({16, 32}, kWhite);
  image::fill(expected, {0, 0, 16, 16}, kRed);
  CHECK(image::psnr(image::decode(bench.store.read(results[0].blob)), expected) == results[0].psnr);
  CHECK(results[0].psnr >= 40);
}

TEST_CASE("a plan depends on neither the cache nor the threads") {
  JpegBench warm;
  JpegBench cold;
  for (JpegBench* bench : {&warm, &cold}) {
    for (int i = 0; i < 5; ++i)
      bench->add(std::to_string(i), interface_art({64, 48}, i)).styles.push_back(kHalvedStandard);
  }
  const std::uint64_t wanted = total_jpeg_bytes(warm.plan());
  warm.plan({wanted * 3 / 4});
  const std::string digests = jpeg_digests(warm.plan({wanted / 2}, 4));
  CHECK(digests == jpeg_digests(cold.plan({wanted / 2}, 1)));
  const int made = warm.store.made;
  CHECK(digests == jpeg_digests(warm.plan({wanted / 2})));
  CHECK(warm.store.made == made);
}

TEST_CASE("an image that is too large gets the best that fits, unless its quality was asked for") {
  JpegBench bench;
  const Image art = interface_art({160, 120}, 1);
  targets::JpegRequest& request = bench.add("photo", art);
  request.max_bytes = 2500;
  const auto results = bench.plan();
  REQUIRE(results.size() == 1);
  CHECK(results[0].blob.size <= 2500);
  for (const PlainJpeg& plain : every_plain_jpeg(art, kFullFitted)) {
    if (plain.bytes <= 2500) CHECK(results[0].psnr > plain.psnr - 0.1);
  }
  request.psnr_required = true;
  CHECK(bench.plan().empty());
  CHECK_CONTAINS(bench.messages, "bytes at 40 dB");
  CHECK_CONTAINS(bench.messages, "more than the 2500 it may have [no-room]");
  request.psnr_required = false;
  request.max_bytes = 100;
  CHECK(bench.plan().empty());
  CHECK_CONTAINS(bench.messages, "at the lowest quality");
}

TEST_CASE("a budget goes where it lowers the error most") {
  JpegBench bench;
  const std::vector<Image> pictures{interface_art({96, 64}, 1), image::resize(noise({12, 9}, 2), {96, 64}),
                                    image::resize(noise({40, 30}, 3), {96, 64})};
  std::vector<std::vector<PlainJpeg>> plain;
  for (const Image& picture : pictures) {
    bench.add("p" + std::to_string(plain.size()), picture);
    plain.push_back(every_plain_jpeg(picture, kFullFitted));
  }
  const auto aims = bench.plan();
  const std::uint64_t wanted = total_jpeg_bytes(aims);
  CHECK(jpeg_digests(bench.plan({wanted})) == jpeg_digests(aims));

  // One quality for all is the plain way to meet a budget.
  const auto error_of = [](double psnr) { return std::pow(10, -psnr / 10); };
  std::uint64_t budget = 0;
  double plain_error = 0;
  for (const auto& all : plain) {
    budget += all[69].bytes;
    plain_error += error_of(all[69].psnr);
  }
  REQUIRE(budget < wanted);
  const auto squeezed = bench.plan({budget});
  REQUIRE(squeezed.size() == 3);
  CHECK(total_jpeg_bytes(squeezed) <= budget);
  CHECK(error_of(squeezed[0].psnr) + error_of(squeezed[1].psnr) + error_of(squeezed[2].psnr) < plain_error);

  CHECK(jpeg_digests(bench.plan({wanted + 2000})) == jpeg_digests(aims));

  bench.requests[2].psnr_required = true;
  const Digest pinned = bench.plan().at(2).blob.digest;
  CHECK(bench.plan({wanted - 1000}).at(2).blob.digest == pinned);
  CHECK(bench.plan({1000}).empty());
  CHECK_CONTAINS(bench.messages, "more than the 1000 there is room for; largest: 'p2'");
}

TEST_CASE("a budget for many images is nearly filled, with few encodings of each") {
  JpegBench bench;
  for (int i = 0; i < 24; ++i) bench.add(std::to_string(i), interface_art({96, 64}, i));
  const std::uint64_t budget = total_jpeg_bytes(bench.plan()) * 6 / 10;
  const int made = bench.store.made;
  const std::uint64_t total = total_jpeg_bytes(bench.plan({budget}));
  CHECK(total <= budget);
  CHECK(total >= budget * 98 / 100);
  CHECK(bench.store.made - made <= 24 * 3);  // Two trials and a file.
}

TEST_CASE("a frame that is unlike its neighbours keeps within its own limit") {
  JpegBench bench;
  for (int i = 0; i < 16; ++i) {
    bench.add(std::to_string(i), i == 1 ? noise({96, 64}, 1) : interface_art({96, 64}, i)).max_bytes = 7000;
  }
  const std::uint64_t budget = total_jpeg_bytes(bench.plan()) * 8 / 10;
  const auto results = bench.plan({budget});
  REQUIRE(results.size() == 16);
  CHECK(results[1].blob.size <= 7000);
  CHECK(total_jpeg_bytes(results) <= budget);
}

TEST_CASE("a quality that is out of reach, or very poor, is reported") {
  JpegBench bench;
  targets::JpegRequest& request = bench.add("grain", noise({48, 48}, 1));
  request.styles = {kHalvedStandard};
  CHECK(bench.plan().at(0).blob.size < image::encode_jpeg(noise({48, 48}, 1), kHalvedStandard, 100).size());
  CHECK(bench.messages.empty());
  request.psnr_required = true;
  CHECK(bench.plan().size() == 1);
  CHECK_CONTAINS(bench.messages, "not the 40 dB asked for [jpeg-quality]");
  request = {.name = "grain", .view = request.view, .styles = {kFullFitted}, .max_bytes = 900};
  CHECK(bench.plan().size() == 1);
  CHECK_CONTAINS(bench.messages, "will look blocky [jpeg-quality]");
}

TEST_CASE("a plan is summed up in a line") {
  CHECK(targets::describe({{.quality = 94, .psnr = 41}, {.quality = 71, .psnr = 40.09}}) ==
        "2 images, quality 71 to 94, at least 40.0 dB");
  CHECK(targets::describe({{.quality = 80, .psnr = 35.55}}) == "1 image, quality 80, 35.5 dB");
  CHECK(targets::describe({{.psnr = 42.5}, {.quality = 71, .psnr = 43}}) == "2 images, quality at least 42.5 dB");
}

}  // namespace panelc::test
